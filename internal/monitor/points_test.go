package monitor

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

func TestPointsAgreeWithAScan(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		length, spread := 1+r.IntN([]int{70, 300, 5000}[round%3]), 1+r.Int64N([]int64{3, 64, 3000}[r.IntN(3)])
		draw := func() []int64 {
			values := make([]int64, length)
			for i := range values {
				values[i] = r.Int64N(spread) - 1
			}
			return values
		}
		p := &points{coordinates: [][]int64{draw(), draw()}[:1+r.IntN(2)]}
		if round%2 == 0 {
			p.weights = draw()
		}
		for range 60 {
			var b box
			for n := range b {
				low := r.Int64N(spread+2) - 2
				b[n] = []interval{{low, math.MaxInt64}, {math.MinInt64 + 1, low}, {low, low + r.Int64N(5) - 1}}[r.IntN(3)]
			}
			from := r.IntN(length)
			to := from + 1 + r.IntN(length-from)
			want, first, last := int64(0), to, from-1
			for entry := from; entry < to; entry++ {
				if p.has(entry, &b) {
					want, first, last = want+p.share(entry, &b), min(first, entry), entry
				}
			}
			if got := p.total(from, to, &b); got != want {
				t.Fatalf("round %d: the total is %d, want %d", round, got, want)
			}
			if p.weights == nil && (p.nearest(from, to-1, 1, &b) != first || p.nearest(to-1, from, -1, &b) != last) {
				t.Fatalf("round %d: the nearest are not %d and %d", round, first, last)
			}
		}
	}
}

// Each total is compared as a number, on spans that are longer than the indexes scan.
func TestBusyKeysAgreeWithVisiting(t *testing.T) {
	totals := 0
	for seed := range uint64(400) {
		r := testkit.NewExtended(seed)
		rule := r.BusyRule().Args[0]
		trace := r.Trace(300+r.IntN(900), 2+r.IntN(2))
		for _, position := range trace {
			if position.Data["n"] != "" && seed%2 == 0 {
				position.Data["n"] = logic.Whole(r.IntN(300)).Name
			}
		}
		m := new(Compiler).Monitor(t.Context(), tabular.FromTrace(r.Order, trace))
		if rule.Op == logic.OpBind && rule.Args[0].Op.IsComparison() {
			totals++
			e, total := m.newEvaluation(), rule.Args[0].Args[0]
			indexed, visited := e.aggregate(total, asWritten), e.visiting(total, e.newWindow(total.Bound, logic.Past), asWritten)
			for i := 0; i < len(trace); i += 1 + r.IntN(8) {
				e.rebind(&logic.Scope{Name: rule.Name, Named: true, Position: i})
				if indexed.exact(i).Cmp(visited.exact(i)) != 0 {
					t.Fatalf("seed %d: %s at %d is %v, want %v", seed, render.Formula(rule, nil), i, indexed.exact(i), visited.exact(i))
				}
			}
			continue
		}
		truth, _ := m.Truth(rule)
		reference := logic.NewEvaluator(t.Context(), r.Order, trace)
		for i := r.IntN(200); i < len(trace); i += 200 {
			if want, _ := reference.HoldsAt(rule, i); truth.At(i) != want {
				t.Fatalf("seed %d: %s at position %d: want %v", seed, render.Formula(rule, nil), i, want)
			}
		}
	}
	if totals < 100 {
		t.Errorf("only %d totals", totals)
	}
}

// Few sets and texts make many triggers alike, and a bound moves both ends of their stretch.
func TestASharedTotalAgreesWithReference(t *testing.T) {
	isSubset := logic.Quantify(logic.OpEvery, "v", logic.Field("e", "s"), logic.In(logic.Member("v"), logic.Value("s")))
	for seed := range uint64(30) {
		r := testkit.NewWithSets(seed)
		trace, window := r.Trace(60, 2), &logic.Bound{High: logic.Whole(5 + r.IntN(20))}
		if seed%2 == 0 {
			window.Low = logic.Whole(r.IntN(5))
		}
		op, attribute := []logic.Op{logic.OpCount, logic.OpSum, logic.OpDistinct}[seed%3], []string{"", "n", "at"}[seed%3]
		m, reference := new(Compiler).Monitor(t.Context(), tabular.FromTrace(r.Order, trace)), logic.NewEvaluator(t.Context(), r.Order, trace)
		for limit := range 12 {
			f := logic.Bind("e", logic.Compare(logic.OpAtMost, logic.Within(window, op, attribute, isSubset), logic.Whole(limit)))
			truth, _ := m.Truth(f)
			for i := range trace {
				if want, _ := reference.HoldsAt(f, i); truth.At(i) != want {
					t.Fatalf("seed %d: %s at position %d: want %v", seed, render.Formula(f, nil), i, want)
				}
			}
		}
	}
}
