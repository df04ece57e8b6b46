package analysis

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

// bookWriter draws rules over so few names that the same words stand in several places.
type bookWriter struct{ *rand.Rand }

func (w bookWriter) atom() string {
	return testkit.Pick(w.Rand, []string{"a", "b", "c", "p", "p", "!p", "!a"})
}

func (w bookWriter) condition() string {
	return testkit.Pick(w.Rand, []string{w.atom(), w.atom(), w.atom() + " | " + w.atom()})
}

// implication has two pairs of parentheses, so that a test can put a conjunct beside it.
func (w bookWriter) implication(depth int) string {
	return "((" + w.condition() + " -> " + w.demand(depth) + "))"
}

func (w bookWriter) demand(depth int) string {
	switch choice := w.IntN(8); {
	case depth == 0 || choice == 0:
		return w.atom()
	case choice < 3:
		return "(" + w.demand(depth-1) + " | " + w.demand(depth-1) + ")"
	case choice < 5:
		return w.implication(depth - 1)
	case choice == 5:
		return "(" + w.demand(depth-1) + testkit.Pick(w.Rand, []string{" U ", " W ", " S "}) + w.atom() + ")"
	}
	return testkit.Pick(w.Rand, []string{"F ", "WX ", "X ", "O "}) + w.demand(depth-1)
}

func (w bookWriter) rule() string {
	always := func() string { return "G " + w.implication(1+w.IntN(2)) }
	return testkit.Pick(w.Rand, []string{
		always(), always(), always() + " & " + always(), "G !(" + w.atom() + " & " + w.atom() + ")", "F (" + w.atom() + " & " + w.demand(1) + ")",
		"twice(" + w.implication(1) + ")", "G (" + w.atom() + " -> " + w.atom() + ")",
	})
}

// book has an import, often an assumption, and now and then enough rules, some of them twice, to count as large.
func (w bookWriter) book() testkit.Files {
	base := "events a, b, c\nflags p\nlet twice(x) = G (a -> x) & G (b -> x)\n"
	for i := range w.IntN(3) {
		base += fmt.Sprintf("property imported%d: %s\n", i, w.rule())
	}
	text := "import \"base.fltl\"\n"
	if w.IntN(3) == 0 {
		text += "assume given: " + w.rule() + "\n"
	}
	rules := []string{w.rule(), w.rule(), w.rule(), w.rule()}[:2+w.IntN(3)]
	if w.IntN(12) == 0 {
		rules = append(rules, rules...)
		rules = append(rules, slices.Repeat([]string{"G (c -> O c)"}, 38)...)
	}
	for i, rule := range rules {
		text += fmt.Sprintf("property r%d: %s\n", i, rule)
	}
	return testkit.Files{"base.fltl": base, "a.fltl": text}
}

func shortTraces() []logic.Trace {
	traces := []logic.Trace{nil}
	for i := 0; len(traces[i]) < 3; i++ {
		for _, event := range []string{"a", "b", "c"} {
			for _, flags := range [][]string{nil, {"p"}} {
				traces = append(traces, append(slices.Clone(traces[i]), logic.Position{Event: event, Flags: flags}))
			}
		}
	}
	return traces[1:]
}

// bookOracle answers by trying every short trace with the reference evaluator.
type bookOracle struct {
	*testing.T
	*Snapshot
	files  testkit.Files
	traces []logic.Trace
}

func (o bookOracle) satisfies(trace logic.Trace, f *logic.Formula) bool {
	holds, _ := logic.Satisfies(o.Context(), o.Vocabulary().Order, trace, f)
	return holds
}

// together is the assumptions and the named properties; for nil, all properties.
func together(s *Snapshot, names []string) *logic.Formula {
	var parts []*logic.Formula
	for _, sym := range s.Symbols() {
		if sym.Decl.Keyword == syntax.Assume || sym.Decl.Keyword == syntax.Property && (names == nil || slices.Contains(names, sym.Name)) {
			parts = append(parts, sym.Formula)
		}
	}
	return logic.And(parts...)
}

func (o bookOracle) hasModel(parts ...*logic.Formula) bool {
	all := logic.And(parts...)
	return slices.ContainsFunc(o.traces, func(trace logic.Trace) bool { return o.satisfies(trace, all) })
}

// losesAModel reports whether the specification forbids more once a span is replaced.
func (o bookOracle) losesAModel(at syntax.Span, replacement string) bool {
	edited := Analyze(o.files, "a.fltl", syntax.Apply(o.files["a.fltl"], []syntax.Edit{{Span: at, Text: replacement}}), nil)
	return o.hasModel(together(o.Snapshot, nil), logic.Not(together(edited, nil)))
}

// isSatisfiable asks the solver, as a model may be long, and checks its answer.
func (o bookOracle) isSatisfiable(names []string) bool {
	text := o.files["a.fltl"] + "assert refuted: !(" + strings.Join(append(names, "true"), " & ") + ")"
	s := Analyze(o.files, "a.fltl", text, nil)
	answer := s.Solve(o.Context(), patient(), len(s.Goals())-1)
	return answer.Verdict == "fails" && o.satisfies(answer.Witness, together(s, append([]string{}, names...)))
}

var ruleName = regexp.MustCompile("`(r\\d+|imported\\d)`")

// isUntrue is false of the codes that make no claim which it can test.
func (o bookOracle) isUntrue(d Diagnostic) bool {
	var names []string
	for _, match := range ruleName.FindAllStringSubmatch(d.Message, -1) {
		names = append(names, match[1])
	}
	marked := o.files["a.fltl"][d.Start:d.End]
	switch d.Code {
	case "conflict":
		isNeedless := func(name string) bool {
			return !o.isSatisfiable(slices.DeleteFunc(slices.Clone(names), func(other string) bool { return other == name }))
		}
		return o.hasModel(together(o.Snapshot, names)) || slices.ContainsFunc(names, isNeedless)
	case "unsatisfiable":
		return o.hasModel(together(o.Snapshot, append([]string{}, names...)))
	case "redundant-property":
		return o.hasModel(together(o.Snapshot, names[1:]), logic.Not(together(o.Snapshot, names[:1])))
	case "dead-event":
		return o.hasModel(together(o.Snapshot, names), logic.Eventually(logic.Event(strings.Split(d.Message, "`")[1])))
	case "dead-option":
		return o.losesAModel(d.Span, "false")
	case "vacuous":
		isOwnPlace := strings.HasSuffix(o.files["a.fltl"][:d.Start], "((")
		return isOwnPlace && o.losesAModel(d.Span, marked+" -> false) & ("+marked)
	}
	return false
}

func TestWhatDiagnosticsClaimIsTrueByTheReference(t *testing.T) {
	seen, traces := map[string]int{}, shortTraces()
	for seed := range uint64(400) {
		files := bookWriter{rand.New(rand.NewPCG(seed, 19))}.book()
		s, diagnostics := solveAll(t, files, files["a.fltl"])
		oracle, isInconsistent := bookOracle{t, s, files, traces}, false
		for _, d := range diagnostics {
			seen[d.Code]++
			isInconsistent = isInconsistent || d.Code == "conflict" || d.Code == "unsatisfiable"
			if oracle.isUntrue(d) {
				t.Fatalf("seed %d, offset %d: %s\n%s%s", seed, d.Start, d.Message, files["base.fltl"], files["a.fltl"])
			}
		}
		if whole := s.SolveWhole(t.Context(), patient()); isInconsistent != (whole.Verdict == "unsat") {
			t.Fatalf("seed %d: all together are %s\n%s%s", seed, whole.Verdict, files["base.fltl"], files["a.fltl"])
		}
	}
	for _, code := range []string{"conflict", "unsatisfiable", "redundant-property", "dead-event", "dead-option", "vacuous"} {
		if seen[code] < 10 {
			t.Errorf("only %d of %s", seen[code], code)
		}
	}
}
