package analysis

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit"
)

// BenchmarkKeystrokeInALongTrace is for profiling what bench/editor measures through the server.
func BenchmarkKeystrokeInALongTrace(b *testing.B) {
	const rows, phrase = 20_000, " unlock(res=12)"
	var text strings.Builder
	text.WriteString("events lock, unlock attribute res attribute pid depends on res\n")
	text.WriteString("property held: G (lock -> freeze pid F (unlock & check pid))\ntrace day satisfies held {\n")
	var starts []int
	for i := range rows / 2 {
		starts = append(starts, text.Len())
		fmt.Fprintf(&text, "  lock  (res=%[1]d, pid=%[2]d)\n  unlock(res=%[1]d, pid=%[2]d)\n", i, i%97)
	}
	whole := text.String() + "}\n"
	s := Analyze(testkit.Files{}, "a.fltl", whole, nil)
	for step := 0; b.Loop(); step++ {
		round, typed := step/(2*len(phrase)), (step+1)%(2*len(phrase))
		at := starts[round*257%len(starts)]
		s = Analyze(testkit.Files{}, "a.fltl", whole[:at]+phrase[:min(typed, 2*len(phrase)-typed)]+whole[at:], s)
		s.Diagnostics(nil)
	}
}
