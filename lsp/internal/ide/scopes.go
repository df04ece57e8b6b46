package ide

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// The scopes of named events and members are found from tokens, so that half-typed text has them too. A test holds them to the analysis.

// The analysis refuses more, and it keeps a lookup short.
const mostNamesInScope = 64

// naming is a named event or a member in scope, linked to those outside it.
type naming struct {
	token int // of its name, after `as`, `every` or `some`
	count int
	outer *naming
}

func (n *naming) with(token int) *naming {
	switch {
	case n == nil:
		return &naming{token, 1, nil}
	case n.count == mostNamesInScope:
		return n
	}
	return &naming{token, n.count + 1, n}
}

// tokens lists the names, the innermost first.
func (n *naming) tokens() (tokens []int) {
	for ; n != nil; n = n.outer {
		tokens = append(tokens, n.token)
	}
	return tokens
}

// surroundings is what is known at one token of a formula.
type surroundings struct {
	visible  *naming
	callee   int // the token of the call directly around it, or 0
	argument int
}

// group is the state between a pair of brackets, or in the body of `every` or `some`.
type group struct {
	surroundings
	outer    *naming // visible at the opening bracket
	premises *naming // and given by the left side of each `->` so far
	chained  []int   // given by the chain of `&` under way
	pending  []int   // given by its current member
	guarded  bool    // that member has an operator, which keeps its names in
	inOption bool    // the chain is a side of `|`
	sealed   bool    // no name leaves the group
	member   int     // the token of one whose colon is still to come, or 0
	isBody   bool    // it ends where the group around it does, or at a comma
}

func (r *reading) findSurroundings() []surroundings {
	found := make([]surroundings, len(r.Tokens))
	groups := []group{{}}
	for i, token := range r.Tokens {
		for groups[len(groups)-1].isBody && endsBodies(token.Kind) {
			groups = groups[:len(groups)-1]
		}
		top := &groups[len(groups)-1]
		found[i] = top.surroundings
		switch token.Kind {
		case syntax.Colon:
			if top.member > 0 {
				groups = append(groups, top.openBody())
			}
		case syntax.LeftParen, syntax.LeftBracket:
			groups = append(groups, r.open(top, i))
		case syntax.RightParen, syntax.RightBracket:
			if len(groups) > 1 {
				groups = groups[:len(groups)-1]
				groups[len(groups)-1].absorb(top)
			}
		default:
			top.read(token, i)
		}
	}
	return found
}

func endsBodies(kind syntax.Kind) bool {
	return kind == syntax.Comma || kind == syntax.RightParen || kind == syntax.RightBracket
}

func (g *group) openBody() group {
	visible := g.visible.with(g.member)
	g.member = 0
	return group{surroundings: surroundings{visible: visible}, outer: visible, premises: visible, isBody: true}
}

func (r *reading) open(outer *group, index int) group {
	inner := group{outer: outer.visible, premises: outer.visible}
	inner.visible = outer.visible
	if r.Tokens[index].Kind == syntax.LeftBracket {
		inner.sealed = true
		return inner
	}
	inner.callee = calleeAt(r.Decl, index)
	inner.sealed = inner.callee > 0
	if operator := r.builtInAt(inner.callee); operator != nil && operator.Op.IsTemporal() {
		outer.guarded = true
	}
	return inner
}

func (g *group) absorb(inner *group) {
	if !inner.sealed {
		inner.endMember()
		g.pending = append(g.pending, inner.chained...)
	}
}

func (g *group) read(token syntax.Token, index int) {
	switch token.Kind {
	case syntax.And:
		g.endMember()
	case syntax.Or:
		g.endChain()
		g.inOption = true
	case syntax.Implies:
		g.endMember()
		if !g.inOption {
			g.premises = g.visible
		}
		g.endChain()
	case syntax.Iff:
		g.premises = g.outer
		g.endChain()
	case syntax.Comma:
		g.premises = g.outer
		g.endChain()
		g.argument++
	case syntax.Identifier:
		if token.Role == syntax.NamesEvent {
			g.pending = append(g.pending, index)
		}
		if token.Role == syntax.NamesMember {
			g.member = index
		}
	default:
		if operator := operatorOf(token.Kind); operator != nil && operator.Precedence < logic.NamingLevel {
			g.guarded = true
		}
	}
}

func (g *group) endMember() {
	if !g.guarded {
		for _, token := range g.pending {
			g.visible = g.visible.with(token)
		}
		g.chained = append(g.chained, g.pending...)
		g.chained = g.chained[:min(len(g.chained), mostNamesInScope)]
	}
	g.pending, g.guarded = nil, false
}

func (g *group) endChain() {
	g.visible = g.premises
	g.chained, g.pending = nil, nil
	g.guarded, g.inOption, g.sealed = false, false, true
}

// calleeAt returns the token of the name that an opening parenthesis calls, or 0.
func calleeAt(d *syntax.Decl, paren int) int {
	const longestBound = 64 // tokens; an unmatched bracket must not make this quadratic
	before := paren - 1
	if before > 0 && d.Tokens[before].Kind == syntax.RightBracket {
		for before > 1 && d.Tokens[before].Kind != syntax.LeftBracket && paren-before < longestBound {
			before--
		}
		before--
	}
	if before > 0 && d.Tokens[before].Role == syntax.UsesFormula {
		return before
	}
	return 0
}

func givesName(token syntax.Token) bool {
	return token.Role == syntax.NamesEvent || token.Role == syntax.NamesMember
}
