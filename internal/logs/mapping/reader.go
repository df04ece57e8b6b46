// Package mapping is the third stage of reading a log: from records to the events of a specification. It has the
// options of a log, tells the format which columns are wanted, and gives each record its event and its case.
package mapping

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/prose"
)

// Event is a record that counts. The plan says which of its values is which attribute.
type Event struct {
	*format.Record
	Index int32 // among the events of the vocabulary
	Case  int   // among Reader.Cases, or NoCase. A live log has no list of cases: see [Reader.CaseValues].
}

// NoCase is the case of the events of a log that is not split.
const NoCase = -1

// Reader hands over the events of one file, each as soon as its record is whole.
type Reader struct {
	*ColumnPlan
	Format  *format.Format
	Remarks *fault.Remarks

	// These grow as it reads.
	Records    int // whether or not they are events
	Cases      []Case
	Undeclared []fault.Occurrence // events, as the log spells them
	Filtered   fault.Skipped      // the records that the option `where` left out
	Usage      *template.Usage    // if there are templates

	ctx            context.Context
	in             *input.Buffer
	isBinary       bool
	isOneOfSeveral bool
	records        format.Reader
	event          Event
	isStuck        bool // the last error was the format's
	eventNames     []string

	words       value.Texts // for events
	eventOfWord []int32
	caseKeys    value.Texts
	caseKey     []byte
}

// Open prepares to read what some rules need from a file. The reader must be closed.
func Open(ctx context.Context, source io.Reader, vocabulary *logic.Vocabulary, rules []*logic.Formula, options Options) (*Reader, error) {
	// A format may bring columns of its own, so it is detected with a plan that has none.
	plan, err := newColumnPlan(vocabulary, rules, options, &format.Format{})
	if err != nil {
		return nil, err
	}
	in, err := input.Open(ctx, source, options.Input)
	if err != nil {
		return nil, err
	}
	r := &Reader{Remarks: &fault.Remarks{}, ctx: ctx, in: in, isBinary: bytes.IndexByte(in.Data, 0) >= 0, eventNames: vocabulary.Events}
	r.isOneOfSeveral = options.OneOfSeveral
	request := &format.Request{Options: options.Format, Wanted: plan.Columns, Remarks: r.Remarks}
	r.Format, err = format.Choose(in, request)
	if err == nil {
		r.ColumnPlan, err = newColumnPlan(vocabulary, rules, options, r.Format)
	}
	if err == nil {
		request.Wanted = r.Columns
		if r.templating != nil {
			r.Usage = template.NewUsage(options.Templates)
		}
		r.records, err = r.Format.Open(in, request)
		err = r.Explain(err)
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close frees what reading holds, but leaves the source open.
func (r *Reader) Close() { r.in.Close() }

// Read returns the next event, which is valid until the next call, or io.EOF after the last.
func (r *Reader) Read() (*Event, error) {
	for {
		record, err := r.records.Read()
		if err != nil {
			r.isStuck = true
			return nil, r.Explain(err)
		}
		r.Records++
		event, err := r.mapRecord(record)
		if err != nil {
			return nil, r.Explain(err)
		}
		if event != nil {
			return event, nil
		}
	}
}

// Resume goes past the row of an error, and reports whether the rest of the file can be read.
func (r *Reader) Resume(err error) bool {
	inLog, isInLog := errors.AsType[*fault.Error](err)
	if !isInLog || inLog.Line == 0 || inLog.NeedsOption || inLog.IsAtEnd || inLog.IsOfSource || r.isStuck && !r.Format.IsByLine() {
		return false
	}
	for r.isStuck && r.in.Line <= inLog.Line {
		if r.in.SkipLine() != nil {
			return false
		}
	}
	r.isStuck = false
	return true
}

// Unfinished returns the text that has come but is no whole record yet, with its first line.
func (r *Reader) Unfinished() (text []byte, line int) { return r.in.Data, r.in.Line }

// IsMidRecord reports whether some lines have been read of a record that goes on in later ones.
func (r *Reader) IsMidRecord() bool { return r.in.IsMidRecord }

// mapRecord returns nil for a record that is filtered out, or has no event or no case.
func (r *Reader) mapRecord(record *format.Record) (*Event, error) {
	index, isEvent, err := r.findEvent(record)
	if !isEvent || err != nil {
		return nil, err
	}
	event := &r.event
	event.Record, event.Index, event.Case = record, index, NoCase
	r.deriveFor(event.Index, record)
	if len(r.cases) == 0 && record.Trace == nil {
		return event, nil
	}
	number, found := r.caseOf(record)
	if !found {
		r.Remarks.Skip(record.Line, "has no case")
		return nil, nil
	}
	event.Case = number
	return event, nil
}

// findEvent also fills in the derived columns that do not depend on the event.
func (r *Reader) findEvent(record *format.Record) (event int32, isEvent bool, err error) {
	r.derive(record)
	// One of several files may name its events instead.
	if t := r.templating; t != nil && (!r.isOneOfSeveral || r.Columns.Has(t.message)) {
		return r.findEventInMessage(record)
	}
	if isKept := r.passesFilters(record); !isKept || r.Columns.Event == columns.None {
		return 0, isKept, nil
	}
	word := record.Values[r.Columns.Event]
	if len(word) == 0 {
		r.Remarks.Skip(record.Line, "has no event")
		return 0, false, nil
	}
	event, err = r.eventOf(word, record.Line)
	return event, true, err
}

func (r *Reader) passesFilters(record *format.Record) bool {
	isKept := r.keeps(record)
	if !isKept {
		r.Filtered.Add(fault.Skipped{Count: 1, Line: record.Line, Reason: "does not pass `where`, like every row of that file"})
	}
	return isKept
}

// Explain replaces an error by its likelier cause, if the file is not text at all.
func (r *Reader) Explain(err error) error {
	if err != nil && r.isBinary && !r.Remarks.IsLog && r.ctx.Err() == nil && !errors.Is(err, io.EOF) {
		return fault.At(0, "this is not a text file; export it as CSV or JSON Lines")
	}
	return err
}

// Cite shows a value in an error, unless the file may be no log.
func (r *Reader) Cite(text []byte) string {
	if !r.Remarks.IsLog {
		return "there"
	}
	return value.Quote(value.Displayed(text))
}

// WhyEmpty returns the error for a file that has ended without an event.
func (r *Reader) WhyEmpty() error {
	skipped := r.Remarks.Skipped
	switch {
	case skipped.Count > 0:
		return fault.At(skipped.Line, "this line %s, and no other line is an event either", skipped.Reason)
	case r.Filtered.Count > 0:
		return fault.At(0, "the option `where` leaves none of the %s, and a trace cannot be empty", prose.Count(r.Filtered.Count, "row"))
	}
	return fault.ErrNoEvents
}

// Notes returns all that is to be said about a file that has ended.
func (r *Reader) Notes() []string {
	return slices.Concat(r.Remarks.Notes, r.Remarks.LineNotes(), r.unusedSpellings())
}
