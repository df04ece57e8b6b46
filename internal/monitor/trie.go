package monitor

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// In a tree order the stored values form a trie, with a tier for each depth that some check reads.

// trieVisit is the node that each event visits at one level: the one that a level's path leads to.
type trieVisit struct {
	level   *logic.Level
	parent  *trieVisit
	paths   []int32
	symbols []int // of the checks of this level
	tier    *tier

	node  *node // at the current position
	state int32 // after the position, in the last tier, where nodes are single values and have no groups
	holds bool  // likewise
	input int32
	alias bool // an earlier visit is to the same node

	_ cacheLines
}

type tier struct {
	visits []*trieVisit
	nodes  []node
	links  []int32 // instead, in the last tier: the parent's group for each value, or 0
}

func (s *freezeSweep) overTrie(tiers []*tier, stored *trieVisit, truth tabular.Bits) {
	for i := s.log.Len() - 1; i >= 0 && !s.interrupted(i); i-- {
		letter := s.letter(i)
		for _, tier := range tiers {
			for _, t := range tier.visits {
				if i >= trieAhead {
					s.prefetch(t, i)
				}
				s.catchUp(t, i, letter)
			}
		}
		truth[i>>6] |= uint64(bit(stored.holds)) << (i & 63)
		s.advanceRoot(letter)
		for _, tier := range tiers {
			for _, t := range tier.visits {
				if !t.alias {
					s.moveOn(t, i)
				}
			}
		}
	}
}

// catchUp brings a node up to date with its parent, and finds its input.
func (s *freezeSweep) catchUp(t *trieVisit, i int, letter int32) {
	parent, path := &s.root, t.paths[i]
	t.input, t.alias = letter, false
	if t.parent != nil {
		parent, t.input = t.parent.node, t.parent.input
	}
	earlier := true
	for _, other := range t.tier.visits {
		earlier = earlier && other != t
		if other.paths[i] == path {
			t.alias = t.alias || earlier
			for _, symbol := range other.symbols {
				t.input = s.with(t.input, symbol)
			}
		}
	}
	if t.tier.nodes == nil {
		link := t.tier.links[path]
		if link == 0 {
			link = parent.unseen
		}
		t.state, t.holds = s.move(s.stateOf(link), t.input)
		return
	}
	t.node = &t.tier.nodes[path]
	if t.node.first == 0 {
		t.node.unseen = s.newGroup(t.node, 0, parent.unseen)
	}
	for g := t.node.first; g != 0; g = s.groups[g].next {
		s.groups[g].state = s.stateOf(s.groups[g].link)
	}
}

func (s *freezeSweep) moveOn(t *trieVisit, i int) {
	if t.tier.nodes == nil {
		t.tier.links[t.paths[i]] = s.join(t.parent, t.state)
		return
	}
	s.advance(t.node, t.input)
	for g := t.node.first; g != 0; g = s.groups[g].next {
		link := s.join(t.parent, s.groups[g].state)
		s.groups[g].link = link
	}
}

// plan returns the tiers, and the visit to the value that the freeze stores.
func (s *freezeSweep) plan() (tiers []*tier, stored *trieVisit) {
	var depths []int
	for _, level := range s.checks {
		depths = append(depths, level.Depth)
	}
	slices.Sort(depths)
	depths = slices.Compact(depths)
	for range depths {
		tiers = append(tiers, &tier{})
	}
	var visitOf func(level *logic.Level, at int) *trieVisit
	visitOf = func(level *logic.Level, at int) *trieVisit {
		if at < 0 {
			return nil
		}
		level = level.Ancestor(depths[at])
		tier := tiers[at]
		if i := slices.IndexFunc(tier.visits, func(t *trieVisit) bool { return t.level == level }); i >= 0 {
			return tier.visits[i]
		}
		t := &trieVisit{level: level, parent: visitOf(level, at-1), paths: s.pathsOf(level), tier: tier}
		tier.visits = append(tier.visits, t)
		return t
	}
	for i, level := range s.checks {
		t := visitOf(level, slices.Index(depths, level.Depth))
		t.symbols = append(t.symbols, len(s.leaves)+i)
	}
	stored = visitOf(s.frozen, len(depths)-1)
	for _, tier := range tiers {
		if count := s.paths.shapes[tier.visits[0].level.Shape].count; tier == stored.tier {
			tier.links = alloc.Make[int32](int(count), int(count))
		} else {
			tier.nodes = alloc.Make[node](int(count), int(count))
		}
	}
	return tiers, stored
}
