package lsp

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/budget"
)

const (
	// debounce is the pause in typing after which new questions are put.
	debounce = 120 * time.Millisecond
	// quickAttempt is what every task gets before any gets its whole budget.
	quickAttempt = 150 * time.Millisecond
	// reportEvery paces the publishing of answers.
	reportEvery = 30 * time.Millisecond
)

// scheduler runs tasks in two lanes, so that a hard goal never keeps an easy one waiting. Where both
// at once would leave no core free, the slow lane pauses for the quick one.
type scheduler struct {
	*server
	quickBusy sync.RWMutex

	mu        sync.Mutex
	changed   *sync.Cond
	snapshots []*analysis.Snapshot
	queue     []analysis.Task
	running   map[analysis.TaskKey]*job
	edits     int // of the world that the snapshots are from
	notBefore time.Time
	alarm     *time.Timer
	reporting bool
}

type job struct {
	task   analysis.Task
	cancel context.CancelFunc
}

// status is sent to clients that show progress.
type status struct {
	Pending int    `json:"pending"`
	Current string `json:"current"`
}

func newScheduler(s *server) *scheduler {
	scheduler := &scheduler{server: s, running: map[analysis.TaskKey]*job{}}
	scheduler.changed = sync.NewCond(&scheduler.mu)
	return scheduler
}

func (s *scheduler) start() {
	const mostSlowWorkers = 3 // each may take the whole memory budget
	spare := runtime.GOMAXPROCS(0) - 2
	slow := s.ctx
	if spare < 1 {
		slow = budget.WithGate(slow, func() {
			s.quickBusy.RLock()
			defer s.quickBusy.RUnlock()
		})
	}
	s.background("solving", func() { s.work(s.ctx, false) })
	for range min(max(spare, 1), mostSlowWorkers) {
		s.background("solving", func() { s.work(slow, true) })
	}
	context.AfterFunc(s.ctx, s.wakeWorkers)
}

func (s *scheduler) wakeWorkers() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changed.Broadcast()
}

// update replaces the queue by what the snapshots still ask, and cancels what they no longer do.
func (s *scheduler) update(snapshots []*analysis.Snapshot, edits int) (now status) {
	s.answers.Retain(snapshots...)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.snapshots = snapshots
	// Only typing puts questions off. Changes on disk may never pause.
	if edits != s.edits {
		s.edits = edits
		s.notBefore = time.Now().Add(debounce)
		if s.alarm != nil {
			s.alarm.Stop()
		}
		s.alarm = time.AfterFunc(debounce, s.wakeWorkers)
	}
	wanted := s.refill()
	for key, j := range s.running {
		if !wanted[key] {
			j.cancel()
		} else if now.Current == "" || j.task.Title < now.Current {
			now.Current = j.task.Title
		}
	}
	now.Pending = len(wanted)
	return now
}

func (s *scheduler) refill() map[analysis.TaskKey]bool {
	s.queue = nil
	wanted := map[analysis.TaskKey]bool{}
	for _, snapshot := range s.snapshots {
		for _, task := range snapshot.Pending(s.answers) {
			if !wanted[task.Key] && s.running[task.Key] == nil {
				s.queue = append(s.queue, task)
			}
			wanted[task.Key] = true
		}
	}
	s.changed.Broadcast()
	return wanted
}

// abandon gives up all that is pending, and all that would follow from that.
func (s *scheduler) abandon() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, j := range s.running {
		j.cancel()
	}
	for _, snapshot := range s.snapshots {
		for tasks := snapshot.Pending(s.answers); len(tasks) > 0; tasks = snapshot.Pending(s.answers) {
			s.answers.Abandon(tasks)
		}
	}
	s.queue = nil
	s.publisher.wake()
}

func (s *scheduler) work(parent context.Context, slow bool) {
	for {
		ctx, cancel := context.WithCancel(parent)
		task, found := s.take(slow, cancel)
		if !found {
			cancel()
			return
		}
		s.perform(ctx, task)
	}
}

func (s *scheduler) perform(ctx context.Context, task analysis.Task) {
	defer s.finish(task)
	if err := s.run(ctx, task); err != nil {
		s.log.Error("a task failed", zap.String("task", task.Title), zap.Error(err))
	}
}

func (s *scheduler) finish(task analysis.Task) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.running[task.Key].cancel()
	delete(s.running, task.Key)
	s.reportSoon()
}

func (s *scheduler) run(ctx context.Context, task analysis.Task) error {
	if task.Slow {
		return s.answers.Run(ctx, task, 0)
	}
	s.quickBusy.Lock()
	defer s.quickBusy.Unlock()
	return s.answers.Run(ctx, task, quickAttempt)
}

func (s *scheduler) take(slow bool, cancel context.CancelFunc) (analysis.Task, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for ; s.ctx.Err() == nil; s.changed.Wait() {
		// A slow task's time should not run out while it is paused for a long queue of quick ones.
		i := slices.IndexFunc(s.queue, func(task analysis.Task) bool { return !task.Slow })
		if slow && i < 0 && len(s.queue) > 0 {
			i = 0
		} else if slow {
			continue
		}
		if i < 0 || time.Now().Before(s.notBefore) {
			continue
		}
		task := s.queue[i]
		copy(s.queue[1:], s.queue[:i])
		s.queue, s.running[task.Key] = s.queue[1:], &job{task, cancel}
		s.reportSoon()
		return task, true
	}
	return analysis.Task{}, false
}

// reportSoon has the publisher run, which also refills the queue.
func (s *scheduler) reportSoon() {
	if s.reporting {
		return
	}
	s.reporting = true
	time.AfterFunc(reportEvery, func() {
		s.mu.Lock()
		s.reporting = false
		s.mu.Unlock()
		s.publisher.wake()
	})
}
