package forest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
)

func randomTree(table *Table, random *rand.Rand, depth, width, density int) *Tree {
	var labels []int32
	for label := range int32(3) {
		if random.IntN(10) < density {
			labels = append(labels, label)
		}
	}
	var children []Group
	for n := random.IntN(width + 1); depth > 0 && n > 0; n-- {
		children = append(children, Group{randomTree(table, random, depth-1, width, density), 1 + random.IntN(4)/3})
	}
	return table.Node(int32(random.IntN(20)/19), labels, children)
}

func expanded(tree *Tree) (children []*Tree) {
	for _, group := range tree.Children {
		children = append(children, slices.Repeat([]*Tree{group.Tree}, group.Count)...)
	}
	return children
}

func embedsByDefinition(small, large *Tree) bool {
	var inject func(from, to []*Tree) bool
	inject = func(from, to []*Tree) bool {
		for j := 0; len(from) > 0 && j < len(to); j++ {
			if embedsByDefinition(from[0], to[j]) && inject(from[1:], slices.Delete(slices.Clone(to), j, j+1)) {
				return true
			}
		}
		return len(from) == 0
	}
	missing := func(label int32) bool { return !slices.Contains(large.Labels, label) }
	return small.Sort == large.Sort && !slices.ContainsFunc(small.Labels, missing) && inject(expanded(small), expanded(large))
}

func TestEmbedsAgreesWithDefinition(t *testing.T) {
	table, random := NewTable(budget.Unlimited()), rand.New(rand.NewPCG(1, 2))
	embedded := 0
	for i := range 40_000 {
		small, large := randomTree(table, random, 1+i%2, 4-i%2, 3), randomTree(table, random, 1+i%2, 5-i%2, 6)
		want := embedsByDefinition(small, large)
		if table.Embeds(small, large) != want {
			t.Fatalf("case %d: want %v", i, want)
		}
		if want {
			embedded++
		}
	}
	if embedded < 4000 {
		t.Errorf("only %d cases embed", embedded)
	}
}
