package audit

import (
	"strconv"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// A value that most events have, as a currency, does not make an event a near miss.
func TestANearMissSharesARareValue(t *testing.T) {
	same := func(attribute string) *logic.Formula {
		return logic.Equal(logic.Value(attribute), logic.Field("e", attribute))
	}
	payment := logic.And(logic.Event("pay"), same("order"), same("currency"))
	rule := logic.Always(logic.Bind("e", logic.Implies(logic.Event("place"), logic.Eventually(payment))))
	for payments, wantsAMiss := range map[int]bool{49: true, 50: false} {
		trace := logic.Trace{{Event: "place", Data: map[string]string{"order": "first", "currency": "EUR"}}}
		for i := range payments {
			trace = append(trace, logic.Position{Event: "pay", Data: map[string]string{"order": strconv.Itoa(i), "currency": "EUR"}})
		}
		reports, err := Check(t.Context(), eventlog.FromTrace(testkit.Order("order currency"), trace), []*logic.Formula{rule}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if nearest := reports[0].Violations[0].Failure.Search.Nearest; nearest >= 0 != wantsAMiss {
			t.Errorf("with %d payments the nearest is %d", payments, nearest)
		}
	}
}

func TestTheAnswerToAnotherTriggerIsNoNearMiss(t *testing.T) {
	same := func(attribute string) *logic.Formula {
		return logic.Equal(logic.Value(attribute), logic.Field("e", attribute))
	}
	payment := logic.And(logic.Event("pay"), same("currency"), same("order"), logic.Flag("cleared"))
	rule := logic.Always(logic.Bind("e", logic.Implies(logic.Event("place"), logic.Eventually(payment))))
	event := func(name, order string, flags ...string) logic.Position {
		return logic.Position{Event: name, Flags: flags, Data: map[string]string{"order": order, "currency": "EUR"}}
	}
	for want, trace := range map[string]logic.Trace{
		"before the trace ends.":        {event("place", "1"), event("place", "2"), event("pay", "2", "cleared")},
		"is line 2, without `cleared`.": {event("place", "1"), event("pay", "1")},
	} {
		log := eventlog.FromTrace(testkit.Order("order currency"), trace)
		reports, err := Check(t.Context(), log, []*logic.Formula{rule}, nil)
		if story := ForLog(log).Describe(reports[0].Violations[0]); err != nil || !strings.HasSuffix(story, want) {
			t.Errorf("%v: %s", err, story)
		}
	}
}

func TestAWaitUnderAFreezeHasANearMiss(t *testing.T) {
	payment := logic.And(logic.Event("pay"), logic.Check("item"), logic.Flag("cleared"))
	rule := logic.Always(logic.Implies(logic.Event("place"), logic.Freeze("item", logic.Eventually(payment))))
	event := func(name, order, item string, flags ...string) logic.Position {
		return logic.Position{Event: name, Flags: flags, Data: map[string]string{"order": order, "item": item}}
	}
	for want, second := range map[string]logic.Position{
		"the nearest is line 2, without `cleared`.": event("pay", "1", "a"),
		"the nearest is line 2, with item=b.":       event("pay", "1", "b", "cleared"),
		"is still awaited from line 1.":             event("pay", "2", "b", "cleared"),
	} {
		log := eventlog.FromTrace(testkit.Order("order item:order"), logic.Trace{event("place", "1", "a"), second})
		reports, err := Check(t.Context(), log, []*logic.Formula{rule}, nil)
		if story := ForLog(log).Describe(reports[0].Violations[0]); err != nil || !strings.HasSuffix(story, want) {
			t.Errorf("%v: %s", err, story)
		}
	}
}
