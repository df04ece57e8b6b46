package eventlog

import (
	"fmt"
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
)

// Log is a trace with its place in a file.
type Log struct {
	tabular.Table
	Cases     []Case   // if the log is split
	Notes     []string // about lines that are plainly no event, blank ones apart
	HasNoYear bool     // so that its clock shows one that only stands in

	Usage *template.Usage // if it has templates

	// What may keep a pass from being earned.
	Skipped    fault.Skipped
	Undeclared []fault.Occurrence // events, as the log spells them
	Backwards  Backwards
	Doubts     []fault.Doubt
	Odd        map[int32]value.Oddity
	Twins      map[int32]int32    // for the values that differ only in case or by ".0": one that stands for them all
	Lookalikes map[string][]int32 // for a text of the rules: the values that differ from it only so
	Untimed    []int              // the positions that had no time of their own
	Unreadable []fault.Occurrence // the attributes and flags that no rule needs, where each first has a value that cannot be read

	texts       *value.Texts
	runs        []lineRun
	files       []string // if there are several
	fileOf      []int32  // by position
	sharesLines bool     // several events lie on one line
	ordinals    []int32  // by position, in its file; nil while they are in order
	shown       []string // see listShown
	unset       []string // the flags that need no column
	spellings   mapping.Spellings
	canonical   func(string) string       // of its format, or nil
	placeOf     func(position int) string // for a log that is not read from files

	// Only while it is read.
	spans   []format.Span  // by position, if the format has such
	origins []mapping.Case // like Cases
}

// Backwards is where the column that is plainly the time first goes backwards, if no rule reads it.
type Backwards struct {
	fault.Occurrence
	IsUnsure bool // it lacks the day, the year or the zone that would show this
}

// Case is the positions that share the values of the case columns, or that the file delimits.
type Case struct {
	Name      string
	Positions []int
}

// CasesByPosition returns the index of each position's case, or nil if the log is not split.
func (l *Log) CasesByPosition() []int32 {
	if len(l.Cases) == 0 {
		return nil
	}
	cases := make([]int32, l.Len())
	for index, c := range l.Cases {
		for _, position := range c.Positions {
			cases[position] = int32(index)
		}
	}
	return cases
}

// Spelling returns the word that stands for a declared event in the log.
func (l *Log) Spelling(event string) string { return l.spellings.Of(event) }

// Lacks says why an attribute or a flag of an optional formula is not to be trusted, or nothing if it is.
func (l *Log) Lacks(name string) string {
	index := slices.IndexFunc(l.Unreadable, func(s fault.Occurrence) bool { return s.Text == name })
	switch {
	case index >= 0 && l.Unreadable[index].Line > 0:
		return render.Code(name) + " cannot be read at " + fault.Place(l.Unreadable[index].File, l.Unreadable[index].Line)
	case index >= 0:
		return render.Code(name) + " cannot be read"
	case l.placeOf != nil || slices.Contains(l.shown, name) || slices.Contains(l.unset, name):
		return ""
	}
	return "the log has no column " + render.Code(name)
}

func (l *Log) noteUnreadable(first fault.Occurrence) {
	if !slices.ContainsFunc(l.Unreadable, func(s fault.Occurrence) bool { return s.Text == first.Text }) {
		l.Unreadable = append(l.Unreadable, first)
	}
}

// lineRun begins positions that lie on consecutive lines. Most logs are one run.
type lineRun struct{ position, line int32 }

func (l *Log) addLine(position, line int) {
	if n := len(l.runs); n == 0 || int(l.runs[n-1].line-l.runs[n-1].position) != line-position {
		l.runs = alloc.Push(l.runs, lineRun{int32(position), int32(line)})
	}
}

// Line returns where a position begins, from 1.
func (l *Log) Line(position int) int {
	run := l.runs[sort.Search(len(l.runs), func(i int) bool { return int(l.runs[i].position) > position })-1]
	return int(run.line-run.position) + position
}

// File returns the file of a position, or nothing if the log has only one.
func (l *Log) File(position int) string {
	if l.fileOf == nil {
		return ""
	}
	return l.files[l.fileOf[position]]
}

// Place words where a position is.
func (l *Log) Place(position int) string {
	if l.placeOf != nil {
		return l.placeOf(position)
	}
	place := fault.Place(l.File(position), l.Line(position))
	if l.sharesLines {
		place += fmt.Sprintf(" (record %d)", l.ordinal(position)+1)
	}
	return place
}

func (l *Log) ordinal(position int) int32 {
	if l.ordinals == nil {
		return int32(position)
	}
	return l.ordinals[position]
}

// indexTexts ends the numbering of values, and looks up the texts that the rules mention.
func (l *Log) indexTexts(constants []string) {
	l.Distinct = l.texts.Len()
	l.SplitSets(l.texts.Text, l.texts.Number)
	l.texts.IsSet = func(number int32) bool { return len(l.Sets.Members(number)) > 0 }
	numbers := map[string]int32{}
	l.Lookalikes = l.texts.TwinsOf(constants)
	for _, text := range constants {
		number := l.texts.FindAnySpelling(text)
		if number == value.NoText && l.canonical != nil {
			number = l.texts.Find([]byte(l.canonical(text)))
		}
		if number != value.NoText {
			numbers[text] = number
			l.Lookalikes[text] = slices.DeleteFunc(l.Lookalikes[text], func(twin int32) bool { return twin == number })
		}
	}
	l.NumberOf = tabular.Among(numbers)
	l.TextOf = func(number int32) string { return value.Displayed(l.texts.Text(number)) }
	l.Odd, l.Twins = l.texts.Oddities(), l.texts.Twins()
	if l.Usage != nil {
		l.texts.AddExtended(l.Odd)
	}
	l.Distinct = l.texts.Len()
	l.texts.DropIndex()
}

// Mentioning returns the log for rules with further texts than those that it was read for. It shares the columns.
func (l *Log) Mentioning(texts []string) *Log {
	numbers := map[string]int32{}
	for number := int32(0); len(texts) > 0 && int(number) < l.Distinct; number++ {
		if text := l.TextOf(number); slices.Contains(texts, text) {
			numbers[text] = number
		}
	}
	extended := *l
	extended.NumberOf = func(text string) int32 { return max(l.NumberOf(text), tabular.Among(numbers)(text)) }
	return &extended
}

// FromTrace makes a log of a trace, with a position on each line.
func FromTrace(order *logic.Order, trace logic.Trace) *Log {
	log := &Log{Table: *tabular.FromTrace(order, trace), texts: &value.Texts{}}
	for number := range int32(log.Distinct) {
		log.texts.Number([]byte(log.TextOf(number)))
	}
	log.addLine(0, 1)
	return log
}

// Inline is FromTrace for a trace in a specification, which has positions in place of lines.
func Inline(order *logic.Order, trace logic.Trace) *Log {
	return Excerpt(order, trace, func(position int) string { return fmt.Sprint("position ", position+1) })
}

// Excerpt is FromTrace for events that have places of their own.
func Excerpt(order *logic.Order, trace logic.Trace, placeOf func(position int) string) *Log {
	log := FromTrace(order, trace)
	log.placeOf = placeOf
	return log
}

// LookAtTexts finds the gaps, the odd values and the twins of an excerpt, as reading does for a file.
func (l *Log) LookAtTexts(rules []*logic.Formula) {
	for _, attribute := range l.Order.Attributes {
		if !attribute.Type.IsNumeric() && l.Values[attribute.Name] == nil {
			l.Values[attribute.Name] = slices.Repeat([]int32{tabular.Missing}, l.Len())
		}
	}
	l.indexTexts(logic.TextsIn(logic.And(rules...)))
}

// Value returns an attribute's text at a position, if it has one.
func (l *Log) Value(attribute string, position int) (string, bool) {
	if numbers := l.Numbers[attribute]; numbers != nil && numbers.Has(position) {
		return logic.Constant(numbers.At(position)).Name, true
	}
	column := l.Values[attribute]
	if column == nil || column[position] == tabular.Missing {
		return "", false
	}
	return value.Displayed(l.texts.Text(column[position])), true
}

// Shown is Value for people, who read a time as a date.
func (l *Log) Shown(attribute string, position int) (string, bool) {
	text, given := l.Value(attribute, position)
	if kind := l.Order.Type(attribute); given && (kind == logic.TimeType || kind == logic.ClockType) {
		text = render.Time(l.Numbers[attribute].At(position))
	}
	return text, given
}

// Cell is Shown for a table, which writes a set as a trace has it.
func (l *Log) Cell(attribute string, position int) (string, bool) {
	text, given := l.Shown(attribute, position)
	if given && l.Order.Type(attribute) == logic.SetType {
		text = render.Typed(l.Order, attribute, text)
	}
	return text, given
}

// FlagsAt returns those of some flags that are set at a position.
func (l *Log) FlagsAt(position int, flags []string) (set []string) {
	for _, flag := range flags {
		if bits := l.Flags[flag]; bits != nil && bits.At(position) {
			set = append(set, flag)
		}
	}
	return set
}

// Position returns the event and the values at a position.
func (l *Log) Position(i int) logic.Position {
	position := logic.Position{Event: l.EventNames[l.Events[i]], Data: map[string]string{}}
	for _, attribute := range l.Order.Attributes {
		if text, given := l.Value(attribute.Name, i); given {
			position.Data[attribute.Name] = text
		}
	}
	return position
}
