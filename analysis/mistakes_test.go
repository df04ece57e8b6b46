package analysis

import (
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

const newcomer = "events ask, reply, ...\nflags urgent\nattribute id, ip\nattribute amount: number\nattribute at: clock\n"

// mended takes the first fix of the first error until none is left. An example to insert mends nothing.
func mended(t *testing.T, text string) (result string, messages []string) {
	files := testkit.Files{"day.csv": "event,id,time,at\nask,1,1,1\nreply,1,2,2\n", "late.csv": "event,id,time\nask,1,1\nreply,1,2\n"}
	for range 5 {
		s, answers := Analyze(files, "a.fltl", text, nil), NewAnswers()
		if err := answers.Complete(t.Context(), s); err != nil {
			t.Fatal(err)
		}
		errors := slices.DeleteFunc(s.Diagnostics(answers), func(d Diagnostic) bool { return d.Severity != Error })
		if len(errors) == 0 {
			return text, messages
		}
		messages = append(messages, errors[0].Message)
		fixes := slices.DeleteFunc(s.Fixes(errors[0]), func(fix Fix) bool { return strings.HasPrefix(fix.Title, "Insert the") })
		if len(fixes) == 0 {
			break
		}
		text = syntax.Apply(text, fixes[0].Edits)
	}
	return "no fix", messages
}

func TestANaturalMistakeInAFormulaHasAFix(t *testing.T) {
	for _, c := range [][3]string{
		{"G (ask -> F[<= 3 days] reply)", "G (ask -> F[<= 3d] reply)", "Write this time as `3d`"},
		{"G (ask -> F[<= 1 hour] reply)", "G (ask -> F[<= 1h] reply)", ""},
		{"G (ask -> F[<= 5 s] reply)", "G (ask -> F[<= 5s] reply)", "without a space"},
		{"G (ask -> F[<= 10min] reply)", "G (ask -> F[<= 10m] reply)", ""},
		{"G (ask -> F[1.5 secs, 2 weeks] reply)", "G (ask -> F[1.5s, 14d] reply)", ""},
		{"G (ask -> F[<= 1h30m] reply)", "G (ask -> F[<= 1h + 30m] reply)", ""},
		{"G (ask -> F[<= 2 months] reply)", "no fix", ""},
		{"G (ask -> F[<= 2M] reply)", "no fix", ""},
		{"G (ask as a -> F (reply & at - a.at <= 2 days))", "G (ask as a -> F (reply & at - a.at <= 2d))", ""},
		{"G (ask -> F<=3d (reply))", "G (ask -> F[<= 3d] (reply))", "square brackets"},
		{"G (reply -> O<=3d ask)", "G (reply -> O[<= 3d] ask)", ""},
		{"G (ask -> F[1m..5m] reply)", "G (ask -> F[1m, 5m] reply)", "two ends"},
		{"G (ask -> F[1m-5m] reply)", "G (ask -> F[1m, 5m] reply)", ""},
		{"G (ask -> F (reply & urgent) within 500ms)", "G (ask -> F[<= 500ms] (reply & urgent))", "right after its operator"},
		{"G (ask -> F (reply & urgent within 2 days))", "G (ask -> F[<= 2d] (reply & urgent))", ""},
		{"G (ask -> reply within 5s)", "G (ask -> F[<= 5s] reply)", ""},
		{"G (ask -> F (reply /* soon */) within 5s)", "no fix", "right after its operator"},
		{"G (ask -> count(ask)[10m] <= 5)", "G (ask -> count[<= 10m](ask) <= 5)", ""},
		{"G (ask -> count[10m](ask) <= 5)", "G (ask -> count[<= 10m](ask) <= 5)", ""},
		{"G (ask -> sum(amount, ask, 24h) <= 5)", "G (ask -> sum[<= 24h](amount, ask) <= 5)", "window of time"},
		{"G (ask -> sum(amount where ask, 24h) <= 5)", "G (ask -> sum[<= 24h](amount, ask) <= 5)", "A comma stands"},
		{"G (ask -> count(ip, ask, 1d) <= 3)", "G (ask -> distinct[<= 1d](ip, ask) <= 3)", "different values"},
		{"G (ask -> count(distinct ip where ask within 1 day) <= 3)", "G (ask -> distinct[<= 1d](ip, ask) <= 3)", ""},
		{"G (ask -> count(ask where urgent) <= 3)", "G (ask -> count(ask & urgent) <= 3)", ""},
		{`G (ask -> amount in {200, 404} & urgent)`, `G (ask -> amount in (200, 404) & urgent)`, "in parentheses"},
		{`G (ask -> id not in {"a", "b"})`, `G (ask -> !(id in ("a", "b")))`, "To negate"},
		{`G (ask -> id not like "a*")`, `G (ask -> !(id like "a*"))`, "To negate"},
		{`G (ask -> id startswith "/a")`, `G (ask -> id like "/a*")`, "Test a text with `like`"},
		{"G (ask -> amount in [1, 100])", "no fix", "compare with its ends"},
		{"G (ask -> amount in (1..5))", "no fix", "compare with its ends"},
		{"G (ask -> amount <> 5)", "G (ask -> amount != 5)", ""},
		{"G (ask -> F reply) within 5s", "no fix", "right after its operator"},
		{"G (ask -> F[1, 5 minutes] reply)", "G (ask -> F[1m, 5m] reply)", ""},
		{"G (ask -> F[1..5m] reply)", "G (ask -> F[1m, 5m] reply)", ""},
		{"G (ask -> F[1, 2 weeks] reply)", "no fix", "both ends"},
		{"G (ask as q -> F (reply & id = ask.id))", "G (ask as q -> F (reply & id = q.id))", ""},
		{"G (ask -> id = true)", `G (ask -> id = "true")`, "`flags`"},
		{"G (ask -> urgent = false)", "G (ask -> !urgent)", "by itself"},
		{"G (reply -> O (ask & id = reply.id & ip != reply.ip))", "G (reply as r -> O (ask & id = r.id & ip != r.ip))", "kind of event"},
		{"G (ask -> X !F (ask & id = ask.id)) | WX false", "G (ask as a -> X !F (ask & id = a.id)) | WX false", ""},
		{"G (ask -> F (reply & reply.id = ask.id))", "G (ask as a -> F (reply as r & r.id = a.id))", ""},
		{"always (ask implies eventually (reply and not urgent))", "G (ask -> F (reply & ! urgent))", ""},
		{`[](ask -> <>(reply \/ urgent))`, "G (ask -> F (reply | urgent))", ""},
		{"always (ask -> F reply)", "G (ask -> F reply)", "If you mean the operator"},
		{"never urgent", "!F urgent", "Write `!F`"},
		{"always (reply implies never (ask and urgent))", "G (reply -> !F (ask & urgent))", ""},
		{"G (reply -> previously ask)", "G (reply -> O ask)", "`O` for any event so far, or `Y` for the one just before"},
		{"G (ask -> F reply);", "G (ask -> F reply)", ""},
		{"G (ask -> F reply) # soon", "G (ask -> F reply) // soon", ""},
	} {
		got, messages := mended(t, newcomer+"property p: "+c[0])
		got = strings.TrimPrefix(got, newcomer+"property p: ")
		if got != c[1] || len(messages) == 0 || !strings.Contains(messages[0], c[2]) {
			t.Errorf("%s became %s, by %q", c[0], got, messages)
		}
	}
}

func TestAWordWithTwoMeaningsLeavesTheChoiceToTheUser(t *testing.T) {
	for _, formula := range []string{"G (reply -> previously ask)", "G (reply -> previously(ask))", "G (reply -> previously ask and urgent)"} {
		s := Analyze(testkit.Files{}, "a.fltl", newcomer+"property p: "+formula, nil)
		errors := slices.DeleteFunc(s.Diagnostics(nil), func(d Diagnostic) bool { return d.Severity != Error })
		var titles []string
		for _, fix := range s.Fixes(errors[0]) {
			titles = append(titles, fix.Title)
		}
		if !slices.Equal(titles, []string{"Change to O", "Change to Y"}) {
			t.Errorf("%s has the fixes %q", formula, titles)
		}
	}
}

func TestANaturalMistakeInADeclarationHasAFix(t *testing.T) {
	const events, answered = "events ask, reply, ...\n", "events ask, reply, ...\nproperty p: G (ask -> F reply)\n"
	const timed, library = "property q: G (ask -> F[<= 1s] reply)\n", "import \"fltl:declare\"\n"
	const held = events + "property p: G (ask -> X (!ask W reply))\ntrace t satisfies p { ask }"
	for _, c := range [][2]string{
		{"attribute n: int", "attribute n: number"},
		{"attribute n: Float", "attribute n: number"},
		{"attribute n: string", "attribute n: text"},
		{"attribute n: timestamp", "attribute n: time"},
		{events + "attribute n: timestamp\n" + timed, events + "attribute n: clock\n" + timed},
		{"attribute ok, late: bool", "flags ok, late"},
		{events + "property p: G (ask as a -> F (reply & time - a.time < 5))",
			events + "attribute time: clock\nproperty p: G (ask as a -> F (reply & time - a.time < 5))"},
		{answered + "assert q: G (ask -> F (reply | ask & F reply))", answered + "assert q: all -> G (ask -> F (reply | ask & F reply))"},
		{answered + "assert q: F ask <-> F (ask & F reply)", answered + "assert q: all -> (F ask <-> F (ask & F reply))"},
		{answered + "assert q: G (ask -> X reply)", "no fix"},
		{held, strings.Replace(held, " X ", " WX ", 1)},
		{answered + `log "day.csv" satisfies p`, answered + `trace log from "day.csv" satisfies p`},
		{answered + `trace "day.csv" satisfies p`, answered + `trace log from "day.csv" satisfies p`},
		{answered + `trace day "day.csv" satisfies p`, answered + `trace day from "day.csv" satisfies p`},
		{answered + `trace day satisfies p "day.csv"`, answered + `trace day from "day.csv" satisfies p`},
		{answered + `trace day satisfies p where file = "day.csv"`, answered + `trace day from "day.csv" satisfies p`},
		{events + "attribute at: clock\n" + timed + `trace day from "late.csv" satisfies q`,
			events + "attribute at: clock\n" + timed + `trace day from "late.csv" with map "at=time" satisfies q`},
		{library + "events ask, response, ...\nproperty p: response(ask, response)\ntrace t satisfies p { ask response }",
			library + "events ask, response_event, ...\nproperty p: response(ask, response_event)\ntrace t satisfies p { ask response_event }"},
		{library + events + "property response: response(ask, reply)\ntrace t satisfies response { reply }",
			library + events + "property response_rule: response(ask, reply)\ntrace t satisfies response_rule { reply }"},
		{library + "events response, ...\nproperty p: G !response\ntrace t from \"day.csv\" satisfies p",
			library + "events response_event, ...\nproperty p: G !response_event\ntrace t from \"day.csv\" with map \"response_event=response\" satisfies p"},
	} {
		if got, messages := mended(t, c[0]); got != c[1] || len(messages) == 0 {
			t.Errorf("%s\nbecame\n%s\nby %q", c[0], got, messages)
		}
	}
}

// The habits read tokens on both sides of a fault, so they must cope with any order of them.
func TestFixesOfJumbledTextApply(t *testing.T) {
	words := strings.Fields(`G F O ( ( ) ) [ ] [] <> <= , . .. : ; # -> & = 5 5s 3days days within in not where distinct count sum always and
		ask reply id amount true "x" as log from satisfies int bool { } /**/`)
	heads := []string{"property p:", "property p: G (ask ->", "attribute n", "trace t", "trace t where", "let l(a) =", ""}
	fixes := 0
	for seed := range uint64(6000) {
		r := testkit.New(seed, true)
		text := newcomer + testkit.Pick(r.Rand, heads)
		for range 1 + r.IntN(7) {
			text += testkit.Pick(r.Rand, []string{" ", " ", ""}) + testkit.Pick(r.Rand, words)
		}
		s := Analyze(testkit.Files{}, "a.fltl", text, nil)
		for _, d := range s.Diagnostics(nil) {
			for i, fix := range fixesOfAnError(s, d) {
				fixes++
				if syntax.Apply(text, fix.Edits) == text {
					t.Fatalf("fix %d of %q changes nothing", i, text)
				}
			}
		}
	}
	if fixes < 500 {
		t.Errorf("only %d fixes", fixes)
	}
}

func fixesOfAnError(s *Snapshot, d Diagnostic) []Fix {
	if d.Severity != Error {
		return nil
	}
	return s.Fixes(d)
}
