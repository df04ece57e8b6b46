package debugger

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

// trial is a grid beside the reference evaluator on the case that it shows.
type trial struct {
	*testing.T
	*Grid
	session   *session
	order     *logic.Order
	events    logic.Trace // of the case
	reference *logic.Evaluator
}

func ruleOf(f *logic.Formula) Rule {
	parts := []ruleinfo.Part{{Expr: &syntax.Expr{}, Formula: f}}
	return Rule{"rule", f, parts, f, parts}
}

func eachTrial(t *testing.T, visit func(trial)) {
	for seed := range uint64(1200) {
		r := testkit.NewBeyond(seed)
		draw := []func() *logic.Formula{r.NamedRule, r.DeadlineRule, r.Specification, func() *logic.Formula { return r.Formula(4) }}[seed%4]
		if seed%5 == 0 {
			r = testkit.New(seed, seed%2 == 0)
			draw = r.Specification
		}
		rule := draw()
		// Both sides of the length up to which all events are shown, and of a word of the monitor.
		trace := r.Trace(testkit.Pick(r.Rand, []int{1, 2, 5, InText, InText + 1, 30, 70}), 2)
		log := eventlog.FromTrace(r.Order, trace)
		if seed%7 == 0 && len(trace) > 1 {
			log.Cases = make([]eventlog.Case, 2)
			for i := range trace {
				log.Cases[i%2].Positions = append(log.Cases[i%2].Positions, i)
			}
		}
		query := Query{Pins: map[string]int{}}
		if seed%3 == 0 {
			query.At, query.Pins["0.1.0"], query.Pins["0.1"] = new(r.IntN(len(trace))), r.IntN(len(trace)), r.IntN(len(trace))
		}
		s, err := (&Trace{Log: log}).follow(t.Context(), ruleOf(rule), query)
		if err != nil {
			t.Fatal(err)
		}
		tr := trial{T: t, session: s, order: r.Order, Grid: s.grid(s.chooseColumns(InText))}
		for i := range s.table.Len() {
			tr.events = append(tr.events, trace[s.inLog(i)])
		}
		// A case keeps the times of the whole log, where an event has none of its own.
		for i := 0; r.Order.Clock != "" && i < len(tr.events); i++ {
			tr.events[i].Data[r.Order.Clock] = logic.Constant(s.timeAt(i)).Name
		}
		tr.reference = logic.NewEvaluator(t.Context(), r.Order, tr.events)
		visit(tr)
		if err := s.probe.Err(); err != nil || t.Failed() {
			t.Fatalf("seed %d: %v\n%s\n%s", seed, err, render.Formula(rule, nil), tr.Text())
		}
	}
}

// scope goes by the pins that the grid shows, from the rows around one.
func (tr trial) scope(index int, isInside bool) (scope *logic.Scope) {
	for n, outer := range tr.Rows {
		row, isAround := tr.session.rows[n], strings.HasPrefix(tr.Rows[index].ID, outer.ID+".")
		for i := 0; outer.Pin != nil && (isAround || n == index && isInside) && i < len(row.binders); i++ {
			binder := row.binders[i]
			scope = &logic.Scope{Name: binder.Name, Named: binder.Op == logic.OpBind, Position: tr.local(*outer.Pin), Outer: scope}
		}
		if row.member != nil && isAround {
			scope = withMember(row, scope, *row.member, row.at)
		}
	}
	return scope
}

func (tr trial) local(position int) int {
	i, _ := tr.session.inCase(position)
	return i
}

func (tr trial) holds(row, i int) bool {
	holds, _ := tr.reference.HoldsIn(tr.scope(row, false), tr.session.rows[row].formula, i)
	return holds
}

func (tr trial) eachCell(visit func(row, i int, cell Cell)) {
	for row := range tr.Rows {
		for n, cell := range tr.Rows[row].Cells {
			visit(row, tr.local(tr.Columns[n].Position), cell)
		}
	}
}

func TestEveryTruthAndReasonAgreesWithTheReference(t *testing.T) {
	cells, reasons := 0, 0
	eachTrial(t, func(tr trial) {
		tr.eachCell(func(row, i int, cell Cell) {
			cells++
			if cell.Holds != tr.holds(row, i) {
				tr.Errorf("row %d at %d", row, i)
			}
			// An aggregate's reasons are those cells of its window that hold.
			for n := 0; n < len(cell.Reasons) && !tr.session.rows[row].body.Op.IsComparison(); n++ {
				reason := cell.Reasons[n]
				for k := tr.local(reason.From); k <= tr.local(reason.To); k++ {
					reasons++
					if tr.holds(reason.Row, k) != reason.Holds {
						tr.Errorf("row %d at %d rests on row %d at %d", row, i, reason.Row, k)
					}
				}
			}
		})
	})
	if cells < 50_000 || reasons < 50_000 {
		t.Errorf("only %d cells and %d reasons", cells, reasons)
	}
}

func TestWindowsAndTotalsAgreeWithTheReference(t *testing.T) {
	windows, totals := 0, 0
	eachTrial(t, func(tr trial) {
		tr.eachCell(func(row, i int, cell Cell) {
			f := tr.session.rows[row].body
			for k := 0; cell.Window != nil && f.Bound != nil && k < len(tr.events); k++ {
				windows++
				apart := new(big.Rat).Sub(tr.session.timeAt(k), tr.session.timeAt(i))
				counts := (k-i)*int(f.Op.Row().Looks) >= 0 && f.Bound.Contains(apart.Abs(apart))
				if position := tr.session.inLog(k); counts != (cell.Window.From <= position && position <= cell.Window.To) {
					tr.Errorf("the window of row %d at %d is wrong about %d", row, i, k)
				}
			}
			for n := 0; n < len(cell.Values) && f.Op.IsComparison(); n++ {
				if !f.Args[n].Op.IsAggregate() {
					continue
				}
				totals++
				total, _ := new(big.Rat).SetString(*cell.Values[n].Value)
				if same, _ := tr.reference.HoldsIn(tr.scope(row, true), logic.Equal(f.Args[n], logic.Constant(total)), i); !same {
					tr.Errorf("row %d at %d does not come to %s", row, i, total)
				}
			}
		})
	})
	if windows < 10_000 || totals < 300 {
		t.Errorf("only %d windows and %d totals", windows, totals)
	}
}

func TestItOpensOnAViolationIfThereIsOne(t *testing.T) {
	failing := 0
	eachTrial(t, func(tr trial) {
		isShown := func(p Place) bool {
			return slices.ContainsFunc(tr.Columns, func(c Column) bool { return c.Position == p.Position })
		}
		if !slices.ContainsFunc(tr.Path, isShown) || tr.Fails == tr.holds(tr.Path[0].Row, tr.local(tr.Path[0].Position)) {
			tr.Errorf("the path is %v", tr.Path)
		}
		if satisfied, _ := tr.reference.HoldsAt(tr.session.rule.Formula, 0); tr.session.query.At == nil && satisfied == tr.Fails {
			tr.Errorf("the reference says %v", satisfied)
		}
		if tr.Fails {
			failing++
		}
	})
	if failing < 300 {
		t.Errorf("only %d fail", failing)
	}
}

func TestALargeRuleIsCutShortAndSaysSo(t *testing.T) {
	trace := &Trace{Log: eventlog.FromTrace(testkit.Order("x"), logic.Trace{{Event: "a"}, {Event: "b"}})}
	doubling := logic.Event("a")
	for range 100 {
		doubling = logic.Until(doubling, logic.Next(doubling))
	}
	members := slices.Repeat([]*logic.Formula{logic.Eventually(logic.Event("a"))}, 12)
	failing := logic.Always(logic.Event("a"))
	for f, want := range map[*logic.Formula]string{
		doubling:                                   "too many parts",
		logic.And(append(members, failing)...):     "Of the 13 members",
		logic.And(append(members[1:], failing)...): "At line 2 the rule fails",
	} {
		grid, err := trace.Grid(t.Context(), ruleOf(f), Query{}, InView)
		if err != nil || len(grid.Rows) > mostRows || !grid.Fails || !strings.Contains(grid.Text(), want) {
			t.Errorf("%v: no %q in\n%s", err, want, grid.Text())
		}
	}
}
