package live

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// Event is one position of a stream. The monitor copies those that it keeps, so the memory of the others can be used again.
type Event struct {
	Name int32 // among the events of the vocabulary
	// Texts are valid UTF-8, and empty for a missing value. A set is written as by [logic.SetOf], and a flag is set unless it is empty.
	Texts   []string
	Numbers []decimal.Number
	Time    decimal.Number // the clock, or 0 without one. The monitor fills in a missing one.
	Case    Case
	Place

	serial int    // counts the events of all cases
	kept   *Event // its copy, or itself if it is one
}

// Case tells the traces of a stream apart. The zero value is for a stream that is not split.
type Case struct{ Key, Name string }

func (c Case) clone() Case {
	key := strings.Clone(c.Key)
	if c.Name == c.Key {
		return Case{key, key}
	}
	return Case{key, strings.Clone(c.Name)}
}

// Place is where an event was read.
type Place struct {
	File string
	Line int
	// Source tells apart the files that have had one name. It is positive for a file that is followed.
	Source int
}

// Keep returns a copy that holds on to no memory but its own.
func (e *Event) Keep() *Event {
	if e.kept != nil {
		return e.kept
	}
	// Most events have so few texts, and then need one allocation less.
	room := &struct {
		event Event
		texts [2]string
	}{event: *e}
	kept := &room.event
	kept.Texts, kept.Numbers = append(room.texts[:0], e.Texts...), slices.Clone(e.Numbers)
	var buffer [128]byte
	joined := buffer[:0]
	for _, text := range e.Texts {
		joined = append(joined, text...)
	}
	rest := string(joined)
	for i, text := range e.Texts {
		kept.Texts[i], rest = rest[:len(text)], rest[len(text):]
	}
	e.kept, kept.kept = kept, kept
	return kept
}

// Layout says where an event has each value.
type Layout struct {
	*logic.Vocabulary
	TextCount, NumberCount int

	indexes map[string]int
}

// NewLayout puts texts, sets and flags into [Event.Texts], and all numbers and times but the clock into [Event.Numbers].
func NewLayout(vocabulary *logic.Vocabulary) *Layout {
	l := &Layout{Vocabulary: vocabulary, indexes: map[string]int{}}
	add := func(name string, count *int) {
		l.indexes[name] = *count
		*count++
	}
	for _, attribute := range vocabulary.Order.Attributes {
		switch {
		case attribute.Type == logic.ClockType:
			l.indexes[attribute.Name] = ClockIndex
		case attribute.Type.IsNumeric():
			add(attribute.Name, &l.NumberCount)
		default:
			add(attribute.Name, &l.TextCount)
		}
	}
	for _, flag := range vocabulary.Flags {
		add(flag, &l.TextCount)
	}
	return l
}

// ClockIndex stands for [Event.Time] among the indexes of numbers.
const ClockIndex = -1

// FlagSet is the text of a flag that is set.
const FlagSet = "1"

// Index returns the place of an attribute or a flag among an event's texts, or among its numbers.
func (l *Layout) Index(name string) int { return l.indexes[name] }

// Number returns the number at an index.
func (e *Event) Number(index int) decimal.Number {
	if index == ClockIndex {
		return e.Time
	}
	return e.Numbers[index]
}

// SetNumber changes the number at an index.
func (e *Event) SetNumber(index int, value decimal.Number) {
	if index == ClockIndex {
		e.Time = value
	} else {
		e.Numbers[index] = value
	}
}

// NewEvent returns one that has no values.
func (l *Layout) NewEvent(name int) *Event {
	e := &Event{Name: int32(name), Texts: make([]string, l.TextCount), Time: decimal.NoNumber}
	e.Numbers = slices.Repeat([]decimal.Number{decimal.NoNumber}, l.NumberCount)
	return e
}

// Position returns an event as the logic has it.
func (l *Layout) Position(e *Event) logic.Position {
	position := logic.Position{Event: l.Events[e.Name], Data: make(map[string]string, len(l.Order.Attributes))}
	for _, attribute := range l.Order.Attributes {
		index := l.indexes[attribute.Name]
		switch isNumeric := attribute.Type.IsNumeric(); {
		case isNumeric && !e.Number(index).IsMissing():
			position.Data[attribute.Name], _ = logic.Decimal(e.Number(index).Rat())
		case !isNumeric && e.Texts[index] != "":
			position.Data[attribute.Name] = e.Texts[index]
		}
	}
	for _, flag := range l.Flags {
		if e.Texts[l.indexes[flag]] != "" {
			position.Flags = append(position.Flags, flag)
		}
	}
	return position
}

// Trace returns some events as the logic has them.
func (l *Layout) Trace(events []*Event) logic.Trace {
	trace := make(logic.Trace, len(events))
	for i, e := range events {
		trace[i] = l.Position(e)
	}
	return trace
}
