package monitor

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

func (e *evaluation) valueTest(f *logic.Formula) test {
	subject := f.Args[0]
	switch {
	case f.Op == logic.OpIn:
		return e.membership(f)
	case f.Op == logic.OpHas:
		return e.presence(subject)
	case subject.Op == logic.OpText:
		holds, _ := logic.Satisfies(e.ctx, e.log.Order, logic.Trace{{}}, f)
		return func(int) bool { return holds }
	case f.Op == logic.OpOneOf:
		return e.oneOf(f)
	default: // PatternOf rejects an operator that takes no pattern
		return e.patternTest(f)
	}
}

func (e *evaluation) presence(term *logic.Formula) test {
	has := e.hasValue(term.Name)
	if term.Op == logic.OpValue {
		return has
	}
	position := e.positionOf(term.Names[0])
	return func(int) bool { return has(*position) }
}

func (e *evaluation) hasValue(attribute string) test {
	switch {
	case attribute == e.log.Order.Clock:
		return func(int) bool { return true }
	case e.log.Order.Type(attribute).IsNumeric():
		return e.numbers(attribute).Has
	}
	column := e.values(attribute)
	return func(i int) bool { return column[i] != tabular.Missing }
}

func (e *evaluation) oneOf(f *logic.Formula) test {
	text, isListed := e.textOf(f.Args[0]), tabular.NewBits(e.log.Distinct)
	for _, constant := range f.Args[1:] {
		if number := e.log.NumberOf(constant.Name); number != tabular.Missing {
			isListed.Set(int(number))
		}
	}
	return func(i int) bool {
		number := int(text(i))
		return number < e.log.Distinct && isListed.At(number)
	}
}

// patternTest tries each distinct text once. A missing one has a number beyond those.
func (e *evaluation) patternTest(f *logic.Formula) test {
	text, matches := e.textOf(f.Args[0]), logic.PatternOf(f).Matches
	isTried, fits := tabular.NewBits(e.log.Distinct), tabular.NewBits(e.log.Distinct)
	return func(i int) bool {
		number := int(text(i))
		if number >= e.log.Distinct {
			return false
		}
		if !isTried.At(number) {
			isTried.Set(number)
			if matches(e.log.TextOf(int32(number))) {
				fits.Set(number)
			}
		}
		return fits.At(number)
	}
}
