package ide

import (
	"unicode"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

// Category is what sort of thing a word is, for colours and icons.
type Category uint8

// The categories.
const (
	NoCategory Category = iota
	KeywordCategory
	OperatorCategory
	CommentCategory
	StringCategory
	NumberCategory
	EventCategory
	FlagCategory
	AttributeCategory
	FormulaCategory
	ParameterCategory
	BlockCategory // a trace or a system
	StateCategory
	SnippetCategory
)

// CategoryOf returns the category of what a keyword declares.
func CategoryOf(keyword syntax.Kind) Category {
	switch keyword {
	case syntax.Events:
		return EventCategory
	case syntax.Flags:
		return FlagCategory
	case syntax.Attribute:
		return AttributeCategory
	case syntax.Trace, syntax.System:
		return BlockCategory
	}
	return FormulaCategory
}

var categoryOfRole = map[syntax.Role]Category{
	syntax.ContextualKeyword: KeywordCategory, syntax.LogOption: KeywordCategory, syntax.DataValue: StringCategory,
	syntax.SystemState: StateCategory, syntax.RuleName: FormulaCategory,
}

// Coloured is a token or a comment.
type Coloured struct {
	syntax.Span
	Category Category
	Declares bool
}

// Colours classifies the declarations that overlap a span, in source order.
func Colours(s *analysis.Snapshot, span syntax.Span) (colours []Coloured) {
	for _, d := range declsIn(s, span) {
		comments := d.Comments
		commentsBefore := func(offset int) {
			for ; len(comments) > 0 && comments[0].Start < offset; comments = comments[1:] {
				colours = append(colours, Coloured{comments[0].Shift(d.Offset), CommentCategory, false})
			}
		}
		r := readingOf(s, s.Root(), d.Decl)
		for i, token := range d.Tokens {
			commentsBefore(token.Start)
			if t, isTemplate := ruleinfo.TemplateAt(d.Decl, i); isTemplate {
				colours = append(colours, coloursOf(t, d.Offset)...)
			} else if category := r.categorise(i); category != NoCategory {
				colours = append(colours, Coloured{token.Shift(d.Offset), category, declares(token)})
			}
		}
		commentsBefore(len(d.Text))
	}
	return colours
}

func declares(token syntax.Token) bool {
	return token.Role == syntax.DeclaresName || token.Role == syntax.DeclaresParameter || givesName(token)
}

func (r *reading) categorise(index int) Category {
	token := r.Tokens[index]
	switch kind := token.Kind; {
	case kind == syntax.String:
		return StringCategory
	case kind == syntax.Integer || kind == syntax.Number:
		return NumberCategory
	case kind == syntax.Unnamed:
		return EventCategory
	case kind.IsOperator() && !unicode.IsLetter(rune(kind.String()[0])):
		return OperatorCategory
	case kind.IsOperator() || kind.IsDeclaration() || r.builtInAt(index) != nil || r.isAll(index):
		return KeywordCategory
	case token.Role == syntax.DeclaresName:
		return CategoryOf(r.Keyword)
	}
	switch r.scopeAt(index) {
	case parameterScope, eventScope:
		return ParameterCategory
	case globalScope:
		if sym, found := r.lookup(r.nameAt(index)); found {
			return CategoryOf(sym.Decl.Keyword)
		}
	case noScope, stateScope, ruleScope:
	}
	return categoryOfRole[token.Role]
}
