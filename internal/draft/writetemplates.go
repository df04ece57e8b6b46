package draft

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/draft/learn"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/prose"
)

// templateEvents returns the events of the templates, the commonest first.
func (d *draft) templateEvents() (events []string) {
	if d.log.Usage == nil {
		return nil
	}
	counts := map[string]int{}
	for i, t := range d.log.Usage.Templates {
		if _, isListed := counts[t.Event]; !isListed && t.Event != template.NoEvent {
			events = append(events, t.Event)
		}
		counts[t.Event] += d.log.Usage.Fits[i].Count
	}
	slices.SortStableFunc(events, func(a, b string) int { return counts[b] - counts[a] })
	return events
}

// hasUnnamedEvents reports whether the templates leave some line the event `_`.
func (d *draft) hasUnnamedEvents() bool {
	for i, t := range d.log.Usage.Templates {
		if t.Event == template.NoEvent && d.log.Usage.Fits[i].Count > 0 {
			return true
		}
	}
	return d.log.Usage.Unfit.Count > 0
}

// joiningAttribute returns the id that the most templates have.
func (d *draft) joiningAttribute() (best learn.Attribute, found bool) {
	for _, a := range d.learned.Attributes {
		isText := slices.Contains(d.attributes, attribute{a.Name, a.Name, logic.TextType})
		if isText && a.Distinct > 1 && len(a.Events) > max(1, len(best.Events)) {
			best, found = a, true
		}
	}
	return best, found
}

func describeFit(fit template.Fit) string {
	switch fit.Count {
	case 0:
		return "No line"
	case 1:
		return "1 line: " + mapping.Excerpt(fit.Sample.Text)
	}
	return prose.Count(fit.Count, "line") + ", such as: " + mapping.Excerpt(fit.Sample.Text)
}
