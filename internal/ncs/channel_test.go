package ncs_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// The upper bound simulates a system by a priority channel system. The channel holds the nodes in
// preorder, and a shallower node has a higher priority. A step rotates the channel once.

type message struct {
	state string
	depth int
}

var endMarker = message{"$", 1}

// control is the finite state of the channel system.
type control struct {
	root     string
	rule     int // -1 between steps
	matched  int // the depth down to which the rule's left side has been found
	dropping bool
}

type transition struct {
	write []message
	to    control
}

func encode(c *ncs.Configuration) (channel []message) {
	c.Walk(func(node *ncs.Configuration, depth int) { channel = append(channel, message{node.State, depth}) })
	return append(channel[1:], endMarker)
}

func decode(root string, channel []message) *ncs.Configuration {
	path := []*ncs.Configuration{ncs.Node(root)}
	for _, m := range channel[:len(channel)-1] {
		path = append(path[:m.depth], ncs.Node(m.state))
		path[m.depth-1].Children = append(path[m.depth-1].Children, path[m.depth])
	}
	return path[0]
}

// match writes what a rule puts in place of the node of its left side at a depth.
func match(rule ncs.Rule, at control, depth int) (t transition) {
	end := min(depth+1, len(rule.Right))
	if depth == len(rule.Left)-1 {
		end = len(rule.Right)
	}
	for d := max(1, depth); d < end; d++ {
		t.write = append(t.write, message{rule.Right[d], d})
	}
	t.to = control{rule.Right[0], at.rule, depth, depth >= len(rule.Right)}
	return t
}

// onReading returns what the channel system may do with the first message of the channel.
func onReading(rule ncs.Rule, at control, m message) (options []transition) {
	complete := at.matched == len(rule.Left)-1
	switch {
	case !complete && (m == endMarker || m.depth <= at.matched):
		return nil
	case m == endMarker:
		return []transition{{[]message{m}, control{root: at.root, rule: -1}}}
	case !complete && m == message{rule.Left[at.matched+1], at.matched + 1}:
		options = append(options, match(rule, at, m.depth))
	}
	at.dropping = at.dropping && m.depth > len(rule.Right)
	if at.dropping {
		return append(options, transition{nil, at})
	}
	return append(options, transition{[]message{m}, at})
}

// channelSteps runs the channel system through one rotation, with every possible loss.
func channelSteps(c *ncs.Configuration, rules []ncs.Rule) set {
	type state struct {
		control
		channel []message
	}
	results, seen := set{}, map[control]map[string]bool{}
	var visit func(state)
	visit = func(s state) {
		var key strings.Builder
		for _, m := range s.channel {
			key.WriteString(m.state)
		}
		if seen[s.control] == nil {
			seen[s.control] = map[string]bool{}
		}
		// Without its end marker a rotation can never finish.
		if seen[s.control][key.String()] || !slices.Contains(s.channel, endMarker) {
			return
		}
		seen[s.control][key.String()] = true
		for i := 1; i < len(s.channel); i++ {
			if s.channel[i].depth <= s.channel[i-1].depth {
				visit(state{s.control, slices.Delete(slices.Clone(s.channel), i-1, i)})
			}
		}
		if s.rule < 0 {
			results[decode(s.root, s.channel).String()] = decode(s.root, s.channel)
			return
		}
		for _, t := range onReading(rules[s.rule], s.control, s.channel[0]) {
			visit(state{t.to, slices.Concat(s.channel[1:], t.write)})
		}
	}
	for i, rule := range rules {
		if t := match(rule, control{rule: i}, 0); rule.Left[0] == c.State {
			visit(state{t.to, append(encode(c), t.write...)})
		}
	}
	return results
}

func TestPriorityChannelSystemTakesTheSameLossySteps(t *testing.T) {
	stepped := 0
	for seed := range uint64(500) {
		system := testkit.New(seed, true).System(1 + int(seed%3))
		if got := decode(system.Start.State, encode(system.Start)); got.String() != system.Start.String() {
			t.Fatalf("seed %d: decoded as %s", seed, got)
		}
		want := set{}
		for _, rule := range system.Rules {
			for _, next := range system.Start.Successors(rule) {
				maps.Copy(want, parts(next))
			}
		}
		if got := channelSteps(system.Start, system.Rules); !slices.Equal(slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want))) {
			t.Fatalf("seed %d: the channel system reaches %d configurations, the system %d", seed, len(got), len(want))
		}
		if len(want) > 0 {
			stepped++
		}
	}
	if stepped < 250 {
		t.Errorf("only %d systems could take a step", stepped)
	}
}
