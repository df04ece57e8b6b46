package debugger

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

// mostRows bounds a grid, as definitions can double a rule at each step.
const mostRows = 120

// row is one occurrence of a part in the rule.
type row struct {
	id, text     string
	index, depth int
	span         syntax.Span
	formula      *logic.Formula
	// Binders are the freeze or the names that it begins with, and body is what they are around.
	// A name's chain or implication has no row of its own, as it has no text of its own.
	binders  []*logic.Formula
	body     *logic.Formula
	children []*row
	isLeaf   bool // it is another rule, or there is no room for its parts

	// The rest is found by settle.
	outer, inner *logic.Scope
	at           int           // where the story meets it
	cause        *row          // of a temporal operator: the operand that tells why
	member       *logic.Choice // of a quantifier whose set is not empty: the one that the rows inside are about
}

// operands returns the parts that a row's truth is made of.
func (r *row) operands() (parts []*logic.Formula) {
	switch {
	case !r.isMerged():
		return []*logic.Formula{r.body}
	case r.body.Op.IsQuantifier():
		return r.body.Args[1:]
	case !r.body.Op.TakesTerms():
		return r.body.Args
	}
	for _, aggregate := range aggregatesOf(r.body) {
		parts = append(parts, aggregate.Args[0])
	}
	return parts
}

// isMerged reports whether the row stands for its body too.
func (r *row) isMerged() bool {
	return r.binders == nil || r.binders[0].Op == logic.OpBind && (r.body.Op == logic.OpImplies || r.body.Op == logic.OpAnd)
}

func aggregatesOf(comparison *logic.Formula) (aggregates []*logic.Formula) {
	logic.Visit(comparison, func(f *logic.Formula) bool {
		if f.Op.IsAggregate() {
			aggregates = append(aggregates, f)
		}
		return !f.Op.IsAggregate()
	})
	return aggregates
}

// isInvariant reports whether the rule is just `G φ`. The grid then begins with φ.
func (s *session) isInvariant() bool { return s.rule.Formula.IsInvariant() }

func (s *session) rootPosition() int {
	if s.isInvariant() {
		return s.trigger
	}
	return 0
}

// layOut makes the rows level by level, so that a large rule loses its smallest parts.
func (s *session) layOut() {
	root := s.narrowed(s.rule.Formula)
	if s.isInvariant() {
		root = root.Args[0]
	}
	whole := s.rule.Parts[len(s.rule.Parts)-1].Expr.Span
	queue, isCut := []*row{s.newRow("0", root, whole, whole.Start)}, false
	for n := 0; n < len(queue); n++ {
		r := queue[n]
		operands := r.operands()
		if !r.isLeaf && len(operands) > 0 && len(queue)+len(operands) > mostRows {
			r.isLeaf, isCut = true, true
		}
		from := r.span.Start
		for k := 0; k < len(operands) && !r.isLeaf; k++ {
			child := s.newRow(r.id+"."+strconv.Itoa(k), operands[k], r.span, from)
			child.depth = r.depth + 1
			if child.span != r.span {
				from = child.span.End
			}
			r.children, queue = append(r.children, child), append(queue, child)
		}
	}
	if isCut {
		s.notes = append(s.notes, "The rule has too many parts to show them all.")
	}
	s.list(queue[0])
}

// narrowed keeps of a long conjunction the first member that fails at the trigger, or else at all.
func (s *session) narrowed(rule *logic.Formula) *logic.Formula {
	const mostMembers = 12 // each has parts of its own
	if rule.Op != logic.OpAnd || len(rule.Args) <= mostMembers {
		return rule
	}
	index := slices.IndexFunc(rule.Args, func(f *logic.Formula) bool { return f.IsInvariant() && !s.probe.Holds(nil, f.Args[0], s.trigger) })
	if index < 0 {
		index = slices.IndexFunc(rule.Args, func(f *logic.Formula) bool { return !s.probe.Holds(nil, f, 0) })
	}
	s.notes = append(s.notes, "Of the "+prose.Count(len(rule.Args), "member")+" of the conjunction, this is the first that fails, if any does.")
	return rule.Args[max(0, index)]
}

func (s *session) list(r *row) {
	r.index, s.rows = len(s.rows), append(s.rows, r)
	for _, child := range r.children {
		s.list(child)
	}
}

// newRow finds a part's text within its parent's, from an offset on if it can. A part of a `let` has the call's.
func (s *session) newRow(id string, f *logic.Formula, within syntax.Span, from int) *row {
	r := &row{id: id, formula: f, body: f, span: within, text: prose.Harmless(render.Excerpt(f))}
	for r.body.Op == logic.OpBind || r.body.Op == logic.OpFreeze && r.binders == nil {
		r.binders, r.body = append(r.binders, r.body), r.body.Args[0]
	}
	for _, start := range []int{from, within.Start} {
		index := slices.IndexFunc(s.rule.Parts, func(p ruleinfo.Part) bool {
			return p.Formula.Digest == f.Digest && start <= p.Expr.Start && p.Expr.End <= within.End
		})
		if index < 0 {
			continue
		}
		part := s.rule.Parts[index]
		r.span, r.text = part.Expr.Span, prose.Harmless(render.Excerpt(s.rule.Written[index].Formula))
		if part.Rule != "" && id != "0" {
			r.isLeaf, r.binders = true, nil
		}
		break
	}
	return r
}
