package solver_test

import (
	"context"
	"flag"
	"strings"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/testkit/need"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

var (
	files = flag.String("files", "../../testdata/families/*.fltl", "patterns of the specifications for BenchmarkTechniques")
	limit = flag.Duration("limit", time.Second, "its time for each")
)

type question struct {
	name       string
	vocabulary *logic.Vocabulary
	formula    *logic.Formula
}

// questionsIn returns a file's asserts and scenarios, without lemmas. If it has none, it asks whether its rules can hold.
func questionsIn(b *testing.B, path string) (questions []question) {
	snapshot := analysis.Analyze(textfile.Disk{}, path, need.Text(b, path), nil)
	var assumptions, rules []*logic.Formula
	for _, rule := range snapshot.Rules() {
		rules = append(rules, rule.Formula)
		if rule.Decl.Keyword == syntax.Assume {
			assumptions = append(assumptions, rule.Formula)
		}
	}
	for _, goal := range snapshot.Goals() {
		symbol, _ := snapshot.Lookup(goal.Name)
		switch goal.Kind {
		case syntax.Assert:
			questions = append(questions, question{path + goal.Name, snapshot.Vocabulary(), logic.And(logic.And(assumptions...), logic.Not(symbol.Formula))})
		case syntax.Trace:
			questions = append(questions, question{path + goal.Name, snapshot.Vocabulary(), logic.And(logic.And(rules...), symbol.Formula)})
		}
	}
	if questions == nil && rules != nil {
		return []question{{path, snapshot.Vocabulary(), logic.And(rules...)}}
	}
	return questions
}

// BenchmarkTechniques shows what each technique is worth, by leaving it out.
func BenchmarkTechniques(b *testing.B) {
	var questions []question
	for _, path := range need.Files(b, strings.Fields(*files)...) {
		questions = append(questions, questionsIn(b, path)...)
	}
	if questions == nil {
		b.Fatalf("%s has no goal", *files)
	}
	verdicts := map[string]solver.Verdict{}
	for variant, v := range solver.Variants {
		b.Run(v.Name, func(b *testing.B) {
			solved, par2 := 0, time.Duration(0)
			for _, q := range questions {
				ctx, cancel := context.WithTimeout(b.Context(), *limit)
				start := time.Now()
				verdict := solver.SolveVariant(ctx, variant, q.vocabulary, q.formula).Verdict
				cancel()
				if verdict == solver.Unknown {
					par2 += 2 * *limit
					continue
				}
				solved, par2 = solved+1, par2+time.Since(start)
				if earlier, known := verdicts[q.name]; known && verdict != earlier {
					b.Fatalf("%s: %v, but %v for an earlier variant", q.name, verdict, earlier)
				}
				verdicts[q.name] = verdict
			}
			b.ReportMetric(float64(solved), "solved")
			b.ReportMetric(par2.Seconds(), "PAR-2")
		})
	}
}
