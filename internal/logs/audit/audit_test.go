package audit

import (
	"slices"
	"strconv"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/testkit"
)

func TestViolationsAndTriggersAgreeWithReferenceEvaluator(t *testing.T) {
	for seed := range uint64(1500) {
		r := testkit.New(seed, seed%4 != 0)
		trigger, response, once := r.Formula(1), r.Formula(3), logic.Eventually(r.Formula(2))
		if response.Op == logic.OpFalse {
			continue
		}
		trace := r.Trace(3+r.IntN(40), 3)
		cases := make([]eventlog.Case, 1+r.IntN(3))
		for i := range trace {
			cases[i%len(cases)].Positions = append(cases[i%len(cases)].Positions, i)
		}
		var want []int32
		fired := 0
		for _, c := range cases {
			var part logic.Trace
			for _, position := range c.Positions {
				part = append(part, trace[position])
			}
			reference := logic.NewEvaluator(t.Context(), r.Order, part)
			for i, position := range c.Positions {
				fires, _ := reference.HoldsAt(trigger, i)
				met, _ := reference.HoldsAt(response, i)
				if first, _ := reference.HoldsAt(once, 0); fires && !met || i == 0 && !first {
					want = append(want, int32(position))
				}
				if fires {
					fired++
				}
			}
		}
		slices.Sort(want)
		if len(cases) == 1 {
			cases = nil
		}
		log := eventlog.FromTrace(r.Order, trace)
		log.Cases = cases
		reports, err := Check(t.Context(), log, []*logic.Formula{logic.And(logic.Always(logic.Implies(trigger, response)), once)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		var got []int32
		for _, v := range reports[0].Violations {
			got = append(got, v.Position)
			if v.Failure == nil || !v.Open && (v.Failure.Certain < int(v.Position) || v.Failure.Certain >= len(trace)) {
				t.Fatalf("seed %d: %+v is not explained", seed, v)
			}
		}
		if !slices.Equal(got, want) || reports[0].Triggers[0].Count != fired {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestLinksSkipChecksThatDoNotCount(t *testing.T) {
	at := func(event, id string) logic.Position {
		return logic.Position{Event: event, Data: map[string]string{"id": id}}
	}
	trace := logic.Trace{at("ask", "1"), at("other", "1"), at("reply", "2"), at("reply", "1"), at("reply", "1")}
	rule := logic.Always(logic.Implies(logic.Event("ask"), logic.Freeze("id", logic.Eventually(logic.And(logic.Check("id"), logic.Event("reply"))))))
	if got := Links(t.Context(), testkit.Order("id"), trace, rule); !slices.Equal(got, []Link{{Frozen: "id", From: 0, Checked: "id", To: 3}}) {
		t.Error(got)
	}
}

// Reading on to the end for each of them would take longer than an explainer may.
func TestManyOpenObligationsOfALongLogAreExplained(t *testing.T) {
	var trace logic.Trace
	for i := range 200_000 {
		trace = append(trace, logic.Position{Event: []string{"ask", "use"}[i%2], Data: map[string]string{"id": strconv.Itoa(i / 2)}})
	}
	same := func(event string, more ...*logic.Formula) *logic.Formula {
		return logic.Eventually(logic.And(append([]*logic.Formula{logic.Event(event), logic.Check("id")}, more...)...))
	}
	rule := logic.Always(logic.Implies(logic.Event("ask"), logic.Freeze("id", same("use", same("close")))))
	reports, err := Check(t.Context(), eventlog.FromTrace(testkit.Order("id"), trace), []*logic.Formula{rule}, nil)
	if err != nil || slices.ContainsFunc(reports[0].Violations[:explained], func(v Violation) bool { return v.Failure == nil }) {
		t.Errorf("not all are explained: %v", err)
	}
}
