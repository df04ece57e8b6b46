// Package debugger looks inside a rule on a trace: a grid of its parts against the events that matter, with the truth
// of each under the trigger's values and the reason for it. All truths come from the monitor.
package debugger

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/sentence"
)

// How many events are shown beside those that decide.
const (
	InView = 40
	InText = 8
)

// Rule is a well-formed formula with its text.
type Rule struct {
	Name    string
	Formula *logic.Formula
	Parts   []ruleinfo.Part
	Spoken  *logic.Formula  // with other rules by their names, for a sentence
	Written []ruleinfo.Part // likewise, for the text of each part
}

// PartsOf is what RuleOf needs of a ruleinfo.Source.
type PartsOf func(rule string, standIn func(name string) *logic.Formula) []ruleinfo.Part

// RuleOf looks a rule up.
func RuleOf(partsOf PartsOf, name string) (Rule, error) {
	parts, spoken := partsOf(name, nil), partsOf(name, sentence.Rule)
	if len(parts) == 0 || parts[len(parts)-1].Formula.Open {
		return Rule{}, fmt.Errorf("%s is no rule of this file, or has an error", render.Code(name))
	}
	return Rule{name, parts[len(parts)-1].Formula, parts, spoken[len(spoken)-1].Formula, partsOf(name, logic.Flag)}, nil
}

// Binds reports whether the rule names an event so, or freezes that attribute.
func (r Rule) Binds(name string) bool {
	return logic.Contains(r.Formula, func(f *logic.Formula) bool { return (f.Op == logic.OpBind || f.Op == logic.OpFreeze) && f.Name == name })
}

// session is the making of one grid. Its positions are those of one case.
type session struct {
	*Trace
	table     *tabular.Table
	positions []int // in the whole log; nil if that is not split
	probe     *monitor.Probe

	rule    Rule
	query   Query
	trigger int
	rows    []*row
	notes   []string
	wanted  []int // the positions to show, the most telling first
}

// Grid lays a rule out on the trace, with about so many columns at most.
func (t *Trace) Grid(ctx context.Context, rule Rule, query Query, columns int) (*Grid, error) {
	s, err := t.follow(ctx, rule, query)
	if err != nil {
		return nil, err
	}
	grid := s.grid(s.chooseColumns(columns))
	return grid, s.probe.Err()
}

// follow finds the trigger, and gives each row its event.
func (t *Trace) follow(ctx context.Context, rule Rule, query Query) (*session, error) {
	at, isViolation, err := t.start(ctx, rule.Formula, query)
	if err != nil {
		return nil, err
	}
	s := t.sessionAt(ctx, at)
	s.rule, s.query = rule, query
	if query.At == nil && !isViolation || query.Move == "trigger" {
		if err := s.findTrigger(); err != nil {
			return nil, err
		}
	}
	s.layOut()
	s.settle(s.rows[0], s.rootPosition(), nil)
	s.hideEmpty()
	s.notes = append(s.notes, s.memberNotes()...)
	return s, nil
}

func (t *Trace) sessionAt(ctx context.Context, at int) *session {
	s := &session{Trace: t, table: &t.Log.Table, trigger: at}
	for _, c := range t.Log.Cases {
		if index, found := slices.BinarySearch(c.Positions, at); found {
			s.table, s.positions, s.trigger = t.Log.Select(c.Positions), c.Positions, index
			s.notes = []string{"Only the events of the case " + prose.Harmless(render.Value(c.Name)) + " count."}
			break
		}
	}
	s.probe = new(monitor.Compiler).Monitor(ctx, s.table).Probe()
	return s
}

var errNoTrigger = errors.New("there is no other trigger on that side")

// findTrigger moves on to an event at which the rule's first trigger fires.
func (s *session) findTrigger() error {
	fires := logic.True
	triggers := logic.Triggers(s.rule.Formula)
	if len(triggers) > 0 && triggers[0].Anywhere {
		fires = triggers[0].Where
	}
	from, step := s.trigger, stepOf(s.query.Back)
	if s.query.At != nil {
		from += step
	}
	found, exists := s.probe.Seek(nil, fires, from, max(0, step*(s.table.Len()-1)), step)
	switch {
	case exists:
		s.trigger = found
	case s.query.At != nil:
		return errors.Join(errNoTrigger, s.probe.Err())
	}
	return nil
}

func stepOf(isBack bool) int {
	if isBack {
		return -1
	}
	return 1
}

// inLog turns a position of the case into one of the log.
func (s *session) inLog(i int) int {
	if s.positions == nil {
		return i
	}
	return s.positions[i]
}

// inCase is the reverse, for a position that a client gives.
func (s *session) inCase(position int) (int, bool) {
	if s.positions == nil {
		return position, 0 <= position && position < s.table.Len()
	}
	return slices.BinarySearch(s.positions, position)
}

func (s *session) place(i int) string { return s.Log.Place(s.inLog(i)) }

func (s *session) grid(columns []int) *Grid {
	g := &Grid{Rule: s.rule.Name, Trace: s.Name, At: s.inLog(s.trigger), Notes: s.remarks(len(columns)), Fields: s.fields()}
	g.Sentence = sentence.OfRule(s.table.Order, s.rule.Spoken)
	for n, i := range columns {
		g.Columns = append(g.Columns, s.column(i, g.Fields))
		g.Columns[n].Skipped = i
		if n > 0 {
			g.Columns[n].Skipped -= columns[n-1] + 1
		}
	}
	for _, r := range s.rows {
		shown := Row{ID: r.id, Depth: r.depth, Text: r.text, Span: r.span}
		if r.binders != nil {
			shown.Pin = new(s.inLog(r.at))
		}
		for _, i := range columns {
			shown.Cells = append(shown.Cells, s.cell(r, i))
		}
		g.Rows = append(g.Rows, shown)
	}
	required := s.required()
	path := s.blame(required, true)
	g.Fails, g.Summary = path != nil, s.summary(required, path)
	if !g.Fails {
		path = []*row{required}
	}
	for _, r := range path {
		g.Path = append(g.Path, Place{r.index, s.inLog(r.at)})
	}
	return g
}

func (s *session) summary(required *row, path []*row) string {
	isPossible := func(r *row) bool { return s.probe.Possible(r.outer, r.formula, r.at) }
	// A condition such as `all` could turn false yet, but that leaves nothing open that the rule demands.
	awaits := func(r *row) bool { return r.body.Op.IsTemporal() && isPossible(r) }
	verdict, remark := either(path != nil, "fails", "holds"), ""
	if isPossible(required) && slices.ContainsFunc(path, awaits) {
		remark = " It is still open: later events could mend it."
	}
	if required.index == 0 && !s.isInvariant() {
		return "The rule " + verdict + " on this trace." + remark
	}
	return "At " + s.place(required.at) + " the rule " + verdict + "." + remark
}

// remarks say what a reader of the grid could not tell from it.
func (s *session) remarks(columns int) []string {
	remarks := s.notes
	if columns < s.table.Len() {
		remarks = append(remarks, fmt.Sprintf("It shows %d of %d events.", columns, s.table.Len()))
	}
	if slices.ContainsFunc(s.rows, func(r *row) bool { return r.binders != nil }) {
		remarks = append(remarks, "Inside a name or a freeze, all columns use the event that is labelled with it.")
	}
	return remarks
}
