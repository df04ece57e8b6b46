package investigation_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/investigation"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/textfile"
)

const vocabulary = "events open, use, close, ...\nattribute id, user\nattribute part depends on id\nattribute n: number\nattribute at: clock\n"

func investigate(t *testing.T, formula, csv, caseColumn string) *investigation.Investigation {
	t.Helper()
	snapshot := analysis.Analyze(textfile.Disk{}, "test.fltl", vocabulary+"property p: "+formula, nil)
	rule, _ := snapshot.Lookup("p")
	var options mapping.Options
	if caseColumn != "" {
		if err := options.Set("case", caseColumn); err != nil {
			t.Fatal(err)
		}
	}
	formulas := []*logic.Formula{rule.Formula}
	file := eventlog.File{Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(csv)), nil }}
	log, err := eventlog.ReadFiles(t.Context(), []eventlog.File{file}, snapshot.Vocabulary(), formulas, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	reports, err := audit.Scan(t.Context(), log, formulas)
	if err != nil {
		t.Fatal(err)
	}
	verdict := logs.Verdict{Rule: logs.Rule{Name: rule.Name, Decl: rule.Decl.Decl, Formula: rule.Formula}, Report: reports[0]}
	return investigation.New(t.Context(), "log.csv", &logs.Result{Log: log, Verdicts: []logs.Verdict{verdict}})
}

// sketch writes each row's line and roles, and a bar for the deadline.
func sketch(v investigation.Violation) string {
	var parts []string
	for _, row := range v.Rows {
		part := fmt.Sprint(row.Place.Line)
		for _, role := range row.Roles {
			part += ":" + string(role)
		}
		parts = append(parts, part)
	}
	if v.Deadline != nil {
		parts = slices.Insert(parts, v.Deadline.Before, "|")
	}
	if v.Partial {
		parts = append(parts, "…")
	}
	return strings.Join(parts, " ")
}

func TestOnlyTheEventsThatMatter(t *testing.T) {
	for _, c := range []struct{ name, formula, csv, caseColumn, want string }{
		{"a late answer", "G (open as o -> F[<= 5s] (close & id = o.id))",
			"event,id,at\nopen,a,0\nuse,a,5\nuse,b,6\nclose,a,7", "", "2:trigger 3 | 5:nearest"},
		{"an open bound", "G (open as o -> F[< 5s] (close & id = o.id))",
			"event,id,at\nopen,a,0\nclose,a,5", "", "2:trigger | 3:nearest"},
		{"a window in the past", "G (close as c -> O[<= 5s] (open & id = c.id))",
			"event,id,at\nopen,a,0\nuse,a,2\nuse,b,3\nclose,a,7", "", "2:nearest | 3 5:trigger"},
		{"a freeze of a dependent id", "G (open -> freeze part ((use & check id -> check part) U (close & check part)))",
			"event,id,part,at\nopen,a,1,0\nuse,b,1,0\nuse,a,1,0\nuse,a,2,0", "", "2:trigger 4 5:fails"},
		{"another attribute", "G (open as o -> G !(close & user = o.id))",
			"event,id,user,at\nopen,a,x,0\nuse,a,y,0\nclose,b,a,0", "", "2:trigger 4:fails"},
		{"a number as the id", "G (open as o -> F (close & n = o.n))",
			"event,n,at\nopen,7,0\nuse,7.0,0\nuse,8,0" + strings.Repeat("\nuse,9,0", 20), "", "2:trigger 3"},
		{"a missing id", "G (open as o -> F (close & id = o.id))", "event,id,at\nopen,,0\nuse,,0", "", "2:trigger"},
		{"its own case", "G (open as o -> F (close & id = o.id))",
			"event,id,at,c\nuse,a,0,y\nopen,a,0,x\nclose,a,0,y\nuse,a,0,x", "c", "3:trigger 5"},
		{"a busy id", "G (open as o -> F (close & id = o.id))",
			"event,id,at\nopen,a,0" + strings.Repeat("\nuse,a,0", 50), "", "2:trigger …"},
	} {
		t.Run(c.name, func(t *testing.T) {
			page := investigate(t, c.formula, c.csv, c.caseColumn).Page(investigation.Query{})
			if got := sketch(page.Violations[0]); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func manyOpen(count int) string {
	var csv strings.Builder
	csv.WriteString("event,id,at,c\n")
	for i := range count {
		fmt.Fprintf(&csv, "open,id%d,0,case%d\n", i, i%2)
	}
	return csv.String()
}

func TestEveryViolationIsReached(t *testing.T) {
	const count = 24_000
	inv := investigate(t, "G (open -> freeze id F (close & check id))", manyOpen(count), "c")
	page := inv.Page(investigation.Query{Offset: count/2 - 1})
	last, first := page.Violations[0], page.Violations[1]
	if page.Total != count || last.Place.Line != count || last.Part == "" {
		t.Errorf("the last of the first case, of %d: %+v", page.Total, last)
	}
	if first.Place.Line != 3 || *first.Case != (investigation.Case{Name: "case1", Violations: count / 2}) {
		t.Errorf("the first of the second case: %+v", first)
	}
	if found := inv.Page(investigation.Query{Filter: "ID23999"}); found.Total != 1 || found.Violations[0].Place.Line != count+1 {
		t.Errorf("filtered: %+v", found)
	}
	for _, query := range []investigation.Query{{Rule: 1}, {Rule: -1}, {Offset: -1}, {Offset: 2 * count}} {
		if page := inv.Page(query); len(page.Violations) > 0 {
			t.Errorf("%+v has violations", query)
		}
	}
}

func TestThePageCountsWhatItLeavesOut(t *testing.T) {
	const count = 6000
	var page strings.Builder
	leftOut, err := investigate(t, "G !open", manyOpen(count), "").WriteHTML(t.Context(), &page)
	listed := strings.Count(page.String(), `"story":`)
	if err != nil || leftOut == 0 || listed+leftOut != count {
		t.Errorf("%d listed, %d left out, %v", listed, leftOut, err)
	}
}
