package analysis

import (
	"github.com/fltl-lang/fltl/analysis/internal/questions"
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
