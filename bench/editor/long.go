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

// timedTrace is longTrace with a clock, and a rule that reads it.
func timedTrace(rows int) string {
	var text strings.Builder
	text.WriteString("events lock, unlock attribute res attribute at: clock\n\n")
	text.WriteString("property held: G (lock as l -> F[<= 5s] (unlock & res = l.res))\ntrace day satisfies held {\n")
	for i := range rows / 2 {
		fmt.Fprintf(&text, "  lock  (res=%[1]d, at=%[1]d)\n  unlock(res=%[1]d, at=%[1]d.5)\n", i)
	}
	return text.String() + "}\n"
}

const (
	typedURI = "untitled:long"
	rounds   = 40
)

// typing is a phrase that is typed at places all over a text, and taken back.
type typing struct {
	what, text, phrase string
	place              func(round int) lspclient.Position
}

func longDeclarations() []typing {
	atLineStarts := func(what, text, phrase string) typing {
		const firstLine = 4
		lines := strings.Count(text, "\n") - firstLine - 1
		return typing{what, text, phrase, func(round int) lspclient.Position { return lspclient.Position{Line: firstLine + round*lines/rounds} }}
	}
	return []typing{
		atLineStarts("a trace of 20,000 rows", longTrace(20_000), " unlock(res=12)"),
		atLineStarts("a trace of 20,000 rows with a clock", timedTrace(20_000), " unlock(res=12)"),
		atLineStarts("a property of 5,000 conjuncts", longProperty(5000), " & F e7"),
	}
}

// round returns the time of each keystroke. AfterKey, if given, is not timed.
func (t typing) round(s server, round int, afterKey func()) (times []time.Duration) {
	for step := range 2 * len(t.phrase) {
		version := 2 + round*2*len(t.phrase) + step
		start := time.Now()
		s.Change(typedURI, version, keystroke(t.place(round), t.phrase, step))
		s.awaitVersion(typedURI, version)
		times = append(times, time.Since(start))
		if afterKey != nil {
			afterKey()
		}
	}
	s.Drain()
	return times
}

func measureLongDeclaration(t typing) {
	var openings, keystrokes []time.Duration
	for range 5 {
		s := startServer()
		openings = append(openings, s.open(typedURI, t.text))
		s.stop()
	}
	s := startServer()
	defer s.stop()
	s.open(typedURI, t.text)
	var memory []string
	for round := range rounds {
		keystrokes = append(keystrokes, t.round(s, round, nil)...)
		if (round+1)%(rounds/4) == 0 {
			memory = append(memory, fmt.Sprintf("%.0f", process.Mebibytes(process.ResidentBytes(s.pid))))
		}
	}
	opening, median, slow := percentile(openings, 50), percentile(keystrokes, 50), percentile(keystrokes, 90)
	fmt.Printf("%s: open %v; keystroke median %v (%.2f of opening), p90 %v (%.2f); MiB %s\n", t.what, round(opening),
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
