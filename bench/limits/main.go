// Command limits runs fltl on very large and on excessive input, under caps on time and memory.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

var binary = flag.String("fltl", "bin/fltl", "the binary to measure")

const (
	timeCap   = 30 * time.Second
	memoryCap = "--data=2147483648"
)

// lines repeats a format with the numbers i and i-1.
func lines(count int, format string) string {
	var text strings.Builder
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&text, format+"%.0[1]s%.0[2]s\n", number(i), number(i-1))
	}
	return text.String()
}

func number(i int) string { return fmt.Sprint(i) }

func incomparable(n int) string {
	return "attribute a0 " + lines(n-1, "attribute a%[1]s") + "// fltl:allow non-tree-order\nattribute z depends on a0" + lines(n-1, ", a%[1]s") +
		"property p: freeze z X (check z & X !check z) & freeze a0 X !check a0"
}

var growing = []struct {
	name string
	size int
	text func(n int) string
}{
	{"nesting", 400, func(n int) string {
		return "flags a property p: " + strings.Repeat("(a & X ", n) + "a" + strings.Repeat(")", n)
	}},
	{"flat conjunction", 20_000, func(n int) string { return "flags a0" + lines(n, ", a%[1]s") + "property p: a0" + lines(n, "& a%[1]s") }},
	{"chain of <->", 5000, func(n int) string {
		return "flags a0" + lines(n, ", a%[1]s") + "property p: a0" + lines(n, "<-> a%[1]s")
	}},
	{"lets that double", 500, func(n int) string {
		return "flags a0 " + lines(n, "let a%[1]s = a%[2]s & F a%[2]s") + "property p: a" + number(n)
	}},
	{"attributes in a chain", 199, func(n int) string {
		return "attribute a0 " + lines(n, "attribute a%[1]s depends on a%[2]s") + fmt.Sprintf("property p: freeze a%d X (check a0 & !check a%[1]d)", n)
	}},
	{"incomparable attributes", 4, incomparable},
	{"goals", 2000, func(n int) string { return "flags a " + lines(n, "property p%[1]s: G (a -> X !a)") }},
	{"rows of a trace", 20_000, func(n int) string {
		return "attribute x property p: G freeze x WX G !check x trace t satisfies p {" + lines(n, "_(x=%[1]s)") + "}"
	}},
}

var excessive = []struct {
	name string
	text func() string
}{
	{"a million parentheses", func() string {
		return "property p: " + strings.Repeat("(", 1_000_000) + "true" + strings.Repeat(")", 1_000_000)
	}},
	{"a tower of nesting lets", func() string {
		return "let f0(p) = X p " + lines(100, "let f%[1]s(p) = f%[2]s(f%[2]s(p))") + "property p: f100(true)"
	}},
	{"a tower of widening lets", func() string {
		return "let f0(p) = p " + lines(100, "let f%[1]s(p) = f%[2]s(X p) & f%[2]s(F p)") + "property p: f100(true)"
	}},
	{"50,000 attributes in a chain", func() string { return "attribute a0 " + lines(50_000, "attribute a%[1]s depends on a%[2]s") }},
	{"a file of 20 MiB", func() string { return strings.Repeat("events a\n", 20<<20/9) }},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	for _, c := range growing {
		usual, large := solve(c.name, c.text(c.size), solved), solve(c.name, c.text(10*c.size), solved)
		fmt.Printf("%-29s %7d: %5.2f s, %3.0f MiB; %4.1f times the time and %4.1f times the memory of %d\n", c.name, 10*c.size, large.Wall.Seconds(),
			process.Mebibytes(large.PeakBytes), float64(large.Wall)/float64(usual.Wall), float64(large.PeakBytes)/float64(usual.PeakBytes), c.size)
	}
	for _, c := range excessive {
		result := solve(c.name, c.text(), refused)
		fmt.Printf("%-29s refused: %5.2f s, %3.0f MiB\n", c.name, result.Wall.Seconds(), process.Mebibytes(result.PeakBytes))
	}
}

// outcome has a status, since the text alone is there as soon as one goal of many has it.
type outcome struct {
	status int
	text   string
}

var (
	solved  = outcome{0, `"verdict":"sat"`}
	refused = outcome{1, `"code":"limit"`}
)

func solve(name, text string, want outcome) process.Result {
	result, err := process.Run(timeCap, text, "prlimit", memoryCap, *binary, "solve", "--json", "-")
	err = cmp.Or(err, result.Failure(want.status))
	if err != nil {
		log.Fatalf("%s: %v", name, err)
	}
	if !strings.Contains(result.Output, want.text) {
		log.Fatalf("%s: expected %s, got %s", name, want.text, result.Excerpt())
	}
	result.Output = ""
	return result
}
