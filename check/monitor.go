package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// Event is one thing that has happened.
type Event struct {
	// Name is a declared event. It may be any other if the list of events ends with "...".
	Name string
	// Time is the value of the clock. If it is zero, that is taken from Data, or else is the present.
	Time time.Time
	// Data has the attributes and flags by their names; other keys are ignored. A missing value is nil, an empty text, or left out.
	//
	// A text may be any value, and is what fmt prints of it, so 3 and "3" are one id; a pointer to a struct without a String method is
	// its address. A number is an integer, a float, a *big.Int, a *big.Rat or a decimal in a string. A time is a time.Time, a time.Duration,
	// or a number of seconds. A set is a slice or an array, or a map whose keys are its members. A flag is a bool.
	Data map[string]any
	// Case, if it is not empty, puts the event in a trace of its own with the others of that case. See [Monitor.EndCase].
	Case string
}

// ErrClosed is returned for an event that comes after [Monitor.Close].
var ErrClosed = errors.New("the monitor is closed")

// Monitor checks one stream of events. It is safe for concurrent use: events count in the order of the calls.
type Monitor struct {
	rules  *Rules
	report func(Violation)

	mu       sync.Mutex // guards the rest
	live     *live.Monitor
	encoder  encoder
	sample   *audit.Sample
	offered  int
	refused  int
	refusal  error // the first
	isClosed bool

	// Violations are handed over outside the lock, so that report may log through this very monitor.
	pending      []Violation
	isDelivering bool
	delivered    sync.Cond
}

// NewMonitor returns a monitor that calls report for each violation, one at a time and in order. Mostly that happens before the call that
// caused it returns; while report is busy on another goroutine, that goroutine takes the new violations over.
// Report may observe events, but must not close the monitor.
func (r *Rules) NewMonitor(report func(Violation)) *Monitor {
	m := &Monitor{rules: r, report: report}
	m.delivered.L = &m.mu
	m.live = live.New(r.vocabulary, r.formulas, func(f live.Finding) { m.pending = append(m.pending, m.violationOf(f)) })
	m.encoder, m.sample = newEncoder(m.live.Layout), audit.NewSample(m.live.Layout)
	return m
}

// jitter is how far the time of an event may be behind, as goroutines take their times before they get their turns.
const jitter = time.Second

// Observe checks an event. It returns an error, and leaves the event out, if that is not declared or has a value of the wrong type.
//
// An event whose time is earlier than that of the one before is taken to have that one's time. If it is more than a second earlier,
// that is an error too, though the event is checked.
func (m *Monitor) Observe(event Event) error {
	// A value's own methods may log, so they run outside the lock.
	e, err := m.encoder.encode(event)
	m.mu.Lock()
	defer m.deliver()
	if m.isClosed {
		return ErrClosed
	}
	m.offered++
	if err == nil {
		e.Line = m.offered
		err = m.observe(e)
	}
	if err != nil {
		err = fmt.Errorf("event %d: %w", m.offered, err)
		m.refused, m.refusal = m.refused+1, cmp.Or(m.refusal, err)
	}
	return err
}

func (m *Monitor) observe(e *live.Event) (err error) {
	if e.Time.IsMissing() && m.live.Order.Clock != "" {
		e.Time = secondsOf(time.Now())
	}
	if !m.live.Observe(e) {
		now, _ := m.live.Now(e.Case)
		if behind := now.Minus(e.Time); behind.Compare(decimal.FromDigits(jitter.Nanoseconds(), 9)) > 0 {
			err = fmt.Errorf("its time is %.3f s before that of an earlier event, which it is taken to have", behind.Float())
		}
		e.Time = now
		m.live.Observe(e)
	}
	m.sample.See(e)
	if m.live.IsBehind() {
		err = errors.Join(err, m.live.CatchUp(context.Background(), false))
	}
	return err
}

// Tick reports, as [Overdue], each obligation whose deadline is before now. Without it, only a later event shows that a deadline has passed.
// It also brings up to date the rules that keep the whole log, whose breaches may otherwise wait for more events.
func (m *Monitor) Tick(now time.Time) error {
	m.mu.Lock()
	defer m.deliver()
	if m.isClosed {
		return ErrClosed
	}
	m.live.NoticeOverdue(secondsOf(now))
	return m.live.CatchUp(context.Background(), true)
}

// EndCase reports what is still open in a case, and frees its memory. A later event of that name begins a new case.
func (m *Monitor) EndCase(name string) error {
	m.mu.Lock()
	defer m.deliver()
	if m.isClosed {
		return ErrClosed
	}
	return m.live.End(context.Background(), live.Case{Key: name})
}

// Close ends the stream, and reports what is still open. When it returns, every violation has been reported.
// Its error says that some events were refused, which a log/slog logger does not tell. Without any event, no rule is violated.
func (m *Monitor) Close() (err error) {
	m.mu.Lock()
	if !m.isClosed {
		m.isClosed = true
		err = m.live.Finish(context.Background())
	}
	if m.refused > 0 {
		err = errors.Join(err, fmt.Errorf("%d of %d events had a fault; the first is %w", m.refused, m.offered, m.refusal))
	}
	for m.isDelivering {
		m.delivered.Wait()
	}
	m.deliver()
	return err
}

// deliver takes the lock over, and releases it.
func (m *Monitor) deliver() {
	defer m.mu.Unlock()
	if m.isDelivering || len(m.pending) == 0 {
		return
	}
	m.isDelivering = true
	defer func() {
		m.isDelivering = false
		m.delivered.Broadcast()
	}()
	for len(m.pending) > 0 {
		next := m.pending[0]
		m.pending = m.pending[1:]
		m.reportUnlocked(next)
	}
	m.pending = nil
}

// reportUnlocked has the lock again afterwards, also if report panics or ends its goroutine, as t.Fatal does.
func (m *Monitor) reportUnlocked(v Violation) {
	m.mu.Unlock()
	defer m.mu.Lock()
	if m.report != nil {
		m.report(v)
	}
}
