// Command editor measures the language server as an editor meets it: the real binary, over its pipes.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

var (
	binary = flag.String("fltl", "bin/fltl", "the binary to measure")
	other  = flag.String("beside", "", "another `binary`: compare only the keystrokes of the two, which take turns")
)

const (
	goals            = 2000
	requestCancelled = -32800 // the protocol's error code
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if *other != "" {
		compareKeystrokes()
		return
	}
	for _, t := range longDeclarations() {
		measureLongDeclaration(t)
	}
	small, smallMemory := measureOpening(goals)
	large, largeMemory := measureOpening(10 * goals)
	fmt.Printf("open, %d lines:   %v, %.0f MiB\n", 5*goals, round(small), smallMemory)
	fmt.Printf("open, %d lines:  %v, %.0f MiB (%.1f times the time, %.1f times the memory)\n",
		50*goals, round(large), largeMemory, float64(large)/float64(small), largeMemory/smallMemory)
	measureTyping(small, true)
	measureTyping(small, false)
	measureCancelling()
	measureSettling("examples/shop.fltl")
	measureDebugger()
}

// specification has five lines for each of its goals, which all differ.
func specification(goals int) string {
	var text strings.Builder
	text.WriteString("attribute session\nattribute call depends on session\nevents e0")
	for i := 1; i < 100; i++ {
		fmt.Fprint(&text, ", e", i)
	}
	for i := range goals {
		fmt.Fprintf(
			&text,
			"\n\n/// Rule %[1]d.\nproperty rule%[1]d:\n  G (e%d -> freeze call\n    X (!(e%d & check session) U (e%d & check call)))",
			i,
			i%40,
			40+i/40%50,
			90+i/2000,
		)
	}
	return text.String() + "\n"
}

// hardGoal is a pigeonhole problem over identifiers, which keeps the solver busy.
func hardGoal() string {
	atLeast := func(event string) string {
		return strings.Repeat("F ("+event+" & X ", 500) + "true" + strings.Repeat(")", 500)
	}
	return "events a, b attribute id property hard: F (a & X " + atLeast("a") + ") & !" + atLeast("b") +
		" & G (a -> freeze id (F (b & check id) & WX G !(a & check id)))"
}

func measureOpening(goals int) (time.Duration, float64) {
	var times []time.Duration
	var memory float64
	for range 5 {
		s := startServer()
		times = append(times, s.open("untitled:large", specification(goals)))
		memory = process.Mebibytes(process.ResidentBytes(s.pid))
		s.stop()
	}
	return percentile(times, 50), memory
}

// measureTyping reports times while the solver is busy, and otherwise memory, which a search would blur.
func measureTyping(opening time.Duration, busy bool) {
	const uri, edits = "untitled:large", 10_000
	s := startServer()
	defer s.stop()
	if busy {
		s.open("untitled:busy", hardGoal())
	}
	s.open(uri, specification(goals))
	s.awaitStatus(func(pending int, current string) bool { return pending <= 2 && (current == "hard" || !busy) })

	// Each round types a phrase into a goal a character at a time, and takes it back.
	const phrase = " & F e7"
	times := map[string][]time.Duration{}
	var memory []string
	for edit := range edits {
		round, step := edit/(2*len(phrase)), edit%(2*len(phrase))
		at := lspclient.Position{Line: 7 + 5*(round*37%goals), Character: len("    X (!(e40 & check session)")}
		change := keystroke(at, phrase, step)
		start := time.Now()
		s.Change(uri, edit+2, change)
		s.awaitVersion(uri, edit+2)
		times["keystroke"] = append(times["keystroke"], time.Since(start))
		if step == 3 {
			at.Character += step
			times["completion"] = append(times["completion"], s.time("textDocument/completion", lspclient.At(uri, at)))
			times["hover"] = append(times["hover"],
				s.time("textDocument/hover", lspclient.At(uri, lspclient.Position{Line: at.Line - 2, Character: 10})))
			s.Drain()
		}
		if (edit+1)%(edits/5) == 0 {
			memory = append(memory, fmt.Sprintf("%.0f", process.Mebibytes(process.ResidentBytes(s.pid))))
		}
	}
	if !busy {
		fmt.Printf("MiB after each %d edits: %s\n", edits/5, strings.Join(memory, ", "))
		return
	}
	lenses, err := s.Call("textDocument/codeLens", lspclient.At("untitled:busy", lspclient.Position{}))
	must(err)
	if !strings.Contains(string(lenses), "solving") {
		log.Fatalf("the solver did not stay busy: %s", lenses)
	}
	for _, what := range []string{"keystroke", "hover", "completion"} {
		median := percentile(times[what], 50)
		fmt.Printf("%-11s median %v, p99 %v (opening takes %.0f times the median)\n", what+":", round(median),
			round(percentile(times[what], 99)), float64(opening)/float64(median))
	}
}

func measureCancelling() {
	var times []time.Duration
	for round := range 10 {
		s := startServer()
		s.open("untitled:busy", hardGoal())
		id := s.Start("workspace/executeCommand",
			lspclient.Object{"command": "fltl.showWitness", "arguments": []string{"untitled:busy", "hard"}})
		time.Sleep(time.Duration(round+1) * 300 * time.Millisecond)
		start := time.Now()
		s.Notify("$/cancelRequest", lspclient.Object{"id": id})
		_, err := s.Finish(id)
		failure, failed := errors.AsType[*lspclient.Error](err)
		if !failed || failure.Code != requestCancelled {
			log.Fatalf("the hard goal was not cancelled: %v", err)
		}
		times = append(times, time.Since(start))
		s.stop()
	}
	fmt.Printf("cancelling a running solver: median %v, worst %v\n", round(percentile(times, 50)), round(slices.Max(times)))
}

func measureSettling(path string) {
	path, _ = filepath.Abs(path)
	text, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	s := startServer()
	defer s.stop()
	start := time.Now()
	s.open("file://"+filepath.ToSlash(path), string(text))
	s.awaitStatus(func(pending int, _ string) bool { return pending == 0 })
	settled := time.Since(start)
	checked, err := process.Succeed(time.Minute, "", *binary, "check", path)
	must(err)
	fmt.Printf("every question about %s: %v in the server, its pauses included; %v in fltl check\n", filepath.Base(path), round(settled),
		round(checked.Wall))
}

func percentile(times []time.Duration, percent int) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)*percent/100]
}

func round(d time.Duration) time.Duration { return d.Round(10 * time.Microsecond) }
