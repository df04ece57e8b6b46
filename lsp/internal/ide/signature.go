package ide

import (
	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/syntax"
)

// Signature is the let whose arguments are being written.
type Signature struct {
	Label      string
	Parameters []syntax.Span // in the label
	Active     int
	Doc        Prose
}

type call struct {
	analysis.Symbol
	argument int
}

// enclosingCall finds the innermost call of a let that is still open before a token.
func enclosingCall(s *analysis.Snapshot, d *syntax.Decl, index int) (call, bool) {
	depth, commas := 0, 0
	for i := index - 1; i > 0; i-- {
		switch kind := d.Tokens[i].Kind; {
		case kind == syntax.RightParen:
			depth++
		case kind == syntax.Comma && depth == 0:
			commas++
		case kind == syntax.LeftParen && depth > 0:
			depth--
		case kind == syntax.LeftParen && d.Tokens[i-1].Role == syntax.UsesFormula:
			sym, _ := s.Lookup(d.NameOf(d.Tokens[i-1]).Text)
			return call{sym, commas}, len(sym.Parameters) > 0
		}
	}
	return call{}, false
}

// SignatureAt describes the call around an offset.
func SignatureAt(s *analysis.Snapshot, offset int) (Signature, bool) {
	file := s.Root().Syntax
	i := file.IndexAt(offset)
	if i > 0 && (len(file.Decls[i].Tokens) == 0 || file.Decls[i].Offset+file.Decls[i].Start >= offset) {
		i--
	}
	if i < 0 {
		return Signature{}, false
	}
	d := file.Decls[i]
	c, found := enclosingCall(s, d.Decl, d.TokenIndex(offset-d.Offset))
	if !found {
		return Signature{}, false
	}
	result := Signature{Label: syntax.Quote(c.Name) + "(", Active: c.argument}
	for n, parameter := range c.Decl.List {
		if n > 0 {
			result.Label += ", "
		}
		start, kind := len(result.Label), ": formula"
		if c.Parameters[n] {
			kind = ": attribute"
		}
		result.Label += syntax.Quote(parameter.Text) + kind
		result.Parameters = append(result.Parameters, syntax.Span{Start: start, End: len(result.Label)})
	}
	result.Label += ")"
	result.Doc.add(theirs, c.Decl.Doc)
	return result, true
}
