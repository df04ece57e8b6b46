package eventlog

import (
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// builder stores the events of one file in a log.
type builder struct {
	source   *mapping.Reader
	log      *Log
	length   int
	lastLine int
	queue    *rowQueue      // of events and texts
	flags    []tabular.Bits // like source.Flags
	times    value.TimeOrder
	headings []int64 // by position, once there has been one
	columns  map[string]*timeline.Column

	set []byte // room for the value of one
}

func newBuilder(source *mapping.Reader, vocabulary *logic.Vocabulary) *builder {
	table := tabular.Table{
		Order: vocabulary.Order, EventNames: vocabulary.Events,
		Flags: map[string]tabular.Bits{}, Values: map[string][]int32{}, Numbers: map[string]*decimal.Column{},
	}
	log := &Log{Table: table, texts: &value.Texts{}, spellings: source.Spellings, canonical: source.Format.Canonical}
	return &builder{
		source: source, log: log, queue: newRowQueue(log.texts, len(source.Texts)),
		flags: make([]tabular.Bits, len(source.Flags)), columns: map[string]*timeline.Column{},
	}
}

// add appends a position.
func (b *builder) add(event *mapping.Event) error {
	plan, values, line := b.source.ColumnPlan, event.Values, event.Line
	if err := b.addTexts(values, line); err != nil {
		return err
	}
	for i := range plan.Numbers {
		t := &plan.Numbers[i]
		err := t.Reader.Add(values[t.Column], line, event.IsLiteral[t.Column])
		if err != nil && t.Strict {
			return b.source.Unreadable(t, event, err)
		}
		if err != nil {
			t.Reader.Skip()
			b.log.noteUnreadable(fault.Occurrence{Text: t.Name, Line: line})
		}
	}
	for i, flag := range plan.Flags {
		set, err := b.source.FlagOf(flag, event)
		if err != nil && flag.Strict {
			return err
		}
		if err != nil {
			b.log.noteUnreadable(fault.Occurrence{Text: flag.Name, Line: line})
		}
		b.flags[i] = b.flags[i].Append(b.length, set)
	}
	b.queue.endRow(event.Index)
	if event.Case != mapping.NoCase {
		b.addToCase(event.Case)
	}
	if time := values[plan.Columns.Time]; len(time) > 0 && (plan.Clock == columns.None || !plan.Columns.Has(plan.Clock)) {
		b.times.See(time, max(0, event.Case), line)
	}
	if event.Heading != nil {
		b.addHeading(*event.Heading)
	}
	if event.Span != nil {
		b.log.spans = append(b.log.spans, *event.Span)
	}
	if line == b.lastLine && b.source.Format.SharesLines {
		b.log.sharesLines = true
	}
	b.log.addLine(b.length, line)
	b.lastLine = line
	b.length++
	return nil
}

func (b *builder) addTexts(values [][]byte, line int) (err error) {
	for i := range b.source.Texts {
		t := &b.source.Texts[i]
		text := values[t.Column]
		if t.Sets != nil {
			text, err = b.setOf(t, text, line)
		}
		if err != nil {
			return err
		}
		b.queue.addText(text)
	}
	return nil
}

func (b *builder) addHeading(seconds int64) {
	for len(b.headings) < b.length {
		b.headings = append(b.headings, decimal.Missing)
	}
	b.headings = append(b.headings, seconds)
}

func (b *builder) addToCase(index int) {
	if index == len(b.log.Cases) {
		b.log.Cases = append(b.log.Cases, Case{})
	}
	c := &b.log.Cases[index]
	c.Positions = append(c.Positions, b.length)
}

// finish returns ErrNoEvents with a part that has only remarks, for a file that is one of several and may be empty.
func (b *builder) finish(oneOfSeveral bool) (*part, error) {
	log, source := b.log, b.source
	log.Skipped, log.Undeclared, log.Doubts = source.Remarks.Skipped, source.Undeclared, source.Remarks.Doubts
	log.Usage = source.FinalUsage()
	b.listShown()
	if b.length == 0 && oneOfSeveral && log.Skipped.Count == 0 {
		log.Skipped, log.Notes = source.Filtered, slices.Concat(source.Remarks.Notes, source.Remarks.LineNotes())
		return &part{Log: log}, fault.ErrNoEvents
	}
	if b.length == 0 {
		return nil, source.WhyEmpty()
	}
	if err := b.finishColumns(); err != nil {
		return nil, err
	}
	log.Distinct, log.Notes, log.origins = log.texts.Len(), source.Notes(), source.Cases
	for i, c := range source.Cases {
		log.Cases[i].Name = c.Name()
	}
	time := source.Columns.All[source.Columns.Time].Name
	if line, isUnsure := b.times.FirstBackwards(); line > 0 && source.SortKeys == nil {
		log.Backwards = Backwards{fault.Occurrence{Text: time, Line: line}, isUnsure}
	}
	return &part{Log: log, columns: b.columns, sortKeys: source.SortKeys, isBatched: source.Format.IsUnordered, unread: b.times.Span(time)}, nil
}

func (b *builder) finishColumns() error {
	b.queue.close()
	b.log.Events = b.queue.stored.events
	for i, attribute := range b.source.Texts {
		b.log.Values[attribute.Name] = b.queue.stored.columns[i]
	}
	for i, flag := range b.source.Flags {
		b.log.Flags[flag.Name] = b.flags[i]
	}
	if err := b.rejectMixedEncodings(); err != nil {
		return err
	}
	for i := range b.source.Numbers {
		if err := b.finishNumbers(&b.source.Numbers[i]); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) finishNumbers(t *mapping.NumberTarget) error {
	if !b.source.Columns.Has(t.Column) {
		return nil
	}
	values, err := t.Reader.Finish()
	if err == nil {
		values.Rows = b.rowsOf(t)
		b.columns[t.Name] = values
		return nil
	}
	if t.Strict {
		return t.Blame(err)
	}
	unreadable := fault.Occurrence{Text: t.Name}
	if inLog, isInLog := errors.AsType[*fault.Error](err); isInLog {
		unreadable.Line = inLog.Line
	}
	b.log.noteUnreadable(unreadable)
	return nil
}

func (b *builder) rowsOf(t *mapping.NumberTarget) timeline.Rows {
	rows := timeline.Rows{Attribute: t.Name, Line: b.log.Line}
	if b.log.Cases != nil {
		rows.Cases = b.log.CasesByPosition
	}
	if t.Name != b.log.Order.Clock && !slices.Contains(b.source.SortKeys[:min(1, len(b.source.SortKeys))], t.Name) {
		return rows
	}
	rows.Headings, rows.IsUTC = b.headings, b.source.IsInUTC(t)
	return rows
}

// listShown records the attributes and flags that the file has, and its columns after a "=".
func (b *builder) listShown() {
	plan := b.source.ColumnPlan
	show := func(name string, index int) {
		if plan.Columns.Has(index) {
			b.log.shown = append(b.log.shown, name)
		}
	}
	for _, t := range plan.Texts {
		show(t.Name, t.Column)
	}
	for _, t := range plan.Flags {
		show(t.Name, t.Column)
		// Where each record names its own values, a flag that none names is just never set.
		if b.source.Format.HasKeys {
			b.log.unset = append(b.log.unset, t.Name)
		}
	}
	for _, t := range plan.Numbers {
		show(t.Name, t.Column)
	}
	for index, c := range plan.Columns.All {
		show("="+c.Name, index)
	}
}

// rejectMixedEncodings guards the comparison of values by their bytes, which is right in any one code page.
func (b *builder) rejectMixedEncodings() error {
	number, found := b.log.texts.InTwoEncodings()
	if !found {
		return nil
	}
	for _, attribute := range b.source.Texts {
		if position := slices.Index(b.log.Values[attribute.Name], number); position >= 0 {
			return fault.At(b.log.Line(position), "the value %s is in a legacy code page here and in UTF-8 elsewhere; save the log in one encoding",
				b.source.Cite(b.log.texts.Text(number)))
		}
	}
	return nil
}
