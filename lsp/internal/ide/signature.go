package ide

import (
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// What only built-in functions take.
const (
	aField = "a field" // an attribute of this event or of a named one
	aSet   = "a set"
)

// Signature is the let or the built-in function whose arguments are being written.
type Signature struct {
	Label      string
	Parameters []syntax.Span // in the label
	Active     int
	Doc        Prose
}

type call struct {
	name       string
	parameters []string // as they are written
	kinds      []string
	doc        Prose
	argument   int
}

// wanted says what the argument under way stands for.
func (c call) wanted() string {
	if c.argument >= len(c.kinds) {
		return anything
	}
	return c.kinds[c.argument]
}

// enclosingCall finds the innermost call of a let or a built-in function that is still open before a token.
func (r *reading) enclosingCall(index int) (call, bool) {
	depth, commas := 0, 0
	for i := index - 1; i > 0; i-- {
		kind := r.Tokens[i].Kind
		opens := kind == syntax.LeftParen || kind == syntax.LeftBracket
		switch {
		case kind == syntax.RightParen || kind == syntax.RightBracket:
			depth++
		case kind == syntax.Comma && depth == 0:
			commas++
		case opens && depth > 0:
			depth--
		case opens:
			if c := r.callAt(i); len(c.parameters) > 0 {
				c.argument = commas
				return c, true
			}
			commas = 0
		}
	}
	return call{}, false
}

func (r *reading) callAt(bracket int) (c call) {
	callee := calleeAt(r.Decl, bracket)
	if callee == 0 || r.kindAt(bracket) != syntax.LeftParen {
		return c
	}
	c.name = r.nameAt(callee)
	if operator := r.builtInAt(callee); operator != nil {
		c.doc.add(ours, operator.Meaning)
		switch operator.Op {
		case logic.OpCount:
			c.parameters, c.kinds = []string{"a"}, []string{aFormula}
		case logic.OpSum, logic.OpDistinct:
			c.parameters, c.kinds = []string{"x", "a"}, []string{anAttribute, aFormula}
		case logic.OpHas:
			c.parameters, c.kinds = []string{"x"}, []string{aField}
		case logic.OpSize:
			c.parameters, c.kinds = []string{"s"}, []string{aSet}
		default: // a temporal operator, which only looks like a call
		}
		return c
	}
	sym, _ := r.lookup(c.name)
	if len(sym.Parameters) == 0 {
		return c
	}
	for _, parameter := range sym.Decl.List {
		c.parameters = append(c.parameters, syntax.Quote(parameter.Text))
	}
	c.kinds = sym.ParameterKinds
	c.doc.add(theirs, sym.Decl.Doc)
	return c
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
	c, found := readingOf(s, s.Root(), d.Decl).enclosingCall(d.TokenIndex(offset - d.Offset))
	if !found {
		return Signature{}, false
	}
	result := Signature{Label: syntax.Quote(c.name) + "(", Active: c.argument, Doc: c.doc}
	for n, parameter := range c.parameters {
		if n > 0 {
			result.Label += ", "
		}
		start := len(result.Label)
		result.Label += parameter
		if _, noun, used := strings.Cut(c.kinds[n], " "); used {
			result.Label += ": " + noun
		}
		result.Parameters = append(result.Parameters, syntax.Span{Start: start, End: len(result.Label)})
	}
	result.Label += ")"
	return result, true
}
