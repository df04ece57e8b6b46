package mine

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// links returns a scope for each pair of ids that some event joins, as `ship` joins an order and a parcel.
func links(ids []*scope) (scopes []*scope) {
	const mostLinks = 6
	ids = slices.DeleteFunc(slices.Clone(ids), func(id *scope) bool { return len(id.key) > 1 || id.hasSetKey() })
	for i, first := range ids {
		for _, second := range ids[i+1:] {
			if link := newLink(first, second); link != nil && len(scopes) < mostLinks {
				scopes = append(scopes, link)
			}
		}
	}
	return scopes
}

// newLink has a group for each pair of values: the events that have both, and those that have one and lack the other id.
func newLink(first, second *scope) *scope {
	const mostGrowth = 8 // times the log: an order's events are in the group of each of its items
	link := &scope{table: first.table, cut: byLink, key: slices.Concat(first.key, second.key), first: first, second: second}
	if link.joining() == 0 || first.kinds&^second.kinds == 0 || second.kinds&^first.kinds == 0 {
		return nil
	}
	room, seen := mostGrowth*link.log.Len(), map[[2]int32]bool{}
	for _, row := range rowsOf(link.table, link.joining()) {
		// One of its ids may be a blank.
		if len(first.groupsAt(row)) == 0 || len(second.groupsAt(row)) == 0 {
			continue
		}
		pair := [2]int32{first.groupsAt(row)[0], second.groupsAt(row)[0]}
		if seen[pair] {
			continue
		}
		seen[pair] = true
		group := slices.Concat(first.groups[pair[0]], second.groups[pair[1]])
		room -= len(group)
		if room < 0 {
			return nil
		}
		group = slices.DeleteFunc(group, func(row int32) bool { return first.isInAnother(row, pair[0]) || second.isInAnother(row, pair[1]) })
		slices.Sort(group)
		link.groups = append(link.groups, slices.Compact(group))
	}
	return link
}

// joining returns the events of a link that carry both its ids.
func (s *scope) joining() kinds { return s.key[0].always & s.key[1].always &^ unlisted }

func (s *scope) isInAnother(row, group int32) bool {
	own := s.groupsAt(row)
	return len(own) > 0 && own[0] != group
}

// proposeLinks finds that an event of one id waits for an event of the other: no refund of an order before its parcel is delivered.
func (p *proposer) proposeLinks() {
	for trigger := range (p.joining() & p.supported).each() {
		for _, sides := range [][2]*scope{{p.first, p.second}, {p.second, p.first}} {
			barriers, goals := sides[0].kinds&^sides[1].kinds, sides[1].kinds&^sides[0].kinds
			for barrier := range (barriers & p.supported).each() {
				p.proposeWeak(wait{scope: p.scope, trigger: trigger, barrier: barrier, looks: logic.Future, isWeak: true}, goals)
			}
		}
	}
}
