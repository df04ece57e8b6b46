package monitor

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// In a tree order the stored values form a trie, with a tier for each depth that some check reads.

// touch is a node that every event visits: the one that a level's path leads to.
type touch struct {
	level   *logic.Level
	parent  *touch
	paths   []int32
	symbols []int // of the checks of this level
	tier    *tier

	node  *node // at the current position
	state int32 // after the position, in the last tier, where nodes are single values and have no groups
	holds bool  // likewise
	input int32
	alias bool // an earlier touch visits the same node

	_ cacheLines
}

type tier struct {
	touches []*touch
	nodes   []node
	links   []int32 // instead, in the last tier: the parent's group for each value, or 0
}

func (r *run) overTrie(tiers []*tier, stored *touch, truth tabular.Bits) {
	for i := r.log.Len() - 1; i >= 0 && !r.interrupted(i); i-- {
		letter := r.letter(i)
		for _, tier := range tiers {
			for _, t := range tier.touches {
				if i >= trieAhead {
					r.warm(t, i)
				}
				r.catchUp(t, i, letter)
			}
		}
		truth[i>>6] |= uint64(bit(stored.holds)) << (i & 63)
		r.advanceRoot(letter)
		for _, tier := range tiers {
			for _, t := range tier.touches {
				if !t.alias {
					r.moveOn(t, i)
				}
			}
		}
	}
}

// catchUp brings a node up to date with its parent, and finds its input.
func (r *run) catchUp(t *touch, i int, letter int32) {
	parent, path := &r.root, t.paths[i]
	t.input, t.alias = letter, false
	if t.parent != nil {
		parent, t.input = t.parent.node, t.parent.input
	}
	earlier := true
	for _, other := range t.tier.touches {
		earlier = earlier && other != t
		if other.paths[i] == path {
			t.alias = t.alias || earlier
			for _, symbol := range other.symbols {
				t.input = r.with(t.input, symbol)
			}
		}
	}
	if t.tier.nodes == nil {
		link := t.tier.links[path]
		if link == 0 {
			link = parent.unseen
		}
		t.state, t.holds = r.move(r.stateOf(link), t.input)
		return
	}
	t.node = &t.tier.nodes[path]
	if t.node.first == 0 {
		t.node.unseen = r.newGroup(t.node, 0, parent.unseen)
	}
	for g := t.node.first; g != 0; g = r.groups[g].next {
		r.groups[g].state = r.stateOf(r.groups[g].link)
	}
}

func (r *run) moveOn(t *touch, i int) {
	if t.tier.nodes == nil {
		t.tier.links[t.paths[i]] = r.join(t.parent, t.state)
		return
	}
	r.advance(t.node, t.input)
	for g := t.node.first; g != 0; g = r.groups[g].next {
		link := r.join(t.parent, r.groups[g].state)
		r.groups[g].link = link
	}
}

// plan returns the tiers, and the touch of the value that the freeze stores.
func (r *run) plan() (tiers []*tier, stored *touch) {
	var depths []int
	for _, level := range r.checks {
		depths = append(depths, level.Depth)
	}
	slices.Sort(depths)
	depths = slices.Compact(depths)
	for range depths {
		tiers = append(tiers, &tier{})
	}
	var touchOf func(level *logic.Level, at int) *touch
	touchOf = func(level *logic.Level, at int) *touch {
		if at < 0 {
			return nil
		}
		level = level.Ancestor(depths[at])
		tier := tiers[at]
		if i := slices.IndexFunc(tier.touches, func(t *touch) bool { return t.level == level }); i >= 0 {
			return tier.touches[i]
		}
		t := &touch{level: level, parent: touchOf(level, at-1), paths: r.pathsOf(level), tier: tier}
		tier.touches = append(tier.touches, t)
		return t
	}
	for i, level := range r.checks {
		t := touchOf(level, slices.Index(depths, level.Depth))
		t.symbols = append(t.symbols, len(r.leaves)+i)
	}
	stored = touchOf(r.frozen, len(depths)-1)
	for _, tier := range tiers {
		if count := r.paths.shapes[tier.touches[0].level.Shape].count; tier == stored.tier {
			tier.links = alloc.Make[int32](int(count), int(count))
		} else {
			tier.nodes = alloc.Make[node](int(count), int(count))
		}
	}
	return tiers, stored
}
