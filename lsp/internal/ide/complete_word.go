package ide

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/syntax"
)

// findWord finds the text that a completion takes the place of. It reports false in a comment or a string.
func (c *completer) findWord(offset int) bool {
	file := c.Root().Syntax
	if len(file.Decls) == 0 {
		return true
	}
	d := file.Decls[file.IndexAt(offset)]
	at := offset - d.Offset
	for _, comment := range d.Comments {
		if comment.Start < at && (at < comment.End || at == comment.End && strings.HasPrefix(d.Slice(comment), "//")) {
			return false
		}
	}
	i := d.TokenIndex(at - 1)
	if i == len(d.Tokens) || d.Tokens[i].Start >= at {
		return true
	}
	token := d.Tokens[i]
	span, written := token.Shift(d.Offset), d.Slice(token.Span)
	first, _ := utf8.DecodeRuneInString(written)
	switch {
	case first == '`':
		c.findQuotedWord(span, offset)
	case first == '_' || unicode.IsLetter(first):
		c.word = span
		c.typedSpan.Start = span.Start
	case token.Kind.IsOperator() && token.End == at && token.Kind.Unicode() != written:
		symbol := token.Kind.Unicode()
		c.items = append(c.items, Completion{
			Label: symbol, Detail: "for " + written, Category: OperatorCategory,
			Inserts: span, Replaces: span, Text: symbol, Filter: written,
		})
	case token.Kind == syntax.String || first == '"':
		return token.Kind == syntax.String && token.End == at
	}
	return true
}

// findQuotedWord takes a token that begins with a backtick. While a name is being typed, the lexer may pair that with a
// backtick of something else, and all between them is then no part of the word.
func (c *completer) findQuotedWord(token syntax.Span, offset int) {
	c.word.Start, c.typedSpan.Start = token.Start, token.Start
	text := c.Root().Syntax.Text
	rest, isPaired := strings.CutSuffix(text[offset:token.End], "`")
	line := c.Root().Lines().Span(c.Root().Lines().At(offset))
	after := text[token.End:max(token.End, line.End)]
	if !isPaired || c.opensName(after) {
		return
	}
	switch {
	case rest == "":
		// The editor has closed the pair, and the completion brings its own backticks.
		c.word, c.typedSpan = token, token
	case c.isDeclared(text[token.Start+1 : token.End-1]), plainWords.MatchString(rest) && !wordStart.MatchString(after):
		c.word = token
	}
}

var (
	plainWords = regexp.MustCompile(`^([ -]?[\pL\pN\pM_])+$`)
	wordStart  = regexp.MustCompile(`^[\pL\pN_]`)
)

// opensName reports whether a backtick begins a name of its own, given the rest of its line.
func (c *completer) opensName(after string) bool {
	name, _, isClosed := strings.Cut(after, "`")
	isOneLeftOver := strings.Count(after, "`")%2 == 1
	return isClosed && c.isDeclared(name) || isOneLeftOver && wordStart.MatchString(after)
}

func (c *completer) isDeclared(name string) bool {
	_, found := c.Lookup(norm.NFC.String(name))
	return found
}
