package questions

import (
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/syntax"
)

// Summary says whether the assumptions and properties can hold together. It is empty if there are
// none, or errors keep them from being solved.
func (s *Spec) Summary(a *Answers) string {
	p := s.currentProgress(a)
	var properties, leftOut, awaited, undecided int
	for i, goal := range s.goals {
		switch verdict := p.verdicts[i].found().solved.Verdict; {
		case goal.Kind != syntax.Property:
			continue
		case goal.Obstacle != "":
			leftOut++
			continue
		case p.verdicts[i] == nil:
			awaited++
		case verdict == solver.Unknown:
			undecided++
		case verdict == solver.Unsat && !p.contradictory():
			return fmt.Sprintf("✗ Inconsistent: no trace satisfies %s", goal.Name)
		}
		properties++
	}
	for _, e := range s.importedProperties() {
		if s.IsSound(e) {
			properties++
		} else {
			leftOut++
		}
	}
	together := p.consistency.found().consistency
	var dead []string
	for _, event := range p.interactions.found().interactions.Events {
		dead = append(dead, event.Name)
	}
	switch {
	case s.Obstacle != "" || properties+len(s.Assumptions) == 0:
		return ""
	case p.contradictory():
		return "✗ Inconsistent: the assumptions contradict each other"
	case together.Verdict == solver.Unsat:
		return "✗ Inconsistent: some properties conflict"
	case awaited > 0 || len(s.Assumptions) > 0 && p.assumed == nil || p.asksConsistency() && p.consistency == nil:
		return "Checking consistency…"
	case undecided > 0 || p.asksConsistency() && together.Verdict == solver.Unknown || properties == 0 && p.assumed.err != nil:
		return "? Consistency is undecided"
	case len(dead) > 0:
		return "⚠ Consistent, but " + strings.ReplaceAll(render.List(dead), "`", "") + " can never happen"
	case leftOut > 0:
		return "✓ Consistent, leaving out the properties with errors"
	}
	return "✓ Consistent: one trace can satisfy the whole specification"
}
