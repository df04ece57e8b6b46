package syntax

import (
	"sort"
	"strings"

	"golang.org/x/text/unicode/norm"
)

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
