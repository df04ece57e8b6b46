package mine

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit/processes"
)

type example struct {
	specification, log string
	settings           []logs.Setting
}

func (e example) mined(t *testing.T) (*eventlog.Log, []*Candidate) {
	spec := logs.Of(analysis.Analyze(nil, "", e.specification, nil))
	file := eventlog.File{Name: "log", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(e.log)), nil }}
	read, err := spec.Read(t.Context(), logs.Request{Files: []eventlog.File{file}, Settings: e.settings})
	if err != nil {
		t.Fatal(err)
	}
	found, err := Candidates(t.Context(), read.Log, Options{spec.Vocabulary.Events, 0.05, func(string) bool { return false }})
	if err != nil {
		t.Fatal(err)
	}
	return read.Log, found.Candidates
}

// middle cuts off both ends of a table.
func middle(table string) string {
	lines := slices.Collect(strings.Lines(table))
	return lines[0] + strings.Join(lines[len(lines)/10:len(lines)*8/10], "")
}

func locks() string {
	random, text := rand.New(rand.NewPCG(1, 1)), "at,event,lock,owner,size\n"
	for n := range 300 {
		lock, owner := random.IntN(5), random.IntN(9)
		text += fmt.Sprintf("%d,take,l%d,p%d,\n%d,free,l%d,p%d,\n", 100*n, lock, owner, 100*n+random.IntN(3), lock, owner+n/299)
		if random.IntN(2) == 0 {
			text += fmt.Sprintf("%d,flush,,%s,%d\n", 100*n+50, []string{"p1", "p2"}[random.IntN(2)], random.IntN(90))
		}
	}
	return text
}

func baskets() string {
	text := "event,items\n"
	for n := range 100 {
		text += fmt.Sprintf("order,a%d;b%d\npick,a%d\npick,b%d\nsend,a%d;b%d\n", n, n, n, n-n/99, n, n)
	}
	return text
}

func examples() []example {
	reviews, warehouse := processes.Reviews.Simulate(1, 300, true).Text, processes.Warehouse.Simulate(1, 300, true).Text
	byChange := []logs.Setting{{Name: "where", Value: "event!=deploy"}, {Name: "case", Value: "change"}}
	return []example{
		{processes.Reviews.Specification, reviews, nil},
		{processes.Reviews.Specification, middle(processes.Reviews.Simulate(2, 1500, true).Text), nil},
		{processes.Reviews.Specification, reviews, byChange},
		{processes.Warehouse.Specification, warehouse, nil},
		{"events take, free, flush attribute lock, owner attribute size: number attribute at: clock", locks(), nil},
		{"events order, pick, send attribute items: set", baskets(), []logs.Setting{{Name: "split", Value: ";"}}},
	}
}

func TestEachLoopFindsTheViolationsThatTheMonitorDoes(t *testing.T) {
	seen, exceptions, guarded := map[string]bool{}, 0, 0
	for _, e := range examples() {
		log, candidates := e.mined(t)
		var formulas []*logic.Formula
		for _, c := range candidates {
			formulas = append(formulas, c.Formula("e", "x"))
		}
		reports, err := audit.Scan(t.Context(), log.Mentioning(logic.TextsIn(logic.And(formulas...))), formulas)
		if err != nil {
			t.Fatal(err)
		}
		for i, c := range candidates {
			var want []int32
			for _, v := range reports[i].Violations {
				if !v.Open || !c.IsCutShort(v.Position) {
					want = append(want, v.Position)
				}
			}
			if got := slices.Compact(slices.Sorted(slices.Values(c.Exceptions()))); !slices.Equal(got, want) {
				t.Errorf("%s is broken at %v, not at %v", render.Formula(formulas[i], nil), want, got)
			}
			seen[fmt.Sprintf("%T", c.pattern)], seen[fmt.Sprint("cut ", c.scope.cut)] = true, true
			exceptions += len(want)
			if w, isWait := c.pattern.(*wait); isWait && w.isGuarded {
				guarded++
			}
		}
	}
	if patterns, cuts := 7, 5; len(seen) != patterns+cuts || exceptions == 0 || guarded == 0 {
		t.Errorf("only %v were tried, with %d exceptions and %d guards", seen, exceptions, guarded)
	}
}

func traceOf(t *table, group []step) (trace logic.Trace) {
	for _, s := range group {
		position := t.log.Position(int(s.row))
		if t.hasClock {
			position.Data[t.log.Order.Clock] = strconv.FormatFloat(s.time, 'f', -1, 64)
		}
		if c := s.change; c != nil && c.attribute.texts != nil {
			position.Data[c.attribute.Name] = t.log.TextOf(int32(c.value))
		} else if c != nil {
			position.Data[c.attribute.Name] = strconv.FormatFloat(c.value, 'f', -1, 64)
		}
		trace = append(trace, position)
	}
	return trace
}

func TestEachLoopJudgesAnEditedGroupAsTheReferenceEvaluatorDoes(t *testing.T) {
	verdicts := map[bool]int{}
	for _, e := range examples() {
		_, candidates := e.mined(t)
		for _, c := range candidates {
			w, isWait := c.pattern.(*wait)
			// These read more than one group: the ends of the log, or the other members of a set.
			if isWait && w.horizon > 0 || c.scope.hasSetKey() {
				continue
			}
			s, formula := c.scope, c.Formula("e", "x")
			editor := newEditor([]*scope{s}, []*Candidate{c}, rand.New(rand.NewPCG(1, uint64(len(candidates)))))
			for n, edit := range editor.round() {
				if n%7 != 0 || edit.fault == inserted || edit.copies > 10 || edit.change != nil && slices.Contains(s.key, edit.change.attribute) {
					continue
				}
				rows := s.groups[s.groupsAt(edit.row)[0]]
				at, _ := slices.BinarySearch(rows, edit.row)
				from := max(0, at-15)
				edit.delay = math.Ceil(edit.delay)
				edited := edit.apply(nil, s.appendSteps(nil, rows[from:min(len(rows), at+15)]), at-from)
				if len(edited) == 0 {
					continue
				}
				trace := traceOf(s.table, edited)
				holds, _ := logic.Satisfies(t.Context(), s.log.Order, trace, formula)
				verdicts[holds]++
				if broken := c.pattern.appendBroken(nil, edited); holds != (len(broken) == 0) {
					t.Fatalf("%s is %t of %v", render.Formula(formula, nil), holds, trace)
				}
			}
		}
	}
	if verdicts[true] < 1000 || verdicts[false] < 1000 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

func TestLimitsAreRoundAndHaveAMargin(t *testing.T) {
	upTo := func(largest float64, more ...float64) (values []float64) {
		for n := range 200 {
			values = append(values, largest*float64(n+1)/200)
		}
		return append(values, more...)
	}
	clock := &table{tick: 1}
	for _, c := range []struct{ got, want []float64 }{
		{limitsOf(upTo(1200), 2, roundNumber), []float64{2000}},
		{limitsOf(upTo(1200)[150:], 2, roundNumber), []float64{3000}},
		{limitsOf(upTo(1200, 3900), 2, roundNumber), []float64{10000}},
		{limitsOf(upTo(1200, 4100), 2, roundNumber), []float64{10000, 2000}},
		{limitsOf(upTo(1200, 4100), 0, roundNumber), []float64{10000}},
		{limitsOf(upTo(1800), 0, clock.roundTime), []float64{hour}},
		{limitsOf(upTo(0), 0, clock.roundTime), []float64{1}},
		{limitsOf(upTo(400*day), 0, clock.roundTime), []float64{1000 * day}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%v, not %v", c.got, c.want)
		}
	}
}
