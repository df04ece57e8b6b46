package logic

import (
	"strings"
	"testing"
)

func TestEachComparisonAgreesWithItsDualAndItsMirror(t *testing.T) {
	given := func(r Relation) Relation { return r &^ Unordered }
	for _, op := range Comparisons() {
		row, relation := op.Row(), RelationOf(op)
		if given(relation) == 0 || given(relation.Negated()) == 0 {
			t.Errorf("%s does not depend on the values", op.Spelling())
		}
		if given(RelationOf(row.Dual)) != given(relation.Negated()) {
			t.Errorf("%s is not the negation of %s", row.Dual.Spelling(), op.Spelling())
		}
		if RelationOf(row.Mirror) != relation.Swapped() {
			t.Errorf("%s is not %s with its sides swapped", row.Mirror.Spelling(), op.Spelling())
		}
		if TakesTexts(op) && (!TakesTexts(row.Dual) || WantsEqual(op) == WantsEqual(row.Dual)) {
			t.Errorf("%s takes texts, and needs a dual that does", op.Spelling())
		}
		if row.Meaning == "" {
			t.Errorf("%s has no wording", op.Spelling())
		}
	}
}

// The evaluators and the solver all read the table, so comparing them cannot show a wrong row.
func TestTheComparisonsMeanWhatTheManualSays(t *testing.T) {
	order := NewOrder(Attribute{Name: "n", Type: NumberType}, Attribute{Name: "x"})
	for _, c := range []struct {
		left, right *Formula
		data        map[string]string
		holding     string
	}{
		{Value("n"), Whole(2), map[string]string{"n": "1"}, "!= < <="},
		{Value("n"), Whole(2), map[string]string{"n": "2.0"}, "= <= >="},
		{Value("n"), Whole(2), map[string]string{"n": "3"}, "!= > >="},
		{Value("n"), Whole(2), nil, "!="},
		{Value("x"), Text("2"), map[string]string{"x": "2"}, "="},
		{Value("x"), Text("2"), map[string]string{"x": "2.0"}, "!="},
		{Value("x"), Text("2"), nil, "!="},
	} {
		var holding []string
		for _, op := range Comparisons() {
			f := Compare(op, c.left, c.right)
			holds, _ := Satisfies(t.Context(), order, Trace{{Data: c.data}}, f)
			if holds && (TakesTexts(op) || !order.ComparesText(f)) {
				holding = append(holding, op.Spelling())
			}
		}
		if got := strings.Join(holding, " "); got != c.holding {
			t.Errorf("of %v against %s, %q hold, and not %q", c.data, c.right.Name, got, c.holding)
		}
	}
}

func TestAnOperatorWithoutAMeaningIsTakenForNoOther(t *testing.T) {
	for name, use := range map[string]func(){
		"on numbers":   func() { OpPlus.Accepts(0) },
		"on texts":     func() { WantsEqual(OpLess) },
		"negated":      func() { Normal(New(OpPlus, "", True, True), false) },
		"mirrored":     func() { MirrorOf(OpRelease) },
		"as a formula": func() { _, _ = Satisfies(t.Context(), NewOrder(), Trace{{}}, New(OpPlus, "", True, True)) },
		"as a term":    func() { _, _ = Satisfies(t.Context(), NewOrder(), Trace{{}}, Equal(Whole(1), True)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if cause, _ := recover().(error); cause == nil || !strings.Contains(cause.Error(), "no case for the operator") {
					t.Errorf("got %v", cause)
				}
			}()
			use()
		})
	}
}
