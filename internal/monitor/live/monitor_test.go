package live

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/statefile"
	"github.com/fltl-lang/fltl/internal/testkit"
)

var cases = flag.Uint64("cases", 4000, "how many random rules to check")

func randomCase(seed uint64) (*testkit.Random, *logic.Formula, logic.Trace) {
	r, rule := testkit.AnyRule(seed)
	trace := r.Trace(testkit.Pick(r.Rand, []int{1 + r.IntN(6), 1 + r.IntN(40), 1 + r.IntN(40), 60 + r.IntN(90)}), 2+r.IntN(3))
	for _, position := range trace {
		// As in a log.
		maps.DeleteFunc(position.Data, func(_, value string) bool { return value == "" })
	}
	return r, rule, trace
}

func eventOf(l *Layout, position logic.Position, line int) *Event {
	e := l.NewEvent(slices.Index(l.Events, position.Event))
	e.Line = line
	for name, text := range position.Data {
		if !l.Order.Type(name).IsNumeric() {
			e.Texts[l.Index(name)] = text
			continue
		}
		value, _ := decimal.Parse(text)
		e.SetNumber(l.Index(name), decimal.FromRat(value))
	}
	for _, flag := range position.Flags {
		e.Texts[l.Index(flag)] = FlagSet
	}
	return e
}

// expected asks the reference evaluator where a rule fails, and the monitor of whole logs from where on that is certain.
func expected(t *testing.T, order *logic.Order, rule *logic.Formula, trace logic.Trace) map[int]string {
	reference := logic.NewEvaluator(t.Context(), order, trace)
	whole := new(monitor.Compiler).Monitor(t.Context(), tabular.FromTrace(order, trace))
	violations := map[int]string{}
	demand, everywhere := logic.Demands(rule)
	explainer := whole.Explainer(demand)
	for i := range trace {
		if i == 1 {
			demand, explainer = everywhere, whole.Explainer(everywhere)
		}
		if holds, _ := reference.HoldsAt(demand, i); holds {
			continue
		}
		violations[i] = "open"
		if failure, _ := explainer.Explain(i); failure.Certain < len(trace) {
			violations[i] = fmt.Sprint("breach at ", failure.Certain)
		}
	}
	return violations
}

// run is a monitor with all that it has said.
type run struct {
	*Monitor
	t          *testing.T
	violations map[int]string
	findings   []Finding
}

func newRun(t *testing.T, vocabulary *logic.Vocabulary, rule *logic.Formula) *run {
	r := &run{t: t, violations: map[int]string{}}
	r.Monitor = New(vocabulary, []*logic.Formula{rule}, r.note)
	return r
}

func (r *run) note(f Finding) {
	r.findings = append(r.findings, f)
	switch f.Status {
	case Breach:
		r.violations[f.Trigger.Line] += fmt.Sprint("breach at ", f.Certain.Line)
	case Open:
		r.violations[f.Trigger.Line] += "open"
	case Overdue, Withdrawn:
	}
}

func (r *run) observe(e *Event) {
	if !r.Observe(e) {
		r.t.Fatal("an event in order was refused")
	}
}

func (r *run) finish() map[int]string {
	if err := r.Finish(r.t.Context()); err != nil {
		r.t.Fatal(err)
	}
	if counts := r.Counts[0]; counts.Waiting != 0 || counts.Overdue != 0 {
		r.t.Fatalf("left at the end: %+v", counts)
	}
	return r.violations
}

func (r *run) restart() {
	var saved bytes.Buffer
	if err := statefile.Encode(&saved, r.Save); err != nil {
		r.t.Fatal(err)
	}
	r.Monitor = New(r.Vocabulary, r.rules, r.note)
	err := statefile.Decode(saved.Bytes(), func(from *statefile.Reader) error {
		r.Restore(from)
		return nil
	})
	if err != nil {
		r.t.Fatal(err)
	}
}

func TestAgreesWithTheWholeLog(t *testing.T) {
	summarised, breaches := 0, 0
	for seed := range *cases {
		r, rule, trace := randomCase(seed)
		live := newRun(t, r.Vocabulary, rule)
		for line, position := range trace {
			before := len(live.findings)
			live.observe(eventOf(live.Layout, position, line))
			for _, f := range live.findings[before:] {
				if f.Certain.Line != line {
					t.Fatalf("seed %d: a breach is reported after the event that made it certain", seed)
				}
			}
			if seed%3 == 0 && r.IntN(5) == 0 {
				live.restart()
			}
			if r.IntN(20) == 0 {
				_ = live.CatchUp(t.Context(), true)
			}
		}
		if got, want := live.finish(), expected(t, r.Order, rule, trace); !maps.Equal(got, want) {
			t.Fatalf("seed %d: %s\n got %v\nwant %v", seed, render.Formula(rule, nil), got, want)
		}
		if live.replays == nil {
			summarised, breaches = summarised+1, breaches+live.Counts[0].Breaches
		}
	}
	if 10*summarised < 7*int(*cases) || breaches < int(*cases) {
		t.Errorf("only %d rules had summaries, and %d breaches", summarised, breaches)
	}
}

func TestBlamedPartsFail(t *testing.T) {
	for seed := range *cases / 2 {
		r, rule, trace := randomCase(seed)
		live := newRun(t, r.Vocabulary, rule)
		for line, position := range trace {
			live.observe(eventOf(live.Layout, position, line))
		}
		live.finish()
		reference := logic.NewEvaluator(t.Context(), r.Order, trace)
		for _, f := range live.findings {
			failure := f.Failure
			for _, position := range failure.Positions() {
				if *position >= 0 {
					*position = f.Story[*position].Line
				}
			}
			// A wait right under a step is told from the event of that step.
			failsAt := func(offset int) bool {
				at := failure.At + offset
				if at < 0 || at == len(trace) {
					return true
				}
				holds, _ := reference.HoldsIn(failure.Scope, failure.Part, at)
				return holds != failure.Positive
			}
			if !failsAt(0) && (!failure.Awaits || !failsAt(int(failure.Part.Op.Row().Looks))) {
				t.Fatalf("seed %d: %s: %s does not fail at %d", seed, render.Formula(rule, nil), render.Formula(failure.Part, nil), failure.At)
			}
		}
	}
}

func TestCasesAreCheckedApart(t *testing.T) {
	for seed := range *cases / 8 {
		r, rule, first := randomCase(seed)
		traces := []logic.Trace{first, first[:1+r.IntN(len(first))], first[r.IntN(len(first)):]}
		const apart = 1000 // the lines of the cases
		live, next, want := newRun(t, r.Vocabulary, rule), make([]int, len(traces)), map[int]string{}
		for left := len(traces[0]) + len(traces[1]) + len(traces[2]); left > 0; {
			c := r.IntN(len(traces))
			if next[c] == len(traces[c]) {
				continue
			}
			e := eventOf(live.Layout, traces[c][next[c]], apart*c+next[c])
			e.Case = Case{fmt.Sprint(c), fmt.Sprint(c)}
			live.observe(e)
			next[c], left = next[c]+1, left-1
			if r.IntN(30) == 0 {
				live.restart()
			}
		}
		for c, trace := range traces {
			alone := newRun(t, r.Vocabulary, rule)
			for line, position := range trace {
				alone.observe(eventOf(alone.Layout, position, apart*c+line))
			}
			maps.Copy(want, alone.finish())
		}
		if got := live.finish(); !maps.Equal(got, want) {
			t.Fatalf("seed %d: %s\n got %v\nwant %v", seed, render.Formula(rule, nil), got, want)
		}
	}
}

// An obligation is overdue at a time only if an event at that time makes it a breach, and each gets an answer.
func TestOverdueChangesNoVerdictAndIsAnswered(t *testing.T) {
	said := map[Status]int{}
	for seed := range *cases / 2 {
		r, rule, trace := randomCase(seed)
		live := newRun(t, r.Vocabulary, rule)
		for line, position := range trace {
			e := eventOf(live.Layout, position, line)
			isExact, before := r.IntN(2) == 0 && !e.Time.IsMissing(), len(live.findings)
			if now, _ := live.Now(Case{}); !isExact {
				live.NoticeOverdue(now.Plus(whole(r.IntN(4))))
			} else {
				live.NoticeOverdue(e.Time)
			}
			warned := live.findings[before:]
			if r.IntN(20) == 0 {
				live.restart()
			}
			live.observe(e)
			for _, f := range warned {
				if isExact && live.violations[f.Trigger.Line] != fmt.Sprint("breach at ", line) {
					t.Fatalf("seed %d: line %d was overdue, and is no breach", seed, f.Trigger.Line)
				}
			}
		}
		if got, want := live.finish(), expected(t, r.Order, rule, trace); !maps.Equal(got, want) {
			t.Fatalf("seed %d: the verdicts have changed", seed)
		}
		isOverdue := map[int]bool{}
		for _, f := range live.findings {
			if was := isOverdue[f.Trigger.Line]; was && f.Status == Overdue || !was && f.Status == Withdrawn {
				t.Fatalf("seed %d: line %d is %s out of turn", seed, f.Trigger.Line, f.Status)
			}
			isOverdue[f.Trigger.Line] = f.Status == Overdue
			said[f.Status]++
		}
		if slices.Contains(slices.Collect(maps.Values(isOverdue)), true) {
			t.Fatalf("seed %d: an overdue obligation got no answer", seed)
		}
	}
	if said[Overdue] < 100 || said[Withdrawn] < 20 {
		t.Errorf("too few: %v", said)
	}
}

func TestSplitRulesHaveTheSameViolations(t *testing.T) {
	split := 0
	for seed := range 2 * *cases {
		r, rule, trace := randomCase(seed)
		keys, _ := SplitKeys(r.Order, rule)
		for _, key := range keys {
			split++
			// A log gives a row without a time that of the row before it, which a share may not have.
			all := newRun(t, r.Vocabulary, rule)
			shares := map[string]*run{}
			for line, position := range trace {
				e := eventOf(all.Layout, position, line)
				all.observe(e)
				value := all.Position(e).Data[key]
				if shares[value] == nil {
					shares[value] = newRun(t, r.Vocabulary, rule)
				}
				shares[value].observe(eventOf(all.Layout, all.Position(e), line))
			}
			got := map[int]string{}
			for _, share := range shares {
				maps.Copy(got, share.finish())
			}
			if !maps.EqualFunc(got, all.finish(), func(_, _ string) bool { return true }) {
				t.Fatalf("seed %d: %s by %s\n got %v\nwant %v", seed, render.Formula(rule, nil), key, got, all.violations)
			}
		}
	}
	if split < 100 {
		t.Errorf("only %d rules could be split", split)
	}
}
