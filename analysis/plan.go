package analysis

import (
	"fmt"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// progress is how far the tasks of a snapshot have come. A nil outcome is still awaited, or not asked.
type progress struct {
	*Snapshot
	answers *Answers
	version int

	assumed     *outcome
	verdicts    []*outcome // by goal
	followUps   []*outcome
	satisfiable []*entry // the properties that the questions about the whole specification take
	consistency *outcome
	survey      *outcome
	audits      []*outcome // by log

	pending []pendingTask
}

type pendingTask struct {
	key   TaskKey
	index int // of the goal or log
	tried bool
}

func (s *Snapshot) consult(a *Answers) *progress {
	a.mu.RLock()
	defer a.mu.RUnlock()
	p := s.consulted.Load()
	if p == nil || p.answers != a || p.version != a.version {
		p = s.plan(a, func(TaskKey) {})
		s.consulted.Store(p)
	}
	return p
}

// plan decides which tasks follow from the outcomes so far, most urgent first, and tells wanted of each.
func (s *Snapshot) plan(a *Answers, wanted func(TaskKey)) *progress {
	p := &progress{Snapshot: s, answers: a, version: a.version, verdicts: make([]*outcome, len(s.goals)), followUps: make([]*outcome, len(s.goals))}
	ask := func(key TaskKey, index int) *outcome {
		wanted(key)
		o, tried := a.final(key)
		if o == nil {
			p.pending = append(p.pending, pendingTask{key, index, tried})
		}
		return o
	}
	if s.obstacle == "" && len(s.assumptions) > 0 {
		p.assumed = ask(TaskKey{kind: assumptionsTask, context: s.context}, 0)
	}
	for i := range s.goals {
		if s.goals[i].Obstacle == "" {
			p.verdicts[i] = ask(s.goals[i].key, i)
		}
	}
	settled := s.obstacle == "" && (len(s.assumptions) == 0 || p.assumed != nil && !p.contradictory())
	complete := settled
	for i := range s.goals {
		goal, verdict := &s.goals[i], valueOf[solved](p.verdicts[i]).Verdict
		isProperty := goal.Kind == syntax.Property && goal.Obstacle == "" && settled
		if isProperty && verdict != solver.Unknown || goal.Kind == syntax.System && p.verdicts[i] != nil {
			p.followUps[i] = ask(TaskKey{followUpTask, goal.key.context, goal.key.subject, goal.entry.definition.code}, i)
		}
		if complete = complete && (!isProperty || p.verdicts[i] != nil); isProperty && verdict == solver.Sat {
			p.satisfiable = append(p.satisfiable, goal.entry)
		}
	}
	if complete && len(p.satisfiable) > 1 {
		p.planSpecification(ask)
	}
	for i := range s.logs {
		p.audits = append(p.audits, ask(s.logs[i].key, i))
	}
	return p
}

func (p *progress) planSpecification(ask func(TaskKey, int) *outcome) {
	digests := make([]logic.Digest, len(p.satisfiable))
	for i, e := range p.satisfiable {
		digests[i] = e.definition.formula.Digest
	}
	key := TaskKey{kind: consistencyTask, context: p.context, subject: logic.DigestOf("properties", digests...)}
	p.consistency = ask(key, 0)
	if flawed, known := p.flawed(); known && valueOf[inquiry.Consistency](p.consistency).Verdict == solver.Sat {
		key.kind, key.code = surveyTask, logic.DigestOf(string(flawed))
		p.survey = ask(key, 0)
	}
}

// flawed marks the satisfiable properties that are vacuous or always true on their own.
func (p *progress) flawed() (marks []byte, known bool) {
	for i, goal := range p.goals {
		if len(marks) == len(p.satisfiable) || goal.entry != p.satisfiable[len(marks)] {
			continue
		}
		if p.followUps[i] == nil {
			return nil, false
		}
		marks = append(marks, 0)
		if review := valueOf[reviewed](p.followUps[i]); review.AlwaysTrue || len(review.Unfired) > 0 {
			marks[len(marks)-1] = 1
		}
	}
	return marks, true
}

func (p *progress) contradictory() bool { return len(valueOf[[]int](p.assumed)) > 0 }

// valueOf returns an outcome's value, or the zero value if there is none of that type.
func valueOf[T any](o *outcome) (value T) {
	if o != nil {
		value, _ = o.value.(T)
	}
	return value
}

// Pending returns the tasks that can be run now, most urgent first. Their outcomes may lead to more.
func (s *Snapshot) Pending(a *Answers) []Task {
	p := s.consult(a)
	tasks := make([]Task, len(p.pending))
	for i, pending := range p.pending {
		tasks[i] = p.task(pending)
	}
	return tasks
}

func (p *progress) task(pending pendingTask) Task {
	return Task{Key: pending.key, Slow: pending.tried || pending.key.kind == logTask, snapshot: p.Snapshot, Title: p.title(pending),
		run: func(asker *inquiry.Asker) any { return p.perform(asker, pending) }}
}

func (p *progress) title(task pendingTask) string {
	switch task.key.kind {
	case verdictTask, followUpTask:
		return p.goals[task.index].Name
	case logTask:
		return p.logs[task.index].Name
	case assumptionsTask:
		return "the assumptions"
	}
	return "the whole specification"
}

func (p *progress) perform(asker *inquiry.Asker, task pendingTask) any {
	switch task.key.kind {
	case assumptionsTask:
		if asker.Patience *= 4; !asker.Impossible(logic.True) {
			return nil
		}
		members, _ := asker.Clash(logic.True, nil, asker.Assumptions)
		return members
	case verdictTask:
		return p.goals[task.index].solve(asker)
	case consistencyTask:
		asker.Patience *= 4
		return asker.Consistency(formulas(p.satisfiable))
	case surveyTask:
		flawed, _ := p.flawed()
		skip := make([]bool, len(flawed))
		for i, mark := range flawed {
			skip[i] = mark == 1
		}
		return asker.Survey(formulas(p.satisfiable), skip)
	case logTask:
		return p.audit(asker.Context, p.logs[task.index])
	}
	switch e := p.goals[task.index].entry; {
	case e.Keyword == syntax.System:
		return deadRules(asker, e)
	case valueOf[solved](p.verdicts[task.index]).Verdict == solver.Unsat:
		return p.diagnose(asker, e)
	default:
		return p.review(asker, e)
	}
}

// Summary says whether the assumptions and properties can hold together. It is empty if there are
// none, or errors keep them from being solved.
func (s *Snapshot) Summary(a *Answers) string {
	p := s.consult(a)
	var properties, leftOut, awaited, undecided int
	for i, goal := range s.goals {
		switch verdict := valueOf[solved](p.verdicts[i]).Verdict; {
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
	together := valueOf[inquiry.Consistency](p.consistency)
	switch {
	case s.obstacle != "" || properties+len(s.assumptions) == 0:
		return ""
	case p.contradictory():
		return "✗ Inconsistent: the assumptions contradict each other"
	case together.Verdict == solver.Unsat:
		return "✗ Inconsistent: some properties conflict"
	case awaited > 0 || len(s.assumptions) > 0 && p.assumed == nil || len(p.satisfiable) > 1 && p.consistency == nil:
		return "Checking consistency…"
	case undecided > 0 || len(p.satisfiable) > 1 && together.Verdict == solver.Unknown || properties == 0 && p.assumed.doubt != nil:
		return "? Consistency is undecided"
	case leftOut > 0:
		return "✓ Consistent, leaving out the properties with errors"
	}
	return "✓ Consistent: one trace can satisfy the whole specification"
}
