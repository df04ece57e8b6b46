package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/sentence"
	"github.com/fltl-lang/fltl/syntax"
)

const (
	longestRule = 300 // characters of a declaration, without its comment
	longestName = 80
)

// writer gives rules names that are free in the file.
type writer struct {
	spec          *logs.Specification
	event, member string // the names that a formula may give
}

func newWriter(spec *logs.Specification) *writer {
	w := &writer{spec: spec}
	w.event, w.member = w.free(nil, "e"), w.free(nil, "x")
	return w
}

// free returns the first of some names that is not taken, or else the last with a number.
func (w *writer) free(taken map[string]bool, names ...string) string {
	last := names[len(names)-1]
	for number := 2; ; number++ {
		for _, name := range names {
			if !taken[name] && w.spec.Declared(name) == nil {
				return name
			}
		}
		names = []string{fmt.Sprintf("%s_%d", last, number)}
	}
}

// namesFor returns a rule's name, and one for when that is taken.
func namesFor(r *rule) []string {
	words, key := r.Name()
	short := render.Identifier(words)
	for utf8.RuneCountInString(short) > longestName && strings.Contains(short, "_") {
		short = short[:strings.LastIndex(short, "_")]
	}
	if key == "" {
		return []string{short}
	}
	return []string{short, short + "_by_" + render.Identifier(key)}
}

// canWrite wants a rule to be short, under its longest name. A `let` of the file must not take over one of its operators.
func (w *writer) canWrite(r *rule) bool {
	names := namesFor(r)
	isTakenOver := func(part *logic.Formula) bool {
		if !part.Op.Row().Contextual {
			return false
		}
		decl := w.spec.Declared(part.Op.Spelling())
		return decl != nil && decl.Keyword == syntax.Let && len(decl.List) > 0
	}
	return utf8.RuneCountInString(declaration(names[len(names)-1]+"_99", r.formula)) <= longestRule && !logic.Contains(r.formula, isTakenOver)
}

func (w *writer) suggestions(rules []*rule, source string) []Suggestion {
	suggestions, taken := make([]Suggestion, len(rules)), map[string]bool{}
	for i, r := range rules {
		name := w.free(taken, namesFor(r)...)
		taken[name] = true
		suggestions[i] = Suggestion{name, r.formula, sentence.OfRule(w.spec.Vocabulary.Order, r.formula), *r.evidence, source}
	}
	return suggestions
}

func declaration(name string, f *logic.Formula) string {
	return render.Formatted("property " + syntax.Quote(name) + ": " + render.Formula(f, nil) + "\n")
}
