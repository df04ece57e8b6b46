package lsp

import (
	"slices"
	"time"

	"github.com/fltl-lang/fltl/analysis"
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
		logs := snapshot.Logs(f.answers)
		if slices.ContainsFunc(logs, func(log analysis.LogStatus) bool { return w.logs.isBehind(log.File) }) {
			preview := f.preview(w, snapshot)
			previews[snapshot] = preview
			ahead = append(ahead, preview)
			logs = preview.Logs(f.answers)
		}
		for _, log := range logs {
			awaited[log.File] = awaited[log.File] || log.Summary == ""
		}
	}
	f.previews = previews
	w.logs.retain(awaited)
	f.advance(w, awaited)
	return ahead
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
