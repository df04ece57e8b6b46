package instantiation

import (
	"math/bits"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// Unfolding adds one counted event in a round. Where the model believes in hundreds more, it is worth a guess: go on
// as the earliest two began, with the same texts or new ones, and with numbers that change at the same pace.

// mostPumped bounds the events that are added, as checking a trace can take the square of its length.
const mostPumped = 3000

// run is events to put before a position of the candidate.
type run struct {
	first, second variable // the earliest that a total counts; they may be the same
	length        int
	summed        *firstorder.Attribute // or nil
	amount        rational.Number
	window        *logic.Bound
	unread        []*firstorder.Attribute // texts that the total does not read, and so may be new in each event
}

// pumped returns a long model, or nil. It tries ever more seldom as the unfolding goes on.
func (c *candidate) pumped() logic.Trace {
	if !c.options.Pump || !slices.ContainsFunc(c.proposals, func(t *step) bool { return t.Rule == ground.Last }) {
		return nil
	}
	c.unfoldings++
	if bits.OnesCount(uint(c.unfoldings)) > 1 && c.unfoldings != 3 {
		return nil
	}
	for _, tiny := range [...]rational.Number{one, rational.Fraction(1, 1000)} {
		runs := c.runs(tiny)
		if runs == nil {
			continue
		}
		// New texts come first: they keep a limit for each key, and a guess that breaks a limit is slow to fail.
		if slices.ContainsFunc(runs, func(r run) bool { return r.unread != nil }) {
			if long := c.guess(runs, tiny); long != nil {
				return long
			}
		}
		for i := range runs {
			runs[i].unread = nil
		}
		if long := c.guess(runs, tiny); long != nil {
			return long
		}
	}
	return nil
}

// guess returns the candidate with some runs if that is a model, or nil.
func (c *candidate) guess(runs []run, tiny rational.Number) logic.Trace {
	long := c.withRuns(runs, tiny)
	if c.satisfiesGoal(long) {
		return c.verbatim(long)
	}
	if spread := c.spreadOut(long, runs[0], tiny); spread != nil && c.satisfiesGoal(spread) {
		return c.verbatim(spread)
	}
	return nil
}

// spreadOut puts the events of a run evenly over its window, which keeps any limit on a shorter one that can be kept.
// The time between them is a multiple of grain. It returns nil if the run has no window.
func (c *candidate) spreadOut(long *firstorder.Structure, r run, grain rational.Number) *firstorder.Structure {
	if r.window == nil || r.window.High == nil {
		return nil
	}
	event := c.trace.Text(c.Builder.Event, r.first)
	count := rational.Whole(int64(len(long.ByEvent[event])))
	pace := rational.FromBig(r.window.High.Number).Div(count).Div(grain).Floor().Mul(grain)
	spread, now := long.View(), pace.Neg()
	for index := range variable(long.Length) {
		if index == 0 || long.Text(c.Builder.Event, index) == event {
			now = now.Add(pace)
		}
		spread.Numbers[c.Builder.Clock().Index][index].Real = now
	}
	return spread
}

func concrete(q rational.Quantity, tiny rational.Number) rational.Number {
	return q.Real.Add(q.Tiny.Mul(tiny))
}

// runs returns one for each series whose first total is more than the candidate has. Infinitesimals count as tiny.
func (c *candidate) runs(tiny rational.Number) (runs []run) {
	const shortest = 4 // events, which unfolding gets to as soon
	added := 0
	for _, aggregate := range c.totals.order {
		for _, s := range c.totals.series[aggregate] {
			r, missing := c.runFor(s, tiny)
			index := slices.IndexFunc(runs, func(other run) bool { return other.first == r.first })
			switch {
			case !missing:
			case index < 0:
				runs, added = append(runs, r), added+r.length
			case r.length > runs[index].length:
				runs[index], added = r, added+r.length-runs[index].length
			}
		}
	}
	if added < shortest || added > mostPumped {
		return nil
	}
	return runs
}

func (c *candidate) runFor(s series, tiny rational.Number) (r run, isMissing bool) {
	last := s[len(s)-1]
	var counted []variable
	for index := variable(0); index < last.onTrace.End() && len(counted) < 2; index++ {
		if c.trace.Holds(last.onTrace.Counts(index)) {
			counted = append(counted, index)
		}
	}
	missing := concrete(last.value, tiny).Sub(concrete(c.trace.Value(last.onTrace), tiny))
	if counted == nil || missing.Sign() <= 0 {
		return r, false
	}
	r = run{first: counted[0], second: counted[len(counted)-1], amount: one, window: last.Aggregate.Window}
	r.unread = c.unreadBy(last.Aggregate, r)
	if !last.IsWhole() {
		r.summed, r.amount = last.Aggregate.Attribute, c.largestAmount(last.Aggregate.Attribute)
	}
	length := missing.Div(r.amount).Ceil()
	if length.Cmp(rational.Whole(mostPumped)) > 0 {
		return r, false
	}
	r.length = int(length.Numerator())
	return r, true
}

// unreadBy returns the texts that a run would repeat, though its aggregate does not ask for that.
func (c *candidate) unreadBy(aggregate *firstorder.Aggregate, r run) (unread []*firstorder.Attribute) {
	isRead := map[*firstorder.Attribute]bool{}
	firstorder.Visit([]formula{aggregate.Counted}, func(p *firstorder.Predicate) { isRead[p.Left], isRead[p.Right] = true, true })
	for _, attribute := range c.Builder.Attributes {
		if attribute.Role == firstorder.TextValue && !isRead[attribute] && c.trace.Agree(attribute, r.first, r.second) {
			unread = append(unread, attribute)
		}
	}
	return unread
}

// largestAmount is the least positive constant that an attribute is compared with, or 1.
func (c *candidate) largestAmount(attribute *firstorder.Attribute) rational.Number {
	var amount rational.Number
	for _, l := range c.survey.limits {
		if l.attribute == attribute && l.constant.Sign() > 0 && (amount.Sign() == 0 || l.constant.Cmp(amount) < 0) {
			amount = l.constant
		}
	}
	if amount.Sign() == 0 {
		return one
	}
	return amount
}

// copied is a position of the long trace: one of the candidate, or one that is so many steps before the first of a run.
type copied struct {
	run
	steps int
}

func (c *candidate) withRuns(runs []run, tiny rational.Number) *firstorder.Structure {
	var positions []copied
	for index := range variable(c.trace.Length) {
		for _, r := range runs {
			for steps := r.length; r.first == index && steps > 0; steps-- {
				positions = append(positions, copied{r, steps})
			}
		}
		positions = append(positions, copied{run: run{first: index, second: index}})
	}
	long := firstorder.NewStructure(c.Builder, len(positions))
	for _, attribute := range c.Builder.Attributes {
		switch {
		case attribute.IsConstant():
		case attribute.Role == firstorder.NumberValue:
			c.continueNumbers(long, attribute, positions, tiny)
		default:
			c.continueTexts(long, attribute, positions)
		}
	}
	long.Index(c.Builder.Event)
	return long
}

func (c *candidate) continueTexts(long *firstorder.Structure, attribute *firstorder.Attribute, positions []copied) {
	isTested := slices.ContainsFunc(c.Builder.Attributes, func(a *firstorder.Attribute) bool { return a.Subject == attribute })
	for index, p := range positions {
		value := c.trace.Text(attribute, p.first)
		varies := attribute.Role == firstorder.TextValue && !c.trace.Agree(attribute, p.first, p.second)
		// A new value would need a text that passes the same tests.
		if !isTested && (varies || slices.Contains(p.unread, attribute)) {
			const firstUnused = 1 << 24 // above every value that the candidate has
			value = int32(firstUnused + index*len(long.Texts) + attribute.Index)
		}
		long.Texts[attribute.Index][index] = value
	}
}

func (c *candidate) continueNumbers(long *firstorder.Structure, attribute *firstorder.Attribute, positions []copied, tiny rational.Number) {
	values := long.Numbers[attribute.Index]
	for index, p := range positions {
		first, second := concrete(c.trace.Numbers[attribute.Index][p.first], tiny), concrete(c.trace.Numbers[attribute.Index][p.second], tiny)
		values[index].Real = first.Sub(second.Sub(first).Mul(rational.Whole(int64(p.steps))))
		if p.summed == attribute {
			values[index].Real = p.amount
		}
	}
	if attribute != c.Builder.Clock() {
		return
	}
	// What comes before a run is moved back to make room for it, and the trace then starts at 0.
	for index := len(values) - 2; index >= 0; index-- {
		if values[index].Cmp(values[index+1]) > 0 {
			values[index] = values[index+1]
		}
	}
	start := values[0]
	for index := range values {
		values[index] = values[index].Plus(one.Neg(), start)
	}
}

// verbatim writes a structure down that has no infinitesimals.
func (c *candidate) verbatim(long *firstorder.Structure) logic.Trace {
	spelling, isConstant := textConstants(c.Builder)
	for value, text := range c.trace.Spelling {
		spelling[value], isConstant[text] = text, true
	}
	plain := numerals{isTaken: isConstant}
	trace := withTexts(c.Builder, long, func(value int32) string {
		if _, isSpelt := spelling[value]; !isSpelt {
			spelling[value] = plain.next()
		}
		return spelling[value]
	})
	for _, attribute := range c.Builder.Attributes {
		for index, value := range long.Numbers[attribute.Index] {
			trace[index].Data[attribute.Name] = logic.Constant(value.Real.Big()).Name
		}
	}
	return finished(c.Builder, long, trace)
}
