package suggest

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// judge asks the solver how new rules go with each other, and with the file.
type judge struct {
	ctx        context.Context
	spec       *logs.Specification
	properties []*logic.Formula
	events     []string // that the file's rules name
	cache      inquiry.Cache
	alone      *inquiry.Asker // for the questions about the file's rules
	err        error          // a fault in the solver
}

func newJudge(ctx context.Context, spec *logs.Specification) *judge {
	j := &judge{ctx: ctx, spec: spec}
	for _, r := range spec.Rules {
		if r.Formula != nil && r.Decl.Keyword == syntax.Property {
			j.properties = append(j.properties, r.Formula)
		}
	}
	j.alone = j.newAsker()
	j.events = logic.EventsOf(slices.Concat(j.properties, j.alone.Assumptions)...)
	return j
}

// newAsker lets the values be missing that the file's rules or some others test for.
func (j *judge) newAsker(others ...*logic.Formula) *inquiry.Asker {
	asker := &inquiry.Asker{Context: j.ctx, Cache: &j.cache, Vocabulary: j.spec.Vocabulary}
	for _, r := range j.spec.Assumptions() {
		asker.Assumptions = append(asker.Assumptions, r.Formula)
	}
	asker.About(slices.Concat(j.properties, others)...)
	return asker
}

func (j *judge) ask(asker *inquiry.Asker, focus *logic.Formula, others []*logic.Formula) solver.Verdict {
	verdict := asker.Attempt(focus, slices.Concat(j.properties, others))
	if bug.Is(asker.Err) {
		j.err = asker.Err
	}
	return verdict
}

func (j *judge) isContradictory() bool { return j.ask(j.alone, logic.True, nil) == solver.Unsat }

func (j *judge) forbids(event string) bool {
	return len(j.events) > 0 && j.ask(j.alone, logic.Eventually(logic.Event(event)), nil) == solver.Unsat
}

// followsFromTheFile is a first look, which passes over a rule about events that the file's rules do not name.
func (j *judge) followsFromTheFile(f *logic.Formula) bool {
	isNamed := func(event string) bool { return slices.Contains(j.events, event) }
	if !slices.ContainsFunc(logic.EventsOf(f), isNamed) {
		return false
	}
	asker := j.alone
	if len(asker.Vocabulary.ForGoal(f).Optional) > len(asker.Vocabulary.Optional) {
		asker = j.newAsker(f)
	}
	return j.ask(asker, logic.Not(f), nil) == solver.Unsat
}

func (j *judge) breaksAnExample(f *logic.Formula) bool {
	return slices.ContainsFunc(j.spec.Examples, func(example logic.Trace) bool {
		story, err := audit.Explain(j.ctx, j.spec.Vocabulary.Order, example, f)
		return story != nil || err != nil
	})
}

// unfit returns the rules that must go, and of each whether it follows from the rest. One that is not shown to be
// independent goes too, and so does one that would make something impossible.
func (j *judge) unfit(chosen []*rule) map[*rule]bool {
	unfit := map[*rule]bool{}
	formulas := make([]*logic.Formula, len(chosen))
	for i, r := range chosen {
		formulas[i] = r.formula
	}
	asker := j.newAsker(slices.Concat(formulas, j.spec.Scenarios)...)
	for _, wanted := range j.possibilities(formulas) {
		for _, i := range j.obstacles(asker, wanted, formulas) {
			unfit[chosen[i]], formulas[i] = false, logic.True
		}
	}
	for i, r := range slices.Backward(chosen) {
		if formulas[i] == logic.True {
			continue
		}
		formulas[i] = logic.True
		if verdict := j.ask(asker, logic.Not(r.formula), formulas); verdict == solver.Sat {
			formulas[i] = r.formula
		} else {
			unfit[r] = verdict == solver.Unsat
		}
	}
	return unfit
}

// possibilities returns what must stay possible: some trace, each scenario, and the firing of each trigger. Two rules that
// have only an exception each, at an end of the log, may allow no finite trace in which they fire.
func (j *judge) possibilities(formulas []*logic.Formula) []*logic.Formula {
	wanted := append([]*logic.Formula{logic.True}, j.spec.Scenarios...)
	for _, f := range formulas {
		for _, trigger := range logic.Triggers(f) {
			wanted = append(wanted, trigger.Fires())
		}
	}
	return wanted
}

// obstacles returns the rules that forbid what the file allows, keeping the earlier ones.
func (j *judge) obstacles(asker *inquiry.Asker, wanted *logic.Formula, formulas []*logic.Formula) (obstacles []int) {
	if j.ask(asker, wanted, formulas) != solver.Unsat || j.ask(asker, wanted, nil) == solver.Unsat {
		return nil
	}
	var kept []*logic.Formula
	for i, f := range formulas {
		if j.ask(asker, wanted, append(slices.Clip(kept), f)) == solver.Sat {
			kept = append(kept, f)
		} else {
			obstacles = append(obstacles, i)
		}
	}
	return obstacles
}
