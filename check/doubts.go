package check

import (
	"context"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
)

// Doubt is a reason why a rule may hold for the wrong reason.
type Doubt struct {
	Property string
	Kind     string // as in `fltl eval --json`, such as "missing-value" or "never-fired"
	Message  string
}

// Doubts returns those that the events so far give rise to. A key that is misspelt, for one, is a missing value, which equals no other.
func (m *Monitor) Doubts() (doubts []Doubt) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for rule, found := range m.sample.Doubts(context.Background(), m.rules.formulas, nil, positionOf) {
		if m.live.NeverFired(rule) {
			found = append(found, audit.NeverFired(logic.Triggers(m.rules.formulas[rule])[0]))
		}
		for _, doubt := range found {
			doubts = append(doubts, Doubt{m.rules.names[rule], doubt.Kind, doubt.Message})
		}
	}
	return doubts
}
