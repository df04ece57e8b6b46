package analysis

import (
	"context"
	"time"

	"github.com/fltl-lang/fltl/analysis/internal/questions"
)

type (
	// Task is work that is too slow for a keystroke.
	Task = questions.Task
	// TaskKey is equal for tasks that ask the same.
	TaskKey = questions.TaskKey
)

// DefaultTimeout is the time budget of one task.
const DefaultTimeout = questions.DefaultTimeout

// Answers keeps the outcomes of tasks by what they ask, for any number of snapshots. It is safe for
// concurrent use.
type Answers struct{ store *questions.Answers }

// NewAnswers returns an empty store with the default budgets.
func NewAnswers() *Answers { return &Answers{questions.NewAnswers()} }

// SetBudget sets the time and the bytes for each task. Those that ran out of less time become pending again.
func (a *Answers) SetBudget(timeout time.Duration, memory int) { a.store.SetBudget(timeout, memory) }

// Pending returns the tasks that can be run now, most urgent first. Their outcomes may lead to more.
func (s *Snapshot) Pending(a *Answers) []Task { return s.spec.Pending(a.store) }

// Run performs a task, for at most limit if that is positive and below its budget. If ctx ends
// first, nothing is recorded. A fault in fltl makes the outcome unknown, and is returned.
func (a *Answers) Run(ctx context.Context, task Task, limit time.Duration) error {
	return a.store.Run(ctx, task, limit)
}

// Complete runs all of a snapshot's tasks, unless ctx ends.
func (a *Answers) Complete(ctx context.Context, s *Snapshot) error {
	return a.store.Complete(ctx, s.spec)
}

// Abandon records tasks as cancelled.
func (a *Answers) Abandon(tasks []Task) { a.store.Abandon(tasks) }

// TryLonger makes the incomplete tasks of a goal or a log pending again, with six times the time that
// they ran out of. The empty name stands for all of a snapshot's tasks.
func (s *Snapshot) TryLonger(a *Answers, name string) { s.spec.TryLonger(a.store, name) }

// Retain forgets the outcomes that none of the snapshots asks for, once these are many. The few that
// it keeps make undoing an edit instant.
func (a *Answers) Retain(snapshots ...*Snapshot) {
	specs := make([]*questions.Spec, len(snapshots))
	for i, s := range snapshots {
		specs[i] = s.spec
	}
	a.store.Retain(specs...)
}
