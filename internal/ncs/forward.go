package ncs

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/forest"
)

// searchForwards explores breadth first, and keeps only maximal configurations: a larger one can do
// all that a smaller can.
func searchForwards(m *machine) (run []Step) {
	seen := antichain{m.meter, map[int32][]*visit{}, func(a, b *forest.Tree) bool { return m.table.Embeds(b, a) }}
	queue := []*visit{{tree: m.start}}
	for seen.add(queue[0]); len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if m.table.Embeds(m.cover, v.tree) {
			for ; v.origin != nil; v = v.origin {
				run = append(run, Step{v.rule.index, m.configuration(v.tree)})
			}
			run = append(run, Step{-1, m.configuration(v.tree)})
			slices.Reverse(run)
			return run
		}
		for _, r := range m.from[v.tree.Sort] {
			if v.outdated {
				break
			}
			for _, tree := range m.successors(v.tree, r.left, r.right) {
				if next := (&visit{tree: tree, rule: r, origin: v}); seen.add(next) {
					queue = append(queue, next)
				}
			}
		}
	}
	return nil
}
