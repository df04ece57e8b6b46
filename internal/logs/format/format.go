// Package format is the second stage of reading a log: from its text to records. Each format has a file
// named after it and a row in [All]. A format is told which columns are wanted, and knows no rule and no table.
package format

import (
	"regexp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/prose"
)

// Reader hands over the records of one file, each as soon as it is whole.
type Reader interface {
	// Read returns the next record, which is valid until the next call, or io.EOF after the last.
	Read() (*Record, error)
}

// Record is a row, a line or an object of a log.
type Record struct {
	Line   int      // on which it begins
	Values [][]byte // by wanted column; empty where it has none
	Trace  *Trace   // if the file itself says where its traces end
	Fields []Field  // all that it has, for a survey
	// IsLiteral says, by wanted column, that the format itself lays down how a number is written there.
	IsLiteral []bool
	// Heading is the last date that the file gave on a line of its own, in seconds, for times that have none.
	Heading *int64
	Span    *Span // if the format has such
	// Longer has the message with more and more of those last parts of its header that may as well be its own beginning.
	Longer      [][]byte
	IsContinued bool // its message goes on in lines that have no header
}

func newRecord(width int) Record {
	return Record{Values: make([][]byte, width), IsLiteral: make([]bool, width)}
}

// The columns of prose.
const (
	MessageColumn  = "message"  // the one that templates read
	HeadlineColumn = "headline" // the first line of a message that may be continued
)

// Trace is a stretch of records that the file delimits.
type Trace struct {
	Number int    // differs for each in the file
	Name   string // if it has one, which may come after its records
}

// Field is a name with the beginning of its value.
type Field struct {
	Name, Value string
	IsSet       bool // the format says so, and need give no value
}

// LongestSample is enough of a value to tell its type, and bounds the memory of a survey.
const LongestSample = 200

func (r *Record) addField(name string, text []byte) {
	r.Fields = append(r.Fields, Field{Name: name, Value: value.Displayed(text[:min(len(text), LongestSample)])})
}

func (r *Record) addSet(name string) { r.Fields = append(r.Fields, Field{Name: name, IsSet: true}) }

// Options are the user's, as far as they concern a format.
type Options struct {
	Name          string // of the format, if it is not to be detected
	Columns       []string
	Delimiter     byte
	Pattern       *regexp.Regexp
	Separator     *string
	IgnoresTraces bool // of the file, as the user names the cases
	// HasTemplates says that the events come from the message, whose margins then stay, as a template may end in a space and a hole.
	HasTemplates bool
	// IsThinned lets a format with a record on each line pass over most of a long log.
	IsThinned bool
	// KeepsNotices asks for a notice of repeated messages as it stands, and not for those messages.
	KeepsNotices bool
	// IsSurvey asks for the Fields of each record, and for no column in particular.
	IsSurvey bool
	// Received is shared by the files of one log, so that a record which was sent twice counts once.
	Received *Received
	// Inherited is shared by the files that a live log is rotated through, as only the first may have a header.
	Inherited *TableHeader
}

// TableHeader is the header of a table.
type TableHeader struct {
	Names     []string // nil until one has been read
	Delimiter byte
}

// Request is all that a format is told.
type Request struct {
	Options
	Wanted  *columns.Set // the format marks those that it finds
	Remarks *fault.Remarks

	wrapping wrapping // that Choose has found
}

// Format is a way in which logs are written.
type Format struct {
	Name, Title string
	Extensions  []string
	// Open reads as far as the first record.
	Open func(*input.Buffer, *Request) (Reader, error)

	Event, Clock string   // the columns that hold its own event and clock, if it has such
	Message      string   // the column that templates read, if it is not MessageColumn
	Columns      []string // that it names itself, as its lines do not
	HasTraces    bool     // it delimits them itself
	HasKeys      bool     // each record names its own values
	IsUnordered  bool     // its records must be sorted by its clock
	SharesLines  bool     // a line number may not be enough to find a record
	// UTCColumns are those whose times its standard puts in UTC, though they have no zone.
	UTCColumns []string
	// Canonical, if the format has several spellings for some values, returns the one that its records use.
	Canonical func(text string) string

	byLine     bool // it can have the option `separator`
	unwraps    bool // it can be what the program in a container writes
	hasNoNames bool // of its own, perhaps, so it can have the option `columns`
	// begins reports whether a file that starts in this way has the format. If it is nil, see [detectBelowBanner].
	begins func(start []byte, r *Request) bool
}

// IsRaw reports whether its lines do not name their values.
func (f *Format) IsRaw() bool { return f.Columns != nil }

// IsByLine reports whether a line that cannot be read leaves the next ones readable.
func (f *Format) IsByLine() bool { return f.byLine }

// All lists the formats that can be named. Detection asks the last one first, so a special case follows the general one.
var All = []*Format{
	&csvFormat, &tsvFormat, &jsonLinesFormat, &jsonFormat, &xesFormat, &otlpFormat, &ocelFormat, &logfmtFormat, &w3cFormat,
	&textFormat, &syslogFormat, &accessFormat, &straceFormat,
}

// Named returns the format of that name, or nil.
func Named(name string) *Format {
	index := slices.IndexFunc(All, func(f *Format) bool { return f.Name == name })
	if index < 0 {
		return nil
	}
	return All[index]
}

// Names lists the formats in a sentence.
func Names() string {
	var names []string
	for _, f := range All {
		names = append(names, f.Name)
	}
	return prose.Alternatives(names)
}

// Extensions returns the endings of the names of logs, archives included. Detection goes by the content alone.
func Extensions() (extensions []string) {
	for _, f := range All {
		extensions = append(extensions, f.Extensions...)
	}
	return append(extensions, input.Extensions...)
}
