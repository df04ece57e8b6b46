package instantiation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
)

// finished takes the missing values out of the trace of a structure, and puts the members of its rows into their sets.
func finished(b *firstorder.Builder, structure *firstorder.Structure, trace logic.Trace) logic.Trace {
	members := map[int32][]string{}
	isRow := func(p logic.Position) bool { return p.Event == firstorder.RowEvent }
	for index, position := range trace {
		if isRow(position) {
			key := structure.Text(b.Declared(firstorder.RowKey), variable(index))
			members[key] = append(members[key], position.Data[firstorder.RowMember])
		}
	}
	for _, a := range b.Attributes {
		for index, position := range trace {
			switch {
			case a.IsOfRows():
				delete(position.Data, a.Name)
			case b.IsKey(a):
				position.Data[a.Name] = logic.SetOf(members[structure.Text(a, variable(index))]...)
			case a.Role == firstorder.MissingValue && isSet(b, structure, a, variable(index)):
				delete(position.Data, a.Name)
			}
		}
	}
	return slices.DeleteFunc(trace, isRow)
}

// isSet reports whether a flag equals the one constant that flags are compared with.
func isSet(b *firstorder.Builder, structure *firstorder.Structure, flag *firstorder.Attribute, index variable) bool {
	return int(structure.Text(flag, index)) < len(b.Attributes)
}
