package logs

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/syntax"
)

// selection is the rules that a log is checked against.
type selection struct {
	rules  []selected
	broken []string         // the claimed rules that have an error
	extra  []*logic.Formula // get no verdict, but their columns are read
}

type selected struct {
	Rule
	// required makes it an error if the log lacks a column for the rule, which is otherwise only left out.
	required bool
}

// choose takes a trace's claims and then the assumptions, or without a trace every assumption and property.
func (s *Specification) choose(r Request) selection {
	chosen := selection{extra: formulasOf(s.SensitiveAsserts())}
	taken := map[string]bool{}
	add := func(rule Rule, required bool) {
		switch {
		case taken[rule.Name]:
		case rule.Formula == nil:
			chosen.broken = append(chosen.broken, rule.Name)
		default:
			chosen.rules = append(chosen.rules, selected{rule, required})
		}
		taken[rule.Name] = true
	}
	if r.Trace == nil {
		for _, rule := range s.Rules {
			// A library may have properties about columns that this file's logs do not have.
			add(rule, !rule.Imported || rule.Decl.Keyword == syntax.Assume || isClaimed(rule, r.Claims))
		}
		return chosen
	}
	for _, claim := range r.Trace.Claims {
		for _, rule := range claim.Rules {
			add(rule, true)
		}
	}
	for _, rule := range s.Assumptions() {
		add(rule, false)
	}
	return chosen
}

func isClaimed(rule Rule, claims []Claim) bool {
	return slices.ContainsFunc(claims, func(claim Claim) bool { return slices.Contains(claim.Rules, rule) })
}

func (s selection) requiredFormulas() (formulas []*logic.Formula) {
	for _, rule := range s.rules {
		if rule.required {
			formulas = append(formulas, rule.Formula)
		}
	}
	return formulas
}

func (s selection) optionalFormulas() []*logic.Formula {
	formulas := slices.Clone(s.extra)
	for _, rule := range s.rules {
		if !rule.required {
			formulas = append(formulas, rule.Formula)
		}
	}
	return formulas
}

// options returns those that a log is read with for these rules.
func (s selection) options(r Request, settings []Setting) (mapping.Options, error) {
	options, err := optionsOf(settings)
	options.Optional = s.optionalFormulas()
	options.OneOfSeveral = r.MayBeSeveral && options.HasAlternatives()
	return options, err
}

// IsObstacle reports whether an error with some code keeps a rule from being checked. Two concern only the solver, or one trace.
func IsObstacle(code string) bool { return code != "non-tree-order" && code != "trace-mismatch" }
