package ide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/testresults"
)

// Outcomes says by rule how the file's traces fare, the most serious first. The empty name asks for all rules.
func Outcomes(s *analysis.Snapshot, answers *analysis.Answers, rule string) map[string][]ruleinfo.Outcome {
	byRule := map[string][]ruleinfo.Outcome{}
	for _, outcome := range append(ruleinfo.Of(s).LogOutcomes(answers), ruleinfo.Of(s).InlineOutcomes(rule)...) {
		byRule[outcome.Rule] = append(byRule[outcome.Rule], outcome)
	}
	for _, outcomes := range byRule {
		slices.SortStableFunc(outcomes, func(a, b ruleinfo.Outcome) int { return b.State().Seriousness() - a.State().Seriousness() })
	}
	return byRule
}

// OutcomeTitle is a few words on some outcomes, and the one that a click should show.
type OutcomeTitle struct {
	Title string
	ruleinfo.Outcome
}

// OutcomeTitles gives the first few outcomes a title each, and counts the rest in one.
func OutcomeTitles(outcomes []ruleinfo.Outcome) (titles []OutcomeTitle) {
	const mostTitles = 3 // lenses share one line
	for n, o := range outcomes {
		if rest := outcomes[n:]; n == mostTitles-1 && len(rest) > 1 {
			return append(titles, OutcomeTitle{o.Sign() + " " + summary(rest), o})
		}
		titles = append(titles, OutcomeTitle{o.Sign() + " " + shortened(o.Trace) + ": " + o.Words(), o})
	}
	return titles
}

func summary(outcomes []ruleinfo.Outcome) string {
	others := len(slices.DeleteFunc(slices.Clone(outcomes), func(o ruleinfo.Outcome) bool { return o.State() == testresults.Passed }))
	if others == 0 {
		return fmt.Sprint(len(outcomes), " more traces are as claimed")
	}
	return fmt.Sprintf("%d more traces, of which %d not passed", len(outcomes), others)
}

// outcomes lists how each trace fares with a rule.
func (h *hover) outcomes(rule string) {
	const mostListed = 8
	outcomes := Outcomes(h.Snapshot, h.answers, rule)[rule]
	var lines []string
	for n, o := range outcomes[:min(len(outcomes), mostListed)] {
		if o.IsPending && !h.isSolving {
			continue
		}
		line := "- " + o.Sign() + " " + render.Code(o.Trace) + ": " + o.Words() + "."
		if n == 0 && o.Story != "" {
			line += " " + prose.Harmless(o.Story)
		}
		lines = append(lines, line)
	}
	if len(outcomes) > mostListed {
		lines = append(lines, "- "+summary(outcomes[mostListed:])+".")
	}
	var silent []string
	for _, trace := range logs.Of(h.Snapshot).Traces {
		if !slices.ContainsFunc(outcomes, func(o ruleinfo.Outcome) bool { return o.Trace == trace.Name }) {
			silent = append(silent, trace.Name)
		}
	}
	if len(silent) > 0 && h.isProperty(rule) {
		lines = append(lines, "- Not checked, as nothing is claimed about it: "+render.List(silent)+".")
	}
	h.add(list, strings.Join(lines, "\n"))
}
