package read

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
)

// builder turns rows, whatever their format, into a log.
type builder struct {
	*wishes
	options    Options
	progress   func(events int)
	log        *Log
	recognised bool // the file is known to be a log, so errors may quote it

	spellings     valueTable // of events
	eventOf       []int32    // by spelling
	caseKeys      valueTable
	caseKey       []byte
	flagBits      []tabular.Bits
	waiting       *rowQueue
	lastLine      int
	countsRows    bool // if several lie on one line
	hasKeys       bool // each row names its own values
	rows          int
	firstFiltered int // its line
	filtered      int // rows that the option `where` left out

	// A file may delimit its traces itself.
	segment, lastSegment int
	segments             int // those that have had a row
	segmentName          string

	noted     map[string]lineCount
	times     timeWatch
	constants []string // the texts that the rules mention
}

var errNoEvents = errorAt(0, "the log has no events, and a trace cannot be empty")

func newBuilder(vocabulary *logic.Vocabulary, rules []*logic.Formula, options Options, f format, progress func(int)) (*builder, error) {
	w, err := newWishes(vocabulary, rules, options, f)
	if err != nil {
		return nil, err
	}
	table := tabular.Table{Order: vocabulary.Order, EventNames: vocabulary.Events, Flags: map[string]tabular.Bits{}, Values: map[string][]int32{}}
	b := &builder{wishes: w, options: options, progress: progress, noted: map[string]lineCount{}}
	table.Numbers = map[string]*tabular.Numbers{}
	b.log = &Log{texts: &valueTable{}, Table: table, delimited: options.separator != nil, spelled: w.spelled}
	b.constants = textsIn(logic.And(slices.Concat(rules, options.Optional)...))
	b.countsRows = f.name == "json"
	b.flagBits = make([]tabular.Bits, len(w.flags))
	b.waiting = newRowQueue(b.log.texts, len(w.attributes))
	return b, nil
}

func textsIn(rules *logic.Formula) (texts []string) {
	logic.Visit(rules, func(f *logic.Formula) bool {
		if f.Op == logic.OpText {
			texts = append(texts, f.Name)
		}
		return f.Wide
	})
	return texts
}

// add appends a position, given a value for each column. A row without an event or a case is left out.
func (b *builder) add(values [][]byte, line int) error {
	if !b.complete(values) {
		b.leaveOut(line)
		return nil
	}
	if b.event == none {
		return b.addEvent(0, values, line)
	}
	if len(values[b.event]) == 0 {
		b.skip(line, "has no event")
		return nil
	}
	spelling := b.spellings.number(values[b.event])
	if int(spelling) == len(b.eventOf) {
		resolved, err := b.resolveEvent(values[b.event], line)
		if err != nil {
			return err
		}
		b.eventOf = append(b.eventOf, resolved)
	}
	return b.addEvent(b.eventOf[spelling], values, line)
}

func (b *builder) leaveOut(line int) {
	b.filtered++
	b.firstFiltered = cmp.Or(b.firstFiltered, line)
}

// knownEvent returns the declared event that an earlier row spelled in this way, or -1.
func (b *builder) knownEvent(field []byte) int32 {
	spelling := b.spellings.numberOf(field)
	if spelling < 0 || b.log.EventNames[b.eventOf[spelling]] == logic.Unnamed {
		return -1
	}
	return b.eventOf[spelling]
}

func (b *builder) addEvent(event int32, values [][]byte, line int) error {
	position, trace := b.rows, 0
	b.choose(event, values)
	if len(b.cases) > 0 || b.log.delimited {
		trace = b.caseOf(values)
		if trace < 0 {
			b.skip(line, "has no case")
			return nil
		}
		b.log.Cases[trace].Positions = append(b.log.Cases[trace].Positions, position)
	}
	for _, attribute := range b.attributes {
		b.waiting.addValue(values[attribute.column])
	}
	for i := range b.typed {
		if err := b.addTyped(&b.typed[i], values[b.typed[i].column], line); err != nil {
			return err
		}
	}
	for i, flag := range b.flags {
		set, known := truthOf(values[flag.column])
		if !known && flag.strict {
			return errorAt(line, "the flag %s is %s, which is neither true nor false", quote(flag.name), b.cite(values[flag.column]))
		}
		if !known {
			b.log.noteUnreadable(Sighting{Text: flag.name, Line: line})
		}
		b.flagBits[i] = b.flagBits[i].Append(position, set)
	}
	b.waiting.endRow(event)
	if len(values[b.time]) > 0 && (b.clock == none || !b.has(b.clock)) {
		b.times.see(values[b.time], trace, line)
	}
	b.log.crowded = b.log.crowded || b.countsRows && line == b.lastLine
	b.log.addLine(position, line)
	b.lastLine = line
	b.rows++
	if b.progress != nil && position%(1<<16) == 0 {
		b.progress(position)
	}
	return b.survey.endRow()
}

func (b *builder) cite(value []byte) string {
	if !b.recognised {
		return "there"
	}
	return quote(displayed(value))
}

func (b *builder) finish() (*Log, error) {
	if skipped := b.log.Skipped; b.rows == 0 && skipped.Count > 0 {
		return nil, errorAt(skipped.Line, "this line %s, and no other line is an event either", skipped.Reason)
	}
	if b.rows == 0 && b.filtered > 0 && b.options.oneOfSeveral {
		b.listShown()
		b.log.Skipped.add(Skipped{Count: b.filtered, Line: b.firstFiltered, Reason: "does not pass `where`, like every row of that file"})
		return b.log, errNoEvents
	}
	if b.rows == 0 && b.filtered > 0 {
		return nil, errorAt(0, "the option `where` leaves none of the %s, and a trace cannot be empty", render.Count(b.filtered, "row"))
	}
	if b.rows == 0 {
		return nil, errNoEvents
	}
	b.waiting.close()
	b.log.Events = b.waiting.stored.events
	for i, attribute := range b.attributes {
		b.log.Values[attribute.name] = b.waiting.stored.columns[i]
	}
	for i, flag := range b.flags {
		b.log.Flags[flag.name] = b.flagBits[i]
	}
	if err := b.rejectMixedEncodings(); err != nil {
		return nil, err
	}
	if err := b.finishTyped(); err != nil {
		return nil, err
	}
	b.log.indexTexts(b.constants)
	if key := b.log.Numbers[sortKey]; key != nil {
		b.log.sortBy(key)
	} else if line := b.times.firstBackwards(); line > 0 {
		b.log.Backwards = Sighting{Text: b.columns[b.time].name, Line: line}
	}
	if !b.options.oneOfSeveral {
		delete(b.log.Numbers, sortKey)
	}
	if err := b.log.settleClock(); err != nil {
		return nil, err
	}
	b.log.span = b.times.span(b.columns[b.time].name)
	b.listShown()
	b.writeNotes()
	b.noteUnusedSpellings()
	return b.log, nil
}

// listShown records the attributes and flags that the file has, and its columns after a "=".
func (b *builder) listShown() {
	targets := slices.Clone(b.attributes)
	for _, flag := range b.flags {
		targets = append(targets, flag.target)
		// Where each row names its own values, a flag that none names is just never set.
		if b.hasKeys {
			b.log.unset = append(b.log.unset, flag.name)
		}
	}
	for _, t := range b.typed {
		targets = append(targets, t.target)
	}
	for index, c := range b.columns {
		targets = append(targets, target{"=" + c.name, index})
	}
	for _, t := range targets {
		if b.has(t.column) {
			b.log.shown = append(b.log.shown, t.name)
		}
	}
}

// rejectMixedEncodings guards the comparison of values by their bytes, which is right in any one code page.
func (b *builder) rejectMixedEncodings() error {
	number, found := b.log.texts.inTwoEncodings()
	for i := 0; found && i < len(b.attributes); i++ {
		if position := slices.Index(b.log.Values[b.attributes[i].name], number); position >= 0 {
			return errorAt(
				b.log.Line(position),
				"the value %s is in a legacy code page here and in UTF-8 elsewhere; save the log in one encoding",
				b.cite(b.log.texts.text(number)),
			)
		}
	}
	return nil
}
