package ide

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

const allWord = "all"

// What a parameter stands for, as in Symbol.ParameterKinds.
const (
	anything    = ""
	aFormula    = "a formula"
	anAttribute = "an attribute"
	aValue      = "a value"
	aNamedEvent = "a named event"
)

const aMember = "a member"

// scope is where the meaning of a name is settled.
type scope uint8

const (
	noScope scope = iota
	globalScope
	parameterScope
	eventScope // of a named event, or of a member
	stateScope
	ruleScope
)

// reading says what the names of one declaration mean.
type reading struct {
	*syntax.Decl
	snapshot *analysis.Snapshot
	source   *analysis.Source
	around   []surroundings // by token; nil if no event or member is named
	renamed  map[int]string // by token, to try a rename out
}

func readingOf(s *analysis.Snapshot, source *analysis.Source, d *syntax.Decl) *reading {
	r := &reading{Decl: d, snapshot: s, source: source}
	if slices.ContainsFunc(d.Tokens, givesName) {
		r.around = r.findSurroundings()
	}
	return r
}

func (r *reading) nameAt(index int) string {
	if name, changed := r.renamed[index]; changed {
		return name
	}
	return r.NameOf(r.Tokens[index]).Text
}

func (r *reading) kindAt(index int) syntax.Kind {
	if index < 0 || index >= len(r.Tokens) {
		return syntax.Invalid
	}
	return r.Tokens[index].Kind
}

// lookup leaves out the names of importers, which a file does not see.
func (r *reading) lookup(name string) (analysis.Symbol, bool) {
	sym, found := r.snapshot.Lookup(name)
	if !found || !r.source.Sees(sym.Source) {
		return analysis.Symbol{}, false
	}
	return sym, true
}

func (r *reading) scopeAt(index int) scope {
	switch role := r.Tokens[index].Role; {
	case role == syntax.SystemState:
		return stateScope
	case role == syntax.RuleName:
		return ruleScope
	case role == syntax.DeclaresName:
		return globalScope
	case role == syntax.DeclaresParameter:
		return parameterScope
	case r.namingOf(index) > 0:
		return eventScope
	case !role.IsUse() && role != syntax.UsesNamedEvent, r.builtInAt(index) != nil, r.isAll(index):
		return noScope
	case isParameter(r.Decl, r.nameAt(index)):
		return parameterScope
	case role.IsUse():
		return globalScope
	}
	return noScope
}

// visibleAt returns the tokens that name the events and members in scope, the innermost first.
func (r *reading) visibleAt(index int) []int {
	if r.around == nil {
		return nil
	}
	return r.around[index].visible.tokens()
}

// namingOf returns the token after `as`, `every` or `some` that gives a token its meaning, or 0.
func (r *reading) namingOf(index int) int {
	if givesName(r.Tokens[index]) {
		return index
	}
	naming := r.namesake(index)
	if naming > 0 && (r.Tokens[index].Role == syntax.UsesNamedEvent || r.isMember(index) || r.mayBeEvent(index)) {
		return naming
	}
	return 0
}

// namesake returns the token of the innermost name in scope that is spelled like a use, or 0.
func (r *reading) namesake(index int) int {
	if role := r.Tokens[index].Role; r.around == nil || role != syntax.UsesNamedEvent && role != syntax.UsesFormula {
		return 0
	}
	name := r.nameAt(index)
	for n := r.around[index].visible; n != nil; n = n.outer {
		if r.nameAt(n.token) == name {
			return n.token
		}
	}
	return 0
}

// isMember reports whether a use is that of a member, which hides any other value of its name.
func (r *reading) isMember(index int) bool {
	return r.namesMember(r.namesake(index)) && !r.isCalled(index)
}

func (r *reading) namesMember(naming int) bool { return r.Tokens[naming].Role == syntax.NamesMember }

// mayBeEvent reports whether a name without a dot means the named event that is spelled so.
func (r *reading) mayBeEvent(index int) bool {
	if r.isCalled(index) || r.isAll(index) {
		return false
	}
	if kind, isArgument := r.wantedAt(index); isArgument && (kind == aNamedEvent || kind == anything) {
		return true
	}
	_, declared := r.lookup(r.nameAt(index))
	return !declared && !isParameter(r.Decl, r.nameAt(index))
}

// wantedAt says what a let takes a name for that is a whole argument.
func (r *reading) wantedAt(index int) (kind string, isArgument bool) {
	first, last := index, index
	for r.kindAt(first-1) == syntax.LeftParen && r.around[first].callee == 0 && r.kindAt(last+1) == syntax.RightParen {
		first, last = first-1, last+1
	}
	begins := r.kindAt(first-1) == syntax.LeftParen || r.kindAt(first-1) == syntax.Comma
	ends := slices.Contains([]syntax.Kind{syntax.RightParen, syntax.Comma, syntax.Invalid}, r.kindAt(last+1))
	call := r.around[first]
	if !begins || !ends || call.callee == 0 || r.builtInAt(call.callee) != nil {
		return anything, false
	}
	callee, _ := r.lookup(r.NameOf(r.Tokens[call.callee]).Text)
	if call.argument >= len(callee.ParameterKinds) {
		return anything, false
	}
	return callee.ParameterKinds[call.argument], true
}

func (r *reading) isCalled(index int) bool {
	return r.kindAt(index+1) == syntax.LeftParen || r.kindAt(index+1) == syntax.LeftBracket
}

// builtInAt returns the operator that a call such as O(…) or count(…) means, unless a let is meant.
func (r *reading) builtInAt(index int) *logic.Operator {
	token := r.Tokens[index]
	if token.Role != syntax.UsesFormula || !r.isCalled(index) {
		return nil
	}
	operator := logic.OperatorSpelled(r.Slice(token.Span))
	if operator == nil || operator.Op.IsInfix() || operator.Op.IsQuantifier() {
		return nil
	}
	sym, _ := r.lookup(r.Slice(token.Span))
	if len(sym.Parameters) > 0 && r.kindAt(index+1) == syntax.LeftParen {
		return nil
	}
	return operator
}

func (r *reading) isAll(index int) bool {
	token := r.Tokens[index]
	isFormula := token.Role == syntax.UsesFormula && !r.isCalled(index) || token.Role == syntax.UsesClaim
	return isFormula && r.Slice(token.Span) == allWord && r.knowsAll() && !r.isMember(index)
}

// knowsAll reports whether `all` is the built-in word here.
func (r *reading) knowsAll() bool {
	sym, declared := r.lookup(allWord)
	return !isParameter(r.Decl, allWord) && (!declared || !hidesAll(sym))
}

func hidesAll(sym analysis.Symbol) bool { return sym.Decl.Keyword <= syntax.Assert }

// operatorOf returns a token's row in the table, or nil.
func operatorOf(kind syntax.Kind) *logic.Operator {
	if !kind.IsOperator() {
		return nil
	}
	return logic.OperatorSpelled(kind.String())
}

// isFunction reports whether an operator is written like a call, as `count(…)` is.
func isFunction(o *logic.Operator) bool { return o.Contextual && o.Precedence == logic.AtomLevel }

func isOperator(kind syntax.Kind, op logic.Op) bool { return operatorOf(kind) == op.Row() }

// isScenario holds of a broken one too.
func isScenario(d *syntax.Decl) bool {
	const where = 2
	return d.Keyword == syntax.Trace && len(d.Tokens) > where && d.Slice(d.Tokens[where].Span) == "where"
}

// spell writes a name so that no neighbour can make an operator of it.
func spell(name string) string {
	if operator := logic.OperatorSpelled(name); operator != nil && !isFunction(operator) {
		return "`" + name + "`"
	}
	return syntax.Quote(name)
}
