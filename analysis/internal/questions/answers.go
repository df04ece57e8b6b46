package questions

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
)

// DefaultTimeout is the time budget of one task.
const DefaultTimeout = 10 * time.Second

// Answers keeps the outcomes of tasks by what they ask, for any number of snapshots. It is safe for
// concurrent use.
type Answers struct {
	cache inquiry.Cache

	mu          sync.RWMutex
	timeout     time.Duration
	memoryLimit int
	outcomes    map[TaskKey]*outcome
	extensions  map[TaskKey]time.Duration
	version     int // of all the above
}

// Solved returns how many questions have reached the solver.
func (a *Answers) Solved() int { return a.cache.Solved() }

func (a *Answers) lockToChange() {
	a.mu.Lock()
	a.version++
}

// TaskKey is equal for tasks that ask the same.
type TaskKey struct {
	kind                   taskKind
	shares                 uint16 // of the time budget, for a task of very many questions
	context, subject, code logic.Digest
}

// taskKind leaves no padding in a key, which is then hashed in one go.
type taskKind uint16

const (
	assumptionsTask taskKind = iota
	verdictTask
	followUpTask
	consistencyTask
	interactionsTask
	logTask
	inlineTask
	premisesTask
	lemmaTask
)

// Task is work that is too slow for a keystroke.
type Task struct {
	Key   TaskKey
	Title string
	// Slow says that a short attempt did not suffice, or cannot.
	Slow bool

	snapshot *Spec
	spent    time.Duration // on the same question, by the task before it
	run      func(*inquiry.Asker) result
}

// result has a field for each kind of task, of which one is set.
type result struct {
	solved         solved
	unsatCore      unsatCore
	vacuity        vacuity
	contradicting  []int // assumptions
	diagnosis      diagnosis
	deadRules      []int
	followsFromAll bool // of an assert that fails
	consistency    inquiry.Consistency
	interactions   inquiry.Interactions
	audited        audited
	uncovered      []logs.Doubt // about an inline trace
}

// outcome begins with what each keystroke reads of every goal, so that this shares few cache lines.
type outcome struct {
	err     error // why it is incomplete, if it is
	elapsed time.Duration
	allowed time.Duration
	result  result
}

const forever = time.Duration(math.MaxInt64)

// NewAnswers returns an empty store with the default budgets.
func NewAnswers() *Answers {
	return &Answers{timeout: DefaultTimeout, memoryLimit: budget.DefaultMemory,
		outcomes: map[TaskKey]*outcome{}, extensions: map[TaskKey]time.Duration{}}
}

// SetBudget sets the time and the bytes for each task. Those that ran out of less time become pending again.
func (a *Answers) SetBudget(timeout time.Duration, memory int) {
	a.lockToChange()
	defer a.mu.Unlock()
	for key, o := range a.outcomes {
		if memory > a.memoryLimit && errors.Is(o.err, budget.ErrMemory) {
			delete(a.outcomes, key)
		}
	}
	a.timeout, a.memoryLimit = timeout, memory
}

// longestScaled keeps a time from overflowing when it is multiplied.
const longestScaled = 24 * time.Hour

func (a *Answers) allowance(key TaskKey) time.Duration {
	allowed := a.timeout
	if key.shares > 1 {
		allowed = min(allowed, longestScaled) * time.Duration(key.shares)
	}
	if len(a.extensions) == 0 {
		return allowed
	}
	return max(allowed, a.extensions[key])
}

// final returns a task's outcome unless more time is due to it, and whether it was tried at all.
func (a *Answers) final(key TaskKey) (o *outcome, tried bool) {
	o, tried = a.outcomes[key]
	if tried && o.err != nil && errors.Is(o.err, context.DeadlineExceeded) && o.allowed < a.allowance(key) {
		return nil, true
	}
	return o, tried
}

// Run performs a task, for at most limit if that is positive and below its budget. If ctx ends
// first, nothing is recorded. A fault in fltl makes the outcome unknown, and is returned.
func (a *Answers) Run(ctx context.Context, task Task, limit time.Duration) error {
	a.mu.RLock()
	o := &outcome{allowed: a.allowance(task.Key)}
	a.mu.RUnlock()
	if task.Key.kind == logTask {
		o.allowed = forever
	} else if limit > 0 {
		o.allowed = min(o.allowed, limit)
	}
	start := time.Now()
	asker, cancel := a.asker(ctx, task.snapshot, o.allowed-min(task.spent, o.allowed/2))
	defer cancel()
	asker.Timeout /= time.Duration(max(1, task.Key.shares))
	crash := bug.Catch(func() { o.result = task.run(asker) })
	o.err, o.elapsed = cmp.Or(crash, asker.Err), task.spent+time.Since(start)
	if o.err == nil && task.Key.kind != verdictTask && task.Key.kind != lemmaTask {
		o.err = asker.Context.Err()
	}
	if ctx.Err() == nil {
		a.lockToChange()
		defer a.mu.Unlock()
		a.outcomes[task.Key] = o
	}
	return o.failure()
}

// failure returns the fault in fltl that ended a task, if one did.
func (o *outcome) failure() error {
	if o == nil || !bug.Is(o.err) {
		return nil
	}
	return o.err
}

// await returns a task's outcome, and runs it first if need be. A panic shows in the outcome.
func (a *Answers) await(ctx context.Context, task Task) *outcome {
	known := func() *outcome {
		a.mu.RLock()
		defer a.mu.RUnlock()
		o, _ := a.final(task.Key)
		return o
	}
	if known() == nil {
		_ = a.Run(ctx, task, 0)
	}
	return known()
}

// questionsPerTask is how many hard questions it takes to use up the time of a task, so that one leaves time for others.
const questionsPerTask = 4

func (a *Answers) asker(ctx context.Context, s *Spec, allowed time.Duration) (*inquiry.Asker, context.CancelFunc) {
	a.mu.RLock()
	defer a.mu.RUnlock()
	if allowed == 0 {
		allowed = a.timeout
	}
	ctx, cancel := context.WithTimeout(ctx, allowed)
	return &inquiry.Asker{
		Context:     ctx,
		Cache:       &a.cache,
		Vocabulary:  s.Vocabulary(),
		MoreEvents:  s.MoreEvents,
		Assumptions: formulas(s.Assumptions),
		MemoryLimit: a.memoryLimit,
		Timeout:     allowed / questionsPerTask,
	}, cancel
}

func formulas(entries []*static.Entry) []*logic.Formula {
	result := make([]*logic.Formula, len(entries))
	for i, e := range entries {
		result[i] = e.Definition.Formula
	}
	return result
}

// Complete runs all of a snapshot's tasks, unless ctx ends.
func (a *Answers) Complete(ctx context.Context, s *Spec) (crashes error) {
	for tasks := s.Pending(a); len(tasks) > 0 && ctx.Err() == nil; tasks = s.Pending(a) {
		for _, task := range tasks {
			crashes = errors.Join(crashes, a.Run(ctx, task, 0))
		}
	}
	return crashes
}

// Abandon records tasks as cancelled.
func (a *Answers) Abandon(tasks []Task) {
	a.lockToChange()
	defer a.mu.Unlock()
	for _, task := range tasks {
		a.outcomes[task.Key] = &outcome{err: context.Canceled}
	}
}

// longerFactor turns the default ten seconds into a minute.
const longerFactor = 6

// TryLonger makes the incomplete tasks of a goal or a log pending again, with six times the time that
// they ran out of. The empty name stands for all of a snapshot's tasks.
func (s *Spec) TryLonger(a *Answers, name string) {
	named := map[logic.Digest]bool{}
	for _, goal := range s.goals {
		named[goal.key.subject] = named[goal.key.subject] || goal.Name == name
	}
	for _, log := range s.logs {
		named[log.key.subject] = named[log.key.subject] || log.Name == name
	}
	a.lockToChange()
	defer a.mu.Unlock()
	var keys []TaskKey
	s.plan(a, func(key TaskKey) { keys = append(keys, key) })
	for _, key := range keys {
		if o := a.outcomes[key]; o != nil && o.err != nil && (name == "" || named[key.subject] || key.kind == assumptionsTask) {
			a.extensions[key] = max(a.extensions[key], longerFactor*min(o.allowed, longestScaled))
			delete(a.outcomes, key)
		}
	}
}

// Retain forgets the outcomes that none of the snapshots asks for, once these are many. The few that
// it keeps make undoing an edit instant.
func (a *Answers) Retain(snapshots ...*Spec) {
	const spare, tasksPerGoal = 200, 2 // the spare outcomes serve undo; a goal has a verdict and a follow-up
	limit := spare
	for _, s := range snapshots {
		limit += tasksPerGoal*len(s.goals) + len(s.logs) + len(s.inline)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.outcomes) <= limit && len(snapshots) > 0 {
		return
	}
	a.version++
	outcomes, extensions := map[TaskKey]*outcome{}, map[TaskKey]time.Duration{}
	for _, s := range snapshots {
		s.plan(a, func(key TaskKey) {
			if o := a.outcomes[key]; o != nil {
				outcomes[key] = o
			}
			if extension := a.extensions[key]; extension > 0 {
				extensions[key] = extension
			}
		})
	}
	a.outcomes, a.extensions = outcomes, extensions
}
