package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/prose"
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

func (w *writer) suggestions(rules []*rule) []Suggestion {
	suggestions, taken := make([]Suggestion, len(rules)), map[string]bool{}
	for i, r := range rules {
		name := w.free(taken, namesFor(r)...)
		taken[name] = true
		suggestions[i] = Suggestion{name, r.formula, sentence.OfRule(w.spec.Vocabulary.Order, r.formula), *r.evidence}
	}
	return suggestions
}

func declaration(name string, f *logic.Formula) string {
	return render.Formatted("property " + syntax.Quote(name) + ": " + render.Formula(f, nil) + "\n")
}

// Text writes the suggestion as a declaration with its doc comment.
func (s Suggestion) Text() string {
	var text strings.Builder
	for line := range strings.Lines(s.Sentence + "\n" + s.Summary() + s.whereBroken()) {
		text.WriteString(comment(strings.TrimSuffix(line, "\n")))
	}
	return text.String() + declaration(s.Name, s.Formula)
}

// comment wraps a line of users' words, which must not end the comment.
func comment(line string) string {
	const width = 96 // as the formatter has, with the slashes
	var text strings.Builder
	length := 0
	for _, word := range strings.Split(prose.Harmless(line), " ") {
		if length > 0 && length+utf8.RuneCountInString(word) > width {
			text.WriteString("\n///")
			length = 0
		}
		text.WriteString(" " + word)
		length += 1 + utf8.RuneCountInString(word)
	}
	return "///" + text.String() + "\n"
}

// Summary says how often the rule fired, and how often it is broken.
func (e Evidence) Summary() string {
	summary := "Fired " + prose.Count(e.Fired, "time")
	if !e.HasTrigger {
		summary = "Checked on " + prose.Count(e.Fired, "case")
	}
	if e.CutShort > 0 {
		summary += fmt.Sprintf(" (%d still open at the end of the log)", e.CutShort)
	}
	if len(e.Exceptions) == 0 {
		return summary + ", with no exception."
	}
	return summary + ", with " + prose.Count(len(e.Exceptions), "exception") + "."
}

func (e Evidence) whereBroken() string {
	const mostNamed = 5
	var places []string
	for i, place := range e.Exceptions[:min(len(e.Exceptions), mostNamed)] {
		written := fmt.Sprint(place.Line)
		if i == 0 || place.File != e.Exceptions[i-1].File {
			written = place.File + ":" + written
		}
		places = append(places, written)
	}
	if more := len(e.Exceptions) - mostNamed; more > 0 {
		places = append(places, fmt.Sprint(more, " more"))
	}
	if len(places) == 0 {
		return ""
	}
	return " See " + prose.Join(places) + "."
}

// Summary says what was found, and what a check of the same log will then report.
func (r *Result) Summary() string {
	if len(r.Suggestions) == 0 {
		return r.whyNone
	}
	summary := "Found " + prose.Count(len(r.Suggestions), "rule")
	if len(r.IDs) > 0 {
		summary += ", with " + render.List(r.IDs) + " taken for ids"
	}
	broken := 0
	for _, s := range r.Suggestions {
		if len(s.Exceptions) > 0 || s.CutShort > 0 {
			broken++
		}
	}
	if broken == 0 {
		return summary + "."
	}
	return summary + ". A check of this log will report the exceptions or open obligations of " + prose.Count(broken, "rule") + "."
}
