// Package read reads CSV, TSV and JSON Lines logs, as people really save them, into traces.
//
// Its errors quote a file only once it has been recognised as a log.
package read

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"sort"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/large"
)

// MaxRow is the length of the longest row, in bytes.
const MaxRow = 16 << 20

const maxLines = math.MaxInt32 / 2

// Log is a trace with its place in a file.
type Log struct {
	logs.Table
	Cases []Case   // if the log is split
	Notes []string // about lines that are plainly no event, blank ones apart

	// What may keep a pass from being earned.
	Skipped    Skipped
	Undeclared []Sighting // events, as the log spells them
	Backwards  Sighting   // the column that is plainly the time, where it first goes backwards
	Odd        map[int32]Oddity
	Untimed    []int // the positions that had no time of their own

	texts *valueTable
	runs  []lineRun
}

// lineRun begins positions that lie on consecutive lines. Most logs are one run.
type lineRun struct{ position, line int32 }

func (l *Log) addLine(position, line int) {
	if n := len(l.runs); n == 0 || int(l.runs[n-1].line-l.runs[n-1].position) != line-position {
		l.runs = large.Push(l.runs, lineRun{int32(position), int32(line)})
	}
}

// Line returns where a position begins, from 1.
func (l *Log) Line(position int) int {
	run := l.runs[sort.Search(len(l.runs), func(i int) bool { return int(l.runs[i].position) > position })-1]
	return int(run.line-run.position) + position
}

// FromTrace makes a log of a trace, with a position on each line.
func FromTrace(order *logic.Order, trace logic.Trace) *Log {
	log := &Log{Table: *logs.FromTrace(order, trace), texts: &valueTable{}}
	texts := make([]string, log.Distinct)
	for attribute, column := range log.Values {
		for i, number := range column {
			if number != logs.Missing {
				texts[number] = trace[i].Data[attribute]
			}
		}
	}
	for _, text := range texts {
		log.texts.number([]byte(text))
	}
	log.addLine(0, 1)
	return log
}

// Case is the positions that share a value of the case column.
type Case struct {
	Name      string
	Positions []int
}

// Value returns an attribute's text at a position, if it has one.
func (l *Log) Value(attribute string, position int) (string, bool) {
	if numbers := l.Numbers[attribute]; numbers != nil && numbers.Has(position) {
		return logic.Constant(numbers.At(position)).Name, true
	}
	column := l.Values[attribute]
	if column == nil || column[position] == logs.Missing {
		return "", false
	}
	return displayed(l.texts.text(column[position])), true
}

// Position returns the event and the values at a position.
func (l *Log) Position(i int) logic.Position {
	position := logic.Position{Event: l.EventNames[l.Events[i]], Data: map[string]string{}}
	for _, attribute := range l.Order.Attributes {
		if value, given := l.Value(attribute.Name, i); given {
			position.Data[attribute.Name] = value
		}
	}
	return position
}

// Error is a fault in a log.
type Error struct {
	Line    int // 0 for the file as a whole
	Message string
	Limit   bool
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

func errorAt(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// Read reads what the formulas need from a log. Progress, if given, hears the number of events now and then.
func Read(ctx context.Context, input io.Reader, vocabulary *logic.Vocabulary, formulas []*logic.Formula, options Options, progress func(events int)) (*Log, error) {
	b, err := newBuilder(vocabulary, formulas, options, progress)
	if err != nil {
		return nil, err
	}
	defer b.waiting.close()
	text, err := decoded(input, options)
	if err != nil {
		return nil, err
	}
	s := newScanner(ctx, text)
	head, err := s.head()
	if err != nil {
		return nil, err
	}
	start := bytes.TrimSpace(head)
	isBinary := bytes.IndexByte(head, 0) >= 0
	switch {
	case options.format == "jsonl":
		err = readJSONLines(s, b)
	case options.format == "" && bytes.HasPrefix(start, []byte("[")) && bytes.HasPrefix(bytes.TrimSpace(start[1:]), []byte("{")):
		err = errorAt(1, "this is a JSON array; a log has one object on each line, as `jq -c '.[]'` writes")
	case options.format == "" && (bytes.HasPrefix(start, []byte("{")) || b.hasJSONBeforeHeader(head)):
		err = readJSONLines(s, b)
	default:
		err = readTable(s, b)
	}
	if err != nil && isBinary && !b.recognised {
		err = errorAt(0, "this is not a text file; export it as CSV or JSON Lines")
	}
	if err != nil {
		return nil, err
	}
	return b.finish()
}

// hasJSONBeforeHeader recognises JSON Lines that begin with a banner.
func (b *builder) hasJSONBeforeHeader(head []byte) bool {
	if b.options.columns != nil {
		return false
	}
	isDelimiter := func(r rune) bool { return r == '"' || bytes.ContainsRune(delimiters, r) }
	for line := range bytes.Lines(head) {
		if isJSONObject(line) {
			return true
		}
		if named, missing := b.countNamed(bytes.FieldsFunc(line, isDelimiter)); named > 0 && missing == 0 {
			return false
		}
	}
	return false
}
