package repair

import (
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

func TestCompiledRulesAgreeWithTheReferenceEvaluator(t *testing.T) {
	compiled := 0
	for seed := range uint64(6000) {
		r := testkit.New(seed, true)
		if seed%2 == 0 {
			r = testkit.NewExtended(seed)
		}
		w, f := New(t.Context(), r.Vocabulary), logic.Always(r.Formula(1+r.IntN(3)))
		rule := w.newRule(f)
		if rule.compiled == nil {
			continue
		}
		compiled++
		length := 1 + r.IntN(8)
		if seed%20 < 2 {
			length = wordSize - 1 + r.IntN(3)
		}
		w.Restart(r.Complete(r.Trace(length, 2)))
		if got, want := w.costOn(rule, w.inOrder()), w.violations(rule, w.Trace()); got != want {
			t.Fatalf("seed %d: %d violations, not %d, of %s", seed, got, want, render.Formula(f, nil))
		}
	}
	if compiled < 2000 {
		t.Errorf("only %d rules were compiled", compiled)
	}
}
