package lsp

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
	"go.uber.org/zap"

	"github.com/fltl-lang/fltl/internal/textfile"
)

const (
	// settling is how long a change on disk is left to finish. It also paces a log that keeps growing.
	settling = 200 * time.Millisecond
	// pollEvery bounds how long a change goes unseen that the system does not report: a moved parent
	// folder, a repointed link, a write through a hard link or from another machine.
	pollEvery = time.Second
)

// watcher notices changes to imports and logs itself, as many editors do not report them. It watches
// folders, because saving often replaces a file.
type watcher struct {
	server  *server
	started bool
	notify  *fsnotify.Watcher      // nil where the system has none to give
	folders map[string]fs.FileInfo // that are watched

	mu     sync.Mutex
	names  []string          // of the files, as the system reports them
	stamps map[string]string // by file
}

// watch replaces the files of interest.
func (w *watcher) watch(files []string) {
	if len(files) == 0 && !w.started {
		return
	}
	if !w.started {
		w.start()
	}
	// A folder can be watched under one name only, so links are resolved.
	wanted := map[string]bool{}
	var names []string
	for _, file := range files {
		folder := nearestFolder(file)
		resolved := textfile.Disk{}.Identity(folder)
		wanted[resolved] = true
		names = append(names, filepath.Join(resolved, strings.TrimPrefix(file, folder)))
	}
	if w.notify != nil {
		w.watchFolders(wanted)
	}
	// A file may have changed between being read and being watched.
	if w.replaceFiles(files, names) {
		w.server.rereadDisk()
	}
}

func (w *watcher) start() {
	notify, err := fsnotify.NewWatcher()
	if err != nil {
		w.server.log.Warn("cannot watch files, so they are only polled", zap.Error(err))
	}
	w.started, w.notify, w.folders = true, notify, map[string]fs.FileInfo{}
	w.server.background("watching files", w.run)
}

func (w *watcher) replaceFiles(files, names []string) (anyNew bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	stamps := map[string]string{}
	for _, file := range files {
		stamp, known := w.stamps[file]
		if !known {
			stamp = textfile.Disk{}.Stamp(file)
			anyNew = true
		}
		stamps[file] = stamp
	}
	w.names, w.stamps = names, stamps
	return anyNew
}

func (w *watcher) watchFolders(wanted map[string]bool) {
	for folder, watched := range w.folders {
		// A watch goes along with a folder that is moved away.
		now, err := os.Stat(folder)
		if !wanted[folder] || err != nil || !os.SameFile(watched, now) {
			_ = w.notify.Remove(folder)
			delete(w.folders, folder)
		}
	}
	for folder := range wanted {
		if w.folders[folder] != nil {
			continue
		}
		info, err := os.Stat(folder)
		if err == nil && w.notify.Add(folder) == nil {
			w.folders[folder] = info
		}
	}
}

func nearestFolder(file string) string {
	for {
		folder := filepath.Dir(file)
		info, err := os.Stat(folder)
		if err == nil && info.IsDir() || folder == file {
			return folder
		}
		file = folder
	}
}

func (w *watcher) run() {
	var events <-chan fsnotify.Event
	var failures <-chan error
	if w.notify != nil {
		events, failures = w.notify.Events, w.notify.Errors
	}
	var settled <-chan time.Time
	polls := time.Tick(pollEvery)
	for {
		select {
		case <-w.server.ctx.Done():
			if w.notify != nil {
				_ = w.notify.Close()
			}
			return
		case <-polls:
			if w.restamp() {
				w.server.rereadDisk()
			}
		case <-settled:
			settled = nil
			w.restamp()
			w.server.rereadDisk()
		case err := <-failures:
			w.server.log.Warn("a change on disk may be noticed late", zap.Error(err))
		case event := <-events:
			if settled == nil && w.concerns(event.Name) {
				settled = time.After(settling)
			}
		}
	}
}

func (w *watcher) restamp() (changed bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for file, before := range w.stamps {
		w.stamps[file] = textfile.Disk{}.Stamp(file)
		changed = changed || w.stamps[file] != before
	}
	return changed
}

func (w *watcher) concerns(path string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, name := range w.names {
		if strings.EqualFold(name, path) || strings.HasPrefix(name, path+string(filepath.Separator)) {
			return true
		}
	}
	return false
}
