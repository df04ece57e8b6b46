// Package ncs decides coverability in nested counter systems.
package ncs

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Configuration is a state with a multiset of configurations in it. It is immutable.
type Configuration struct {
	State    string
	Children []*Configuration
}

// Rule rewrites a path from the root. Neither side is empty.
type Rule struct {
	Name        string
	Left, Right []string
}

// System asks whether a configuration that embeds Cover can be reached from Start.
type System struct {
	Start, Cover *Configuration
	Rules        []Rule
}

// Node builds a configuration.
func Node(state string, children ...*Configuration) *Configuration {
	return &Configuration{state, children}
}

// Path builds the configuration that is just a path.
func Path(states []string) *Configuration {
	if len(states) == 1 {
		return Node(states[0])
	}
	return Node(states[0], Path(states[1:]))
}

// Walk visits every node with its depth; the root's is 0.
func (c *Configuration) Walk(visit func(node *Configuration, depth int)) {
	var walk func(*Configuration, int)
	walk = func(node *Configuration, depth int) {
		visit(node, depth)
		for _, child := range node.Children {
			walk(child, depth+1)
		}
	}
	walk(c, 0)
}

// Format writes a configuration as a term, with each state spelled by quote and siblings sorted.
func (c *Configuration) Format(quote func(string) string) string {
	if len(c.Children) == 0 {
		return quote(c.State)
	}
	children := make([]string, len(c.Children))
	for i, child := range c.Children {
		children[i] = child.Format(quote)
	}
	slices.Sort(children)
	return quote(c.State) + "(" + strings.Join(children, " + ") + ")"
}

// String is equal for equal configurations.
func (c *Configuration) String() string {
	return c.Format(func(state string) string { return "`" + state + "`" })
}

// StatesByDepth returns the states that the system mentions at each depth, sorted.
func (s *System) StatesByDepth() (states [][]string) {
	note := func(state string, depth int) {
		if depth == len(states) {
			states = append(states, nil)
		}
		states[depth] = append(states[depth], state)
	}
	for _, c := range []*Configuration{s.Start, s.Cover} {
		c.Walk(func(node *Configuration, depth int) { note(node.State, depth) })
	}
	for _, rule := range s.Rules {
		for _, side := range [][]string{rule.Left, rule.Right} {
			for depth, state := range side {
				note(state, depth)
			}
		}
	}
	for depth := range states {
		slices.Sort(states[depth])
		states[depth] = slices.Compact(states[depth])
	}
	return states
}

// Depth returns how many levels are nested in the root.
func (s *System) Depth() int { return len(s.StatesByDepth()) - 1 }

// Digest identifies the system.
func (s *System) Digest() logic.Digest {
	var text strings.Builder
	text.WriteString(s.Start.String() + s.Cover.String())
	for _, rule := range s.Rules {
		text.WriteString("\n" + rule.Name + "\r" + strings.Join(rule.Left, "`") + "\r" + strings.Join(rule.Right, "`"))
	}
	return logic.DigestOf(text.String())
}
