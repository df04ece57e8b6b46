package questions

import (
	"slices"
	"time"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// progress is how far the tasks of a snapshot have come. A nil outcome is still awaited, or not asked.
type progress struct {
	*Spec
	answers *Answers
	version int

	assumed      *outcome
	verdicts     []*outcome // by goal
	followUps    []*outcome
	together     []*static.Entry // the imported properties and the satisfiable ones, for the questions about all of them
	imported     int             // how many of those are
	consistency  *outcome
	interactions *outcome
	audits       []*outcome  // by log
	proved       []logs.Rule // the asserts that hold, and the imported ones
	inlines      []*outcome  // by inline trace

	pending []pendingTask
}

type pendingTask struct {
	key   TaskKey
	index int // of the goal, the log or the inline trace
	tried bool
	spent time.Duration // by the task before it
}

func (s *Spec) currentProgress(a *Answers) *progress {
	a.mu.RLock()
	defer a.mu.RUnlock()
	p := s.lastProgress.Load()
	if p == nil || p.answers != a || p.version != a.version {
		p = s.plan(a, func(TaskKey) {})
		s.lastProgress.Store(p)
	}
	return p
}

// plan decides which tasks follow from the outcomes so far, most urgent first, and tells wanted of each.
func (s *Spec) plan(a *Answers, wanted func(TaskKey)) *progress {
	p := &progress{Spec: s, answers: a, version: a.version, verdicts: make([]*outcome, len(s.goals)), followUps: make([]*outcome, len(s.goals))}
	ask := func(key TaskKey, index int) *outcome {
		wanted(key)
		o, tried := a.final(key)
		if o == nil {
			p.pending = append(p.pending, pendingTask{key: key, index: index, tried: tried})
		}
		return o
	}
	if s.Obstacle == "" && len(s.Assumptions) > 0 {
		p.assumed = ask(TaskKey{kind: assumptionsTask, context: s.context}, 0)
	}
	for i := range s.goals {
		if s.goals[i].Obstacle == "" {
			p.verdicts[i] = ask(s.goals[i].key, i)
		}
		if s.goals[i].mayHaveLemmas() && isHard(p.verdicts[i]) {
			spent := p.verdicts[i].elapsed
			p.verdicts[i] = ask(s.lemmaKey(i), i)
			if p.verdicts[i] == nil {
				p.pending[len(p.pending)-1].spent = spent
			}
		}
	}
	settled := s.Obstacle == "" && (len(s.Assumptions) == 0 || p.assumed != nil && !p.contradictory())
	complete := settled
	for i := range s.goals {
		goal, verdict := &s.goals[i], p.verdicts[i].found().solved.Verdict
		isProperty := goal.Kind == syntax.Property && goal.Obstacle == "" && settled
		if isProperty && verdict != solver.Unknown || goal.Kind == syntax.System && p.verdicts[i] != nil ||
			settled && hasUnsatCore(goal, p.verdicts[i]) {
			p.followUps[i] = ask(goal.followUpKey(p.verdicts[i]), i)
		}
		if settled && s.mayLackPremises(goal, p.verdicts[i]) {
			key := TaskKey{kind: premisesTask, context: s.context, subject: goal.key.subject, code: s.whole().formula.Digest}
			p.followUps[i] = ask(key, i)
		}
		complete = complete && (!isProperty || p.verdicts[i] != nil)
		if isProperty && verdict == solver.Sat {
			p.together = append(p.together, goal.entry)
		}
	}
	p.addImported()
	if complete && p.asksConsistency() {
		p.planConsistency(ask)
	}
	if settled {
		p.planProofs(ask)
	}
	for i := range s.logs {
		p.audits = append(p.audits, ask(s.logs[i].key, i))
	}
	return p
}

// addImported leaves out those that a property of the root file has as a conjunct, as that one speaks for them.
func (p *progress) addImported() {
	imported := p.importedProperties()
	if len(imported) == 0 {
		return
	}
	restated := map[logic.Digest]bool{}
	logic.Visit(logic.And(formulas(p.together)...), func(f *logic.Formula) bool {
		restated[f.Digest] = true
		return f.Op == logic.OpAnd
	})
	imported = slices.DeleteFunc(imported, func(e *static.Entry) bool { return !p.IsSound(e) || restated[e.Definition.Formula.Digest] })
	p.together, p.imported = append(imported, p.together...), len(imported)
}

func (s *Spec) importedProperties() []*static.Entry {
	if len(s.Sources()) == 1 {
		return nil
	}
	return slices.DeleteFunc(s.Properties(s.Root()), func(e *static.Entry) bool { return e.Source == s.Root() })
}

// asksConsistency is false if the verdict of one property says it all.
func (p *progress) asksConsistency() bool { return len(p.together) > 1 || p.imported > 0 }

func (p *progress) planConsistency(ask func(TaskKey, int) *outcome) {
	digests := make([]logic.Digest, len(p.together))
	for i, e := range p.together {
		digests[i] = e.Definition.Formula.Digest
	}
	key := TaskKey{kind: consistencyTask, context: p.context, subject: logic.DigestOf("properties", digests...)}
	p.consistency = ask(key, 0)
	if flawed, known := p.flawed(); known && p.consistency.found().consistency.Verdict == solver.Sat {
		key.kind, key.code = interactionsTask, logic.DigestOf(string(flawed))
		// A large specification has very many questions, so it gets more time, within reason.
		const propertiesToAShare, mostExtraShares = 200, 10
		key.shares = uint16(1 + min(len(p.together)/propertiesToAShare, mostExtraShares))
		p.interactions = ask(key, 0)
	}
}

// flawed marks the properties that get no finding about their interactions: those that are vacuous or always true on their own, or imported.
func (p *progress) flawed() (marks []byte, known bool) {
	marks = slices.Repeat([]byte{1}, p.imported)
	for i, goal := range p.goals {
		if len(marks) == len(p.together) || goal.entry != p.together[len(marks)] {
			continue
		}
		if p.followUps[i] == nil {
			return nil, false
		}
		marks = append(marks, 0)
		if found := p.followUps[i].found().vacuity; found.AlwaysTrue || len(found.Unfired) > 0 {
			marks[len(marks)-1] = 1
		}
	}
	return marks, true
}

func (p *progress) contradictory() bool { return len(p.assumed.found().contradicting) > 0 }

// found returns what a task has found so far: nothing, while it is awaited.
func (o *outcome) found() *result {
	if o == nil {
		return &nothing
	}
	return &o.result
}

var nothing result

// Pending returns the tasks that can be run now, most urgent first. Their outcomes may lead to more.
func (s *Spec) Pending(a *Answers) []Task {
	p := s.currentProgress(a)
	tasks := make([]Task, len(p.pending))
	for i, pending := range p.pending {
		tasks[i] = p.task(pending)
	}
	return tasks
}

func (p *progress) task(pending pendingTask) Task {
	return Task{Key: pending.key, spent: pending.spent, Slow: pending.tried || pending.key.kind == logTask, snapshot: p.Spec, Title: p.title(pending),
		run: func(asker *inquiry.Asker) result { return p.perform(asker, pending) }}
}

func (p *progress) title(task pendingTask) string {
	switch task.key.kind {
	case verdictTask, lemmaTask, followUpTask, premisesTask:
		return p.goalAt(task.index).Name
	case logTask:
		return p.logs[task.index].Name
	case inlineTask:
		return p.inline[task.index].Name.Text
	case assumptionsTask:
		return "the assumptions"
	default:
		return "the whole specification"
	}
}

// subject returns what a task puts to the solver, beside the assumptions.
func (p *progress) subject(task pendingTask) []*logic.Formula {
	switch task.key.kind {
	case verdictTask, lemmaTask, followUpTask:
		return p.goalAt(task.index).formulas()
	case premisesTask:
		return append(p.goalAt(task.index).formulas(), p.whole().formula)
	case consistencyTask, interactionsTask:
		return formulas(p.together)
	default:
		return nil
	}
}

func (p *progress) perform(asker *inquiry.Asker, task pendingTask) result {
	asker.About(p.subject(task)...)
	switch task.key.kind {
	case assumptionsTask:
		asker.Timeout *= questionsPerTask
		if !asker.Impossible(logic.True) {
			return result{}
		}
		members, _ := asker.MinimalConflict(logic.True, nil, asker.Assumptions)
		return result{contradicting: members}
	case verdictTask:
		return result{solved: p.goalAt(task.index).solve(asker)}
	case lemmaTask:
		return result{solved: p.solveWithLemmas(asker, task.index)}
	case consistencyTask:
		asker.Timeout *= questionsPerTask
		return result{consistency: asker.Consistency(formulas(p.together))}
	case interactionsTask:
		flawed, _ := p.flawed()
		skip := make([]bool, len(flawed))
		for i, mark := range flawed {
			skip[i] = mark == 1
		}
		return result{interactions: asker.Interactions(formulas(p.together), skip)}
	case logTask:
		return result{audited: p.audit(asker.Context, task.index)}
	case inlineTask:
		return result{uncovered: p.ForLogs().CheckInline(asker.Context, p.inline[task.index].Definition.Trace.Positions, p.proved)}
	case premisesTask:
		return result{followsFromAll: p.followsFromAll(asker, &p.goals[task.index], p.verdicts[task.index].found().solved.Witness)}
	case followUpTask:
		return p.followUp(asker, task)
	}
	panic("no such kind of task")
}

// followUp explains a verdict, or looks for what is amiss in spite of it.
func (p *progress) followUp(asker *inquiry.Asker, task pendingTask) result {
	switch e := p.goals[task.index].entry; {
	case e.Keyword == syntax.System:
		return result{deadRules: deadRules(asker, e)}
	case e.Keyword != syntax.Property:
		return result{unsatCore: p.findUnsatCore(asker, task.index, p.assertsOf(p.verdicts[task.index].found().solved.lemmas))}
	case p.verdicts[task.index].found().solved.Verdict == solver.Unsat:
		return result{diagnosis: p.diagnose(asker, e)}
	default:
		return result{vacuity: p.findVacuity(asker, e)}
	}
}
