package static

import (
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

func (b *builder) defineSystem() {
	body := b.System
	rules := make([]ncs.FormRule, len(body.Rules))
	names := map[string]syntax.Span{}
	for i, rule := range body.Rules {
		rules[i] = ncs.FormRule{
			Rule: ncs.Rule{Name: rule.Name.Text, Left: Texts(rule.Left), Right: Texts(rule.Right)},
			Form: ncs.Form(rule.Form),
		}
		if first, taken := names[rule.Name.Text]; taken && rule.Name.Text != "" {
			b.report(
				NewFinding(b.at(rule.Name.Span), "duplicate-name", "There is already a rule %s.", render.Code(rule.Name.Text)).Noting(b.at(first), "It is first declared here."),
			)
		}
		names[rule.Name.Text] = rule.Name.Span
		if rules[i].Form != ncs.Plain && (len(rule.Left) != len(rule.Right) || len(rule.Left) < 2) {
			b.report(NewFinding(b.at(rule.Span), "syntax", "Both sides of %s must be paths of the same length, at least 2.", render.Code(rule.Form)))
		}
	}
	if b.made.Broken {
		return
	}
	var small bool
	b.made.System, small = ncs.Expand(configuration(body.Start), configuration(body.Cover), rules)
	if !small {
		b.report(NewFinding(NameSite(b.Decl), "limit", "This system expands to more than %d rules, which is the limit.", ncs.MaxRules))
		return
	}
	b.made.SystemDigest = b.made.System.Digest()
	reported := map[string]bool{}
	for _, state := range UnproducedStates(body) {
		if !reported[state.Text] {
			reported[state.Text] = true
			b.report(NewFinding(b.at(state.Span), "unproduced-state",
				"The state %s is never produced: neither `start` nor the right side of a rule has it at this depth.", render.Code(state.Text)))
		}
	}
}

// Texts returns names without their places.
func Texts(names []syntax.Name) []string {
	result := make([]string, len(names))
	for i, name := range names {
		result[i] = name.Text
	}
	return result
}

func configuration(c *syntax.Configuration) *ncs.Configuration {
	node := ncs.Node(c.State.Text)
	for _, child := range c.Children {
		node.Children = append(node.Children, configuration(child))
	}
	return node
}

// UnproducedStates returns each mention, on a left side or in the target, of a state that nothing makes.
func UnproducedStates(body *syntax.SystemBody) (missing []syntax.Name) {
	type state struct {
		name  string
		depth int
	}
	produced := map[state]bool{}
	produce := func(name syntax.Name, depth int) { produced[state{name.Text, depth}] = true }
	require := func(name syntax.Name, depth int) {
		if !produced[state{name.Text, depth}] {
			missing = append(missing, name)
		}
	}
	var walk func(*syntax.Configuration, int, func(syntax.Name, int))
	walk = func(c *syntax.Configuration, depth int, visit func(syntax.Name, int)) {
		visit(c.State, depth)
		for _, child := range c.Children {
			walk(child, depth+1, visit)
		}
	}
	walk(body.Start, 0, produce)
	for _, rule := range body.Rules {
		for depth, name := range rule.Right {
			// A rule that keeps a state does not produce it.
			if depth >= len(rule.Left) || rule.Left[depth].Text != name.Text {
				produce(name, depth)
			}
		}
	}
	for _, rule := range body.Rules {
		for depth, name := range rule.Left {
			require(name, depth)
		}
	}
	walk(body.Cover, 0, require)
	return missing
}
