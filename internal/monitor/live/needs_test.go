package live_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/statefile"
	"github.com/fltl-lang/fltl/internal/testkit"
)

var rules = []struct {
	formula string
	growth  live.Growth
	keys    string
}{
	{"G (use -> n >= 0)", live.Fixed, "any"},
	{"G (use -> O open) & G (close -> Y !close) & G count(close) <= count(open)", live.Fixed, ""},
	{"F close & G (use as u -> H (use -> n <= u.n))", live.Fixed, ""},
	{"G (open as o -> F[<= 1m] (close & id = o.id))", live.Window, "id"},
	{"G (open as o -> F (close & id = o.id & user = o.user & at <= o.at + 1m))", live.Window, "id user"},
	{"G (open as o & F[> 1m] true -> F[<= 1m] (close & id = o.id))", live.Window, ""},
	{"G (close as c & O[> 1m] true -> O[<= 1m] (open & id = c.id))", live.Window, ""},
	{"G (open as o -> WX G[<= 1m] !(open & id = o.id))", live.Window, ""},
	{"G (use as u -> O[2s, 1m] (open & id = u.id) | O[<= 1m] (open & id = u.id))", live.Window, "id"},
	{"G (use as u -> distinct[<= 1m](id, use & user = u.user) + sum[<= 1m](n, use & user = u.user & n > u.n) >= 0)", live.Window, "user"},
	{"G (open -> freeze id F (close & check id))", live.OpenIDs, "id"},
	{"G (open as o -> WX (!(open & id = o.id) W (close & id = o.id)))", live.OpenIDs, "id"},
	{"G (use as u -> Y (!(close & id = u.id) S (open & id = u.id)))", live.OpenIDs, "id"},
	{"G (use as u -> O (open & id = u.id))", live.AllIDs, "id"},
	{"G (use as u -> !(close & id = u.id & user = u.user) S (open & id = u.id))", live.AllIDs, "id"},
	{"G (use as u -> H (open & id = u.id -> user = u.user))", live.AllIDs, "id"},
	{"G (use as u -> count(use & id = u.id) <= 9)", live.AllIDs, "id"},
	{"G distinct(id, open) >= 0", live.AllIDs, ""},
	{"G (open as o -> WX G !(open & id = o.id))", live.AllIDs, "id"},
	{"G (open as o -> X G !(open & id = o.id))", live.AllIDs, ""},
	{"G (open as o -> G (use -> n >= o.n))", live.WholeLog, ""},
	{"G (use as u -> count(use & user = u.user & n > u.n) >= 0)", live.WholeLog, "user"},
	{"G (close as c -> O (open & id = c.id & F (use & id = c.id)))", live.WholeLog, "id"},
}

func compiled(t *testing.T, formula string) (*logic.Vocabulary, *logic.Formula) {
	const vocabulary = "events open, use, close\nattribute id, user\nattribute n: number\nattribute at: clock\nproperty p: "
	spec := logs.Of(analysis.Analyze(testkit.Files{}, "r.fltl", vocabulary+formula, nil))
	if len(spec.Rules) == 0 || spec.Rules[0].Formula == nil {
		t.Fatalf("%s has an error", formula)
	}
	return spec.Vocabulary, spec.Rules[0].Formula
}

func TestWhatRulesNeed(t *testing.T) {
	for _, rule := range rules {
		vocabulary, f := compiled(t, rule.formula)
		keys, inAnyWay := live.SplitKeys(vocabulary.Order, f)
		if inAnyWay {
			keys = []string{"any"}
		}
		if got := live.NeedsOf(vocabulary, f).Growth; got != rule.growth || strings.Join(keys, " ") != rule.keys {
			t.Errorf("%s: growth %d and keys %q", rule.formula, got, keys)
		}
	}
}

// stateAfter returns the size of the state after so many sessions, of which one is open at a time.
func stateAfter(t *testing.T, formula string, sessions int) int {
	vocabulary, f := compiled(t, formula)
	m := live.New(vocabulary, []*logic.Formula{f}, func(live.Finding) { t.Fatalf("%s is violated", formula) })
	for session := range sessions {
		for name := range vocabulary.Events {
			e := m.NewEvent(name)
			e.Texts[m.Index("id")], e.Texts[m.Index("user")] = fmt.Sprint(session), fmt.Sprint(session%7)
			e.Time, e.Numbers[0] = decimal.FromSeconds(int64(session), 0), decimal.FromSeconds(int64(session), 0)
			m.Observe(e)
		}
	}
	var saved bytes.Buffer
	if err := statefile.Encode(&saved, m.Save); err != nil {
		t.Fatal(err)
	}
	return saved.Len()
}

func TestTheStateGrowsJustWhereThatIsSaid(t *testing.T) {
	for _, rule := range rules {
		few, many := stateAfter(t, rule.formula, 300), stateAfter(t, rule.formula, 3000)
		if grows := many > 2*few; grows != (rule.growth >= live.AllIDs) {
			t.Errorf("%s: %d bytes, and for ten times the log %d", rule.formula, few, many)
		}
	}
}
