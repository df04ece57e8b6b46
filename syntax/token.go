package syntax

import (
	"sort"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Kind says what a token is, whichever way it is spelled.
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

	comment
	endOfText
)

// spellings lists each kind's ASCII form, then its Unicode form, then others.
var spellings = [endOfText + 1][]string{
	Unnamed: {"_"}, Ellipsis: {"...", "...", "…"}, LeftParen: {"("}, RightParen: {")"}, LeftBrace: {"{"}, RightBrace: {"}"},
	Comma: {","}, Colon: {":"}, Equals: {"="}, Dot: {"."}, Plus: {"+"},
	True: {"true", "⊤"}, False: {"false", "⊥"}, Check: {"check", "↑"}, Freeze: {"freeze", "↓"},
	Not: {"!", "¬", "~"}, Next: {"X"}, WeakNext: {"WX"}, Eventually: {"F"}, Always: {"G"},
	Until: {"U"}, Release: {"R"}, WeakUntil: {"W"},
	And: {"&", "∧", "&&"}, Or: {"|", "∨", "||"}, Implies: {"->", "→", "=>"}, Iff: {"<->", "↔", "<=>"},
	Events: {"events"}, Flags: {"flags"}, Attribute: {"attribute"}, Let: {"let"}, Assume: {"assume"},
	Property: {"property"}, Assert: {"assert"}, Trace: {"trace"}, Import: {"import"}, System: {"system"},
}

var kindOf = func() map[string]Kind {
	kinds := map[string]Kind{}
	for kind, forms := range spellings {
		for _, form := range forms {
			kinds[form] = Kind(kind)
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
func (k Kind) IsOperator() bool { return True <= k && k <= Iff }

// IsTemporal reports whether k looks at other positions.
func (k Kind) IsTemporal() bool { return Next <= k && k <= WeakUntil }

// IsDeclaration reports whether k begins a declaration.
func (k Kind) IsDeclaration() bool { return Events <= k && k <= System }

// IsBinary reports whether k stands between formulas.
func (k Kind) IsBinary() bool { return Until <= k && k <= Iff }

func (k Kind) isUnary() bool { return Not <= k && k <= Always }
func (k Kind) isUntil() bool { return Until <= k && k <= WeakUntil }

// Token is a word or a symbol of a declaration.
type Token struct {
	Span
	Kind       Kind
	Role       Role
	startsLine bool
}

// NameOf returns the name or value that a token spells. Names are compared in composed form.
func (d *Decl) NameOf(token Token) Name {
	text := d.Slice(token.Span)
	switch {
	case token.Kind == Unnamed:
		text = ""
	case token.Kind == String:
		text = unescaper.Replace(text[1 : len(text)-1])
	case text[0] == '`':
		text = norm.NFC.String(strings.Trim(text, "`"))
	default:
		text = norm.NFC.String(text)
	}
	return Name{text, token.Span}
}

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

// TokenIndex returns the index of the first token that ends after offset.
func (d *Decl) TokenIndex(offset int) int {
	return sort.Search(len(d.Tokens), func(i int) bool { return d.Tokens[i].End > offset })
}

// TokenAt returns the index of the token under a cursor, or -1. Between two, a name wins.
func (d *Decl) TokenAt(offset int) int {
	i := d.TokenIndex(offset)
	inside := i < len(d.Tokens) && d.Tokens[i].Start <= offset
	if i > 0 && d.Tokens[i-1].End == offset {
		if !inside || d.Tokens[i].Kind != Identifier && !d.Tokens[i].Kind.IsOperator() {
			return i - 1
		}
	}
	if inside {
		return i
	}
	return -1
}

// Quote spells a name as it must be written: in backticks if it is reserved or no plain word.
// The empty name is the unnamed event.
func Quote(name string) string {
	if name == "" {
		return Unnamed.String()
	}
	if _, reserved := kindOf[name]; !reserved && startsWord(firstRune(name)) && wordLength(name) == len(name) {
		return name
	}
	return "`" + name + "`"
}
