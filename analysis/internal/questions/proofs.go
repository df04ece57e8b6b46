package questions

import (
	"context"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/proof"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/internal/solver/refutation"
	"github.com/fltl-lang/fltl/syntax"
)

// A proof is looked for when it is asked for, from the rules that the verdict is known to rest on.

// proofTurns, some 3 s, end a search for a proof that another method did not need.
const proofTurns = 12_000

var errNoRefutation = errors.New("only a goal that no trace satisfies, or an assert that holds, has a proof")

// Proof shows why no trace satisfies a goal, or why an assert holds. The index after the last goal's stands for all properties together.
func (s *Spec) Proof(ctx context.Context, a *Answers, index int) (found *proof.Proof, err error) {
	p, goal := &progress{Spec: s}, s.goalAt(index)
	verdict := p.awaitVerdict(ctx, a, index)
	if goal.Kind == syntax.System || verdict.found().solved.Verdict != solver.Unsat {
		return nil, errNoRefutation
	}
	core := p.awaitCore(ctx, a, index, verdict)
	asker, cancel := a.asker(ctx, s, 0)
	defer cancel()
	asker.About(goal.formulas()...)
	crash := bug.Catch(func() {
		if goal.Kind == syntax.Property {
			found, err = tell(asker, s.premisesOfProperty(asker, goal))
			return
		}
		found, err = s.proveClaim(asker, index, s.entriesOf(core), s.assertsOf(verdict.found().solved.lemmas))
		if err == nil && !isHard(a.await(ctx, p.task(pendingTask{key: goal.key, index: index}))) {
			found = p.shortenedByLemmas(asker, a, index, found)
		}
	})
	switch {
	case crash != nil:
		return nil, crash
	case errors.Is(err, refutation.ErrModel):
		return nil, &bug.Error{Detail: "a goal that was refuted has a model"}
	case errors.Is(err, refutation.ErrNone):
		return nil, errors.New("another method gave the verdict, and no proof by instances of the rules was found")
	case err != nil:
		return nil, errors.New("a proof by instances of the rules was looked for, but " + solver.Explain(err))
	}
	return found, nil
}

func named(entries []*static.Entry) (premises []proof.Premise) {
	for _, e := range entries {
		premises = append(premises, proof.Premise{Formula: e.Definition.Formula, Name: e.Name.Text})
	}
	return premises
}

func tell(asker *inquiry.Asker, premises []proof.Premise) (*proof.Proof, error) {
	return proof.Find(asker.Context, asker.Vocabulary, premises, refutation.Limits{Turns: proofTurns, Memory: asker.MemoryLimit})
}

// premisesOfProperty takes the first conflict among all properties.
func (s *Spec) premisesOfProperty(asker *inquiry.Asker, g *Goal) []proof.Premise {
	if g.entry != nil {
		return named(append(slices.Clip(s.Assumptions), g.entry))
	}
	properties := s.Properties(s.Root())
	members, _ := asker.MinimalConflict(logic.True, asker.Assumptions, formulas(properties))
	return named(slices.Concat(s.Assumptions, pick(properties, members)))
}

// premisesOfClaim ends with the lemmas, and then what is supposed.
func (s *Spec) premisesOfClaim(index int, properties []*static.Entry, lemmas []int) []proof.Premise {
	premises := named(slices.Concat(s.Assumptions, properties))
	for _, i := range lemmas {
		premises = append(premises, proof.Premise{Formula: s.claims()[i].Conclusion, Name: s.goals[i].Name, IsLemma: true})
	}
	_, rest := s.premises(&s.goals[index])
	return append(premises, proof.Premise{Formula: rest})
}

func (s *Spec) givenProperties(g *Goal) (entries []*static.Entry) {
	given, _ := s.premises(g)
	for _, f := range given {
		entries = append(entries, s.propertiesByFormula()[f.Digest])
	}
	return entries
}

// proveClaim falls back on all the properties that the goal has, as a proof by instances may need more than a refutation does.
func (s *Spec) proveClaim(asker *inquiry.Asker, index int, core []*static.Entry, lemmas []int) (*proof.Proof, error) {
	found, err := tell(asker, s.premisesOfClaim(index, core, lemmas))
	all := s.givenProperties(&s.goals[index])
	if err == nil || len(all) == len(core) || asker.Context.Err() != nil {
		return found, err
	}
	return tell(asker, s.premisesOfClaim(index, all, lemmas))
}

// shortenedByLemmas tries a long proof of an easy goal again, with the easy asserts above it. No proof of those cites the goal.
func (p *progress) shortenedByLemmas(asker *inquiry.Asker, a *Answers, index int, found *proof.Proof) *proof.Proof {
	const longest = 20 // lines that are read at a glance
	var lemmas []int
	for i := 0; i < index && len(found.Lines) > longest && p.goals[index].mayHaveLemmas(); i++ {
		if !p.claims()[i].Serves(p.claims()[index]) || !p.goals[i].mayHaveLemmas() {
			continue
		}
		if a.await(asker.Context, p.task(pendingTask{key: p.goals[i].key, index: i})).found().solved.Verdict == solver.Unsat {
			lemmas = append(lemmas, i)
		}
	}
	if lemmas == nil {
		return found
	}
	shorter, err := tell(asker, p.premisesOfClaim(index, p.givenProperties(&p.goals[index]), lemmas))
	if err != nil || len(shorter.Lines) >= len(found.Lines) {
		return found
	}
	return shorter
}
