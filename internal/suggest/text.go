package suggest

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/suggest/mine"
)

// Listed is a suggestion as the command and the server give it in JSON.
type Listed struct {
	Name       string  `json:"name"`
	Formula    string  `json:"formula"`
	Sentence   string  `json:"sentence"`
	Fired      int     `json:"fired"`
	Exceptions []Place `json:"exceptions"`
	Open       int     `json:"open"`
	Summary    string  `json:"summary"`
	Text       string  `json:"text"`
}

// List returns the suggestions for JSON, in which no list is null.
func (r *Result) List() []Listed {
	list := make([]Listed, len(r.Suggestions))
	for i, s := range r.Suggestions {
		exceptions := append([]Place{}, s.Exceptions...)
		list[i] = Listed{s.Name, render.Formula(s.Formula, nil), s.Sentence, s.Fired, exceptions, s.CutShort, s.summary(""), s.Text()}
	}
	return list
}

// Text writes the suggestion as a declaration with its doc comment.
func (s Suggestion) Text() string {
	return Comment("///", s.Sentence+"\n"+s.summary(" in "+s.source)+s.whereBroken()) + declaration(s.Name, s.Formula)
}

// Comment wraps lines behind slashes. They may have users' words, which must not end the comment.
func Comment(slashes, lines string) string {
	const width = 100 // as the formatter has
	var text strings.Builder
	for line := range strings.SplitSeq(lines, "\n") {
		text.WriteString(slashes)
		length := len(slashes)
		for word := range strings.SplitSeq(prose.Harmless(line), " ") {
			if length > len(slashes) && length+1+utf8.RuneCountInString(word) > width {
				text.WriteString("\n" + slashes)
				length = len(slashes)
			}
			text.WriteString(" " + word)
			length += 1 + utf8.RuneCountInString(word)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// summary says how often the rule fired, and how often it is broken.
func (e Evidence) summary(where string) string {
	summary := "Fired " + prose.Count(e.Fired, "time")
	if !e.HasTrigger {
		summary = "Checked on " + prose.Count(e.Fired, "case")
	}
	summary += where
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
	sentences := []string{cmp.Or(r.whyNone, "Found "+prose.Count(len(r.Suggestions), "rule")+".")}
	if len(r.IDs) > 0 && len(r.Suggestions) > 0 {
		sentences = append(sentences, "The events are tied together by "+render.List(r.IDs)+".")
	}
	if r.unread != nil {
		sentences = append(sentences, "No rule is about "+render.List(r.unread)+", which the log lacks or has unreadable values of.")
	}
	if r.lacksIDs {
		sentences = append(sentences, fmt.Sprintf("No attribute is an id with %d values or more. "+
			"If the events belong to cases, name their column with the option `case`.", mine.Support))
	}
	broken := 0
	for _, s := range r.Suggestions {
		if len(s.Exceptions) > 0 || s.CutShort > 0 {
			broken++
		}
	}
	if broken > 0 {
		sentences = append(sentences, "A check of this log will report violations of "+prose.Count(broken, "rule")+", as the comments say.")
	}
	return strings.Join(sentences, " ")
}
