package freeze

import "github.com/fltl-lang/fltl/internal/logic"

// place is a level of the attribute order, as a node of a forest. At each position it has a value,
// which determines that of its parent.
//
// In a tree order the parent is the level below. Otherwise it is the deepest level that is comparable
// with the whole closure, and the value stands for all of the closure up to isomorphism. That forgets
// how closures overlap, so it only admits more traces.
type place struct {
	*logic.Level
	parent *place
	rank   int // 1 for a root

	sort   *valueSort
	index  int // in its sort
	number int // in layout.used
	merged *place
}

// valueSort is a set of places that checks compare. Other places can be given different values.
type valueSort struct {
	id     int32 // counts from 1
	places []*place
}

type layout struct {
	order  *logic.Order
	places map[*logic.Level]*place
	used   []*place     // those that checks read, parents first
	sorts  []*valueSort // by id
}

func newLayout(order *logic.Order) layout {
	return layout{order: order, places: map[*logic.Level]*place{}, sorts: []*valueSort{nil}}
}

func (l *layout) placeOf(attribute string) *place { return l.placeOfLevel(l.order.Level(attribute)) }

func (l *layout) placeOfLevel(level *logic.Level) *place {
	if known := l.places[level]; known != nil {
		return known
	}
	p := &place{Level: level, rank: 1}
	for i, below := range level.Parents {
		if i == 0 {
			p.parent = l.placeOfLevel(below)
		} else {
			p.parent = commonAncestor(p.parent, l.placeOfLevel(below))
		}
	}
	if p.parent != nil {
		p.rank = p.parent.rank + 1
	}
	l.places[level] = p
	return p
}

func commonAncestor(a, b *place) *place {
	for a != nil && b != nil && a != b {
		if a.rank < b.rank {
			a, b = b, a
		}
		a = a.parent
	}
	if a != b {
		return nil
	}
	return a
}

// at returns the ancestor of that rank; nil for rank 0.
func (p *place) at(rank int) *place {
	for p != nil && p.rank > rank {
		p = p.parent
	}
	return p
}

// compare notes that two places of one rank can hold the same value, and so can their ancestors.
func (l *layout) compare(a, b *place) {
	for ; a != nil; a, b = a.parent, b.parent {
		a.leader().merged = b.leader()
	}
}

func (p *place) leader() *place {
	if p.merged == nil {
		p.merged = p
	} else if p.merged != p {
		p.merged = p.merged.leader()
	}
	return p.merged
}

func (l *layout) assignSorts() {
	for _, level := range l.order.Levels {
		p := l.places[level]
		if p == nil || p.merged == nil {
			continue
		}
		leader := p.leader()
		if leader.sort == nil {
			leader.sort = &valueSort{id: int32(len(l.sorts))}
			l.sorts = append(l.sorts, leader.sort)
		}
		p.sort, p.index, p.number = leader.sort, len(leader.sort.places), len(l.used)
		p.sort.places, l.used = append(p.sort.places, p), append(l.used, p)
	}
}
