package solver

import (
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// smt spells out the meaning of a formula on a trace of a fixed length, straight from the definitions.
type smt struct {
	*logic.Vocabulary
	length int
	texts  []string
}

func apply(op, unit string, args ...string) string {
	return "(" + op + " " + unit + " " + strings.Join(args, " ") + ")"
}

func (s *smt) within(b *logic.Bound, i, j int) string {
	if b == nil {
		return "true"
	}
	gap := fmt.Sprintf("(- at_%d at_%d)", max(i, j), min(i, j))
	relation := map[bool]string{true: "<", false: "<="}
	var parts []string
	if b.Low != nil {
		parts = append(parts, apply(relation[b.LowOpen], s.at(b.Low, i, nil), gap))
	}
	if b.High != nil {
		parts = append(parts, apply(relation[b.HighOpen], gap, s.at(b.High, i, nil)))
	}
	return apply("and", "true", parts...)
}

func (s *smt) until(f *logic.Formula, i int, left, right func(int) string) string {
	step := map[bool]int{true: 1, false: -1}[f.Op.Row().Looks == logic.Future]
	var ways, before []string
	for j := i; 0 <= j && j < s.length; j += step {
		ways = append(ways, apply("and", s.within(f.Bound, i, j), append(slices.Clone(before), right(j))...))
		before = append(before, left(j))
	}
	return apply("or", "false", ways...)
}

func (s *smt) at(f *logic.Formula, i int, names map[string]int) string {
	arg := func(n int) func(int) string { return func(j int) string { return s.at(f.Args[n], j, names) } }
	not := func(g func(int) string) func(int) string { return func(j int) string { return "(not " + g(j) + ")" } }
	truth := func(int) string { return "true" }
	plain := map[logic.Op]string{
		logic.OpNot: "not", logic.OpAnd: "and", logic.OpOr: "or", logic.OpImplies: "=>", logic.OpIff: "=", logic.OpPlus: "+", logic.OpMinus: "-",
		logic.OpEqual: "=", logic.OpNotEqual: "distinct", logic.OpLess: "<", logic.OpAtMost: "<=", logic.OpGreater: ">", logic.OpAtLeast: ">=",
	}
	if word := plain[f.Op]; word != "" {
		var args []string
		for n := range f.Args {
			args = append(args, arg(n)(i))
		}
		return apply(word, "", args...)
	}
	switch f.Op {
	case logic.OpTrue, logic.OpFalse:
		return fmt.Sprint(f.Op == logic.OpTrue)
	case logic.OpEvent:
		return fmt.Sprintf("(= event_%d %d)", i, slices.Index(s.Events, f.Name))
	case logic.OpFlag, logic.OpValue:
		return fmt.Sprint(f.Name, "_", i)
	case logic.OpField:
		return fmt.Sprint(f.Name, "_", names[f.Names[0]])
	case logic.OpText:
		s.texts = append(s.texts, f.Name)
		return fmt.Sprintf("%d.0", slices.Index(s.texts, f.Name))
	case logic.OpNumber:
		number, _ := decimal.Parse(f.Name)
		return fmt.Sprintf("(/ %s %s)", number.Num(), number.Denom())
	case logic.OpBind:
		inner := map[string]int{}
		maps.Copy(inner, names)
		inner[f.Name] = i
		return s.at(f.Args[0], i, inner)
	case logic.OpNext, logic.OpWeakNext, logic.OpPrevious, logic.OpWeakPrevious:
		j := i + map[bool]int{true: 1, false: -1}[f.Op.Row().Looks == logic.Future]
		if j < 0 || j == s.length {
			return fmt.Sprint(f.Op.Row().Weak)
		}
		return apply("and", s.within(f.Bound, i, j), arg(0)(j))
	case logic.OpEventually, logic.OpOnce:
		return s.until(f, i, truth, arg(0))
	case logic.OpAlways, logic.OpHistorically:
		return apply("not", s.until(f, i, truth, not(arg(0))))
	case logic.OpUntil, logic.OpSince:
		return s.until(f, i, arg(0), arg(1))
	case logic.OpRelease:
		return apply("not", s.until(f, i, not(arg(0)), not(arg(1))))
	case logic.OpWeakUntil:
		return apply("or", s.until(f, i, arg(0), arg(1)), apply("not", s.until(f, i, truth, not(arg(0)))))
	case logic.OpCount, logic.OpSum, logic.OpDistinct:
		return s.aggregate(f, i, arg(0))
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func (s *smt) aggregate(f *logic.Formula, i int, body func(int) string) string {
	counts := func(j int) string { return apply("and", s.within(f.Bound, i, j), body(j)) }
	var terms []string
	for j := range i + 1 {
		conditions, amount := []string{counts(j)}, "1.0"
		if f.Op == logic.OpSum {
			amount = fmt.Sprint(f.Name, "_", j)
		}
		for k := 0; f.Op == logic.OpDistinct && k < j; k++ {
			conditions = append(conditions, fmt.Sprintf("(not (and %s (= %s_%d %[2]s_%[4]d)))", counts(k), f.Name, j, k))
		}
		terms = append(terms, apply("ite", apply("and", "true", conditions...), amount, "0.0"))
	}
	return apply("+", "0.0", terms...)
}

func (s *smt) question(f *logic.Formula) string {
	text := "(push)"
	for i := range s.length {
		text += fmt.Sprintf("(declare-const event_%d Int)(assert (< -1 event_%[1]d %d))(declare-const p_%[1]d Bool)", i, len(s.Events))
		for _, attribute := range s.Order.Attributes {
			text += fmt.Sprintf("(declare-const %s_%d Real)", attribute.Name, i)
		}
		text += fmt.Sprintf("(assert (<= at_%d at_%d))", max(i-1, 0), i)
	}
	return text + "(assert " + s.at(f, 0, nil) + ")(check-sat)(pop)\n"
}

// askZ3 returns one answer for each question. Any but sat and unsat would pass for "no model", so it fails the test.
func askZ3(t *testing.T, program string, questions []string) []string {
	z3 := exec.CommandContext(t.Context(), program, "-in")
	z3.Stdin = strings.NewReader(strings.Join(questions, ""))
	output, err := z3.CombinedOutput()
	answers := strings.Fields(string(output))
	undecided := func(answer string) bool { return answer != "sat" && answer != "unsat" }
	if err != nil || len(answers) != len(questions) || slices.ContainsFunc(answers, undecided) {
		t.Fatalf("Z3 answers %q (%v) to\n%s", output, err, questions)
	}
	return answers
}

func TestUnrollingAgreesWithZ3(t *testing.T) {
	z3 := need.Program(t, "z3")
	const longest = 3
	var lengths [longest + 1]int
	undecided := 0
	for seed := *firstSeed; seed < *firstSeed+*cases/20; seed++ {
		r := testkit.NewExtended(seed)
		f := r.Specification()
		named, err := logic.UnfreezeAll(r.Order, f, func(*logic.Formula) bool { return true })
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var questions []string
		for length := 1; length <= longest; length++ {
			questions = append(questions, (&smt{Vocabulary: r.Vocabulary, length: length}).question(named))
		}
		want := 1 + slices.Index(askZ3(t, z3, questions), "sat")
		result := alone(t, methods[0], 200, r, f)
		if result.Verdict == Unknown && result.RuledOut < longest && (want == 0 || result.RuledOut < want) {
			undecided++
			continue
		}
		got := len(result.Witness)
		if got > longest {
			got = 0
		}
		lengths[want]++
		if got != want {
			t.Fatalf("seed %d: the shortest model has %d events, and for Z3 %d: %s", seed, got, want, render.Formula(f, nil))
		}
	}
	t.Logf("goals with no short model, and by its length: %v; undecided: %d", lengths, undecided)
	if undecided > int(*cases)/200 {
		t.Error("more than a tenth of the goals were not compared")
	}
	if min(lengths[0], lengths[1], lengths[2]) == 0 {
		t.Error("too few verdicts of one kind")
	}
}
