// Package ide answers an editor's questions about a snapshot. It speaks in byte offsets and knows no
// protocol. It reads tokens and their roles where it can, so it works in broken declarations too.
package ide

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/syntax"
)

// cursor is a token of the root file.
type cursor struct {
	syntax.Placed
	index int
}

func cursorAt(s *analysis.Snapshot, offset int) (cursor, bool) {
	file := s.Root().Syntax
	i := file.IndexAt(offset)
	if i < 0 {
		return cursor{}, false
	}
	c := cursor{file.Decls[i], file.Decls[i].TokenAt(offset - file.Decls[i].Offset)}
	return c, c.index >= 0
}

func (c cursor) token() syntax.Token { return c.Tokens[c.index] }
func (c cursor) span() syntax.Span   { return c.token().Shift(c.Offset) }
func (c cursor) name() string        { return c.NameOf(c.token()).Text }

// attributeAfter returns the attribute that the freeze or check at a token names, if it is there.
func attributeAfter(d *syntax.Decl, index int) (string, bool) {
	if index < 0 || index+1 >= len(d.Tokens) || d.Tokens[index+1].Role != syntax.UsesAttribute {
		return "", false
	}
	return d.NameOf(d.Tokens[index+1]).Text, true
}

func isParameter(d *syntax.Decl, name string) bool {
	return d.Keyword == syntax.Let && slices.ContainsFunc(d.List, func(p syntax.Name) bool { return p.Text == name })
}

// declaredAttributeAfter is attributeAfter, but not for a parameter or an unknown name.
func declaredAttributeAfter(s *analysis.Snapshot, d *syntax.Decl, index int) (string, bool) {
	name, found := attributeAfter(d, index)
	return name, found && !isParameter(d, name) && s.Vocabulary().Order.Level(name) != nil
}

// declsIn returns the root file's declarations that overlap a span.
func declsIn(s *analysis.Snapshot, span syntax.Span) []syntax.Placed {
	file := s.Root().Syntax
	return file.Decls[max(0, file.IndexAt(span.Start)) : file.IndexAt(span.End)+1]
}
