package analysis

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/need"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

func patient() *Answers {
	answers := NewAnswers()
	answers.SetBudget(time.Hour, budget.DefaultMemory)
	return answers
}

// expectedRows returns the rows of a folder's expected.tsv, which must name every specification in it.
func expectedRows(t *testing.T, folder string) []string {
	t.Helper()
	table := readFile(t, filepath.Join("../testdata", folder, "expected.tsv"))
	for _, path := range need.Files(t, filepath.Join("../testdata", folder, "*.fltl")) {
		if !strings.Contains(table, "\n"+filepath.Base(path)+"\t") {
			t.Fatalf("%s has no row in expected.tsv", path)
		}
	}
	return strings.Split(strings.TrimSpace(table), "\n")[1:]
}

func TestKnownVerdicts(t *testing.T) {
	for _, folder := range []string{"random", "families", "systems", "rule-goals"} {
		for _, row := range expectedRows(t, folder) {
			fields := strings.Split(row, "\t")
			if strings.Contains(row, "-048") || strings.Contains(row, "doubling-sat-009") {
				continue // the benchmark has them
			}
			s := Analyze(nil, fields[0], readFile(t, filepath.Join("../testdata", folder, fields[0])), nil)
			answer := s.Solve(t.Context(), patient(), 0)
			if shortest, _ := strconv.Atoi(fields[len(fields)-1]); answer.Verdict != fields[1] || len(answer.Witness) < shortest {
				t.Errorf("%s: %s with %d events", row, answer.Verdict, len(answer.Witness))
			}
		}
	}
}

func TestKnownVerdictsOfRuleBooks(t *testing.T) {
	for _, folder := range []string{"rules", "everyday", "protocols", "totals", "values"} {
		for _, row := range expectedRows(t, folder) {
			fields := append(strings.Split(row, "\t"), "")
			s := Analyze(nil, fields[0], readFile(t, filepath.Join("../testdata", folder, fields[0])), nil)
			answer := s.Solve(t.Context(), patient(), slices.IndexFunc(s.Goals(), func(g Goal) bool { return g.Name == fields[1] }))
			if shortest, _ := strconv.Atoi(fields[3]); answer.Verdict != fields[2] || len(answer.Witness) < shortest {
				t.Errorf("%s: %s with %d events", row, answer.Verdict, len(answer.Witness))
			}
		}
	}
}

// What is called redundant is asked again of the complete procedure, with only the rules that it is said to follow from.
func TestEveryQuestionOfALargeBookIsSettled(t *testing.T) {
	for name, want := range map[string]int{"rules-100": 25, "rules-300-102": 61} {
		s, answers := Analyze(nil, name, readFile(t, "../testdata/books/"+name+".fltl"), nil), patient()
		if err := answers.Complete(t.Context(), s); err != nil {
			t.Fatal(err)
		}
		redundant := 0
		for _, d := range s.Diagnostics(answers) {
			if d.Code == "complexity" {
				continue
			}
			if d.Code != "redundant-property" {
				t.Fatalf("%s: %s", name, d.Message)
			}
			redundant++
			parts := []*logic.Formula{logic.Not(together(s, []string{s.Root().Syntax.Text[d.Start:d.End]}))}
			for _, related := range d.Related {
				parts = append(parts, together(s, []string{s.Root().Syntax.Text[related.Start:related.End]}))
			}
			if solver.Solve(t.Context(), s.Vocabulary(), logic.And(parts...), solver.Options{Deep: true}).Verdict != solver.Unsat {
				t.Errorf("%s: it is not so that %s", name, d.Message)
			}
		}
		if redundant != want {
			t.Errorf("%s has %d redundant rules, not %d", name, redundant, want)
		}
	}
}

func TestPaper(t *testing.T) {
	var faults []string
	for _, path := range need.Files(t, "../testdata/paper/*.fltl") {
		s, diagnostics := solveAll(t, nil, readFile(t, path))
		for _, d := range diagnostics {
			if d.Severity == Error || d.Code == "undecided" {
				faults = append(faults, d.Code+" "+s.Root().Syntax.Text[d.Start:d.End])
			}
		}
	}
	if !slices.Equal(faults, []string{"assertion-fails single_owner"}) {
		t.Error(faults)
	}
}

func TestClaimsAtTheEdgesOfTheLanguage(t *testing.T) {
	for _, name := range []string{"corners", "old_names", "old_names_of_tests", "values"} {
		s := Analyze(nil, "", readFile(t, "../testdata/meaning/"+name+".fltl"), nil)
		for _, d := range s.Diagnostics(nil) {
			if d.Severity == Error || d.Code == "undecided" {
				t.Errorf("%s: %s", name, d.Message)
			}
		}
		// The monitor has judged the claims, so the reference evaluator must too.
		judged := 0
		for _, sym := range s.Symbols() {
			example, isInline := s.Inline(t.Context(), sym.Name)
			for i := 0; isInline && i < len(sym.Decl.Trace.Claims); i++ {
				judged++
				claim := sym.Decl.Trace.Claims[i]
				rule, _ := s.Lookup(claim.Name.Text)
				if holds, _ := logic.Satisfies(t.Context(), s.Vocabulary().Order, example.Trace, rule.Formula); holds == claim.Violates {
					t.Errorf("%s and %s", sym.Name, rule.Name)
				}
			}
		}
		if judged == 0 {
			t.Errorf("%s has no claim", name)
		}
	}
}

func TestClassOfTheExtendedLanguage(t *testing.T) {
	const declarations = "events a, b attribute x, y, z attribute n: number attribute at: clock\nproperty p: "
	for text, want := range map[string]string{
		`G (a -> O (b & x = "k" & n < 3 & at > 5 & count(a) < 3))`:                              "depth 0",
		`G (a as e -> F (b & x = e.x & Y a))`:                                                   "depth 1",
		`G (a as e & x != "k" -> O (b & n = e.n & e.n > 2))`:                                    "depth 1",
		`G (a as e -> F (b & y = e.x))`:                                                         "depth 1",
		`G (a as e -> (x = e.x -> y = e.y) U (b & x = e.x & y = e.y))`:                          "depth 2",
		`G (a as e -> F (x = e.x & y = e.y)) & F (b as e & X (x = e.x & z != e.z))`:             "depth 2",
		`G (a as e -> F (b as f & X (x = e.x & y = f.y)))`:                                      "two named events",
		`G (a as e -> F (x = e.x | y = e.y))`:                                                   "apart, under one name",
		`G (a as e -> F n < e.n)`:                                                               "more than the equality",
		`G (a as e -> F x = e.x) & G (b as e -> O x = e.x)`:                                     "in the past",
		`G (a -> freeze x O check x) & G (b -> freeze x F check x)`:                             "in the past",
		`G (a -> F[< 5s] b)`:                                                                    "bound in time",
		`G (a as e -> count(x = e.x) < 3)`:                                                      "counts",
		`G (a as e -> X (x = e.x & y = e.y)) & F (a as e & X x = e.x) & F (b as e & X y = e.y)`: "fit into no tree",
	} {
		s := Analyze(nil, "", declarations+text, nil)
		class, _ := s.Class(s.Goals()[0])
		got := class.Because
		if class.Decidable {
			got = fmt.Sprint("depth ", class.Depth)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: %s", text, got)
		}
	}
}

func TestExamplesAreCleanAndFormatted(t *testing.T) {
	for _, path := range need.Files(t, "../examples/*.fltl", "../examples/*/*.fltl") {
		if filepath.Base(filepath.Dir(path)) == "bounds" {
			continue // these are made to be hard
		}
		s, answers := Analyze(textfile.Disk{}, path, readFile(t, path), nil), patient()
		if err := answers.Complete(t.Context(), s); err != nil || syntax.Format(s.Root().Syntax) != s.Root().Syntax.Text {
			t.Errorf("%s is not formatted (%v)", path, err)
		}
		t.Run(filepath.Base(path), func(t *testing.T) { compareMarks(t, s, s.Diagnostics(answers), true) })
	}
}

func TestEffectiveClass(t *testing.T) {
	const order = "attribute x attribute y depends on x attribute z attribute both depends on x, z\n"
	for text, want := range map[string]logic.Class{
		"property p: freeze y X true":                              {Decidable: true},
		"property p: freeze x X check y":                           {Decidable: true},
		"property p: freeze y X check x":                           {Decidable: true, Depth: 1},
		"assume a: freeze y X check y property p: true":            {Decidable: true, Depth: 2},
		"property p: freeze both X check x":                        {Depth: 1},
		"let c = check y property p: freeze x X c & freeze y X c ": {Decidable: true, Depth: 2},
	} {
		s := Analyze(nil, "", order+text, nil)
		if got, _ := s.Class(s.Goals()[0]); got != want {
			t.Errorf("%s: %+v", text, got)
		}
	}
}

func TestWhatStopsAGoal(t *testing.T) {
	for text, want := range map[string]string{
		"property q: a &":                       "sat",
		"prop":                                  "sat",
		"events b,":                             "sat",
		"attribute z depends on x, y":           "sat",
		"assume broken: nowhere":                "unknown",
		"asume typo: G a":                       "unknown",
		"events b, assume some: !a & !b":        "unknown",
		"assume broken: G (":                    "unknown",
		"import \"missing\"":                    "unknown",
		"assume one: a assume two: !a events b": "unsat",
	} {
		s := Analyze(testkit.Files{}, "", "events a attribute x attribute y\nproperty p: freeze x X check x\n"+text, nil)
		if got := s.Solve(t.Context(), patient(), 0); got.Verdict != want || got.Vacuous != (want == "unsat") {
			t.Errorf("%s: %+v", text, got)
		}
	}
	s := Analyze(nil, "", "attribute x depends on\nproperty p: freeze x X check x", nil)
	if s.Goals()[0].Obstacle == "" {
		t.Error("a goal over a half-declared attribute is solved")
	}
}

func TestAnEditAsksOnlyWhatItTouches(t *testing.T) {
	const path = "../examples/shop.fltl"
	text, answers := readFile(t, path), patient()
	var s *Snapshot
	asked := func(text string) int {
		before := answers.store.Solved()
		s = Analyze(textfile.Disk{}, path, text, s)
		if err := answers.Complete(t.Context(), s); err != nil {
			t.Fatal(err)
		}
		return answers.store.Solved() - before
	}
	all := asked(text)
	if n := asked("// moved\n" + strings.Replace(text, "once(order, refund)", "once(order, /* again */ refund)", 1)); n != 0 {
		t.Errorf("comments asked %d questions", n)
	}
	if n := asked(strings.Replace(text, "once(order, refund)", "once(order, review)", 1)); n == 0 || n > all/10 {
		t.Errorf("one property asked %d of %d questions", n, all)
	}
}

func TestTranslationsKeepNamesAndVerdicts(t *testing.T) {
	answers := func(text string) (names []string, witnessed []bool) {
		s := Analyze(nil, "", text, nil)
		for i, goal := range s.Goals() {
			answer := s.Solve(t.Context(), patient(), i)
			if answer.Verdict == "unknown" {
				t.Fatalf("%s: %s", goal.Name, answer.Reason)
			}
			names, witnessed = append(names, goal.Name), append(witnessed, answer.Witness != nil || answer.Run != nil)
		}
		return names, witnessed
	}
	taken := "flags branch1, part1 attribute level1 attribute `b c`\nassume frames: G !part1\nproperty `p q`: branch1 & freeze level1 X check `b c`\nassert never: G !part1"
	for to, texts := range map[string][]string{
		"linear":  {taken, readFile(t, "../testdata/paper/cycles.fltl"), readFile(t, "../testdata/paper/two_chains.fltl"), readFile(t, "../examples/pool.fltl")},
		"ncs":     {taken, readFile(t, "../examples/locks.fltl")},
		"formula": {readFile(t, "../examples/pool.fltl"), "system step1 { start a(b(c)) rule a.b cp d.e cover d(b(c) + e(c)) }"},
	} {
		for _, text := range texts {
			translated, err := Analyze(nil, "", text, nil).Translate(t.Context(), to, "")
			if err != nil || syntax.Format(syntax.Parse(translated, nil)) != translated {
				t.Fatalf("%s: %v\n%s", to, err, translated)
			}
			wantNames, want := answers(text)
			if names, got := answers(translated); !slices.Equal(names, wantNames) || !slices.Equal(got, want) {
				t.Errorf("%s: %v %v became %v %v", to, wantNames, want, names, got)
			}
		}
	}
}

func TestAlwaysTrueSaysWhy(t *testing.T) {
	for formula, want := range map[string]string{
		"G (a -> F a)":                   "`a -> F a` holds at every position. `F` and `O` count the present position too",
		"G (a & b -> X c)":               "`a & b` can never hold. A position has only one event.",
		"G (a as e -> O (a & x = e.x))":  "count the present position too",
		"G (b -> X c | (n > 1 | n < 2))": "`n > 1 | n < 2` holds at every position.",
	} {
		_, diagnostics := solveAll(t, nil, "events a, b, c\nattribute x\nattribute n: number\nproperty p: "+formula)
		if !slices.ContainsFunc(diagnostics, func(d Diagnostic) bool { return d.Code == "always-true" && strings.Contains(d.Message, want) }) {
			t.Errorf("%s: %v", formula, diagnostics)
		}
	}
}

func eventsOf(trace logic.Trace) (events []string) {
	for _, position := range trace {
		events = append(events, position.Event)
	}
	return events
}

func TestExamplesTell(t *testing.T) {
	s := Analyze(nil, "", "events submit, approve\nattribute user\nproperty p: G (submit as s -> G !(approve & user = s.user))", nil)
	examples, err := s.Examples(t.Context(), patient(), s.Goals()[0], ExampleRequest{Illustrative: true, Count: 1})
	if err != nil || !strings.Contains(strings.Join(eventsOf(examples[0].Trace), " "), "submit approve") {
		t.Errorf("%v, %v", examples, err)
	}
	// A specification is large from 40 rules on.
	for _, rules := range []int{3, 39, 40} {
		text := "events s0, banned\nproperty ban: G !banned\n"
		for i := 1; i < rules; i++ {
			text += fmt.Sprintf("events s%d\nproperty p%[1]d: !s%[1]d W s%d\n", i, i-1)
		}
		s = Analyze(nil, "", text, nil)
		examples, err = s.Examples(t.Context(), patient(), s.Whole(), ExampleRequest{Illustrative: true, Count: 1})
		if events := eventsOf(examples[0].Trace); err != nil || len(events) != rules || events[rules-1] != fmt.Sprint("s", rules-1) {
			t.Errorf("%d rules: %v, %v", rules, events, err)
		}
	}
}

func TestASpecificationInWhichNothingHappensSaysSo(t *testing.T) {
	s, answers := Analyze(nil, "", readFile(t, "../testdata/review/deadlock.fltl"), nil), patient()
	if err := answers.Complete(t.Context(), s); err != nil || !strings.Contains(s.Summary(answers), "but approve and pay can never happen") {
		t.Error(s.Summary(answers), err)
	}
}
