package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// trial is rules and a log, whose rows belong to the cases in turn.
type trial struct {
	*testkit.Random
	rules []*logic.Formula
	trace logic.Trace
	cases int
}

func TestEvalAgreesWithTheReferenceAtEveryLength(t *testing.T) {
	for length := 1; length <= 200; length++ {
		for cases := 1; cases <= 2; cases++ {
			r := testkit.New(uint64(2*length+cases), length%4 != 0)
			if (length+cases)%2 == 0 {
				r = testkit.NewBeyond(uint64(length))
			}
			first, last := logic.Event(r.Events[0]), logic.WeakNext(logic.False)
			// The first three fail at the first position, at the last, and at all.
			rules := []*logic.Formula{logic.Eventually(logic.False), logic.Always(logic.Not(last)), logic.Always(logic.False),
				logic.Always(logic.Implies(first, logic.Eventually(logic.Not(first))))}
			for range 4 {
				rules = append(rules, r.Specification(), logic.Always(r.Formula(2)))
			}
			trial{r, rules, r.Trace(length*cases, 4), cases}.check(t)
		}
	}
}

// These are the sizes of a poll for cancellation, a batch of rows, a parallel run, and a report of progress.
// The longer logs also cross the reader's buffer.
func TestEvalAgreesWithTheReferenceWhereItChangesCourse(t *testing.T) {
	for _, size := range []int{1 << 12, 1 << 15 / 3, 50_000, 1 << 16} {
		for length := size - 1; length <= size+1; length++ {
			r := testkit.New(uint64(length), true)
			r.Vocabulary = logic.NewVocabulary([]string{"a", "b"}, []string{"p"}, testkit.Order("x y:x"))
			a, b := logic.Event("a"), logic.Event("b")
			rules := []*logic.Formula{
				logic.Always(logic.Implies(a, logic.Eventually(b))),
				logic.Always(logic.Implies(a, logic.Freeze("y", logic.Next(logic.Until(logic.Not(logic.Check("y")), logic.And(b, logic.Flag("p"))))))),
				logic.Always(logic.Freeze("x", logic.WeakNext(logic.Implies(b, logic.Not(logic.Check("x")))))),
				logic.Not(logic.Eventually(a)),
			}
			trial{r, rules, r.Trace(length, 5), 1}.check(t)
		}
	}
}

func cellOf(attribute logic.Attribute, position logic.Position) string {
	cell := position.Data[attribute.Name]
	if attribute.Type == logic.SetType && cell != "" {
		array, _ := json.Marshal(logic.Members(cell))
		cell = string(array)
	}
	if strings.Contains(cell, `"`) {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

func (c trial) files(t *testing.T) (args []string) {
	folder := t.TempDir()
	spec := render.Vocabulary(c.Vocabulary)
	for i, rule := range c.rules {
		spec += fmt.Sprintf("property r%d: %s\n", i, render.Formula(rule, nil))
	}
	var log strings.Builder
	log.WriteString(strings.Join(append([]string{"shop,event"}, c.Flags...), ","))
	for _, attribute := range c.Order.Attributes {
		log.WriteString("," + attribute.Name)
	}
	for i, position := range c.trace {
		fmt.Fprintf(&log, "\n%d,%s", i%c.cases, strings.Trim(render.Code(position.Event), "`"))
		for _, flag := range c.Flags {
			fmt.Fprint(&log, ",", slices.Contains(position.Flags, flag))
		}
		for _, attribute := range c.Order.Attributes {
			log.WriteString("," + cellOf(attribute, position))
		}
	}
	for _, file := range [][2]string{{"a.fltl", spec}, {"log.csv", log.String()}} {
		args = append(args, filepath.Join(folder, file[0]))
		if err := os.WriteFile(args[len(args)-1], []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	args = append(args, "--time-format", "s")
	if c.cases > 1 {
		args = append(args, "--case", "shop")
	}
	return args
}

// expected returns the violating lines of a rule, and how often each trigger fires.
func (c trial) expected(t *testing.T, rule *logic.Formula) (lines, fired []int) {
	triggers := logic.Triggers(rule)
	fired = make([]int, len(triggers))
	for index := range c.cases {
		var trace logic.Trace
		for i := index; i < len(c.trace); i += c.cases {
			trace = append(trace, c.trace[i])
		}
		reference := logic.NewEvaluator(t.Context(), c.Order, trace)
		for i := range trace {
			holds := func(f *logic.Formula) bool { truth, _ := reference.HoldsAt(f, i); return truth }
			if slices.ContainsFunc(logic.Conjuncts(rule), func(f *logic.Formula) bool {
				if f.IsInvariant() {
					return !holds(f.Args[0])
				}
				return i == 0 && !holds(f)
			}) {
				lines = append(lines, 2+index+i*c.cases)
			}
		}
		for n, trigger := range triggers {
			fired[n] += testkit.Firings(t.Context(), c.Order, trace, trigger)
		}
	}
	slices.Sort(lines)
	return lines, fired
}

func (c trial) check(t *testing.T) {
	args := append([]string{"eval"}, c.files(t)...)
	status, stdout, stderr := fltl(t, append(args, "--json")...)
	var got output
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || len(got.Properties) != len(c.rules) {
		t.Fatalf("%d events: status %d: %v: %.2000s", len(c.trace), status, err, stderr)
	}
	textStatus, text, _ := fltl(t, args...)
	if status != exitFault || textStatus != exitFault {
		t.Fatalf("%d events: status %d and %d", len(c.trace), status, textStatus)
	}
	// Where a printed name is bound decides what counts as a trigger, so the rules are taken as they read back.
	spec, _ := os.ReadFile(args[1])
	rules := analysis.Analyze(nil, "", string(spec), nil).Rules()
	for i, p := range got.Properties {
		var lines, fired []int
		seen := map[string]int{}
		for _, v := range p.Violations {
			lines = append(lines, v.Line)
			seen[v.Status]++
			explained := seen[v.Status] <= 100
			if explained != (v.Explanation != "") || (explained && v.Status == "breach") != (v.CertainLine >= v.Line) {
				t.Fatalf("%d events, %s: %+v", len(c.trace), render.Formula(c.rules[i], nil), v)
			}
		}
		for _, trigger := range p.Triggers {
			fired = append(fired, trigger.Fired)
		}
		wantLines, wantFired := c.expected(t, rules[i].Formula)
		if !slices.Equal(lines, wantLines) || !slices.Equal(fired, wantFired) || !strings.Contains(text, p.Name+": "+p.Verdict) {
			t.Fatalf("%d events, %s: lines %v, fired %v; want %v, %v", len(c.trace), render.Formula(c.rules[i], nil), lines, fired, wantLines, wantFired)
		}
	}
}
