package static

import (
	"strings"

	"github.com/fltl-lang/fltl/syntax"
)

// A broken declaration gets one error. What it was probably meant to say decides what else must keep quiet.

// collectAssumptions also decides whether an error stops all goals.
func (s *Snapshot) collectAssumptions() {
	for i := range s.entries {
		e := &s.entries[i]
		switch {
		case e.Fault != nil && mayHideAssumptions(e.Decl):
			s.Obstacle = "an error may hide assumptions"
		case e.Fault != nil && meantKeyword(e.Decl) == syntax.Events:
			s.MoreEvents = true
		case meantKeyword(e.Decl) != syntax.Assume:
		case e.Definition.Broken:
			s.Obstacle = "an assumption has an error"
		default:
			s.Assumptions = append(s.Assumptions, e)
		}
	}
}

// mended returns a declaration with its misspelt keyword put right, or else the declaration itself.
func mended(d *syntax.Decl) *syntax.Decl {
	if d.Keyword != syntax.Invalid || d.Fault == nil || d.Fault.Replacement == "" {
		return d
	}
	return syntax.Scan(syntax.Apply(d.Text, []syntax.Edit{{Span: d.Fault.Span, Text: d.Fault.Replacement}}))
}

func meantKeyword(d *syntax.Decl) syntax.Kind { return mended(d).Keyword }

// mayHideAssumptions reports whether a broken declaration could be, or could have swallowed, an
// assumption or an import. A verdict without them may be wrong.
func mayHideAssumptions(d *syntax.Decl) bool {
	const wordNameAndColon = 3
	meant := meantKeyword(d)
	if meant == syntax.Import || meant == syntax.Invalid && len(d.Tokens) >= wordNameAndColon && d.Tokens[2].Kind == syntax.Colon {
		return true
	}
	for i, token := range d.Tokens {
		isOpenComment := token.Kind == syntax.Invalid && strings.HasPrefix(d.Slice(token.Span), "/*")
		if isOpenComment || i > 0 && (token.Kind == syntax.Assume || token.Kind == syntax.Import) {
			return true
		}
	}
	return false
}
