package debugger

import (
	"math/big"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// cell says whether a row holds at a position, and why.
func (s *session) cell(r *row, i int) Cell {
	c := Cell{Holds: s.probe.Holds(r.outer, r.formula, i)}
	switch f := r.body; {
	case r.binders != nil && i != r.at:
		c.Why = "The rows inside have the values of " + s.place(r.at) + ". Go into this cell to give them this event's."
	case r.isLeaf:
		c.Why = "Its parts are not shown."
	case !r.isMerged():
		c.Why, c.Reasons = "The rows inside compare with the values of this event.", []Reason{s.reason(r.children[0], i, i, c.Holds)}
	case f.Op.TakesTerms():
		s.explainComparison(r, i, &c)
	case f.Op.IsQuantifier():
		s.explainQuantifier(r, i, &c)
	case f.Op.IsStep():
		s.explainStep(r, i, &c)
	case f.Op.IsTemporal():
		s.explainWait(r, i, &c)
	case f.Op == logic.OpCheck:
		s.explainCheck(r, i, &c)
	case len(r.children) > 0:
		s.explainConnective(r, i, &c)
	case f.Op == logic.OpEvent:
		c.Why = either(c.Holds, "This is that event.", "This is another event.")
	case f.Op == logic.OpFlag:
		c.Why = either(c.Holds, "The flag is set.", "The flag is not set.")
	default: // a constant needs no reason
		c.Why = "It is the same at every event."
	}
	return c
}

func either(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

func truth(holds bool) string { return either(holds, "holds", "is false") }

func (s *session) reason(r *row, from, to int, holds bool) Reason {
	return Reason{r.index, s.inLog(min(from, to)), s.inLog(max(from, to)), holds}
}

// addStretch adds the cells from one position to another, if going by step leads there.
func (s *session) addStretch(c *Cell, r *row, from, to, step int, holds bool) {
	if (to-from)*step >= 0 {
		c.Reasons = append(c.Reasons, s.reason(r, from, to, holds))
	}
}

func (s *session) explainConnective(r *row, i int, c *Cell) {
	for n, child := range r.children {
		holds := s.probe.Holds(r.inner, child.formula, i)
		agrees := holds == c.Holds
		if r.body.Op == logic.OpImplies && n == 0 {
			agrees = !agrees
		}
		if agrees || r.body.Op == logic.OpNot || r.body.Op == logic.OpIff {
			c.Reasons = append(c.Reasons, s.reason(child, i, i, holds))
		}
	}
	switch r.body.Op {
	case logic.OpNot:
		c.Why = "What it denies " + truth(!c.Holds) + "."
	case logic.OpAnd:
		c.Why = either(c.Holds, "All its parts hold.", "Not all its parts hold.")
	case logic.OpOr:
		c.Why = either(c.Holds, "At least one of its parts holds.", "None of its parts holds.")
	case logic.OpIff:
		c.Why = either(c.Holds, "Its two sides agree.", "Its two sides differ.")
	case logic.OpImplies:
		c.Why = "The condition holds, " + either(c.Holds, "and so does what it demands.", "but what it demands does not.")
		if !s.probe.Holds(r.inner, r.children[0].formula, i) {
			c.Why, c.Reasons = "The condition is false, so nothing is demanded.", c.Reasons[:1]
		}
	default:
		panic(logic.Unexpected(r.body.Op))
	}
}

func (s *session) explainStep(r *row, i int, c *Cell) {
	step := int(r.body.Op.Row().Looks)
	neighbour := either(step > 0, "next", "previous")
	if i+step < 0 || i+step == s.table.Len() {
		c.Why = "There is no " + neighbour + " event."
		return
	}
	c.Why = "Its part " + truth(c.Holds) + " at the " + neighbour + " event, " + s.place(i+step) + "."
	c.Reasons = []Reason{s.reason(r.children[0], i+step, i+step, c.Holds)}
}

// explainWait is for F, G, U, W, R, O, H and S. The last operand settles one by being true, or for G, H and R by being false.
func (s *session) explainWait(r *row, i int, c *Cell) {
	f, step := r.body, int(r.body.Op.Row().Looks)
	first, last := r.children[0], r.children[len(r.children)-1]
	settling, isInfix := !f.Op.Row().Weak || f.Op == logic.OpWeakUntil, first != last
	wait, subject := s.probe.Wait(r.inner, f, i), either(isInfix, "Its right side ", "Its part ")
	c.Window = s.window(f, i, step)
	switch {
	case wait.Settled >= 0:
		c.Why = subject + truth(settling) + " at " + s.place(wait.Settled) + "."
		s.addStretch(c, last, wait.Settled, wait.Settled, step, settling)
		if isInfix {
			s.addStretch(c, first, i, wait.Settled-step, step, settling)
		}
	case wait.Stopped >= 0:
		c.Why = "Its left side " + truth(!settling) + " at " + s.place(wait.Stopped) +
			either(step > 0, ", before its right side "+truth(settling)+".", ", and its right side has not held from there on.")
		s.addStretch(c, first, wait.Stopped, wait.Stopped, step, !settling)
		s.addStretch(c, last, wait.Near, wait.Stopped, step, !settling)
	case (wait.Far-wait.Near)*step < 0:
		c.Why = "No event is in its window."
	default:
		c.Why = subject + truth(!settling) + " at every event " + s.extent(f, wait.Far, step) + "."
		s.addStretch(c, last, wait.Near, wait.Far, step, !settling)
		if isInfix && c.Holds == settling {
			s.addStretch(c, first, i, wait.Far, step, settling)
		}
	}
	if f.Bound != nil && settling && wait.Settled < 0 && wait.Stopped < 0 {
		c.Why += s.outsideWindow(r, i)
	}
}

// outsideWindow says where a wait's goal first holds, if only its time is wrong.
func (s *session) outsideWindow(r *row, i int) string {
	f, step := r.body, int(r.body.Op.Row().Looks)
	at, found := s.probe.Seek(r.inner, f.Args[len(f.Args)-1], i, max(0, step*(s.table.Len()-1)), step)
	if !found {
		return ""
	}
	apart := new(big.Rat).Sub(s.timeAt(at), s.timeAt(i))
	return " It is met at " + s.place(at) + ", " + render.DurationOutside(f.Bound, apart.Abs(apart)) + either(step > 0, " later.", " earlier.")
}

func (s *session) extent(f *logic.Formula, far, step int) string {
	switch {
	case f.Bound == nil:
		return either(step > 0, "from here to the end", "from the start to here")
	case step > 0 && far == s.table.Len()-1:
		return "in its window, until the trace ends"
	}
	return "in its window"
}

// window is that of a temporal operator or an aggregate.
func (s *session) window(f *logic.Formula, i, step int) *Window {
	w := &Window{To: -1}
	if near, far := s.probe.Window(f, i); (far-near)*step >= 0 {
		w.From, w.To = s.inLog(min(near, far)), s.inLog(max(near, far))
	}
	if f.Bound == nil {
		return w
	}
	moment := func(distance *logic.Formula, isOpen bool) string {
		apart := new(big.Rat).Mul(distance.Number, big.NewRat(int64(step), 1))
		return render.Time(new(big.Rat).Add(s.timeAt(i), apart)) + " (" + signed(apart, "+") + either(isOpen, ", left out)", ")")
	}
	near, far := render.Time(s.timeAt(i)), either(step > 0, "the end", "the start")
	if f.Bound.Low != nil {
		near = moment(f.Bound.Low, f.Bound.LowOpen)
	}
	if f.Bound.High != nil {
		far = moment(f.Bound.High, f.Bound.HighOpen)
	}
	w.Time = either(step > 0, "from "+near+" to "+far, "from "+far+" to "+near)
	return w
}
