package eventlog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/render"
)

// doubtCases looks for one case that has become two, as its value is spelled in two ways. It takes the names of the case columns.
func (l *Log) doubtCases(columns []string) {
	for column, name := range columns {
		if !slices.ContainsFunc(l.origins, func(c mapping.Case) bool { return value.MayHaveTwin([]byte(c.Value(column))) }) {
			continue
		}
		var texts value.Texts
		var firstCases []int // by text
		for index, c := range l.origins {
			if int(texts.Number([]byte(c.Value(column)))) == len(firstCases) {
				firstCases = append(firstCases, index)
			}
		}
		twins, firsts := texts.Twins(), map[int32]int32{}
		for number := int32(0); len(twins) > 0; number++ {
			group, hasTwin := twins[number]
			first, isSeen := firsts[group]
			if hasTwin && isSeen {
				l.doubtTwinCases(name, column, firstCases[first], firstCases[number])
				break
			}
			if hasTwin {
				firsts[group] = number
			}
		}
	}
}

func (l *Log) doubtTwinCases(name string, column, first, second int) {
	earlier, later := l.origins[first].Value(column), l.origins[second].Value(column)
	remedy := "export the column in one form"
	if strings.EqualFold(earlier, later) {
		remedy = "use `case " + render.Quoted("lower("+name+")") + "`"
	}
	position := l.Cases[second].Positions[0]
	text := fmt.Sprintf("the case %s is not the same as %s at %s. If they are one, %s",
		value.Quote(later), value.Quote(earlier), l.Place(l.Cases[first].Positions[0]), remedy)
	l.Doubts = append(l.Doubts, fault.Doubt{Kind: fault.OddValue, Text: text, Line: l.Line(position), File: l.File(position)})
}
