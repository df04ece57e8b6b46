package ground

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/solver/smt"
)

// What the last model says. That lasts until a node or a step is added.

// Number returns the value of a term that some node has.
func (s *Solver) Number(t firstorder.Term) rational.Quantity {
	if s.sorts.isOffset[t.Attribute] {
		return s.OffsetValue(smt.Offset(s.cell(t.Attribute, t.Args[0])))
	}
	return s.RealValue(s.real(t))
}

// Arrange puts positions in the order of the model. Those that it makes the same event are in one group, in the order given.
func (s *Solver) Arrange(positions []Position) (groups [][]Position) {
	type timed struct {
		Position
		time rational.Quantity
	}
	all := make([]timed, len(positions))
	for i, p := range positions {
		all[i].Position = p
		if s.clock != nil {
			all[i].time = s.Number(firstorder.Cell{Attribute: s.clock, At: p}.Term())
		}
	}
	byRank := s.RankOrder()
	compare := func(a, b timed) int {
		return cmp.Or(a.time.Cmp(b.time), byRank(s.positions[a.Position].rank, s.positions[b.Position].rank))
	}
	slices.SortStableFunc(all, compare)
	for i, p := range all {
		if i == 0 || compare(all[i-1], p) != 0 {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], p.Position)
	}
	return groups
}

// Event returns the one that the model gives a position, or else the first of some that it allows; or nil.
func (s *Solver) Event(p Position, events []*firstorder.Attribute) *firstorder.Attribute {
	own := s.text(s.Builder.Event, p)
	if event := s.constantOf[s.Class(own)]; event != nil {
		return event
	}
	for _, event := range events {
		if s.MayEqual(own, s.text(event, p)) {
			return event
		}
	}
	return nil
}

// Structure returns the trace of some positions with some events. Texts differ unless the model makes them equal.
func (s *Solver) Structure(positions []Position, events []*firstorder.Attribute) *firstorder.Structure {
	b := s.Builder
	structure := firstorder.NewStructure(b, len(positions))
	for _, attribute := range b.Attributes {
		if attribute.IsConstant() {
			continue
		}
		s.meter.Spend(4 * len(positions))
		for index, p := range positions {
			switch attribute.Role {
			case firstorder.EventValue:
				structure.Texts[attribute.Index][index] = int32(events[index].Index)
			case firstorder.NumberValue:
				structure.Numbers[attribute.Index][index] = s.Number(firstorder.Cell{Attribute: attribute, At: p}.Term())
			default:
				structure.Texts[attribute.Index][index] = s.textValue(attribute, p)
			}
		}
	}
	structure.Index(b.Event)
	return structure
}

func (s *Solver) textValue(attribute *firstorder.Attribute, p Position) int32 {
	class := s.Class(s.text(attribute, p))
	if constant := s.constantOf[class]; constant != nil {
		return int32(constant.Index)
	}
	return int32(len(s.Builder.Attributes)) + int32(class)
}
