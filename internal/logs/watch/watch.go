// Package watch checks a log while it is written. It takes events from files, pipes and batches, puts them in order, and gives them to the
// live monitor. One goroutine does all of that, so the state that it saves is always of one moment.
package watch

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/follow"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// Config says what to watch.
type Config struct {
	Specification *logs.Specification
	Request       logs.Request // for the rules and the options; its files are not used
	Paths         []textfile.Path
	Pipes         []Pipe
	// Listens keeps it running for the batches of [Watch.Deliver].
	Listens  bool
	UntilEnd bool
	Lateness decimal.Number // in seconds
	State    string         // a path, or empty
	Memory   int            // in bytes
}

// Pipe is a source that can be read only once.
type Pipe struct {
	Name   string
	Reader io.Reader
	// IsWhole says that it is a finished file, so that no read has to wait.
	IsWhole bool
}

// Output hears what a watch has to say. Flush returns once all that has reached the user.
type Output interface {
	Finding(Finding)
	Notice(Notice)
	Flush() error
}

// Watch is one run.
type Watch struct {
	Config
	logs.Selection
	out     Output
	monitor *live.Monitor
	plan    *stream.Plan
	files   *follow.Set
	// The pipes and then the files, in the order that breaks ties; and the same by the age that their names show.
	feeds, oldestFirst []*feed
	// progress has, by the ID of a file, where an earlier run stopped. Headers has those of tables, by the stem of their name.
	progress map[int]progress
	headers  map[string]*format.TableHeader
	order    ordering
	doubts   doubts
	batches  batches

	stopPipes func()
	unlock    func() // the state, or nil
	poked     chan struct{}
	isDirty   bool // something has been read since the state was saved
	isEnding  bool // so that no record waits for further lines
	tally     Tally
	figures   atomic.Pointer[Figures]
	schedule  schedule
}

// schedule is when some things were last done.
type schedule struct {
	saved, measured time.Time
	replayAfter     time.Time
	idle            time.Duration // since deadlines were looked at
}

// The pace of a watch.
const (
	// pollInterval bounds the delay where the system gives no news of a file, as on a network's disk.
	pollInterval = 40 * time.Millisecond
	// lull is how long the input must have left it idle before deadlines are held against the wall's clock.
	lull         = 100 * time.Millisecond
	saveInterval = 400 * time.Millisecond
)

// New prepares a run, and takes over the state if there is one. It must be closed.
func New(ctx context.Context, config Config, out Output) (*Watch, error) {
	w := &Watch{Config: config, out: out, poked: make(chan struct{}, 1)}
	w.progress, w.headers = map[int]progress{}, map[string]*format.TableHeader{}
	w.files = follow.NewSet(config.Paths, !config.UntilEnd)
	w.order.latest, w.order.released = decimal.NoNumber, decimal.NoNumber
	w.batches.init()
	var untilClosed context.Context
	untilClosed, w.stopPipes = context.WithCancel(context.WithoutCancel(ctx))
	pipes := w.startPipes(untilClosed)
	err := w.prepare(ctx, pipes)
	if err != nil {
		w.Close()
		return nil, err
	}
	for _, p := range pipes {
		w.feeds = append(w.feeds, w.newFeed(ctx, p, nil, p.name))
	}
	w.publish()
	return w, nil
}

func (w *Watch) prepare(ctx context.Context, pipes []*pipe) (err error) {
	if err := w.checkPaths(); err != nil {
		return err
	}
	if err := w.borrowOptions(ctx, pipes); err != nil {
		return err
	}
	w.Selection, err = w.Specification.Select(w.Request)
	if err != nil {
		return err
	}
	w.monitor = live.New(w.Specification.Vocabulary, w.Formulas(), w.report)
	w.plan = &stream.Plan{Layout: w.monitor.Layout, Required: w.Required, Options: w.Options}
	w.plan.Options.OneOfSeveral = w.Options.OneOfSeveral || w.hasSeveralSources()
	w.plan.Options.Format.Received = &format.Received{Most: mostRemembered}
	w.doubts.init(w)
	return w.restore()
}

// Close frees the files.
func (w *Watch) Close() {
	for _, f := range w.feeds {
		f.stop()
	}
	w.stopPipes()
	w.files.Close()
	w.batches.close()
	if w.unlock != nil {
		w.unlock()
	}
}

// Run checks events until the input ends, the context does, or there is an error. Only the first settles what is still open.
func (w *Watch) Run(ctx context.Context) error {
	w.announce()
	err := w.loop(ctx)
	// What has been accepted is checked even after a signal.
	calm := context.WithoutCancel(ctx)
	hasEnded := err == nil && ctx.Err() == nil
	if errors.Is(err, context.Canceled) {
		err = nil
	}
	w.batches.close()
	w.takeBatches(calm)
	if !errors.Is(err, errMemory) {
		err = errors.Join(err, w.monitor.CatchUp(calm, true))
	}
	err = errors.Join(err, w.commit())
	switch {
	case hasEnded && err == nil:
		err = w.finish(calm)
	case w.State == "":
		w.order.sorter.Release(decimal.NoNumber, w.observe)
		err = errors.Join(err, w.monitor.CatchUp(calm, !errors.Is(err, errMemory)))
	}
	for _, f := range w.feeds {
		w.doubts.noticeWaiting(f, true)
	}
	w.doubts.review(calm, hasEnded)
	w.publish()
	return errors.Join(err, w.out.Flush())
}

// finish comes after the state is saved, as a later run may find that the log goes on.
func (w *Watch) finish(ctx context.Context) error {
	w.order.sorter.Release(decimal.NoNumber, w.observe)
	if err := w.checkEnd(); err != nil {
		return err
	}
	w.tally.HasEnded = w.monitor.Len() > 0
	return w.monitor.Finish(ctx)
}

func (w *Watch) loop(ctx context.Context) error {
	if w.wantsWholeLog() {
		return w.readWholeLog(ctx)
	}
	poll := time.NewTimer(pollInterval)
	defer poll.Stop()
	for ctx.Err() == nil {
		isBusy, err := w.readFeeds(ctx)
		if err != nil {
			return err
		}
		isBusy = w.takeBatches(ctx) || isBusy
		if err := w.keepUp(ctx, isBusy); err != nil {
			return err
		}
		if !isBusy && w.hasEnded() {
			return nil
		}
		if !isBusy {
			w.wait(ctx, poll)
		}
	}
	return w.drain(context.WithoutCancel(ctx))
}

// drain takes what was written just before a signal, unless that is too much for a moment.
func (w *Watch) drain(ctx context.Context) (err error) {
	w.isEnding = true
	w.files.Scan()
	for began, isBusy := time.Now(), true; isBusy && err == nil && time.Since(began) < lull; {
		isBusy, err = w.readFeeds(ctx)
	}
	return err
}

func (w *Watch) wait(ctx context.Context, poll *time.Timer) {
	began := time.Now()
	// Each file that is asked takes some microseconds.
	poll.Reset(max(pollInterval, time.Duration(len(w.feeds))*time.Millisecond/2))
	if w.isHolding() {
		poll.Reset(grace)
	}
	select {
	case <-ctx.Done():
	case <-w.poked:
	case <-poll.C:
	case event := <-w.files.Changed:
		w.files.Hear(event)
	}
	w.schedule.idle += time.Since(began)
}

// poke ends a wait. It is safe for concurrent use.
func (w *Watch) poke() {
	select {
	case w.poked <- struct{}{}:
	default:
	}
}

// keepUp does all that is not reading.
func (w *Watch) keepUp(ctx context.Context, isBusy bool) error {
	now := time.Now()
	w.releaseHeld(now, isBusy)
	if err := w.catchUp(ctx, now, isBusy); err != nil {
		return err
	}
	if !isBusy && w.schedule.idle >= lull && !w.isHolding() {
		w.schedule.idle = 0
		w.noticeOverdue(now)
	}
	if now.Sub(w.schedule.measured) >= lull || !isBusy {
		w.schedule.measured = now
		w.doubts.reviewIfDue(ctx, now)
		w.publish()
	}
	if err := w.checkMemory(); err != nil {
		return err
	}
	if w.batches.answered != nil || w.isDirty && now.Sub(w.schedule.saved) >= saveInterval {
		return w.commit()
	}
	return w.out.Flush()
}

// catchUp spends at most a fifth of the time on replaying what has grown only a little.
func (w *Watch) catchUp(ctx context.Context, now time.Time, isBusy bool) error {
	const rest = 4
	if !w.monitor.IsBehind() {
		return nil
	}
	isThorough := !w.isWhole() && now.After(w.schedule.replayAfter) && (!isBusy || w.Listens)
	err := w.monitor.CatchUp(ctx, isThorough)
	if isThorough {
		w.schedule.replayAfter = time.Now().Add(rest * time.Since(now))
	}
	return err
}

// commit shows the findings before it saves the state, and saves that before it answers a batch. So a kill at any moment loses nothing.
func (w *Watch) commit() error {
	err := w.out.Flush()
	if err == nil {
		err = w.save()
	}
	w.isDirty, w.schedule.saved = false, time.Now()
	w.publish()
	w.batches.answer(err)
	return err
}
