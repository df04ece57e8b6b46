package declare

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
)

type event struct {
	name  string
	n, at int
}

// meets is the templates by their definitions, for the conditions |A.n > 0 |T.n != A.n |1,2,s.
func meets(template string, trace []event) bool {
	name, negated := strings.CutPrefix(template, "Not ")
	activation, target, step := "a", "b", 1
	if strings.HasSuffix(name, "Precedence") {
		activation, target, step = "b", "a", -1
	}
	activates := func(e event) bool { return e.name == activation && e.n > 0 }
	for i, a := range trace {
		found := false
		for j, t := range trace {
			between := trace[min(i, j)+1 : max(i, j, min(i, j)+1)]
			gap := max(t.at-a.at, a.at-t.at)
			found = found || t.name == target && t.n != a.n && 1 <= gap && gap <= 2 &&
				(name == "Responded Existence" || (j-i)*step > 0) &&
				(!strings.HasPrefix(name, "Chain") || len(between) == 0) &&
				(!strings.HasPrefix(name, "Alternate") || !slices.ContainsFunc(between, activates))
		}
		if activates(a) && found == negated {
			return false
		}
	}
	return true
}

func occurs(template string, trace []event) bool {
	counts := func(e event) bool { return e.name == "a" && e.n > 0 && e.at-trace[0].at <= 2 }
	count := len(slices.DeleteFunc(slices.Clone(trace), func(e event) bool { return !counts(e) }))
	return map[string]bool{
		"Existence": count >= 1, "Existence2": count >= 2, "Existence5": count >= 5, "Absence": count == 0, "Absence2": count < 2, "Absence5": count < 5,
		"Exactly1": count == 1, "Exactly4": count == 4, "Init": counts(trace[0]), "End": counts(trace[len(trace)-1]),
	}[template]
}

func compile(t *testing.T, model string) (*logic.Order, []analysis.Symbol) {
	text, err := Specification("n: integer between 0 and 2\n" + model)
	if err != nil {
		t.Fatal(err)
	}
	snapshot := analysis.Analyze(nil, "", text, nil)
	for _, d := range snapshot.Diagnostics(nil) {
		if d.Severity == analysis.Error || d.Severity == analysis.Warning {
			t.Fatalf("%s\n%s", d.Message, text)
		}
	}
	return snapshot.Vocabulary().Order, snapshot.Rules()
}

func TestTemplatesMeanTheirDefinitions(t *testing.T) {
	check := func(templates, form string, want func(string, []event) bool) {
		for template := range strings.SplitSeq(templates, ",") {
			order, rules := compile(t, template+form)
			random, verdicts := rand.New(rand.NewPCG(1, 2)), map[bool]bool{}
			for range 3000 {
				var events []event
				var trace logic.Trace
				for at := 0; len(events) == 0 || random.IntN(5) > 0; at += random.IntN(3) / 2 {
					e := event{[]string{"a", "a", "b", ""}[random.IntN(4)], random.IntN(3), at}
					events = append(events, e)
					trace = append(trace, logic.Position{Event: e.name, Data: map[string]string{"n": fmt.Sprint(e.n), "at": fmt.Sprint(at)}})
				}
				got, _ := logic.Satisfies(t.Context(), order, trace, rules[0].Formula)
				verdicts[got] = true
				if got != want(template, events) {
					t.Fatalf("%s is %t on %v", template, got, events)
				}
			}
			if len(verdicts) < 2 {
				t.Errorf("%s has one verdict only", template)
			}
		}
	}
	check("Responded Existence,Response,Alternate Response,Chain Response,Precedence,Alternate Precedence,Chain Precedence,"+
		"Not Responded Existence,Not Response,Not Precedence,Not Chain Response,Not Chain Precedence", "[a, b] |A.n > 0 |T.n != A.n |1,2,s", meets)
	check("Existence,Existence2,Existence5,Absence,Absence2,Absence5,Exactly1,Exactly4,Init,End", "[a] |A.n > 0 |0,2,s", occurs)
}

func TestTemplatesWithoutConditionsAreThoseOfTheLibrary(t *testing.T) {
	for template := range strings.SplitSeq("Choice,Exclusive Choice,Co-Existence,Succession,Alternate Succession,Chain Succession,"+
		"Not Co-Existence,Not Succession,Not Chain Succession", ",") {
		text, _ := Specification(template + "[a, b] | | |")
		name := strings.ToLower(strings.NewReplacer(" ", "_", "-", "_").Replace(template))
		snapshot := analysis.Analyze(nil, "", fmt.Sprintf("import \"fltl:declare\"\n%s\nassert same: %s_a_b <-> %[2]s(a, b)", text, name), nil)
		if answer := snapshot.Solve(t.Context(), analysis.NewAnswers(), 1); answer.Verdict != "holds" {
			t.Errorf("%s: %+v", template, answer)
		}
	}
}

func TestTheFirstEventIsAtTimeZero(t *testing.T) {
	for window, want := range map[string]bool{"0,2,s": true, "0.0,0,h": true, "0.5,2,s": false, "10,20,d": false} {
		text, err := Specification("Init[a] | |" + window)
		if err != nil {
			t.Fatal(err)
		}
		snapshot := analysis.Analyze(nil, "", text, nil)
		trace := logic.Trace{{Event: "a", Data: map[string]string{"at": "7"}}}
		got, err := logic.Satisfies(t.Context(), snapshot.Vocabulary().Order, trace, snapshot.Rules()[0].Formula)
		if err != nil || got != want {
			t.Errorf("within %s: %t, %v\n%s", window, got, err, text)
		}
	}
}

func TestNamesStayApart(t *testing.T) {
	_, rules := compile(t, "activity at\nactivity n\nactivity x, y\nCo-Existence[at, x, y] |A.n > 0 |same n |1,2,h\nInit[G]\nInit[G]\nInit[G 2]")
	if len(rules) != 4 {
		t.Errorf("%d properties", len(rules))
	}
}

func TestAnEquationWithANumberMakesANumber(t *testing.T) {
	for model, want := range map[string]string{
		"Response[a, b] | |T.n = 2 |":                                     "attribute n: number\n",
		"Response[a, b] |A.n != 2.5 |T.m = A.n |":                         "attribute m: number\n",
		"Init[a] |A.z = A.y |\nInit[a] |A.y = A.x |\nInit[a] |A.x == 1 |": "attribute z: number\n",
		"Response[a, b] |A.n is two |T.n = 2 |":                           "attribute n\n",
		"n: 1, 2, many\nResponse[a, b] | |T.n = 2 |":                      "attribute n\n",
		"Response[a, b] |A.x = 1 |T.x = A.y and T.y = ok |":               "attribute x\n",
		"Response[a, b] |A.d = 2020/01/02 |T.org is Dept-A.North |":       "attribute d\n",
		"Response[a, b] | |T.n = 007 |":                                   "attribute n\n",
		"Response[a, b] |A.case-id is 2026-03-01 |T.unit is km/h |":       "attribute unit\n",
		"km/h: float between 0 and 9\nInit[a] |A.km/h > 1 |":              "attribute `km/h`: number\n",
	} {
		if text, err := Specification(model); err != nil || !strings.Contains(text, want) {
			t.Errorf("%s: want %q, got %v\n%s", model, want, err, text)
		}
	}
}

func TestArithmeticIsRefused(t *testing.T) {
	for condition := range strings.SplitSeq("T.x > A.x/2;T.x > A.x-2;T.x = A.x-T.y;T.x = 2*A.x;T.x = -A.x;T.x%2 = 0;T.x = A.x^2;"+
		"T.x = 2+3;T.x = 10-5;T.x = 2A.x;T.x = 10 / 2;T.x > A.x -1;T.x is 1+A.x;T.x > abs(A.x);T.x in (1, A.x/2)", ";") {
		if text, err := Specification("Response[a, b] | |" + condition + " |"); err == nil {
			t.Errorf("%s gives\n%s", condition, text)
		}
	}
}

func FuzzSpecification(f *testing.F) {
	f.Add("activity a\nx: integer between 1 and 2\nResponse[a, b] |(A.x > 1 or not A.y is z) |same x and T.y not in (p, q) |1,2,s\nExactly2[a] | |")
	f.Add("Init[\xe9]")
	f.Add("Init[a] |A.x is \x00 |")
	f.Fuzz(func(t *testing.T, model string) {
		text, err := Specification(model)
		for _, d := range analysis.Analyze(nil, "", text, nil).Diagnostics(nil) {
			if err == nil && d.Code == "syntax" {
				t.Fatalf("%s\n%s", d.Message, text)
			}
		}
	})
}
