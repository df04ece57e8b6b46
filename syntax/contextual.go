package syntax

import "github.com/fltl-lang/fltl/internal/logic"

// Words that came after the first release are not reserved. They are operators only where a name
// could not stand, so that every older file keeps its meaning.

var (
	as    = kindOfOperator(logic.OpBind)
	equal = kindOfOperator(logic.OpEqual)
	plus  = kindOfOperator(logic.OpPlus)
	minus = kindOfOperator(logic.OpMinus)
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
			word := d.contextualAt(i)
			isNamed := before == Dot || before == as || before == Freeze || before == Check
			if word.IsBinary() && afterOperand || word.isUnary() && !afterOperand && !isNamed && d.beginsOperand(i+1) {
				token.Kind = word
			}
		}
	}
}

// splitMinusSigns makes a difference of n-1, which the lexer takes for n and -1.
func (d *Decl) splitMinusSigns(start int) {
	isSubtracted := func(i int) bool {
		kind, before := d.Tokens[i].Kind, d.Tokens[i-1].Kind
		return i > start && (kind == Integer || kind == Number) && d.Text[d.Tokens[i].Start] == '-' &&
			before.endsOperand() && d.contextualAt(i-1) == Invalid && d.Tokens[i-2].Kind != Freeze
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
	token := d.Tokens[index]
	if token.Kind != Identifier || token.End-token.Start > len("WY") {
		return Invalid
	}
	if row := logic.OperatorSpelled(d.Slice(token.Span)); row != nil {
		return kindOfOperator(row.Op)
	}
	return Invalid
}

// beginsOperand is false at a parenthesis: O(…) is read as a call, since O may be a declared name.
func (d *Decl) beginsOperand(index int) bool {
	if index >= len(d.Tokens) {
		return false
	}
	if d.contextualAt(index).IsBinary() {
		// In `Y S a`, Y is a name, and in `Y S S a` an operator: operands and operators take turns.
		end := index
		for end < len(d.Tokens) && d.contextualAt(end).IsBinary() {
			end++
		}
		operandFollows := end < len(d.Tokens) && (d.Tokens[end].Kind.beginsFormula() || d.Tokens[end].Kind == LeftBracket)
		return operandFollows == ((end-index)%2 == 0)
	}
	kind := d.Tokens[index].Kind
	return kind.beginsFormula() && kind != LeftParen || kind == LeftBracket
}

func (k Kind) beginsFormula() bool {
	return k.isLiteral() || k.isUnary() || k == Identifier || k == Unnamed || k == LeftParen || True <= k && k <= Freeze
}

func (k Kind) endsOperand() bool {
	return k.isLiteral() || k == Identifier || k == Unnamed || k == RightParen || k == True || k == False
}

func (k Kind) isLiteral() bool { return k == Integer || k == Number || k == String }

func (k Kind) isComparison() bool { return k.precedence() == logic.ComparisonLevel }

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
