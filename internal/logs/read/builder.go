package read

import (
	"maps"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/monitor"
)

type sourceKind uint8

const (
	eventSource sourceKind = iota
	attributeSource
	flagSource
	caseSource
)

// source is a column or a key that something is read from.
type source struct {
	kind                 sourceKind
	name, column, folded string
	needed               bool
	values               *[]int32 // apart from the rest, as another core writes it
	flags                monitor.Bits
}

// builder turns rows, whatever their format, into a log.
type builder struct {
	options    Options
	progress   func(events int)
	log        *Log
	sources    []*source // the event's is first, if there is one
	hasEvents  bool
	recognised bool // the file is known to be a log, so errors may quote it

	spellings valueTable // of events
	eventOf   []int32    // by spelling
	cases     valueTable
	waiting   *rowQueue
	rows      int
	events    *[]int32 // apart from the rest, as another core writes it
	noted     map[string]lineCount
	compared  []eventValue
}

var errNoEvents = errorAt(0, "the log has no events, and a trace cannot be empty")

func newBuilder(vocabulary *logic.Vocabulary, formulas []*logic.Formula, options Options, progress func(int)) (*builder, error) {
	b := &builder{options: options, progress: progress, noted: map[string]lineCount{}, log: &Log{texts: &valueTable{}, Log: monitor.Log{
		Order: vocabulary.Order, EventNames: vocabulary.Events, Flags: map[string]monitor.Bits{}, Values: map[string][]int32{},
	}}}
	needed, all := map[string]bool{}, logic.And(formulas...)
	logic.Visit(all, func(f *logic.Formula) bool {
		if f.Op == logic.OpFlag {
			needed[f.Name] = true
		}
		return true
	})
	logic.VisitChecks(all, func(freeze, check *logic.Formula) {
		order := vocabulary.Order
		for _, target := range order.Targets(order.Level(freeze.Name), order.Level(check.Name)) {
			for _, name := range append(order.Closure(target.Members[0]), order.Closure(check.Name)...) {
				needed[name] = true
			}
		}
	})
	b.compared = comparedValues(all)
	unclaimed := maps.Clone(options.sources)
	want := func(kind sourceKind, name, column string, needed bool) {
		if mapped, ok := options.sources[name]; ok && kind != caseSource {
			column, needed = mapped, true
			delete(unclaimed, name)
		}
		if needed || kind == attributeSource {
			b.sources = append(b.sources, &source{kind: kind, name: name, column: column, folded: fold(column), needed: needed, values: new([]int32)})
		}
	}
	want(eventSource, "event", "event", !slices.Equal(vocabulary.Events, []string{logic.Unnamed}))
	b.hasEvents = len(b.sources) > 0
	for _, attribute := range vocabulary.Order.Attributes {
		want(attributeSource, attribute.Name, attribute.Name, needed[attribute.Name])
	}
	for _, flag := range vocabulary.Flags {
		want(flagSource, flag, flag, needed[flag])
	}
	want(caseSource, "", options.caseColumn, options.caseColumn != "")
	if len(unclaimed) > 0 {
		return nil, errorAt(0, "the option `map` names %s, which is not `event`, an attribute or a flag", quote(slices.Min(slices.Collect(maps.Keys(unclaimed)))))
	}
	var columns []*[]int32
	for _, source := range b.sources {
		if source.kind == attributeSource {
			columns = append(columns, source.values)
		}
	}
	b.events = new([]int32)
	b.waiting = newRowQueue(b.log.texts, b.events, columns)
	return b, nil
}

func (b *builder) isColumnOfSome(name string) bool {
	return slices.ContainsFunc(b.sources, func(s *source) bool { return s.column == name })
}

// add appends a position, given a value for each source.
func (b *builder) add(values [][]byte, line int) error {
	if !b.hasEvents {
		return b.addEvent(0, values, line)
	}
	spelling := b.spellings.number(values[0])
	if int(spelling) == len(b.eventOf) {
		resolved, err := b.resolveEvent(values[0], line)
		if err != nil {
			return err
		}
		b.eventOf = append(b.eventOf, resolved)
	}
	return b.addEvent(b.eventOf[spelling], values, line)
}

// knownEvent returns the declared event that an earlier row spelled in this way, or -1.
func (b *builder) knownEvent(field []byte) int32 {
	if len(b.eventOf) == 0 {
		return -1
	}
	spelling := b.spellings.find(field, keyOf(field)).numberPlusOne - 1
	if spelling < 0 || b.log.EventNames[b.eventOf[spelling]] == logic.Unnamed {
		return -1
	}
	return b.eventOf[spelling]
}

func (b *builder) addEvent(event int32, values [][]byte, line int) error {
	position := b.rows
	for i, source := range b.sources {
		switch value := values[i]; source.kind {
		case attributeSource:
			b.waiting.addValue(value)
		case flagSource:
			set, known := truthOf(value)
			if !known {
				return errorAt(line, "the flag %s is %s, which is neither true nor false", quote(source.name), b.cite(value))
			}
			source.flags = source.flags.Append(position, set)
		case caseSource:
			if len(value) == 0 {
				return errorAt(line, "%s is empty, so this event belongs to no case", quote(source.column))
			}
			number := b.cases.number(value)
			if int(number) == len(b.log.Cases) {
				b.log.Cases = append(b.log.Cases, Case{Name: displayed(value)})
			}
			b.log.Cases[number].Positions = append(b.log.Cases[number].Positions, position)
		}
	}
	b.waiting.endRow(event)
	b.log.addLine(position, line)
	b.rows++
	if b.progress != nil && position%(1<<16) == 0 {
		b.progress(position)
	}
	return nil
}

func (b *builder) resolveEvent(value []byte, line int) (int32, error) {
	declared := b.log.EventNames
	names := slices.DeleteFunc(readings(value), func(name string) bool { return name == logic.Unnamed || !slices.Contains(declared, name) })
	other := slices.Index(declared, logic.Unnamed)
	similar := slices.IndexFunc(declared, func(name string) bool { return strings.EqualFold(name, readings(value)[0]) })
	switch {
	case len(names) == 1:
		b.recognised = true
		return int32(slices.Index(declared, names[0])), nil
	case len(names) > 1:
		return 0, errorAt(line, "the event is %s or %s, depending on the code page; name that with the option `encoding`", quote(names[0]), quote(names[1]))
	case len(value) == 0:
		return 0, errorAt(line, "this row has no event")
	case similar >= 0:
		return 0, errorAt(line, "the event %s differs from the declared %s only in case; declare it as the log spells it", quote(displayed(value)), quote(declared[similar]))
	case other < 0:
		return 0, errorAt(line, "the event %s is not declared; add it to the `events` line, or end that line with `...` to allow any other event", b.cite(value))
	}
	return int32(other), nil
}

func (b *builder) isEvent(field []byte) bool {
	return len(field) > 0 && slices.Contains(b.log.EventNames, string(field))
}

func (b *builder) cite(value []byte) string {
	if !b.recognised {
		return "there"
	}
	return quote(displayed(value))
}

func (b *builder) finish() (*Log, error) {
	if b.rows == 0 {
		return nil, errNoEvents
	}
	b.waiting.close()
	b.log.Events = *b.events
	if err := b.rejectMixedEncodings(); err != nil {
		return nil, err
	}
	b.log.Distinct, b.log.texts.slots = len(b.log.texts.ends), nil
	for _, source := range b.sources {
		switch source.kind {
		case attributeSource:
			b.log.Values[source.name] = *source.values
		case flagSource:
			b.log.Flags[source.name] = source.flags
		}
	}
	b.noteMissingValues()
	b.writeNotes()
	return b.log, nil
}

// rejectMixedEncodings guards the comparison of values by their bytes, which is right in any one code page.
func (b *builder) rejectMixedEncodings() error {
	number, found := b.log.texts.inTwoEncodings()
	for _, source := range b.sources {
		if position := slices.Index(*source.values, number); found && position >= 0 {
			return errorAt(b.log.Line(position), "the value %s is in a legacy code page here and in UTF-8 elsewhere; save the log in one encoding",
				b.cite(b.log.texts.text(number)))
		}
	}
	return nil
}
