package ncs

import (
	"fmt"
	"slices"
	"strings"
)

// Form is how a rule is to be read.
type Form string

// The forms. The sides of Copy and Minimum have the same length, at least 2.
const (
	Plain Form = "->"
	// Copy keeps the node that the left path ends in, and adds one at the end of the right path.
	// Each is left with some part of the original's content.
	Copy Form = "cp"
	// Minimum removes the node that the left path ends in, and leaves the one that the right path
	// ends in with some part of what both held.
	Minimum Form = "min"
)

// FormRule is a rule of any form.
type FormRule struct {
	Rule
	Form Form
}

// MaxRules is how many plain rules a system may expand to.
const MaxRules = 200_000

// Expand builds the system with plain rules only, or fails past MaxRules.
func Expand(start, cover *Configuration, rules []FormRule) (*System, bool) {
	system := &System{Start: start, Cover: cover}
	for _, r := range rules {
		system.Rules = append(system.Rules, r.Rule)
	}
	states := system.StatesByDepth()
	prefix := "_"
	for slices.ContainsFunc(slices.Concat(states...), func(state string) bool { return strings.HasPrefix(state, prefix) }) {
		prefix += "_"
	}
	system.Rules = nil
	for i, r := range rules {
		if r.Form == Plain {
			system.Rules = append(system.Rules, r.Rule)
		} else {
			e := expansion{system: system, name: r.Name, prefix: fmt.Sprint(prefix, r.Form, i+1, "_"), marks: prefix}
			e.expand(r, states[len(r.Left):])
		}
		if len(system.Rules) > MaxRules {
			return nil, false
		}
	}
	return system, true
}

// expansion walks sources and targets depth first and in step. It consumes the sources, and gives
// the targets what all sources had. The nodes on the way down bear their tree's marker; the state of
// each waits in a leaf beside it until the walk comes back.
type expansion struct {
	system              *System
	name, prefix, marks string
	fresh               int
}

// change is a rule without its root.
type change struct{ from, to []string }

// cursor is a marked tree under a path of parents.
type cursor struct {
	parents []string
	marker  string
}

func (c cursor) at(depth int, rest ...string) []string {
	return slices.Concat(c.parents, slices.Repeat([]string{c.marker}, depth), rest)
}

func (e *expansion) expand(r FormRule, statesBelow [][]string) {
	last := len(r.Left) - 1
	left := func(marker string) cursor { return cursor{r.Left[1:last], e.marks + marker} }
	right := func(marker string) cursor { return cursor{r.Right[1:last], e.marks + marker} }
	sources, targets, names := []cursor{left("in"), right("also")}, []cursor{right("out")}, []string{r.Right[last]}
	opening := append([]change{{r.Left[1:], sources[0].at(1)}}, e.beside(r.Right[1:], sources[1], targets[0])...)
	if r.Form == Copy {
		sources, targets, names = sources[:1], []cursor{left("kept"), right("out")}, []string{r.Left[last], r.Right[last]}
		opening = append(e.beside(r.Left[1:], sources[0], targets[0]), change{targets[1].at(0), targets[1].at(1)})
	}
	walking := func(depth int) string { return fmt.Sprint(e.prefix, "at", depth) }
	e.sequence(r.Left[0], walking(1), opening)

	for i, states := range statesBelow {
		depth := i + 1
		for _, state := range states {
			held := targets[0].at(depth, e.marks+"was_"+state)
			var down []change
			up := []change{{held, targets[0].at(depth)}}
			for _, source := range sources {
				down = append(down, change{source.at(depth, state), source.at(depth + 1)})
				up = append(up, change{source.at(depth + 1), source.at(depth)})
			}
			for _, target := range targets {
				down = append(down, change{target.at(depth), target.at(depth + 1)})
				up = append(up, change{target.at(depth + 1), target.at(depth, state)})
			}
			e.sequence(walking(depth), walking(depth+1), append(down, change{targets[0].at(depth), held}))
			e.sequence(walking(depth+1), walking(depth), up)
			if len(e.system.Rules) > MaxRules {
				return
			}
		}
	}

	var closing []change
	for _, source := range sources {
		closing = append(closing, change{source.at(1), source.at(0)})
	}
	for i, target := range targets {
		closing = append(closing, change{target.at(1), target.at(0, names[i])})
	}
	e.sequence(walking(1), r.Right[0], closing)
}

// beside marks the end of a path as a source and adds a target next to it. The parents are marked in
// between, or the target could go under others with the same states.
func (e *expansion) beside(path []string, source, target cursor) []change {
	pinned := cursor{slices.Repeat([]string{e.marks + "pinned"}, len(path)-1), source.marker}
	return []change{{path, pinned.at(1)}, {pinned.at(0), target.at(1)}}
}

func (e *expansion) sequence(from, to string, changes []change) {
	for i, c := range changes {
		next := to
		if i+1 < len(changes) {
			e.fresh++
			next = fmt.Sprint(e.prefix, e.fresh)
		}
		e.system.Rules = append(e.system.Rules, Rule{e.name, append([]string{from}, c.from...), append([]string{next}, c.to...)})
		from = next
	}
}
