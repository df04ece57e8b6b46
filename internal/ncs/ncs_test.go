package ncs_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/testkit"
)

type set = map[string]*ncs.Configuration

// reach applies the plain rules breadth first, and reports whether it saw all that can be reached.
func reach(start *ncs.Configuration, rules []ncs.Rule, most int) (set, bool) {
	seen := set{start.String(): start}
	for queue := []*ncs.Configuration{start}; len(queue) > 0; queue = queue[1:] {
		for _, rule := range rules {
			for _, next := range queue[0].Successors(rule) {
				if seen[next.String()] == nil {
					seen[next.String()], queue = next, append(queue, next)
				}
			}
		}
		if len(seen) > most {
			return seen, false
		}
	}
	return seen, true
}

func TestSearchesAgreeWithPlainRewriting(t *testing.T) {
	counts := map[bool]int{}
	var forwards, rewritten, corrupted int
	for seed := range uint64(1000) {
		system := testkit.New(seed, true).System(1 + int(seed%3))
		backward := ncs.SolveOneWay(t.Context(), system, false)
		if backward.Cause != nil {
			t.Fatalf("seed %d: %v", seed, backward.Cause)
		}
		counts[backward.Uncoverable()]++
		ctx, cancel := budget.ForTurns(t.Context(), 5)
		forward := ncs.SolveOneWay(ctx, system, true)
		cancel()
		if forward.Cause == nil {
			forwards++
			if forward.Uncoverable() != backward.Uncoverable() {
				t.Fatalf("seed %d: the searches disagree", seed)
			}
		}
		seen, complete := reach(system.Start, system.Rules, 40)
		covered := slices.ContainsFunc(slices.Collect(maps.Values(seen)), func(c *ncs.Configuration) bool { return c.Covers(system.Cover) })
		if covered || complete {
			rewritten++
			if covered == backward.Uncoverable() {
				t.Fatalf("seed %d: plain rewriting says %v", seed, covered)
			}
		}
		if run := backward.Run; len(run) > 1 {
			corrupted++
			run[1].Configuration = ncs.Node(run[1].Configuration.State, append(slices.Clone(run[1].Configuration.Children), ncs.Node("extra"))...)
			if system.Accepts(run) {
				t.Fatalf("seed %d: a corrupted run is accepted", seed)
			}
		}
	}
	if min(counts[true], counts[false]) < 200 {
		t.Errorf("too few of one kind: %v", counts)
	}
	t.Logf("compared %d forward searches and %d rewritings, and corrupted %d runs", forwards, rewritten, corrupted)
	if min(forwards, rewritten, corrupted) < 100 {
		t.Error("too few comparisons of one kind")
	}
}

// parts returns a configuration with every choice of subtrees removed.
func parts(c *ncs.Configuration) set {
	results := set{"": ncs.Node(c.State)}
	for _, child := range c.Children {
		for _, partial := range slices.Collect(maps.Values(results)) {
			for _, part := range parts(child) {
				grown := ncs.Node(c.State, append(slices.Clone(partial.Children), part)...)
				results[grown.String()] = grown
			}
		}
	}
	results[ncs.Node(c.State).String()] = results[""]
	delete(results, "")
	return results
}

func TestCopyAndMinimumDoExactlyWhatTheyMean(t *testing.T) {
	for seed := range uint64(60) {
		r := testkit.New(seed, true)
		content := func(state string) *ncs.Configuration { return ncs.Node(state, r.Configuration(2, 4).Children...) }
		x, y := content("x"), content("y")
		// Both parents have one state, so a result could end up under the wrong one.
		start := ncs.Node("go", ncs.Node("p", x), ncs.Node("p", y))
		want := map[ncs.Form]set{ncs.Copy: {}, ncs.Minimum: {}}
		expect := func(form ncs.Form, first, second []*ncs.Configuration) {
			c := ncs.Node("end", ncs.Node("p", first...), ncs.Node("p", second...))
			want[form][c.String()] = c
		}
		for _, a := range parts(x) {
			moved := ncs.Node("y", a.Children...)
			if y.Covers(moved) {
				expect(ncs.Minimum, nil, []*ncs.Configuration{moved})
			}
			expect(ncs.Copy, []*ncs.Configuration{a, moved}, []*ncs.Configuration{y})
			expect(ncs.Copy, []*ncs.Configuration{a}, []*ncs.Configuration{y, moved})
		}
		for form, results := range want {
			rule := ncs.FormRule{Rule: ncs.Rule{Left: []string{"go", "p", "x"}, Right: []string{"end", "p", "y"}}, Form: form}
			system, _ := ncs.Expand(start, start, []ncs.FormRule{rule})
			seen, _ := reach(start, system.Rules, 1<<20)
			maps.DeleteFunc(seen, func(_ string, c *ncs.Configuration) bool { return c.State != "end" })
			if got, want := slices.Sorted(maps.Keys(seen)), slices.Sorted(maps.Keys(results)); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s:\ngot  %v\nwant %v", seed, form, got, want)
			}
		}
	}
}
