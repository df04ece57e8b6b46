package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

// longTrace has a row a line, from the fifth on.
func longTrace(rows int) string {
	var text strings.Builder
	text.WriteString("events lock, unlock attribute res attribute pid depends on res\n\n")
	text.WriteString("property held: G (lock -> freeze pid F (unlock & check pid))\ntrace day satisfies held {\n")
	for i := range rows / 2 {
		fmt.Fprintf(&text, "  lock  (res=%[1]d, pid=%[2]d)\n  unlock(res=%[1]d, pid=%[2]d)\n", i, i%97)
	}
	return text.String() + "}\n"
}

// longProperty has a conjunct a line, from the fifth on.
func longProperty(conjuncts int) string {
	var text strings.Builder
	text.WriteString(specification(0) + "property all_of: true\n")
	for i := range conjuncts {
		fmt.Fprintf(&text, "  & G (e%d -> freeze call X (!(e%d & check session) U (e%d & check call)))\n", i%40, 40+i/40%50, 90+i/2000)
	}
	return text.String()
}

// measureLongDeclaration types a phrase at the start of lines all over one declaration, and takes it back.
func measureLongDeclaration(what, text, phrase string) {
	const uri, rounds, firstLine = "untitled:long", 40, 4
	var openings, keystrokes []time.Duration
	for range 5 {
		s := startServer()
		openings = append(openings, s.open(uri, text))
		s.stop()
	}
	s := startServer()
	defer s.stop()
	s.open(uri, text)
	version, lines := 1, strings.Count(text, "\n")-firstLine-1
	var memory []string
	for round := range rounds {
		for step := range 2 * len(phrase) {
			at := lspclient.Position{Line: firstLine + round*lines/rounds}
			version++
			start := time.Now()
			s.Change(uri, version, keystroke(at, phrase, step))
			s.awaitVersion(uri, version)
			keystrokes = append(keystrokes, time.Since(start))
		}
		s.Drain()
		if (round+1)%(rounds/4) == 0 {
			memory = append(memory, fmt.Sprintf("%.0f", process.Mebibytes(process.ResidentBytes(s.pid))))
		}
	}
	opening, median, slow := percentile(openings, 50), percentile(keystrokes, 50), percentile(keystrokes, 90)
	fmt.Printf("%s: open %v; keystroke median %v (%.2f of opening), p90 %v (%.2f); MiB %s\n", what, round(opening),
		round(median), float64(median)/float64(opening), round(slow), float64(slow)/float64(opening), strings.Join(memory, ", "))
}

// keystroke is one step of typing a phrase at a place, a character at a time, and deleting it again.
func keystroke(at lspclient.Position, phrase string, step int) lspclient.Object {
	at.Character += min(step, 2*len(phrase)-step)
	if step < len(phrase) {
		return lspclient.Replace(at, at, phrase[step:step+1])
	}
	return lspclient.Replace(lspclient.Position{Line: at.Line, Character: at.Character - 1}, at, "")
}
