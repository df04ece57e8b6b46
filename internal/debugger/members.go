package debugger

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// The rows inside an `every` or a `some` are about one member: the one that tells most about it.

// withMember returns the scope inside a quantifier.
func withMember(r *row, scope *logic.Scope, member logic.Choice, i int) *logic.Scope {
	if set := r.body.Args[0]; set.Op == logic.OpField {
		i = scope.Find(set.Names[0]).Position
	}
	return &logic.Scope{Name: r.body.Name, Named: true, Position: i, Outer: scope, Member: &member}
}

// deciding returns the first member that settles a quantifier, and whether there is one. Otherwise it returns the first of all.
func (s *session) deciding(r *row, members []logic.Choice, i int) (member logic.Choice, settles bool) {
	index := slices.IndexFunc(members, func(member logic.Choice) bool {
		return s.probe.Holds(withMember(r, r.inner, member, i), r.body.Args[1], i) == (r.body.Op == logic.OpSome)
	})
	return members[max(0, index)], index >= 0
}

// settleMember returns the scope of the row inside, or nil if the set is empty.
func (s *session) settleMember(r *row) *logic.Scope {
	members := s.probe.Members(r.inner, r.body.Args[0], r.at)
	if len(members) == 0 {
		return nil
	}
	member, _ := s.deciding(r, members, r.at)
	r.member = &member
	return withMember(r, r.inner, member, r.at)
}

func shownMember(member logic.Choice) string {
	const longest = 60
	return prose.Harmless(render.Quoted(prose.Clipped(member.Text, longest)))
}

func (s *session) explainQuantifier(r *row, i int, c *Cell) {
	set := r.body.Args[0]
	c.Values = []Value{{prose.Harmless(render.Excerpt(set)), s.term(r.inner, set, i)}}
	members := s.probe.Members(r.inner, set, i)
	if len(members) == 0 {
		c.Why = "The set is empty."
		return
	}
	member, settles := s.deciding(r, members, i)
	c.Why = "Its part " + truth(c.Holds) + " for " + either(settles, shownMember(member), "each member") + "."
	if len(r.children) > 0 && r.member != nil && i == r.at && (!settles || member == *r.member) {
		c.Reasons = []Reason{s.reason(r.children[0], i, i, c.Holds)}
	}
}

// hideEmpty takes out the rows inside each quantifier that has no member to give them.
func (s *session) hideEmpty() {
	root := s.rows[0]
	for _, r := range s.rows {
		if r.isMerged() && r.body.Op.IsQuantifier() && r.member == nil {
			r.children = nil
		}
	}
	s.rows = nil
	s.list(root)
}

// memberNotes says which member the rows are about.
func (s *session) memberNotes() (notes []string) {
	for _, r := range s.rows {
		if r.member == nil {
			continue
		}
		note := "In the rows inside the \"" + r.body.Op.Spelling() + "\", " + prose.Harmless(r.body.Name) + " is " + shownMember(*r.member) + "."
		if !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}
