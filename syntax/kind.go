package syntax

import "github.com/fltl-lang/fltl/internal/logic"

// Kind says what a token is, whichever way it is spelled. An operator without a constant here is
// known by its String.
type Kind uint8

// The kinds of token.
const (
	Invalid Kind = iota
	Identifier
	Integer
	String
	Unnamed
	Ellipsis
	LeftParen
	RightParen
	LeftBrace
	RightBrace
	Comma
	Colon
	Equals
	Dot
	Plus

	True
	False
	Check
	Freeze
	Not
	Next
	WeakNext
	Eventually
	Always
	Until
	Release
	WeakUntil
	And
	Or
	Implies
	Iff

	Events
	Flags
	Attribute
	Let
	Assume
	Property
	Assert
	Trace
	Import
	System

	Number // with a fraction, an exponent or a unit
	LeftBracket
	RightBracket

	comment
	endOfText
	otherOperators // the kind of such an operator is this plus its logic.Op
)

const kindCount = int(otherOperators) + len(logic.Operators)

// kindOfOperator keeps the constants' values, which are released.
func kindOfOperator(op logic.Op) Kind {
	switch {
	case op <= logic.OpFalse:
		return True + Kind(op)
	case logic.OpCheck <= op && op <= logic.OpIff:
		return Check + Kind(op-logic.OpCheck)
	}
	return otherOperators + Kind(op)
}

// operators holds the row of each kind that is an operator.
var operators = func() (rows [kindCount]*logic.Operator) {
	for op := range logic.Operators {
		if row := logic.Op(op).Row(); row.Spellings != nil {
			rows[kindOfOperator(row.Op)] = row
		}
	}
	return rows
}()

// spellings lists each kind's ASCII form, then its Unicode form, then others.
var spellings = func() [kindCount][]string {
	forms := [kindCount][]string{
		Unnamed: {"_"}, Ellipsis: {"...", "...", "…"}, LeftParen: {"("}, RightParen: {")"}, LeftBrace: {"{"}, RightBrace: {"}"},
		LeftBracket: {"["}, RightBracket: {"]"}, Comma: {","}, Colon: {":"}, Equals: {"="}, Dot: {"."}, Plus: {"+"},
		Events: {"events"}, Flags: {"flags"}, Attribute: {"attribute"}, Let: {"let"}, Assume: {"assume"},
		Property: {"property"}, Assert: {"assert"}, Trace: {"trace"}, Import: {"import"}, System: {"system"},
	}
	for kind, row := range operators {
		if row != nil {
			forms[kind] = row.Spellings
		}
	}
	return forms
}()

// kindOf holds the symbols and the reserved words.
var kindOf = func() map[string]Kind {
	kinds := map[string]Kind{}
	for kind, forms := range spellings {
		for _, form := range forms {
			if _, taken := kinds[form]; !taken && !Kind(kind).isContextual() {
				kinds[form] = Kind(kind)
			}
		}
	}
	return kinds
}()

// String returns the ASCII spelling of a keyword or operator.
func (k Kind) String() string {
	if len(spellings[k]) == 0 {
		return ""
	}
	return spellings[k][0]
}

// Unicode returns the spelling that the paper uses.
func (k Kind) Unicode() string {
	if len(spellings[k]) > 1 {
		return spellings[k][1]
	}
	return k.String()
}

// IsOperator reports whether k is an operator or a constant of formulas.
func (k Kind) IsOperator() bool { return operators[k] != nil }

// IsTemporal reports whether k looks at other positions.
func (k Kind) IsTemporal() bool { return k.IsOperator() && operators[k].Op.IsTemporal() }

// IsDeclaration reports whether k begins a declaration.
func (k Kind) IsDeclaration() bool { return Events <= k && k <= System }

// IsBinary reports whether k stands between formulas.
func (k Kind) IsBinary() bool { return k.IsOperator() && operators[k].Op.IsInfix() }

func (k Kind) precedence() logic.Precedence {
	if !k.IsOperator() {
		return 0
	}
	return operators[k].Precedence
}

func (k Kind) isUnary() bool { return k.precedence() == logic.PrefixLevel }
func (k Kind) isUntil() bool { return k.precedence() == logic.UntilLevel }

func (k Kind) isContextual() bool { return k.IsOperator() && operators[k].Contextual }
func (k Kind) takesBound() bool   { return k.IsOperator() && operators[k].Bounded }
