package logs

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
)

// Selection is what a live log is checked against, and how it is read.
type Selection struct {
	Rules []Rule
	// IsOptional, like Rules, says that a rule is left out if the log lacks a column for it.
	IsOptional []bool
	Required   []*logic.Formula
	Options    mapping.Options
}

// Select chooses the rules and the options as [Specification.Check] does.
func (s *Specification) Select(r Request) (Selection, error) {
	chosen := s.choose(r)
	options, err := chosen.options(r, r.Settings)
	selection := Selection{Required: chosen.requiredFormulas(), Options: options}
	for _, rule := range chosen.rules {
		selection.Rules, selection.IsOptional = append(selection.Rules, rule.Rule), append(selection.IsOptional, !rule.required)
	}
	return selection, err
}

// Formulas returns those of the rules.
func (s Selection) Formulas() []*logic.Formula { return formulasOf(s.Rules) }
