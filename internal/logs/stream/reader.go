// Package stream is the last stage of reading a live log, as eventlog is of a finished one: it turns records into the events of the
// live monitor, and puts those in order.
package stream

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// Item is an event on its way to the monitor.
type Item struct {
	*live.Event
	Record int // counts those of its file, from 1
	// Key orders it: the first column of the option `sort`, or else the clock. A row without one has that of the row before.
	Key decimal.Number
	*Extra
}

// Extra is what few items have.
type Extra struct {
	LaterKeys []decimal.Number // that break ties
	Span      *format.Span
	Ended     []live.Case // by the file itself, just before this event
}

// Plan is what all the files of a live log are read with.
type Plan struct {
	*live.Layout
	Required []*logic.Formula
	Options  mapping.Options
	Anchor   timeline.Anchor
}

// Origin is what is known of one file before it is read. The same origin and text give the same events.
type Origin struct {
	Name string
	ID   int // tells its delimited traces from those of other files
	// Anchor, if given, is asked at the first event for the time that the log had reached.
	Anchor func() timeline.Anchor
	Header *format.TableHeader
	// IsSilent, if given, waits a moment for more bytes, and reports whether none have come.
	IsSilent func() bool
}

// Reader hands over the events of one file.
type Reader struct {
	*mapping.Reader
	Origin

	plan    *Plan
	numbers []numberColumn // like Reader.Numbers
	texts   []int          // where each of Reader.Texts goes
	flags   []int
	lastKey decimal.Number
	cases   caseNamer
	arena   arena
	set     []byte // room for one

	times value.TimeOrder
	// These have been said.
	hasUntimed, isDisordered bool
}

type numberColumn struct {
	*value.Stream
	index   int // among the numbers of an event
	isKnown bool
	rank    int // among the keys, or -1
}

// chunk is less than for a finished log, as many files may be open at once.
const chunk = 64 << 10

// Open reads as far as the first record. The reader must be closed.
func Open(ctx context.Context, source io.Reader, plan *Plan, origin Origin) (*Reader, error) {
	options := plan.Options
	options.Input.Live, options.Input.Chunk, options.Format.Inherited = true, chunk, origin.Header
	options.Input.IsSilent = origin.IsSilent
	records, err := mapping.Open(ctx, source, plan.Vocabulary, plan.Required, options)
	if err != nil {
		return nil, err
	}
	r := &Reader{Reader: records, Origin: origin, plan: plan, lastKey: decimal.NoNumber}
	r.cases.isOneOfSeveral = options.OneOfSeveral
	for _, t := range r.Texts {
		r.texts = append(r.texts, plan.Index(t.Name))
	}
	for _, t := range r.Flags {
		r.flags = append(r.flags, plan.Index(t.Name))
	}
	for i := range r.Numbers {
		r.numbers = append(r.numbers, r.newNumberColumn(&r.Numbers[i]))
	}
	return r, nil
}

func (r *Reader) newNumberColumn(t *mapping.NumberTarget) numberColumn {
	order, keys := r.plan.Order, r.SortKeys
	if keys == nil {
		keys = []string{order.Clock}
	}
	c := numberColumn{value.NewStream(t.Reader), r.plan.Index(t.Name), order.Level(t.Name) != nil, slices.Index(keys, t.Name)}
	c.IsOrdered = t.Name == order.Clock || c.rank == 0
	c.NeedsADay = !c.IsOrdered && eventlog.ComparesTimes(order, slices.Concat(r.plan.Required, r.plan.Options.Optional), t.Name)
	c.Column.Rows.IsUTC = r.IsInUTC(t)
	return c
}

// NeedsSorting reports whether the rows may come in any order.
func (r *Reader) NeedsSorting() bool { return r.SortKeys != nil }

// NeedsAnchor reports whether its times have taken something from those before them.
func (r *Reader) NeedsAnchor() bool {
	return slices.ContainsFunc(r.numbers, func(c numberColumn) bool { return c.IsOrdered && c.NeedsAnchor })
}

// Next returns the next event, or io.EOF. After another error, see [mapping.Reader.Resume].
func (r *Reader) Next() (Item, error) {
	record, err := r.Read()
	if err != nil {
		return Item{}, err
	}
	if r.Anchor != nil {
		r.anchorAt(r.Anchor())
		r.Anchor = nil
	}
	item := Item{Event: r.arena.newEvent(r.plan.Layout), Record: r.Records, Key: r.lastKey}
	item.Name, item.Place = record.Index, live.Place{File: r.Name, Line: record.Line, Source: r.ID}
	if err := r.readTexts(record, item.Event); err != nil {
		return Item{}, r.Explain(err)
	}
	if err := r.readNumbers(record, &item); err != nil {
		return Item{}, r.Explain(err)
	}
	if record.Span != nil {
		item.extra().Span = new(*record.Span)
	}
	r.cases.name(r, record, &item)
	r.noticeDisorder(record, item)
	r.lastKey = item.Key
	return item, nil
}

// noticeDisorder is for a log that is not split, and whose column that is plainly the time orders nothing.
func (r *Reader) noticeDisorder(record *mapping.Event, item Item) {
	time := record.Values[r.Columns.Time]
	if r.isDisordered || len(time) == 0 || r.plan.Order.Clock != "" || r.NeedsSorting() || item.Case.Key != "" {
		return
	}
	r.times.See(time, 0, record.Line)
	if line, _ := r.times.FirstBackwards(); line > 0 {
		r.isDisordered = true
		r.Remarks.Doubt(fault.TimeOrder, line, "the column %s goes backwards, and rules go by the order of the rows. "+
			"Order them with `sort` and --lateness, or split the log with `case`", value.Quote(r.Columns.All[r.Columns.Time].Name))
	}
}

func (r *Reader) anchorAt(anchor timeline.Anchor) {
	for _, c := range r.numbers {
		if c.IsOrdered {
			c.Anchor = anchor
		}
	}
}

func (i *Item) extra() *Extra {
	if i.Extra == nil {
		i.Extra = &Extra{}
	}
	return i.Extra
}

func (r *Reader) readTexts(record *mapping.Event, e *live.Event) error {
	for i := range r.Texts {
		t := &r.Texts[i]
		cell := record.Values[t.Column]
		if t.Sets != nil && len(cell) > 0 {
			members, err := r.MembersOf(t, cell, record.Line)
			if err != nil && t.Strict {
				return err
			}
			if err != nil {
				continue
			}
			r.set = logic.AppendSet(r.set[:0], members)
			cell = r.set
		}
		e.Texts[r.texts[i]] = r.arena.text(cell)
	}
	for i, t := range r.Flags {
		isSet, err := r.FlagOf(t, record)
		switch {
		case err != nil && t.Strict:
			return err
		case isSet:
			e.Texts[r.flags[i]] = live.FlagSet
		}
	}
	return nil
}

// readNumbers reads the clock first, as the other times may take their year from it.
func (r *Reader) readNumbers(record *mapping.Event, item *Item) error {
	for _, isOrdered := range [...]bool{true, false} {
		for i := range r.numbers {
			if r.numbers[i].IsOrdered != isOrdered {
				continue
			}
			if err := r.readNumber(&r.numbers[i], &r.Numbers[i], record, item); err != nil {
				return err
			}
		}
	}
	if item.Time.IsMissing() && r.plan.Order.Clock != "" && !r.hasUntimed {
		r.hasUntimed = true
		text := fmt.Sprintf("there is no value for %s, so the event keeps the time of the one before. Fill it in, or name its column with `map`",
			value.Quote(r.plan.Order.Clock))
		r.Remarks.Doubts = append(r.Remarks.Doubts, fault.Doubt{Kind: "missing-value", Text: text, Line: record.Line, Attribute: r.plan.Order.Clock})
	}
	return nil
}

func (r *Reader) readNumber(c *numberColumn, t *mapping.NumberTarget, record *mapping.Event, item *Item) error {
	if !c.IsOrdered && c.IsTime() && r.plan.Anchor.Basis != timeline.Unknown {
		c.Anchor = r.plan.Anchor
	}
	number, err := c.Next(value.Cell{Text: record.Values[t.Column], Line: record.Line, IsLiteral: record.IsLiteral[t.Column], Heading: record.Heading})
	switch {
	case err != nil && t.Strict:
		return r.Unreadable(t, record, err)
	case err != nil:
		number = decimal.NoNumber
	}
	if c.isKnown {
		item.SetNumber(c.index, number)
	}
	if c.IsOrdered && c.IsTime() {
		r.plan.Anchor = c.Anchor
	}
	switch {
	case c.rank > 0:
		item.extra().LaterKeys = append(item.extra().LaterKeys, number)
	case c.rank == 0 && !number.IsMissing():
		item.Key = number
	}
	if c.Column.Doubts != nil {
		r.Remarks.Doubts, c.Column.Doubts = append(r.Remarks.Doubts, c.Column.Doubts...), nil
	}
	return nil
}

// Shown yields the attributes and flags for which the file has had a column.
func (r *Reader) Shown(yield func(name string) bool) {
	var targets []mapping.Target
	for _, t := range r.Texts {
		targets = append(targets, t.Target)
	}
	for _, t := range r.Numbers {
		targets = append(targets, t.Target)
	}
	for _, t := range append(targets, r.Flags...) {
		// Where each record names its own values, a flag that none names is just never set.
		isUnsetFlag := r.Format.HasKeys && r.plan.Order.Level(t.Name) == nil
		if (r.Columns.Has(t.Column) || isUnsetFlag) && !yield(t.Name) {
			return
		}
	}
}
