package lsp

import (
	"slices"
	"time"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
)

// follower checks the latest states of logs out of sight, while the verdicts on earlier ones are shown.
type follower struct {
	*server
	previews map[*analysis.Snapshot]*analysis.Snapshot // by the one that is shown
	alarm    *time.Timer
}

// latestLogs is a host whose logs are in their latest states.
type latestLogs struct{ host }

func (h latestLogs) Stamp(file string) string { return h.logs.latest(file) }

// follow moves on each log that has been checked, and returns further snapshots whose tasks are to be run.
func (f *follower) follow(w *world, shown []*analysis.Snapshot) (ahead []*analysis.Snapshot) {
	awaited := map[string]bool{}
	previews := map[*analysis.Snapshot]*analysis.Snapshot{}
	for _, snapshot := range shown {
		latest := snapshot
		if slices.ContainsFunc(snapshot.Logs(f.answers), func(log analysis.LogStatus) bool { return w.isBehind(snapshot, log) }) {
			latest = f.preview(w, snapshot)
			previews[snapshot] = latest
			ahead = append(ahead, latest)
		}
		for _, log := range latest.Logs(f.answers) {
			for _, file := range filesOf(latest, log) {
				awaited[file.Name] = awaited[file.Name] || log.Summary == ""
			}
		}
	}
	f.previews = previews
	w.logs.retain(awaited)
	f.advance(w, awaited)
	return ahead
}

func filesOf(snapshot *analysis.Snapshot, log analysis.LogStatus) (files []eventlog.File) {
	// Two traces may have one name while the user types.
	for _, trace := range logs.Of(snapshot).Traces {
		if trace.Name == log.Name {
			files = append(files, trace.Files...)
		}
	}
	return files
}

// isBehind reports whether the verdicts on a log are about an earlier state of one of its files.
func (w *world) isBehind(snapshot *analysis.Snapshot, log analysis.LogStatus) bool {
	return slices.ContainsFunc(filesOf(snapshot, log), func(file eventlog.File) bool { return w.logs.isBehind(file.Name) })
}

func (f *follower) preview(w *world, shown *analysis.Snapshot) *analysis.Snapshot {
	if f.previews[shown] != nil {
		return f.previews[shown]
	}
	root := shown.Root()
	return analysis.Analyze(latestLogs{w.host}, root.Name, root.Syntax.Text, shown)
}

func (f *follower) advance(w *world, awaited map[string]bool) {
	moved := false
	for file, isAwaited := range awaited {
		if isAwaited {
			continue
		}
		state := w.logs.read(file)
		// A rest between two checks keeps a small, busy log from taking a core.
		isDue := w.logs.isBehind(file) || time.Since(state.latest.seen) >= settling
		if isDue && w.logs.advance(file) {
			moved = true
		} else if w.logs.isGrowing(file) {
			f.wakeSoon()
		}
	}
	if moved {
		f.change(func(*world) {})
	}
}

func (f *follower) wakeSoon() {
	if f.alarm != nil {
		f.alarm.Stop()
	}
	f.alarm = time.AfterFunc(settling, f.publisher.wake)
}
