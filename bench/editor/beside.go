package main

import (
	"fmt"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

// compareKeystrokes has two servers take turns, round by round, so that a busy machine slows both.
// After each keystroke it asks for the lenses and a hover, which is more than an editor does.
func compareKeystrokes() {
	manyGoals := typing{"a file of 10,000 lines", specification(goals) + exampleTraces(), " & F e7", func(round int) lspclient.Position {
		return lspclient.Position{Line: 7 + 5*(round*37%goals), Character: len("    X (!(e40 & check session)")}
	}}
	for _, t := range append(longDeclarations(), manyGoals) {
		servers := []server{startProgram(*other), startServer()}
		var keystrokes, lenses [2][]time.Duration
		for _, s := range servers {
			s.open(typedURI, t.text)
			s.awaitStatus(func(pending int, _ string) bool { return pending <= 2 })
			s.execute("fltl.cancel")
		}
		for round := range rounds {
			for n, s := range servers {
				keystrokes[n] = append(keystrokes[n], t.round(s, round, func() {
					lenses[n] = append(lenses[n], s.time("textDocument/codeLens", lspclient.At(typedURI, lspclient.Position{})))
					s.time("textDocument/hover", lspclient.At(typedURI, lspclient.Position{Character: 1}))
				})...)
			}
		}
		fmt.Printf("%s:\n  keystroke median %s, p90 %s\n  lenses median %s\n", t.what, ratio(keystrokes, 50), ratio(keystrokes, 90), ratio(lenses, 50))
		for _, s := range servers {
			s.stop()
		}
	}
}

// exampleTraces gives one rule in ten a trace.
func exampleTraces() (text string) {
	for i := 0; i < goals; i += 10 {
		text += fmt.Sprintf("trace example%[1]d satisfies rule%[1]d { e%d(session=1, call=1) e90(session=1, call=1) }\n", i, i%40)
	}
	return text
}

func ratio(times [2][]time.Duration, percent int) string {
	theirs, ours := percentile(times[0], percent), percentile(times[1], percent)
	return fmt.Sprintf("%v against %v (%.2f)", round(ours), round(theirs), float64(ours)/float64(theirs))
}
