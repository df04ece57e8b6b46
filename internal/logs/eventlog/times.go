package eventlog

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// timesOf returns the clock, if there is one, and then the other times.
func timesOf(order *logic.Order) (names []string) {
	if order.Clock != "" {
		names = append(names, order.Clock)
	}
	for _, attribute := range order.Attributes {
		if attribute.Type == logic.TimeType {
			names = append(names, attribute.Name)
		}
	}
	return names
}

// settleTimes sorts each file, and moves its numbers and times into its table. The sort key comes first, as the
// other times are then read in the order of the events.
func settleTimes(parts []*part, comparisons []comparison, options mapping.Options) error {
	s := settling{parts: parts, Options: options.Values.Options, isSettled: map[string]bool{}}
	if err := s.settleKeys(); err != nil {
		return err
	}
	sortParts(parts)
	order := parts[0].Order
	if err := s.settle(order.Clock); err != nil {
		return err
	}
	for _, p := range parts {
		p.uses = usesIn(p.columns, comparisons)
	}
	for _, name := range timesOf(order) {
		if err := s.settleOther(name); err != nil {
			return err
		}
	}
	for _, p := range parts {
		p.compareTimes(s.Options)
		if err := p.store(options); err != nil {
			return fault.In(p.name, err)
		}
	}
	return nil
}

type settling struct {
	timeline.Options
	parts     []*part
	isSettled map[string]bool
}

func (s settling) settleKeys() error {
	for _, p := range s.parts {
		for rank, name := range p.sortKeys {
			p.columns[name].Rows.IsSortKey = rank == 0 && !p.isBatched
		}
	}
	for _, p := range s.parts {
		for rank, name := range p.sortKeys {
			if rank > 0 {
				p.columns[name].SettleAsWritten(timeline.Options{})
			} else if err := s.settle(name); err != nil {
				return err
			}
		}
	}
	return nil
}

// settle is for a column that runs with the rows.
func (s settling) settle(name string) error {
	if s.isSettled[name] {
		return nil
	}
	s.isSettled[name] = true
	var columns []*timeline.Column
	for _, p := range s.parts {
		if column := p.columns[name]; column != nil {
			columns = append(columns, column)
		}
	}
	return timeline.Settle(columns, s.Options)
}

// settleOther is for a time that is not the clock. It takes what it lacks from another time in its row.
func (s settling) settleOther(name string) error {
	if s.isSettled[name] {
		return nil
	}
	s.isSettled[name] = true
	var yearless []*timeline.Column
	for _, p := range s.parts {
		column := p.columns[name]
		if column == nil {
			continue
		}
		var err error
		switch reference := p.referenceFor(name); {
		case reference != nil:
			err = column.SettleBeside(reference, s.Options)
		case column.Basis == timeline.NoYear:
			yearless = append(yearless, column)
		default:
			column.SettleAsWritten(s.Options)
		}
		if err != nil {
			return err
		}
	}
	return timeline.Settle(yearless, s.Options)
}

// referenceFor returns nil if there is none. A time of day may be meant as just that, or as a duration,
// so it gets a day only from a time that a rule compares it with.
func (p *part) referenceFor(name string) *timeline.Column {
	column := p.columns[name]
	var candidates []string
	if column.Basis == timeline.NoYear {
		candidates = append(candidates, p.Order.Clock)
	}
	for _, times := range p.uses.together {
		if slices.Contains(times, name) {
			candidates = append(candidates, times...)
		}
	}
	for _, candidate := range candidates {
		if other := p.columns[candidate]; other != nil && other.Values != nil && other.CanPlace(column) {
			return other
		}
	}
	return nil
}

func (p *part) compareTimes(options timeline.Options) {
	for _, name := range p.uses.alone {
		p.columns[name].CompareWithConstant()
	}
	for _, times := range p.uses.together {
		for _, name := range times {
			for _, other := range times {
				if other != name {
					p.columns[name].CompareWith(p.columns[other], options)
				}
			}
		}
	}
}

// store ends the waiting of the columns.
func (p *part) store(options mapping.Options) error {
	for _, name := range slices.Sorted(maps.Keys(p.columns)) {
		column := p.columns[name]
		p.Numbers[name] = column.Values
		isKey := name == p.Order.Clock || name == mapping.SortKey(0) || slices.Contains(p.sortKeys, name)
		for _, doubt := range column.Doubts {
			switch {
			case !isKey:
				doubt.Attribute = name
			case column.Rows.IsSortKey && column.Hazard != nil && doubt.Text == column.Hazard.Text && p.Order.Level(name) != nil:
				doubt.Attribute = ""
			case name == p.Order.Clock && options.OneOfSeveral && doubt.Kind == fault.OddValue:
				// A wrong unit puts the file in the wrong place among the others.
				doubt.Attribute = ""
			case doubt.Attribute != "" && p.Order.Level(name) == nil:
				continue
			}
			p.Doubts = append(p.Doubts, doubt)
		}
	}
	if options.OneOfSeveral {
		if len(p.sortKeys) > 0 {
			p.Numbers[mapping.SortKey(0)] = p.Numbers[p.sortKeys[0]]
		}
		if keys := mergeKeys(p.Log, len(options.Sort)); keys != nil {
			p.measure(p.Numbers[keys[0]])
		}
	}
	var hazard *fault.Doubt
	if clock := p.columns[p.Order.Clock]; clock != nil {
		hazard, p.HasNoYear = clock.Hazard, clock.Basis == timeline.NoYear
	}
	p.columns = nil
	return p.settleClock(hazard)
}
