package audit

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// checked is a random rule with its report on a random log.
type checked struct {
	*testing.T
	Report
	random    *testkit.Random
	rule      *logic.Formula
	trace     logic.Trace
	log       *eventlog.Log
	reference *logic.Evaluator
}

func eachChecked(t *testing.T, count uint64, visit func(checked)) {
	for seed := range count {
		r := testkit.NewBeyond(seed)
		rule := []func() *logic.Formula{r.NamedRule, r.NamedRule, r.DeadlineRule, r.Specification, func() *logic.Formula {
			return logic.Always(logic.Implies(r.Formula(0), r.Formula(1+r.IntN(3))))
		}, func() *logic.Formula {
			return nestedTrigger(r)
		}}[seed%6]()
		trace := r.Trace(2+r.IntN(25), 2)
		log := eventlog.FromTrace(r.Order, trace)
		reports, err := Check(t.Context(), log, []*logic.Formula{rule}, nil)
		if err != nil {
			t.Fatal(err)
		}
		visit(checked{t, reports[0], r, rule, trace, log, logic.NewEvaluator(t.Context(), r.Order, trace)})
		if t.Failed() {
			t.Fatalf("seed %d: %s\n%s", seed, render.Formula(rule, nil), render.Trace("t", "", r.Order, trace))
		}
	}
}

// nestedTrigger puts an implication under operators that lead from one position to several.
func nestedTrigger(r *testkit.Random) *logic.Formula {
	f := logic.Implies(r.Formula(0), r.Formula(0))
	second := func() *logic.Formula { return logic.Whole(r.IntN(4)) }
	for range 1 + r.IntN(2) {
		bound := testkit.Pick(r.Rand, []*logic.Bound{nil, {High: second()}, {Low: second()}, {Low: second(), High: logic.Whole(4)}})
		f = testkit.Pick(r.Rand, []*logic.Formula{
			logic.Within(bound, logic.OpAlways, "", f), logic.Within(bound, logic.OpHistorically, "", f),
			logic.Within(bound, logic.OpUntil, "", f, r.Formula(0)), logic.Within(bound, logic.OpSince, "", f, r.Formula(0)),
			logic.New(logic.OpRelease, "", r.Formula(0), f), logic.WeakUntil(f, r.Formula(0)), logic.WeakNext(f),
			logic.Always(logic.Implies(r.Formula(0), f)),
		})
	}
	return f
}

func (c checked) holds(scope *logic.Scope, f *logic.Formula, position int) bool {
	holds, _ := c.reference.HoldsIn(scope, f, position)
	return holds
}

func TestTriggerCountsAgreeWithTheReference(t *testing.T) {
	fannedOut := 0
	eachChecked(t, 3000, func(c checked) {
		for _, firing := range c.Triggers {
			want := testkit.Firings(t.Context(), c.random.Order, c.trace, firing.Trigger)
			if firing.Count != want || firing.AtLeast || c.holds(nil, firing.Fires(), 0) != (want > 0) {
				c.Errorf("%s fired %s, and by the reference %d", render.Excerpt(firing.Condition), firing.Times(), want)
			}
			if want > 1 && monitor.FansOut(firing.Trigger) {
				fannedOut++
			}
		}
	})
	if fannedOut < 100 {
		t.Errorf("only %d triggers fired several times under a wait", fannedOut)
	}
}

// If a trigger never fires, what it demands cannot matter.
func TestATriggerThatNeverFiresDecidesNothing(t *testing.T) {
	idle := 0
	eachChecked(t, 3000, func(c checked) {
		if len(c.Triggers) != 1 || c.Triggers[0].Count > 0 {
			return
		}
		idle++
		demanding := func(demand *logic.Formula) bool {
			return c.holds(nil, withConsequence(c.rule, c.Triggers[0].Implication, demand), 0)
		}
		if demanding(logic.True) != demanding(logic.False) {
			c.Errorf("%s never fires, yet decides the verdict", render.Excerpt(c.Triggers[0].Condition))
		}
	})
	if idle < 100 {
		t.Errorf("only %d idle triggers", idle)
	}
}

func withConsequence(f *logic.Formula, implication logic.Digest, consequence *logic.Formula) *logic.Formula {
	if f.Digest == implication {
		return logic.Implies(f.Args[0], consequence)
	}
	args := slices.Clone(f.Args)
	for i := range args {
		if f.Op == logic.OpAnd || i == logic.Onward(f) {
			args[i] = withConsequence(args[i], implication, consequence)
		}
	}
	return f.With(args...)
}

func TestATriggerWithTooManyWaysIsCountedFromBelow(t *testing.T) {
	var trace logic.Trace
	for i := range 4000 {
		trace = append(trace, logic.Position{Event: "a", Data: map[string]string{"id": strconv.Itoa(i)}})
	}
	differs := logic.Compare(logic.OpNotEqual, logic.Value("id"), logic.Field("e", "id"))
	rule := logic.Always(logic.Bind("e", logic.Always(logic.Implies(differs, logic.Event("a")))))
	reports, err := Check(t.Context(), eventlog.FromTrace(testkit.Order("id"), trace), []*logic.Formula{rule}, nil)
	if firing := reports[0].Triggers[0]; err != nil || firing.Times() != "at least 3999 times" {
		t.Errorf("it fired %s: %v", firing.Times(), err)
	}
}

var (
	eventAtLine = regexp.MustCompile("`(\\w+)` at line (\\d+)")
	inVain      = regexp.MustCompile(`at line (\d+) has no (later|earlier) `)
	nearestLine = regexp.MustCompile(`the nearest is line (\d+)`)
)

func positionAt(line string) int {
	number, _ := strconv.Atoi(line)
	return number - 1
}

func TestEveryLineThatAStoryNamesIsAsItSays(t *testing.T) {
	searches := 0
	eachChecked(t, 3000, func(c checked) {
		for _, v := range c.Violations {
			story := ForLog(c.log).Describe(v)
			for _, match := range eventAtLine.FindAllStringSubmatch(story, -1) {
				isEvent := slices.Contains(c.random.Events, match[1])
				if isEvent && c.trace[positionAt(match[2])].Event != match[1] {
					c.Errorf("there is no such event: %s", story)
				}
			}
			if c.holds(v.Failure.Scope, v.Failure.Part, v.Failure.At) == v.Failure.Positive {
				c.Errorf("the blamed part does not fail: %s", story)
			}
			isWhenever := c.rule.IsInvariant() && c.rule.Args[0].Op == logic.OpImplies
			if isWhenever && v.Failure.Scope == nil && v.Failure.Started != int(v.Position) {
				c.Errorf("the trigger is at line %d: %s", v.Position+1, story)
			}
			if v.Failure.Search != nil {
				searches++
				c.checkSearch(v.Failure, story)
			}
		}
	})
	if searches < 1000 {
		t.Errorf("only %d stories of a search", searches)
	}
}

// checkSearch takes the lines from the story's text, and looks for itself.
func (c checked) checkSearch(failure *monitor.Failure, story string) {
	search, said := failure.Search, inVain.FindStringSubmatch(story)
	from, step := positionAt(said[1]), map[string]int{"later": 1, "earlier": -1}[said[2]]
	times := c.trace.Numbers(c.random.Order, c.random.Order.Clock)
	unmetAt := func(k int) []*logic.Formula {
		return slices.DeleteFunc(slices.Clone(search.Conditions), func(f *logic.Formula) bool { return c.holds(failure.Scope, f, k) })
	}
	for k := from + step; 0 <= k && k < len(c.trace); k += step {
		apart := new(big.Rat).Sub(times[k], times[from])
		inTime := search.Operator.Bound == nil || search.Operator.Bound.Contains(apart.Abs(apart))
		if inTime && len(unmetAt(k)) == 0 {
			c.Errorf("line %d is one: %s", k+1, story)
		}
	}
	nearest := nearestLine.FindStringSubmatch(story)
	if nearest == nil {
		return
	}
	k := positionAt(nearest[1])
	if unmet := unmetAt(k); len(unmet) > 1 || (len(unmet) == 1) != (search.Unmet != nil) {
		c.Errorf("the nearest fails %d conditions: %s", len(unmet), story)
	}
	if strings.HasSuffix(story, " later.") && k <= from || strings.HasSuffix(story, " earlier.") && k >= from {
		c.Errorf("the nearest is on the other side: %s", story)
	}
}

// Once the clock has passed a deadline, it does not matter how the deadline is written.
func TestAMissedDeadlineIsABreachInEverySpelling(t *testing.T) {
	open := map[bool]int{}
	for seed := range uint64(300) {
		r := testkit.NewExtended(seed)
		limit, answer := logic.Whole(r.IntN(5)), logic.And(logic.Event("b"), logic.Equal(logic.Value("x"), logic.Field("e", "x")))
		due := logic.New(logic.OpPlus, "", logic.Field("e", "at"), limit)
		elapsed := logic.New(logic.OpMinus, "", logic.Value("at"), logic.Field("e", "at"))
		isExempt := logic.Equal(logic.Field("e", "x"), logic.Text("never"))
		rules := []*logic.Formula{
			logic.Within(&logic.Bound{High: limit}, logic.OpEventually, "", answer),
			logic.Eventually(logic.And(answer, logic.Compare(logic.OpAtMost, logic.Value("at"), due))),
			logic.Eventually(logic.And(answer, logic.Compare(logic.OpAtLeast, limit, elapsed))),
			logic.Eventually(logic.And(answer, logic.Not(logic.Compare(logic.OpGreater, logic.Value("at"), due)))),
			logic.Eventually(logic.Bind("f", logic.And(answer, logic.Compare(logic.OpAtMost, logic.Field("f", "at"), due)))),
			logic.Eventually(logic.And(answer, logic.Or(isExempt, logic.Compare(logic.OpAtMost, logic.Value("at"), due)))),
		}
		for i, wait := range rules {
			rules[i] = logic.Always(logic.Bind("e", logic.Implies(logic.Event("a"), wait)))
		}
		reports, err := Check(t.Context(), eventlog.FromTrace(r.Order, r.Trace(2+r.IntN(20), 3)), rules, nil)
		if err != nil {
			t.Fatal(err)
		}
		isSame := func(a, b Violation) bool {
			return a.Position == b.Position && a.Open == b.Open && a.Failure.Certain == b.Failure.Certain
		}
		for i, report := range reports {
			if !slices.EqualFunc(report.Violations, reports[0].Violations, isSame) {
				t.Fatalf("seed %d: %s differs from the bound", seed, render.Formula(rules[i], nil))
			}
		}
		for _, v := range reports[0].Violations {
			open[v.Open]++
		}
	}
	if open[true] < 50 || open[false] < 50 {
		t.Errorf("open and breached: %v", open)
	}
}
