package mine

import (
	"cmp"
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// table is a log as the patterns read it. Its numbers are floats: the monitor later checks each rule exactly.
type table struct {
	log        *eventlog.Log
	declared   []string // the events, in the file's order
	names      []string // by the index of a kind
	kindOf     []kinds  // by the log's number of an event
	counts     [mostKinds]int
	seen       kinds
	attributes []*attribute

	// Times are seconds from the earliest, or positions if there is no clock.
	times    []float64
	end      float64
	tick     float64 // the shortest time between two events, other than 0
	hasClock bool
}

type attribute struct {
	logic.Attribute
	texts   []int32
	numbers []float64       // NaN where it is missing
	blanks  map[int32]kinds // the values that are words for nothing, such as "-", and the events that have each
	always  kinds           // the events that never lack it
	mostly  kinds           // those that hardly ever do
}

// step is an event of a group, which an edit may have changed.
type step struct {
	kind   kinds
	time   float64
	row    int32 // its position in the log, or madeUp
	change *change
}

// madeUp is the row of an inserted event. It counts as having whatever values a rule wants.
const madeUp = -1

type change struct {
	attribute *attribute
	value     float64
}

func newTable(log *eventlog.Log, declared []string) *table {
	t := &table{log: log, declared: declared}
	t.numberKinds()
	t.readTimes()
	for _, declared := range log.Order.Attributes {
		a := &attribute{Attribute: declared, texts: log.Values[declared.Name], numbers: floats(log.Numbers[declared.Name])}
		// One that never varies, like the host in one machine's log, gets no rule.
		if log.Lacks(a.Name) == "" && a.hasValues(2) {
			a.always, a.mostly = t.carriersOf(a)
			a.blanks = t.blanksOf(a)
			t.attributes = append(t.attributes, a)
		}
	}
	return t
}

func floats(column *decimal.Column) []float64 {
	if column == nil {
		return nil
	}
	values := make([]float64, column.Len())
	for row := range values {
		values[row] = math.NaN()
		if column.Has(row) {
			values[row] = column.Number(row).Float()
		}
	}
	return values
}

func (t *table) numberKinds() {
	counts := make([]int, len(t.log.EventNames))
	for _, event := range t.log.Events {
		counts[event]++
	}
	var seen []int
	for event, name := range t.log.EventNames {
		if counts[event] > 0 && name != logic.Unnamed {
			seen = append(seen, event)
		}
	}
	slices.SortStableFunc(seen, func(a, b int) int { return cmp.Compare(counts[b], counts[a]) })
	t.kindOf = slices.Repeat([]kinds{unlisted}, len(counts))
	for index, event := range seen[:min(len(seen), mostListed)] {
		t.kindOf[event] = 1 << index
		t.names = append(t.names, t.log.EventNames[event])
	}
	for event, count := range counts {
		t.counts[t.kindOf[event].index()] += count
		if count > 0 {
			t.seen |= t.kindOf[event]
		}
	}
}

func (t *table) readTimes() {
	t.times = make([]float64, t.log.Len())
	clock := t.log.Numbers[t.log.Order.Clock]
	t.hasClock = clock != nil && t.log.Lacks(t.log.Order.Clock) == ""
	for row := range t.times {
		t.times[row] = float64(row)
		if t.hasClock {
			t.times[row] = clock.Number(row).Minus(clock.Number(0)).Float()
		}
	}
	earliest := slices.Min(t.times)
	for row := range t.times {
		t.times[row] -= earliest
	}
	t.end = slices.Max(t.times)
	t.tick = t.end
	for row := 1; row < len(t.times); row++ {
		if gap := math.Abs(t.times[row] - t.times[row-1]); gap > 0 {
			t.tick = min(t.tick, gap)
		}
	}
	// A clock that stands still tells nothing.
	t.hasClock = t.hasClock && t.end > 0
}

func (t *table) carriersOf(a *attribute) (always, mostly kinds) {
	const hardlyEver = 100 // once in so many times
	var gaps [mostKinds]int
	for row := range int32(t.log.Len()) {
		if !a.isGiven(row) {
			gaps[t.kindAt(row).index()]++
		}
	}
	for kind := range t.seen.each() {
		if gaps[kind.index()] == 0 {
			always |= kind
		}
		if gaps[kind.index()] <= t.counts[kind.index()]/hardlyEver {
			mostly |= kind
		}
	}
	return always, mostly
}

func (t *table) blanksOf(a *attribute) map[int32]kinds {
	blanks := map[int32]kinds{}
	if len(t.log.Odd) == 0 || a.Type != logic.TextType {
		return blanks
	}
	for row, text := range a.texts {
		if t.log.Odd[text] == value.Nothing {
			blanks[text] |= t.kindAt(int32(row))
		}
	}
	return blanks
}

func (t *table) kindAt(row int32) kinds { return t.kindOf[t.log.Events[row]] }

func (t *table) stepAt(row int32) step {
	return step{kind: t.kindAt(row), time: t.times[row], row: row}
}

func (t *table) appendSteps(steps []step, rows []int32) []step {
	for _, row := range rows {
		steps = append(steps, t.stepAt(row))
	}
	return steps
}

// namesOf returns events in the order of their declaration. The unlisted ones include those that never occur.
func (t *table) namesOf(set kinds) []string {
	return slices.DeleteFunc(slices.Clone(t.declared), func(name string) bool {
		index := slices.Index(t.names, name)
		if index < 0 {
			return !set.has(unlisted)
		}
		return !set.has(1 << index)
	})
}

// age is how much of the log lies in a direction from a time.
func (t *table) age(time float64, looks logic.Direction) float64 {
	if looks == logic.Future {
		return t.end - time
	}
	return time
}

func (a *attribute) isGiven(row int32) bool {
	if a.numbers != nil {
		return !math.IsNaN(a.numbers[row])
	}
	return a.texts[row] != tabular.Missing
}

// hasValues reports whether an attribute has at least so many different ones, which must be few.
func (a *attribute) hasValues(least int) bool {
	var values []float64
	for row := range int32(max(len(a.texts), len(a.numbers))) {
		own := a.of(step{row: row})
		if !math.IsNaN(own) && !slices.Contains(values, own) {
			values = append(values, own)
		}
		if len(values) == least {
			return true
		}
	}
	return false
}

// of returns a number, or the log's number for a text. A missing value is NaN, and so equal to none.
func (a *attribute) of(s step) float64 {
	switch {
	case s.change != nil && s.change.attribute == a:
		return s.change.value
	case s.row == madeUp || !a.isGiven(s.row):
		return math.NaN()
	case a.numbers != nil:
		return a.numbers[s.row]
	}
	return float64(a.texts[s.row])
}

func (a *attribute) ofEach(steps []step) []float64 {
	values := make([]float64, len(steps))
	for i, s := range steps {
		values[i] = a.of(s)
	}
	return values
}

// isComparable reports whether a rule could sensibly relate two attributes.
func (a *attribute) isComparable(other *attribute) bool {
	if a.Type == logic.ClockType || other.Type == logic.ClockType {
		return a.Type == logic.TimeType || other.Type == logic.TimeType
	}
	return a.Type == other.Type && a.Type != logic.SetType
}
