package audit

import (
	"context"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// Sample is the events of a stream that its doubts come from: the first ones, and after those the first of each *shape*, which is an
// event's name and the values that it lacks.
type Sample struct {
	Usage  *template.Usage // what the templates of the stream have met, if it has any
	Events []*live.Event

	layout     *live.Layout
	shapes     []map[uint64]bool // by event
	lastShapes []uint64          // plus one
}

// These bound the time of finding the doubts, and the memory.
const firstEvents, mostSampled = 500, 1500

// NewSample returns an empty one.
func NewSample(layout *live.Layout) *Sample {
	return &Sample{layout: layout, shapes: make([]map[uint64]bool, len(layout.Events)), lastShapes: make([]uint64, len(layout.Events))}
}

// See takes an event that has been checked.
func (s *Sample) See(e *live.Event) {
	shape := shapeOf(e)
	if len(s.Events) >= firstEvents && (s.lastShapes[e.Name] == shape+1 || len(s.Events) == mostSampled || s.shapes[e.Name][shape]) {
		return
	}
	if s.shapes[e.Name] == nil {
		s.shapes[e.Name] = map[uint64]bool{}
	}
	s.Events, s.shapes[e.Name][shape], s.lastShapes[e.Name] = append(s.Events, e.Keep()), true, shape+1
}

func shapeOf(e *live.Event) (hash uint64) {
	const prime = 1099511628211
	for i, text := range e.Texts {
		if text == "" {
			hash = hash*prime + uint64(i) + 1
		}
	}
	for i := range e.Numbers {
		if e.Numbers[i].IsMissing() {
			hash = hash*prime + uint64(len(e.Texts)+i) + 1
		}
	}
	return hash
}

// Doubts returns those of each rule. Undeclared, for a stream that has ended, is its events that the rules do not name.
func (s *Sample) Doubts(ctx context.Context, rules []*logic.Formula, undeclared []fault.Occurrence, placeOf func(*live.Event) string) [][]Doubt {
	if len(s.Events) == 0 {
		return nil
	}
	log := excerpt(s.layout, s.Events, placeOf)
	log.Undeclared, log.Usage = undeclared, s.Usage
	log.LookAtTexts(rules)
	d, doubts := newDoubter(ctx, log), make([][]Doubt, len(rules))
	d.isSample = true
	for index, rule := range rules {
		doubts[index] = d.doubts(rule, Report{})
	}
	return doubts
}
