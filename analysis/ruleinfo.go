package analysis

import (
	"context"

	"github.com/fltl-lang/fltl/analysis/internal/questions"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/proof"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
)

// ruleSource tells the editor and the debugger about a snapshot's rules.
type ruleSource struct{ *questions.Spec }

func (s ruleSource) Example(answers *Answers, goal int) string {
	return s.ShortExample(answers.store, goal)
}

func (s ruleSource) LogOutcomes(answers *Answers) []ruleinfo.Outcome {
	return s.Spec.LogOutcomes(answers.store)
}

func (s ruleSource) TemplateFits(answers *Answers, trace string) []template.Fit {
	return s.Spec.TemplateFits(answers.store, trace)
}

func (s ruleSource) Proof(ctx context.Context, answers *Answers, goal int) (*proof.Proof, error) {
	return s.Spec.Proof(ctx, answers.store, goal)
}
