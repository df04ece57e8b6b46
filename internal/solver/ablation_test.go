package solver_test

import (
	"context"
	"flag"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/textfile"
)

var (
	folder = flag.String("folder", "../../testdata/families", "the specifications for BenchmarkTechniques")
	limit  = flag.Duration("limit", time.Second, "its time for each")
)

// BenchmarkTechniques shows what each technique is worth, by leaving it out.
func BenchmarkTechniques(b *testing.B) {
	for variant, v := range solver.Variants {
		b.Run(v.Name, func(b *testing.B) {
			solved, par2 := 0, time.Duration(0)
			textfile.WalkSpecifications(*folder, func(path string, err error) error {
				text, _ := textfile.Read(path)
				snapshot := analysis.Analyze(textfile.Disk{}, path, text, nil)
				if err != nil || len(snapshot.Rules()) == 0 {
					b.Fatalf("%s: expected a property (%v)", path, err)
				}
				var rules []*logic.Formula
				for _, rule := range snapshot.Rules() {
					rules = append(rules, rule.Formula)
				}
				ctx, cancel := context.WithTimeout(b.Context(), *limit)
				defer cancel()
				start := time.Now()
				if solver.SolveVariant(ctx, variant, snapshot.Vocabulary(), logic.And(rules...)).Verdict == solver.Unknown {
					par2 += 2 * *limit
				} else {
					solved, par2 = solved+1, par2+time.Since(start)
				}
				return nil
			})
			b.ReportMetric(float64(solved), "solved")
			b.ReportMetric(par2.Seconds(), "PAR-2")
		})
	}
}
