package testkit

import (
	"strconv"

	"github.com/fltl-lang/fltl/internal/ncs"
)

func (r *Random) state(depth int) string { return string(rune('a'+depth)) + strconv.Itoa(r.IntN(2)) }

// Configuration draws a tree whose root is at level, and that reaches down to depth at most.
func (r *Random) Configuration(level, depth int) *ncs.Configuration {
	node := ncs.Node(r.state(level))
	for n := r.IntN(3); level < depth && n > 0; n-- {
		node.Children = append(node.Children, r.Configuration(level+1, depth))
	}
	return node
}

// Rule draws a rule for configurations of a depth.
func (r *Random) Rule(depth int) ncs.Rule {
	path := func() (states []string) {
		for level := range 1 + r.IntN(depth+1) {
			states = append(states, r.state(level))
		}
		return states
	}
	return ncs.Rule{Left: path(), Right: path()}
}

// System draws a system of at most that depth.
func (r *Random) System(depth int) *ncs.System {
	system := &ncs.System{Start: r.Configuration(0, depth), Cover: r.Configuration(0, depth)}
	for range 2 + r.IntN(6) {
		system.Rules = append(system.Rules, r.Rule(depth))
	}
	return system
}
