package audit

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
)

// These doubts are about sets, and about the texts that are tested against a network.

// textsAt returns the numbers of an attribute's text at a position, or of its members.
func (d *doubter) textsAt(attribute string) func(position int) []int32 {
	column, isSet := d.log.Values[attribute], d.log.Order.Type(attribute) == logic.SetType
	return func(position int) []int32 {
		switch {
		case column == nil || column[position] == tabular.Missing:
			return nil
		case isSet:
			return d.log.Sets.Members(column[position])
		}
		return column[position : position+1]
	}
}

// firstWith returns the first position at which an attribute has a text, or -1.
func (d *doubter) firstWith(attribute string, text int32) int {
	textsAt := d.textsAt(attribute)
	for position := range d.log.Len() {
		if slices.Contains(textsAt(position), text) {
			return position
		}
	}
	return -1
}

// emptySet finds a set that has no member wherever a rule reads it. One that is empty now and then is as it should be.
func (d *doubter) emptySet(r reading) []Doubt {
	first, members := -1, d.textsAt(r.attribute)
	for position, event := range d.log.Events {
		switch {
		case !r.possible[event]:
		case len(members(position)) > 0:
			return d.absentSet(r)
		case first < 0:
			first = position
		}
	}
	if first < 0 {
		return nil
	}
	message := fmt.Sprintf("The set %s is empty at the %s, and at every other event where the rule reads it. "+
		"If the log has its members, read them from their column with `map`.", render.Code(r.attribute), ForLog(d.log).Event(first))
	return []Doubt{{"missing-value", message, d.log.Line(first), d.log.File(first)}}
}

// absentSet finds a kind of event that needs a set, and that never has it in some file.
func (d *doubter) absentSet(r reading) []Doubt {
	type group struct {
		event int32
		file  string
	}
	column, isGiven, isEverGiven := d.log.Values[r.attribute], map[group]bool{}, make([]bool, len(d.log.EventNames))
	if !slices.Contains(column, tabular.Missing) {
		return nil
	}
	groupOf := func(position int) group { return group{d.log.Events[position], d.log.File(position)} }
	var last group
	for position, number := range column {
		if own := groupOf(position); number != tabular.Missing && (own != last || len(isGiven) == 0) {
			isGiven[own], isEverGiven[own.event], last = true, true, own
		}
	}
	for position, number := range column {
		own := groupOf(position)
		isNeeded := r.named[own.event] || r.possible[own.event] && isEverGiven[own.event]
		if number != tabular.Missing || !isNeeded || isGiven[own] {
			continue
		}
		message := fmt.Sprintf("The %s has no value for the set %s, nor has any other such event of its file, so the set is empty there. "+
			"If the log has its members, read them from their column with `map`.", ForLog(d.log).Event(position), render.Code(r.attribute))
		return []Doubt{{"missing-value", message, d.log.Line(position), d.log.File(position)}}
	}
	return nil
}

// oddText returns a doubt about the first text of an attribute that has a flaw, at some events or with nil at all.
func (d *doubter) oddText(attribute string, events []bool, flawOf func(number int32) string) []Doubt {
	textsAt, isTried := d.textsAt(attribute), tabular.NewBits(d.log.Distinct)
	for position, event := range d.log.Events {
		for _, number := range textsAt(position) {
			if events != nil && !events[event] || isTried.At(int(number)) {
				continue
			}
			isTried.Set(int(number))
			if flaw := flawOf(number); flaw != "" {
				message := fmt.Sprintf("The value %q of %s at %s %s.", clipped(d.log.TextOf(number)), render.Code(attribute), d.log.Place(position), flaw)
				return []Doubt{{fault.OddValue, message, d.log.Line(position), d.log.File(position)}}
			}
		}
	}
	return nil
}

func (d *doubter) flawOfPlaceholder(number int32) string {
	if d.log.Odd[number] != value.Nothing {
		return ""
	}
	return "is a word for nothing, yet counts as a value. Leave such cells empty"
}

func (d *doubter) placeholder(attribute string) []Doubt {
	if len(d.log.Odd) == 0 {
		return nil
	}
	return d.oddText(attribute, nil, d.flawOfPlaceholder)
}

// oddMember finds a member that is a placeholder, or that was cut so badly that it hides a text of the rule or of the log.
func (d *doubter) oddMember(r reading, rule *logic.Formula) []Doubt {
	const marks = ",;| \t\"'[]"
	constants := logic.TextsIn(rule)
	return d.oddText(r.attribute, r.possible, func(number int32) string {
		text := d.log.TextOf(number)
		parts := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(",;|", c) })
		isHidden := func(part string) bool { return slices.Contains(constants, strings.Trim(part, marks)) }
		if d.log.Odd[number] == value.List || !slices.Contains(constants, text) && slices.ContainsFunc(parts, isHidden) {
			return "counts as one member, with all its quotes, spaces and separators. Check the option `split`, and how the log writes the set"
		}
		return d.flawOfPlaceholder(number)
	})
}

// noAddress finds a text that is in no network for the way that it is written.
func (d *doubter) noAddress(r reading) []Doubt {
	return d.oddText(r.attribute, r.possible, func(number int32) string { return flawOfAddress(d.log.TextOf(number)) })
}

func flawOfAddress(text string) string {
	address, err := netip.ParseAddr(text)
	if err == nil && address.Is4In6() {
		return "is an IPv6 address, and so in no IPv4 network. Test it against `\"::ffff:10.0.0.0/104\"` or its like too"
	}
	if err == nil {
		return ""
	}
	if _, err := netip.ParseAddrPort(text); err == nil {
		return "has a port, and so is in no network. Log the address in a column of its own"
	}
	return "is no IP address, and so is in no network. Log one address alone, or leave the cell empty"
}
