package mine

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// required says that each case has an event of some kinds.
type required struct {
	*scope
	goal kinds
}

func (r *required) traits() traits { return traits{trigger: everyKind, reads: r.goal, awaits: true} }

func (r *required) appendBroken(rows []int32, group []step) []int32 {
	if len(group) > 0 && !kindsOf(group).has(r.goal) {
		return append(rows, group[0].row)
	}
	return rows
}

func (r *required) formula(n namer) *logic.Formula { return logic.Eventually(r.matching(n, r.goal)) }

func (r *required) name() []string { return []string{"every case has", r.words(r.goal)} }

func (p *proposer) proposeRequired() {
	contents := histogram{}
	for _, group := range p.sample {
		contents[kindsOf(group)]++
	}
	for _, goal := range p.covers(contents, everyKind) {
		p.add(&required{p.scope, goal}, plain)
	}
}

// common says that no rare event occurs.
type common struct {
	*scope
	forbidden []string
}

func (c *common) traits() traits { return traits{trigger: everyKind, reads: c.rare} }

func (c *common) appendBroken(rows []int32, group []step) []int32 {
	for _, s := range group {
		if c.rare.has(s.kind) {
			rows = append(rows, s.row)
		}
	}
	return rows
}

func (c *common) formula(namer) *logic.Formula {
	allowed := slices.DeleteFunc(slices.Clone(c.declared), func(name string) bool { return slices.Contains(c.forbidden, name) })
	if len(allowed) <= len(c.forbidden) {
		return logic.Always(anyOf(allowed))
	}
	return logic.Always(logic.Not(anyOf(c.forbidden)))
}

func (c *common) name() []string { return []string{"only common events"} }

// findRare takes the rarest events of a log with cases, as long as the cases that have them may be exceptions.
func (s *scope) findRare(share float64) {
	contents := histogram{}
	for _, content := range s.contents {
		contents[content]++
	}
	rarest := slices.Collect((s.kinds | unlisted).each())
	slices.SortStableFunc(rarest, func(a, b kinds) int { return cmp.Compare(contents.having(a), contents.having(b)) })
	for _, kind := range rarest {
		if float64(contents.having(s.rare|kind)) <= share*float64(len(s.groups)) {
			s.rare |= kind
		}
	}
}

// proposeCommon leaves out the events that the file forbids already, lest that rule become redundant.
func (p *proposer) proposeCommon(isForbidden func(event string) bool) {
	if forbidden := slices.DeleteFunc(p.namesOf(p.rare), isForbidden); len(forbidden) > 0 {
		p.add(&common{p.scope, forbidden}, plain)
	}
}
