package mine

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// An attribute is an id if some event marks the lives of its values: it occurs in most of them, and hardly ever twice.
// A user's name is none, and as a key would give false alarms.
const (
	leastMarked  = 0.5  // of the values; the rest may have begun before the log, or in another way
	mostRemarked = 0.02 // of the marked values
	leastJoined  = 0.1  // events to a value, beyond the first; a number that recurs only by chance joins nothing
	mostIDs      = 8
)

// findScopes returns the ways to cut a log that rules can rest on, those with the most events first.
func findScopes(t *table) []*scope {
	whole := &scope{table: t, cut: uncut, groups: [][]int32{rowsOf(t, everyKind)}}
	var scopes []*scope
	if len(t.log.Cases) > 0 {
		whole = caseScope(t)
		t.attributes = slices.DeleteFunc(t.attributes, whole.isNamedBy)
		scopes = append(scopes, whole)
	}
	ids := whole.ids(t.attributes)
	if whole.cut == uncut {
		ids = append(ids, compoundIDs(t, ids)...)
	}
	scopes = append(scopes, ids...)
	added := links(ids)
	if whole.cut == uncut {
		added = append(added, streams(t, ids)...)
	}
	for _, s := range added {
		s.index()
	}
	return append(scopes, added...)
}

func rowsOf(t *table, wanted kinds) (rows []int32) {
	for row := range int32(t.log.Len()) {
		if wanted.has(t.kindAt(row)) {
			rows = append(rows, row)
		}
	}
	return rows
}

func caseScope(t *table) *scope {
	s := &scope{table: t, cut: byCase}
	for _, c := range t.log.Cases {
		rows := make([]int32, len(c.Positions))
		for i, position := range c.Positions {
			rows[i] = int32(position)
		}
		s.groups = append(s.groups, rows)
	}
	s.index()
	return s
}

// isNamedBy reports whether each group has a value of its own at all its events, as in the column of the cases.
func (s *scope) isNamedBy(a *attribute) bool {
	if a.Type == logic.SetType || a.Type == logic.ClockType || a.always != s.seen {
		return false
	}
	isTaken := map[float64]bool{}
	for _, group := range s.groups {
		value := a.of(s.stepAt(group[0]))
		if isTaken[value] || slices.ContainsFunc(group, func(row int32) bool { return a.of(s.stepAt(row)) != value }) {
			return false
		}
		isTaken[value] = true
	}
	return true
}

// ids returns the scopes that one more attribute cuts out of this one's groups, where that is an id in them.
func (s *scope) ids(attributes []*attribute) (ids []*scope) {
	var found []*scope
	coarse := s.census()
	for _, a := range attributes {
		if a.texts == nil || s.cut != uncut && slices.Max(coarse.twice[:]) < Support {
			continue
		}
		if finer := s.cutBy(a, byID); finer.isMarked(s, coarse) {
			finer.index()
			found = append(found, finer)
		}
	}
	slices.SortStableFunc(found, func(a, b *scope) int {
		return cmp.Or(cmp.Compare(b.length(), a.length()), cmp.Compare(len(b.groups), len(a.groups)))
	})
	for _, id := range found {
		if len(ids) < mostIDs && !slices.ContainsFunc(ids, id.shadows) {
			ids = append(ids, id)
		}
	}
	return ids
}

// shadows reports whether an id joins no events but those that another does, and nearly all of its values stand for one of
// that id's each. A second id of a request does, and so does the user in a log too short for users to return.
func (s *scope) shadows(other *scope) bool {
	const leastAlike = 0.9
	claims := map[int32]bool{}
	for _, group := range s.groups {
		if slices.ContainsFunc(group, func(row int32) bool { return len(other.groupsAt(row)) != 1 }) {
			return false
		}
		first := other.groupsAt(group[0])[0]
		if !slices.ContainsFunc(group, func(row int32) bool { return other.isInAnother(row, first) }) {
			claims[first] = true
		}
	}
	return float64(len(claims)) >= leastAlike*float64(len(s.groups))
}

// compoundIDs finds attributes that are ids only together with another, like the number of a line in an order.
func compoundIDs(t *table, ids []*scope) (compound []*scope) {
	others := slices.DeleteFunc(slices.Clone(t.attributes), func(a *attribute) bool {
		return a.Type != logic.TextType || slices.ContainsFunc(ids, func(id *scope) bool { return id.key[0] == a })
	})
	for _, id := range ids {
		if !id.hasSetKey() {
			compound = append(compound, id.ids(others)...)
		}
	}
	return compound[:min(len(compound), mostIDs-len(ids))]
}

// cutBy splits each group by the values of an attribute, or by the members of a set. Rows without one, or with a blank, are left out.
func (s *scope) cutBy(a *attribute, cut cut) *scope {
	finer := &scope{table: s.table, cut: cut, key: append(slices.Clip(s.key), a)}
	latest := slices.Repeat([]int{-1}, s.log.Distinct) // the last group of each value
	for _, group := range s.groups {
		first := len(finer.groups)
		for _, row := range group {
			values := a.texts[row : row+1]
			if a.Type == logic.SetType {
				values = s.log.Sets.Members(a.texts[row])
			}
			for _, value := range values {
				if value == tabular.Missing || len(a.blanks) > 0 && a.blanks[value] != 0 {
					continue
				}
				if latest[value] < first {
					latest[value] = len(finer.groups)
					finer.groups = append(finer.groups, nil)
				}
				finer.groups[latest[value]] = append(finer.groups[latest[value]], row)
			}
		}
	}
	return finer
}

// census counts the groups that have each kind, and those that have it twice.
type census struct{ once, twice [mostKinds]int }

func (s *scope) census() *census {
	var c census
	for _, group := range s.groups {
		var once, twice kinds
		for _, row := range group {
			twice |= once & s.kindAt(row)
			once |= s.kindAt(row)
		}
		for kind := range once.each() {
			c.once[kind.index()]++
		}
		for kind := range twice.each() {
			c.twice[kind.index()]++
		}
	}
	return &c
}

// isMarked reports whether some event marks the groups. If they are parts of cases or of another id's groups, that event must
// be one that is repeated in those.
func (s *scope) isMarked(whole *scope, coarse *census) bool {
	const leastValues = 4    // a step of a lifecycle has fewer
	const leastResolved = 10 // times as many of the larger groups repeat the event
	groups := float64(len(s.groups))
	if groups < Support || float64(s.length()) < (1+leastJoined)*groups || !s.key[len(s.key)-1].hasValues(leastValues) {
		return false
	}
	c, unrepeated := s.census(), 0
	for i := range mostListed {
		if float64(c.twice[i]) > mostRemarked*float64(c.once[i]) {
			continue
		}
		unrepeated += c.once[i]
		if float64(c.once[i]) >= leastMarked*groups && (whole.cut == uncut || coarse.twice[i] >= max(Support, leastResolved*c.twice[i])) {
			return true
		}
	}
	// The id of a span has no one event to mark it, but most of its events come only once.
	const leastLife, leastUnrepeated = 1.5, 0.8 // events to a value, and the share of them
	return whole.cut == uncut && float64(unrepeated) >= max(leastLife*groups, leastUnrepeated*float64(s.length()))
}

// streams returns the scopes of the events that carry no id: one for each attribute whose values recur, and one for all.
func streams(t *table, ids []*scope) (scopes []*scope) {
	const leastValues, leastUses = 2, 4 // of an attribute, and of each value on average
	loose := everyKind
	for _, id := range ids {
		loose &^= id.kinds
	}
	whole := &scope{table: t, cut: uncut, groups: [][]int32{rowsOf(t, loose)}}
	for _, a := range t.attributes {
		if a.Type != logic.TextType || (a.always&loose).size() < 2 {
			continue
		}
		reused := whole.cutBy(a, byReused)
		if len(reused.groups) >= leastValues && reused.length() >= leastUses*len(reused.groups) {
			scopes = append(scopes, reused)
		}
	}
	// The more values a key has, the more a rule by it says.
	slices.SortStableFunc(scopes, func(a, b *scope) int { return cmp.Compare(len(b.groups), len(a.groups)) })
	return append(scopes[:min(len(scopes), mostIDs)], whole)
}
