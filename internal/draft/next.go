package draft

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/draft/learn"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// Addition is one more event for a specification that has templates.
type Addition struct {
	Event      string
	Templates  []string
	Attributes []logic.Attribute // that are new
	Sample     string
}

// NextTemplate describes the commonest of the messages that no template fits. It returns nil if there are none with words.
// IsDeclared tells the names that the specification has.
func NextTemplate(log *eventlog.Log, isDeclared func(name string) bool) *Addition {
	var sample learn.Sample
	for _, message := range log.Usage.Unfit.Messages {
		sample.Add(message)
	}
	isTaken := func(name string) bool {
		usesIt := func(t *template.Template) bool { return t.Event == name }
		return isDeclared(name) || columns.IsAmong(name, log.Usage.Columns) || slices.ContainsFunc(log.Usage.Templates, usesIt)
	}
	result := sample.LearnNext(learn.Context{IsTaken: isTaken, Existing: func(h learn.Hole) string { return attributeFor(log, h) }})
	if result.Templates == nil {
		return nil
	}
	first, _ := template.Parse(result.Templates[0])
	next := &Addition{Event: first.Event, Templates: result.Templates, Sample: result.Sample}
	for _, a := range result.Attributes {
		next.Attributes = append(next.Attributes, logic.Attribute{Name: a.Name, Type: typeOfHoles(a)})
	}
	return next
}

// attributeFor returns the one that has most of a hole's values, or else that of its name. It is no column of the log, unless holes fill that too.
func attributeFor(log *eventlog.Log, h learn.Hole) (best string) {
	isWanted := map[string]bool{}
	for _, text := range h.Values {
		isWanted[text] = true
	}
	var numbers []int32
	for number := range int32(log.Distinct) {
		if h.IsTelling && isWanted[log.TextOf(number)] {
			numbers = append(numbers, number)
		}
	}
	most := (len(h.Values) - 1) / 2
	for _, a := range log.Order.Attributes {
		canHold := a.Type == logic.TextType || a.Type == logic.NumberType && h.IsNumeric
		fillsIt := func(t *template.Template) bool {
			return slices.ContainsFunc(t.Holes, func(other template.Hole) bool { return other.Name == a.Name })
		}
		if !canHold || columns.IsAmong(a.Name, log.Usage.Columns) && !slices.ContainsFunc(log.Usage.Templates, fillsIt) {
			continue
		}
		if shared := countAmong(log.Values[a.Name], numbers); shared > most {
			best, most = a.Name, shared
		}
		if best == "" && a.Name == h.Name {
			best = a.Name
		}
	}
	return best
}

// countAmong says how many of some sorted numbers a column has.
func countAmong(column, numbers []int32) int {
	found := map[int32]bool{}
	for _, number := range column {
		if _, isWanted := slices.BinarySearch(numbers, number); isWanted && number != tabular.Missing {
			found[number] = true
		}
	}
	return len(found)
}
