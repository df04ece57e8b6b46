package lsp

import (
	"fmt"
	"maps"
	"os"
	"sync"
	"time"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// quiet is how long a log must rest before a last line without an end counts as finished.
const quiet = time.Second

// logVersions decides which state of each log the verdicts are about. Were it always the disk's, every
// write would cancel the check under way. So a state is held until it is checked, and shown until the
// next one is.
type logVersions struct {
	mu    sync.Mutex
	files map[string]*followedLog
	count int // of the states so far, which makes each stamp new
}

type followedLog struct {
	shown  string
	latest logState // is being checked if its stamp is not the one shown
}

type logState struct {
	stamp   string
	onDisk  string
	size    int64
	seen    time.Time
	growing bool // its last line may be half written
}

func (v *logVersions) look(file string) logState {
	v.count++
	state := logState{stamp: fmt.Sprint(v.count), onDisk: textfile.Disk{}.Stamp(file), seen: time.Now()}
	info, err := os.Stat(file)
	if err == nil {
		state.size = info.Size()
	}
	return state
}

// read returns what is known of a log, and begins to follow one that is new.
func (v *logVersions) read(file string) followedLog {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.files[file] == nil {
		state := v.look(file)
		v.files[file] = &followedLog{state.stamp, state}
	}
	return *v.files[file]
}

func (v *logVersions) shown(file string) string  { return v.read(file).shown }
func (v *logVersions) latest(file string) string { return v.read(file).latest.stamp }

func (v *logVersions) isBehind(file string) bool {
	log := v.read(file)
	return log.shown != log.latest.stamp
}

func (v *logVersions) isGrowing(file string) bool {
	state := v.read(file).latest
	// One that has changed since will be read again in any case.
	return state.growing || state.onDisk != textfile.Disk{}.Stamp(file)
}

// advance is for a log whose latest state has been checked. It shows that state, or else takes up the
// disk's if that differs. It reports whether it did either.
func (v *logVersions) advance(file string) bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	log := v.files[file]
	if log.shown != log.latest.stamp {
		log.shown = log.latest.stamp
		return true
	}
	last, next := log.latest, v.look(file)
	hasRested := last.growing && time.Since(last.seen) >= quiet
	if next.onDisk == last.onDisk && !hasRested {
		return false
	}
	next.growing = next.size > last.size && textfile.EndsMidLine(file)
	log.latest = next
	return true
}

// retain forgets all other logs.
func (v *logVersions) retain(files map[string]bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	maps.DeleteFunc(v.files, func(file string, _ *followedLog) bool {
		_, wanted := files[file]
		return !wanted
	})
}
