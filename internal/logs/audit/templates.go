package audit

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/render"
)

// missedByTemplates looks for a line that was likely meant to be an event that never occurs.
func (d *doubter) missedByTemplates(event string) []Doubt {
	usage := d.log.Usage
	for i := 0; usage != nil && i < len(usage.Fits); i++ {
		fit := usage.Fits[i]
		sample := fit.Sample
		if sample.Line == 0 {
			sample = fit.NearMiss
		}
		switch {
		case usage.Templates[i].Event != d.log.Spelling(event) || sample.Line == 0:
		case fit.Sample.Line > 0:
			return []Doubt{{"absent-event", fmt.Sprintf("%s never occurs, as the earlier template for %s takes the lines that its own fits, such as %s. "+
				"Put the template that spells out more first.", render.Code(event), render.Code(usage.Templates[fit.TakenBy].Event),
				fault.Place(sample.File, sample.Line)), sample.Line, sample.File}}
		default:
			return []Doubt{{"absent-event", fmt.Sprintf("%s never occurs, but %s begins like its template and fits none: %q. "+
				"A template must fit the whole message; end it with * to allow more.", render.Code(event),
				fault.Place(sample.File, sample.Line), mapping.Excerpt(sample.Text)), sample.Line, sample.File}}
		}
	}
	return nil
}

// strayPhrases looks for lines that a template has taken for an event of a rule, though they say more than its others.
func (d *doubter) strayPhrases(rule *logic.Formula) (doubts []Doubt) {
	usage := d.log.Usage
	if usage == nil {
		return nil
	}
	events := logic.EventsOf(rule)
	for i, fit := range usage.Fits {
		t, hole := usage.Templates[i], fit.StrayPhrases()
		isNamed := func(event string) bool { return d.log.Spelling(event) == t.Event }
		if hole < 0 || !slices.ContainsFunc(events, isNamed) {
			continue
		}
		first := fit.Phrases[hole].First
		doubts = append(doubts, Doubt{fault.OddValue, fmt.Sprintf("At %s, the template for %s takes %q for {%s}, which is one word in nearly all its lines. "+
			"Put a template for such lines before it.", fault.Place(first.File, first.Line), render.Code(t.Event), mapping.Excerpt(first.Text),
			t.Holes[hole].Name), first.Line, first.File})
	}
	return doubts
}
