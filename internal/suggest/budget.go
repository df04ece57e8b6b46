package suggest

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/suggest/mine"
)

// culprit is a case or an id that breaks a rule.
type culprit struct {
	log  int
	unit mine.Unit
}

// blame notes who breaks a rule, each once.
func (r *rule) blame(culprits []culprit) {
	seen := map[culprit]bool{}
	r.culprits = slices.DeleteFunc(culprits, func(c culprit) bool {
		isRepeat := seen[c]
		seen[c] = true
		return isRepeat
	})
}

func culpritsOf(rules []*rule) map[culprit]bool {
	all := map[culprit]bool{}
	for _, r := range rules {
		for _, culprit := range r.culprits {
			all[culprit] = true
		}
	}
	return all
}

// share takes the other logs to have as many cases or ids for their length as the first.
func (s *search) share(c culprit) float64 {
	events := 0
	for _, source := range s.sources {
		events += source.Len()
	}
	return c.unit.Share() * float64(s.sources[0].Len()) / float64(events)
}

// spent returns the share of the cases or ids that break some rules. It adds them in a fixed order, so that it always rounds alike.
func (s *search) spent(rules []*rule) (spent float64) {
	uncounted := culpritsOf(rules)
	for _, r := range rules {
		for _, culprit := range r.culprits {
			if uncounted[culprit] {
				spent += s.share(culprit)
			}
			delete(uncounted, culprit)
		}
	}
	return spent
}

func (s *search) isWithinBudget(spent float64) bool {
	const roundingError = 1e-9
	return spent <= s.options.Exceptions*(1+roundingError)
}
