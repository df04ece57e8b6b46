package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// These compare what the rules mean before and after a fix. A rule with an error has no verdict that could change.

// soundRules returns the declarations that have a verdict, or that a trace can claim.
func (s *Snapshot) soundRules() (rules []*Entry) {
	for i := range s.entries {
		e := &s.entries[i]
		if d := e.Definition; e.Body != nil && s.IsSound(e) && !d.isTerm && len(d.parameters) == 0 && d.Formula.IsClosed() {
			rules = append(rules, e)
		}
	}
	return rules
}

func formulasOf(rules []*Entry) *logic.Formula {
	formulas := make([]*logic.Formula, len(rules))
	for i, e := range rules {
		formulas[i] = e.Definition.Formula
	}
	return logic.And(formulas...)
}

// changesVerdicts is false only if every verdict is sure to stay.
func (c change) changesVerdicts() bool {
	rules := slices.DeleteFunc(c.before.soundRules(), func(e *Entry) bool {
		return e.Keyword == syntax.Let && c.after.DeclarationOf(e.Name.Text) == nil
	})
	if len(rules) == 0 {
		return false
	}
	all := formulasOf(rules)
	return c.changesTemplates() || c.changesEvents(all) || c.changesValues(all) || slices.ContainsFunc(rules, c.changesRule)
}

// changesEvents reports whether `_` means something else, or whether there is an event that no rule names on one side only.
func (c change) changesEvents(rules *logic.Formula) bool {
	before, after := c.before.vocabulary.Events, c.after.vocabulary.Events
	if slices.Equal(before, after) {
		return false
	}
	named := logic.EventsOf(rules)
	isOther := func(event string) bool { return !slices.Contains(named, event) }
	return slices.Contains(named, logic.Unnamed) || slices.ContainsFunc(before, isOther) != slices.ContainsFunc(after, isOther)
}

func (c change) changesValues(rules *logic.Formula) bool {
	before, after := c.before.vocabulary.Order, c.after.vocabulary.Order
	for name := range logic.NamesRead(before, rules) {
		if before.Type(name) != after.Type(name) {
			return true
		}
	}
	// A log whose clock runs backwards is refused.
	return c.before.hasLogs() && before.Clock != after.Clock
}

func (c change) changesRule(e *Entry) bool {
	now := c.after.DeclarationOf(e.Name.Text)
	if now == nil || now.Definition.Broken || now.Definition.Formula == nil {
		return true
	}
	return !logic.SameMeaning(c.before.vocabulary.Order, e.Definition.Formula, c.after.vocabulary.Order, now.Definition.Formula)
}

// checkUnder is a check with the attribute of its freeze.
type checkUnder struct{ frozen, checked string }

func (s *Snapshot) checks() (checks []checkUnder) {
	logic.VisitChecks(formulasOf(s.soundRules()), func(freeze, check *logic.Formula) {
		checks = append(checks, checkUnder{freeze.Name, check.Name})
	})
	return checks
}

// lossOfChecks weighs the checks that no longer compare their own attribute above those that now compare more or fewer beside it.
func (c change) lossOfChecks() (loss int) {
	const lost, altered = 1000, 1 // one lost check outweighs any likely number of altered ones
	before, after := c.before.vocabulary.Order, c.after.vocabulary.Order
	closure := func(order *logic.Order, attribute string) []string {
		return slices.Sorted(slices.Values(order.Closure(attribute)))
	}
	for _, check := range c.before.checks() {
		switch {
		case !before.Below(check.checked, check.frozen):
		case !after.Below(check.checked, check.frozen):
			loss += lost
		case !slices.Equal(closure(before, check.checked), closure(after, check.checked)):
			loss += altered
		}
	}
	return loss
}
