package solver_test

import (
	"context"
	"flag"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/testkit/need"
	"github.com/fltl-lang/fltl/internal/textfile"
)

var (
	folder = flag.String("folder", "../../testdata/families", "the specifications for BenchmarkTechniques")
	limit  = flag.Duration("limit", time.Second, "its time for each")
)

// BenchmarkTechniques shows what each technique is worth, by leaving it out.
func BenchmarkTechniques(b *testing.B) {
	verdicts := map[string]solver.Verdict{}
	for variant, v := range solver.Variants {
		b.Run(v.Name, func(b *testing.B) {
			solved, par2 := 0, time.Duration(0)
			textfile.WalkSpecifications(*folder, func(path string, err error) error {
				text := need.Text(b, path)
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
				verdict := solver.SolveVariant(ctx, variant, snapshot.Vocabulary(), logic.And(rules...)).Verdict
				if verdict == solver.Unknown {
					par2 += 2 * *limit
					return nil
				}
				solved, par2 = solved+1, par2+time.Since(start)
				earlier, known := verdicts[path]
				if known && verdict != earlier {
					b.Fatalf("%s: %v, but %v for an earlier variant", path, verdict, earlier)
				}
				verdicts[path] = verdict
				return nil
			})
			if par2 == 0 {
				b.Fatalf("%s has no specification", *folder)
			}
			b.ReportMetric(float64(solved), "solved")
			b.ReportMetric(par2.Seconds(), "PAR-2")
		})
	}
}
