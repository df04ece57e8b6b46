// Package processes simulates business processes, sound and with planted faults, to try suggested rules on.
package processes

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// Process is a simulator. A story is one run of it, such as one order.
type Process struct {
	Name          string
	Specification string // its declarations, without rules
	columns       []string
	story         func(*story)
	faults        []fault
}

// All is the simulators.
var All = []Process{Reviews, Warehouse}

type event struct {
	at     int
	name   string
	values map[string]string
	story  int
}

type story struct {
	*rand.Rand
	number int
	events []event
}

// fault changes a story, and reports whether that was of a shape that allows it.
type fault struct {
	name  string
	plant func(*story) bool
}

// Log is a CSV file, with the story of each line.
type Log struct {
	Text    string
	Faults  map[int]string // by story
	storyAt []int
}

// Simulate starts a story each minute. With faults, it plants each kind in one story.
func (p Process) Simulate(seed uint64, stories int, withFaults bool) Log {
	const start, pause = 1_780_000_000, 60
	random, log := rand.New(rand.NewPCG(seed, 1)), Log{Faults: map[int]string{}}
	var events []event
	for number := range stories {
		s := &story{Rand: random, number: number}
		p.story(s)
		s.sort()
		next := len(log.Faults)
		if withFaults && next < len(p.faults) && number >= next*stories/2/len(p.faults) && p.faults[next].plant(s) {
			log.Faults[number] = p.faults[next].name
		}
		for _, e := range s.events {
			e.at += start + number*pause
			events = append(events, e)
		}
	}
	slices.SortStableFunc(events, byTime)
	var text strings.Builder
	text.WriteString("at,event," + strings.Join(p.columns, ",") + "\n")
	for _, e := range events {
		fmt.Fprintf(&text, "%d,%s", e.at, e.name)
		for _, column := range p.columns {
			text.WriteString("," + e.values[column])
		}
		text.WriteString("\n")
		log.storyAt = append(log.storyAt, e.story)
	}
	log.Text = text.String()
	return log
}

// Kinds is the number of kinds of fault.
func (p Process) Kinds() int { return len(p.faults) }

// Score takes the lines of violations. It returns the faults that have none, and how many sound stories have one.
func (l Log) Score(lines []int) (missed []string, falseAlarms int) {
	const firstLine = 2
	flagged := map[int]bool{}
	for _, line := range lines {
		flagged[l.storyAt[line-firstLine]] = true
	}
	for story, name := range l.Faults {
		if !flagged[story] {
			missed = append(missed, name)
		}
		delete(flagged, story)
	}
	slices.Sort(missed)
	return missed, len(flagged)
}

func byTime(a, b event) int { return cmp.Compare(a.at, b.at) }

func (s *story) sort() { slices.SortStableFunc(s.events, byTime) }

// add takes the names and the values of attributes in turn, and returns the time.
func (s *story) add(at int, name string, values ...any) int {
	e := event{at, name, map[string]string{}, s.number}
	for pair := range slices.Chunk(values, 2) {
		e.values[fmt.Sprint(pair[0])] = fmt.Sprint(pair[1])
	}
	s.events = append(s.events, e)
	return at
}

// wait is a time with a long tail, as people take.
func (s *story) wait(median float64) int { return 1 + int(median*math.Exp(0.6*s.NormFloat64())) }

func (s *story) all(name string) (indices []int) {
	for i, e := range s.events {
		if e.name == name {
			indices = append(indices, i)
		}
	}
	return indices
}

// atLast makes a fault at the last event of a name, in a story that has at least so many.
func atLast(name string, least int, change func(s *story, i int)) func(*story) bool {
	return func(s *story) bool {
		indices := s.all(name)
		if len(indices) >= least {
			change(s, indices[len(indices)-1])
		}
		return len(indices) >= least
	}
}

func drop(s *story, i int) { s.events = slices.Delete(s.events, i, i+1) }

func repeat(s *story, i int) { s.events = slices.Insert(s.events, i, s.events[i]) }

func delay(seconds int) func(*story, int) {
	return func(s *story, i int) {
		for ; i < len(s.events); i++ {
			s.events[i].at += seconds
		}
	}
}

// postpone moves an event to just after the last one of a name.
func postpone(after string) func(*story, int) {
	return func(s *story, i int) { s.events[i].at = s.events[slices.Max(s.all(after))].at + 1 }
}

func set(attribute string, value func(*story) string) func(*story, int) {
	return func(s *story, i int) { s.events[i].values[attribute] = value(s) }
}
