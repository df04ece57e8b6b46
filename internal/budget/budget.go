// Package budget runs several searches by turns on one core. Turns are measured in work, not time,
// so the same search wins on every run.
package budget

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
)

// DefaultMemory is the memory budget in bytes.
const DefaultMemory = 1 << 30

// MostMebibytes is the largest memory budget. A larger figure is likelier a slip, such as one in bytes.
const MostMebibytes = 16 << 10

// overhead is the ratio of a process's memory to the bytes that searches count: slices grow by
// copying, and the collector lets the heap double.
const overhead = 3

// ErrMemory says that a search was stopped because it outgrew the memory budget.
var ErrMemory = errors.New("out of memory")

// Meter is how a search accounts for work and memory. A unit of work is some ten nanoseconds.
// The figures given to it are estimates of what a step takes or an entry holds, and not thresholds.
type Meter struct {
	left  int
	bytes int
	yield func(struct{}) bool
}

type stopped struct{}

// Unlimited returns a meter that never interrupts.
func Unlimited() *Meter { return &Meter{left: math.MaxInt} }

// Spend counts work. When the turn is over it waits for the next, or unwinds the search if there is none.
func (m *Meter) Spend(work int) {
	m.left -= work
	if m.left < 0 {
		m.pause()
	}
}

func (m *Meter) pause() {
	if !m.yield(struct{}{}) {
		panic(stopped{})
	}
}

// Hold counts bytes that stay in use; a negative number gives them back.
func (m *Meter) Hold(bytes int) { m.bytes += bytes }

// Search is a competitor in a race. Run returns true if it settled the question.
type Search struct {
	Run       func(*Meter) bool
	Share     int // of the work, against the others'
	HeadStart int
}

// turn is about a tenth of a millisecond of work: short enough to see a cancellation, and long enough to make switching cheap.
const turn = 10_000

type gateKey struct{}

// WithGate returns a context under which work calls gate now and then, which may hold it up.
func WithGate(ctx context.Context, gate func()) context.Context {
	return context.WithValue(ctx, gateKey{}, gate)
}

// Within returns a context for a race inside a search, whose turns that search pays for.
func Within(ctx context.Context, outer *Meter) context.Context {
	return WithGate(ctx, func() { outer.Spend(turn) })
}

// ForTurns returns a context that ends after so many turns, on any machine.
func ForTurns(parent context.Context, turns int) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	gate := Gate(parent)
	return WithGate(ctx, func() {
		gate()
		turns--
		if turns == 0 {
			cancel()
		}
	}), cancel
}

// Gate returns the function that WithGate gave to ctx, or one that does nothing.
func Gate(ctx context.Context) func() {
	if gate, ok := ctx.Value(gateKey{}).(func()); ok {
		return gate
	}
	return func() {}
}

// Race runs searches until one settles the question, and then returns nil. It also does so when all
// gave up. If they outgrow memory together, the largest is dropped.
func Race(ctx context.Context, memory int, searches ...Search) error {
	type runner struct {
		Search
		meter  Meter
		resume func() (struct{}, bool)
		stop   func()
	}
	settled := false
	var runners []*runner
	for _, search := range searches {
		r := &runner{Search: search, meter: Meter{left: search.HeadStart}}
		r.resume, r.stop = iter.Pull(func(yield func(struct{}) bool) {
			defer func() {
				if cause := recover(); cause != nil && cause != (stopped{}) {
					panic(cause)
				}
			}()
			r.meter.yield = yield
			settled = r.Run(&r.meter)
		})
		runners = append(runners, r)
	}
	defer func() {
		for _, r := range runners {
			r.stop()
		}
	}()

	var outcome error
	gate := Gate(ctx)
	for i := 0; len(runners) > 0; i++ {
		i %= len(runners)
		r := runners[i]
		// Credit is paid out a turn at a time, so that a cancellation is seen soon.
		credit := r.meter.left + turn*max(1, r.Share)
		for r.meter.left = 0; credit > 0; {
			gate()
			if err := ctx.Err(); err != nil {
				return errors.Join(err, outcome)
			}
			r.meter.left = turn
			_, running := r.resume()
			if settled {
				return nil
			}
			credit -= turn - r.meter.left
			total, largest := 0, r
			for _, other := range runners {
				total += other.meter.bytes
				if other.meter.bytes > largest.meter.bytes {
					largest = other
				}
			}
			if running && total <= memory/overhead {
				continue
			}
			leaving := r
			if running {
				outcome, leaving = ErrMemory, largest
				largest.stop()
			}
			runners = slices.DeleteFunc(runners, func(other *runner) bool { return other == leaving })
			break
		}
		r.meter.left = min(credit, 0)
	}
	return outcome
}
