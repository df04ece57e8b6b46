package reduce

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/ncs"
)

// Runs encodes the runs of systems as traces, last step first. The event is the rule, and the values
// are the nodes of the path that it rewrites. A node keeps its values for as long as it lives, so the
// state that a rule finds there is what the next position with those values left.
type Runs struct {
	Vocabulary *logic.Vocabulary
	// Formulas are satisfiable exactly when their systems are coverable.
	Formulas []*logic.Formula
	// Rules says for each system what each event stands for. They begin with the system's own.
	Rules [][]ncs.Rule
}

// ToFormulas encodes systems over one vocabulary: a chain as long as the deepest is deep.
func ToFormulas(systems []*ncs.System, names Names) Runs {
	var runs Runs
	depth, rules := 0, 0
	for _, system := range systems {
		runs.Rules = append(runs.Rules, closedRules(system))
		depth, rules = max(depth, system.Depth()), max(rules, len(runs.Rules[len(runs.Rules)-1]))
	}
	events, levels := names.numbered("step", rules), names.numbered("level", depth)
	runs.Vocabulary = logic.NewVocabulary(events, nil, chain(levels))
	for _, rules := range runs.Rules {
		runs.Formulas = append(runs.Formulas, reversedRun(rules, events, levels))
	}
	return runs
}

// No state of a user's has a line break.
const (
	nothing = "\nnothing"
	visited = "\nopen"
)

// closedRules adds rules that build the start from nothing, and then rules that take the target apart.
// The last rule ends a run.
func closedRules(system *ncs.System) []ncs.Rule {
	rules, control := slices.Clone(system.Rules), nothing
	add := func(left, right []string) {
		next := "\n" + strconv.Itoa(len(rules))
		rules, control = append(rules, ncs.Rule{Left: append([]string{control}, left...), Right: append([]string{next}, right...)}), next
	}
	path := func(depth int, rest ...string) []string {
		return append(slices.Repeat([]string{visited}, depth), rest...)
	}
	var build, dismantle func(c *ncs.Configuration, depth int)
	build = func(c *ncs.Configuration, depth int) {
		for _, child := range c.Children {
			if len(child.Children) == 0 {
				add(path(depth), path(depth, child.State))
				continue
			}
			add(path(depth), path(depth+1))
			build(child, depth+1)
			add(path(depth+1), path(depth, child.State))
		}
	}
	dismantle = func(c *ncs.Configuration, depth int) {
		for _, child := range c.Children {
			if len(child.Children) == 0 {
				add(path(depth, child.State), path(depth))
				continue
			}
			add(path(depth, child.State), path(depth+1))
			dismantle(child, depth+1)
			add(path(depth+1), path(depth))
		}
	}
	build(system.Start, 0)
	rules, control = append(rules, ncs.Rule{Left: []string{control}, Right: []string{system.Start.State}}), system.Cover.State
	add(nil, nil)
	dismantle(system.Cover, 0)
	return rules
}

func reversedRun(rules []ncs.Rule, events, levels []string) *logic.Formula {
	type node struct {
		depth int
		state string
	}
	var needed []node
	needs, leaves := map[node][]*logic.Formula{}, map[node][]*logic.Formula{}
	touches, creates := make([][]*logic.Formula, len(levels)+1), make([][]*logic.Formula, len(levels)+1)
	for i, rule := range rules {
		event := logic.Event(events[i])
		for depth, state := range rule.Left {
			needs[node{depth, state}] = append(needs[node{depth, state}], event)
			if len(needs[node{depth, state}]) == 1 {
				needed = append(needed, node{depth, state})
			}
		}
		for depth, state := range rule.Right {
			leaves[node{depth, state}] = append(leaves[node{depth, state}], event)
		}
		for depth := range max(len(rule.Left), len(rule.Right)) {
			touches[depth] = append(touches[depth], event)
		}
		if len(rule.Right) > len(rule.Left) {
			creates[len(rule.Left)] = append(creates[len(rule.Left)], event)
		}
	}
	untouched := make([]*logic.Formula, len(levels)+1)
	parts := []*logic.Formula{logic.Event(events[len(rules)-1])}
	whenever := func(events []*logic.Formula, then *logic.Formula) {
		parts = append(parts, logic.Always(logic.Implies(logic.Or(events...), then)))
	}
	for i, level := range levels {
		untouched[i+1] = logic.Not(logic.And(logic.Or(touches[i+1]...), logic.Check(level)))
		if len(creates[i+1]) > 0 {
			whenever(creates[i+1], logic.Freeze(level, logic.WeakNext(logic.Always(untouched[i+1]))))
		}
	}
	for _, n := range needed {
		switch left := logic.Or(leaves[n]...); {
		case n.state == nothing:
			whenever(needs[n], logic.WeakNext(logic.False))
		case n.depth == 0:
			whenever(needs[n], logic.Next(left))
		default:
			level := levels[n.depth-1]
			whenever(needs[n], logic.Freeze(level, logic.Next(logic.Until(untouched[n.depth], logic.And(left, logic.Check(level))))))
		}
	}
	return logic.And(parts...)
}
