package audit

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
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
			return nil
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

// noAddress finds a text that is in no network for the way that it is written.
func (d *doubter) noAddress(r reading) []Doubt {
	textsAt, isTried := d.textsAt(r.attribute), tabular.NewBits(d.log.Distinct)
	for position, event := range d.log.Events {
		for _, number := range textsAt(position) {
			if !r.possible[event] || isTried.At(int(number)) {
				continue
			}
			isTried.Set(int(number))
			if text := d.log.TextOf(number); flawOfAddress(text) != "" {
				message := fmt.Sprintf("The value %q of %s at %s %s.",
					clipped(text), render.Code(r.attribute), d.log.Place(position), flawOfAddress(text))
				return []Doubt{{fault.OddValue, message, d.log.Line(position), d.log.File(position)}}
			}
		}
	}
	return nil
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
