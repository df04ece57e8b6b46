package syntax

import "github.com/fltl-lang/fltl/internal/logic"

// Words that came after the first release are not reserved. They are operators only where a name
// could not stand, so that every older file keeps its meaning.

var (
	as    = kindOfOperator(logic.OpBind)
	equal = kindOfOperator(logic.OpEqual)
	plus  = kindOfOperator(logic.OpPlus)
	minus = kindOfOperator(logic.OpMinus)
	since = kindOfOperator(logic.OpSince)
	in    = kindOfOperator(logic.OpIn)

	within = kindOfOperator(logic.OpWithin)
)

// formulaStart returns the index of the first token of a declaration's formula, or their number.
func (d *Decl) formulaStart() int {
	const trace, where = 0, 2
	for i, token := range d.Tokens {
		switch d.Keyword {
		case Let, Assume, Property, Assert:
			if token.Kind == Colon || token.Kind == Equals {
				return i + 1
			}
		default:
			if d.Tokens[trace].Kind == Trace && len(d.Tokens) > where && d.Slice(d.Tokens[where].Span) == "where" {
				return where + 1
			}
			return len(d.Tokens)
		}
	}
	return len(d.Tokens)
}

// findOperators gives the tokens of a formula the kinds that their neighbours decide.
func (d *Decl) findOperators() {
	start := d.formulaStart()
	d.splitMinusSigns(start)
	for i := start; i < len(d.Tokens); i++ {
		token, before := &d.Tokens[i], d.Tokens[i-1].Kind
		// The attribute of a freeze is no operand: one must follow it.
		afterOperand := i > start && before.endsOperand() && d.Tokens[i-2].Kind != Freeze
		switch token.Kind {
		case Equals:
			token.Kind = equal
		case Plus:
			token.Kind = plus
		case Identifier:
			isNamed := before == Dot || before == as || before == Freeze || before == Check || before.isQuantifier()
			if afterOperand && d.isInfixAt(i) || !afterOperand && !isNamed && d.isPrefixAt(i) {
				token.Kind = d.contextualAt(i)
			}
		}
	}
}

// isInfixAt is for a word after an operand. `within 5s` is left to the message about bounds.
func (d *Decl) isInfixAt(index int) bool {
	word, next := d.contextualAt(index), d.kindAt(index+1)
	return word.IsBinary() && (word != within || next != Integer && next != Number && next != Invalid)
}

// isPrefixAt is for a word where an operand must begin.
func (d *Decl) isPrefixAt(index int) bool {
	word := d.contextualAt(index)
	if !word.isQuantifier() {
		return word.isUnary() && d.beginsOperand(index+1)
	}
	// Two names in a row are no formula. In `some S in s: a`, only the colon shows that `some` is no name.
	const afterSet, afterField = 4, 6
	hasColon := d.kindAt(index+afterSet) == Colon || d.kindAt(index+afterSet) == Dot && d.kindAt(index+afterField) == Colon
	return d.isPlainName(index+1) || d.kindAt(index+1) == Identifier && d.contextualAt(index+2) == in && hasColon
}

func (d *Decl) isPlainName(index int) bool {
	return d.kindAt(index) == Identifier && !d.contextualAt(index).IsBinary()
}

func (d *Decl) kindAt(index int) Kind {
	if index >= len(d.Tokens) {
		return endOfText
	}
	return d.Tokens[index].Kind
}

// splitMinusSigns makes a difference of n-1, which the lexer takes for n and -1.
func (d *Decl) splitMinusSigns(start int) {
	isSubtracted := func(i int) bool {
		kind, before := d.Tokens[i].Kind, d.Tokens[i-1].Kind
		return i > start && (kind == Integer || kind == Number) && d.Text[d.Tokens[i].Start] == '-' &&
			before.endsOperand() && !d.contextualAt(i-1).isUnary() && !d.joinsFormulas(i-1) && d.Tokens[i-2].Kind != Freeze
	}
	var split []Token
	for i := start; i < len(d.Tokens); i++ {
		token := d.Tokens[i]
		if isSubtracted(i) {
			if split == nil {
				split = append(split, d.Tokens[:i]...)
			}
			split = append(split, Token{Span: Span{token.Start, token.Start + 1}, Kind: minus, startsLine: token.startsLine})
			token.Start, token.startsLine = token.Start+1, false
		}
		if split != nil {
			split = append(split, token)
		}
	}
	if split != nil {
		d.Tokens = split
	}
}

// contextualAt returns the operator that a word could be, or Invalid.
func (d *Decl) contextualAt(index int) Kind {
	if d.kindAt(index) != Identifier || d.Tokens[index].End-d.Tokens[index].Start > len("matches") {
		return Invalid
	}
	// One that is written like a call stays a name, as a `let` may be meant.
	if row := logic.OperatorSpelled(d.Slice(d.Tokens[index].Span)); row != nil && row.Precedence != logic.AtomLevel {
		return kindOfOperator(row.Op)
	}
	return Invalid
}

// joinsFormulas reports whether a word could be `S` or `as`.
func (d *Decl) joinsFormulas(index int) bool {
	return d.contextualAt(index) == since || d.contextualAt(index) == as
}

// beginsOperand is false at a parenthesis: O(…) is read as a call, since O may be a declared name.
func (d *Decl) beginsOperand(index int) bool {
	if index >= len(d.Tokens) {
		return false
	}
	if d.contextualAt(index).isTest() {
		// In `O in s`, O is a name. In `O in(a)` it is not, since `in` may be a `let`.
		return d.kindAt(index+1) != String && !d.isPlainName(index+1)
	}
	if d.joinsFormulas(index) {
		// In `Y S a`, Y is a name, and in `Y S S a` an operator: operands and operators take turns.
		end := index
		for d.joinsFormulas(end) {
			end++
		}
		operandFollows := end < len(d.Tokens) && (d.Tokens[end].Kind.beginsFormula() || d.Tokens[end].Kind == LeftBracket)
		return operandFollows == ((end-index)%2 == 0)
	}
	kind := d.Tokens[index].Kind
	return kind.beginsFormula() && kind != LeftParen || kind == LeftBracket
}

func (k Kind) beginsFormula() bool {
	return k.isLiteral() || k.isUnary() || k.isQuantifier() || k == Identifier || k == Unnamed || k == LeftParen || True <= k && k <= Freeze
}

func (k Kind) endsOperand() bool {
	return k.isLiteral() || k == Identifier || k == Unnamed || k == RightParen || k == True || k == False
}

func (k Kind) isLiteral() bool { return k == Integer || k == Number || k == String }

func (k Kind) isComparison() bool { return k.IsOperator() && operators[k].Op.IsComparison() }
func (k Kind) isTest() bool       { return k.IsOperator() && operators[k].Op.IsTest() }
func (k Kind) isQuantifier() bool { return k.precedence() == logic.QuantifierLevel }

// Named returns each `p as e` that a formula makes visible to its right, if it is part of a chain of `&`.
func (e *Expr) Named() (named []*Expr) {
	e.Walk(func(part *Expr) bool {
		if part.Op == as {
			named = append(named, part)
		}
		return part.Op == as || part.Op == And || part.Op == LeftParen
	})
	return named
}
