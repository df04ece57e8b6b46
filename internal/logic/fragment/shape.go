// Package fragment finds out whether the paper's logic can say what a formula of the extended language
// does, and says it so. That is what guarantees an answer.
package fragment

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Shape is how a formula uses named events. It is immutable.
type Shape struct {
	outside *Outside
	groups  map[string]group // by their keys
	stored  map[string][]string
	looks   map[logic.Direction]*logic.Formula // an operator between a name and a use, for each direction
	tested  map[string]*logic.Formula          // by attribute: a pattern or a `has` that is put to it
}

// Outside says which part of a formula leaves the fragment, and how.
type Outside struct {
	Part   *logic.Formula // or nil, if Reason stands alone
	Reason string
}

// group is equalities that are tested together, as one check does.
type group []pair

// pair is an attribute here, and the one of the named event that it equals.
type pair struct{ here, stored string }

func (g group) with(more ...pair) group {
	joined := slices.Concat(g, more)
	slices.SortFunc(joined, func(a, b pair) int { return cmp.Or(cmp.Compare(a.stored, b.stored), cmp.Compare(a.here, b.here)) })
	return slices.Compact(joined)
}

func (g group) key() string { return fmt.Sprintf("%q", []pair(g)) }

func (g group) sides() (here, stored []string) {
	for _, p := range g {
		here, stored = append(here, p.here), append(stored, p.stored)
	}
	slices.Sort(here)
	return here, stored
}

func newShape() *Shape {
	return &Shape{
		groups: map[string]group{}, stored: map[string][]string{}, looks: map[logic.Direction]*logic.Formula{}, tested: map[string]*logic.Formula{},
	}
}

// ShapeOf examines a closed formula.
func ShapeOf(order *logic.Order, f *logic.Formula) *Shape {
	r := newRewriter(order)
	r.top(r.withTestsAsConstants(f))
	return r.Shape
}

// withTestsAsConstants puts a comparison with a constant for each pattern and each `has`, as package relax does.
func (s *Shape) withTestsAsConstants(f *logic.Formula) *logic.Formula {
	if !logic.HasTests(f) {
		return f
	}
	return logic.Replace(f, func(g *logic.Formula) *logic.Formula {
		if !g.Op.TakesPattern() && g.Op != logic.OpHas {
			return nil
		}
		subject := g.Args[0]
		if !subject.IsRead() {
			return logic.True
		}
		if g.Op.TakesPattern() && logic.PatternOf(g).Check() != nil {
			s.outside = &Outside{g, "has a pattern that is too large for the solver"}
		}
		s.tested[subject.Name] = g
		return logic.Equal(subject.WithAttribute(subject.Name+"\rtest"), logic.Text(""))
	})
}

// Classify returns the class of formulas that stand together. Inside the fragment, its Because says what keeps them there.
func Classify(shapes ...*Shape) (logic.Class, *Outside) {
	all := newShape()
	for _, s := range shapes {
		all.outside = cmp.Or(all.outside, s.outside)
		maps.Copy(all.groups, s.groups)
		maps.Copy(all.looks, s.looks)
		maps.Copy(all.tested, s.tested)
	}
	t, outside := all.tree()
	if outside != nil {
		return logic.Class{}, outside
	}
	for _, attribute := range slices.Sorted(maps.Keys(all.tested)) {
		if t.depth[attribute] > 0 {
			return logic.Class{}, &Outside{all.tested[attribute], "tests a value that is also compared with that of another event"}
		}
	}
	class := logic.Class{Decidable: true, Because: "values are compared with constants alone"}
	for _, depth := range t.depth {
		class.Depth = max(class.Depth, depth)
	}
	if class.Depth > 0 {
		class.Because = "one name is live at a time, and is compared by equality, in " + strings.Join(t.described, ", ")
	}
	if all.looks[logic.Past] != nil {
		class.Because += "; names are read only in the past, so it is solved on the reversed trace"
	}
	return class, nil
}

// tree is dependencies under which each group is a closure.
type tree struct {
	depth     map[string]int
	parent    map[string]string
	described []string
}

func (s *Shape) tree() (t tree, outside *Outside) {
	if s.outside != nil {
		return t, s.outside
	}
	if s.looks[logic.Past] != nil && s.looks[logic.Future] != nil {
		return t, &Outside{s.looks[logic.Past], "reads a named event in the past, while another part reads one in the future"}
	}
	byKey := map[string][]string{}
	for _, g := range s.groups {
		here, stored := g.sides()
		byKey[describe(here)], byKey[describe(stored)] = here, stored
	}
	t = tree{map[string]int{}, map[string]string{}, slices.Sorted(maps.Keys(byKey))}
	// An attribute that is in more sets lies lower.
	frequency := map[string]int{}
	for _, set := range byKey {
		for _, attribute := range set {
			frequency[attribute]++
		}
	}
	seenIn := map[string]string{}
	for _, key := range t.described {
		path := slices.Clone(byKey[key])
		slices.SortStableFunc(path, func(a, b string) int { return frequency[b] - frequency[a] })
		parent := ""
		for i, attribute := range path {
			if known, placed := t.parent[attribute]; placed && known != parent {
				return t, &Outside{
					Reason: "the sets of attributes compared together, " + seenIn[attribute] + " and " + key + ", fit into no tree",
				}
			}
			t.parent[attribute], t.depth[attribute], seenIn[attribute] = parent, i+1, key
			parent = attribute
		}
	}
	for _, key := range slices.Sorted(maps.Keys(s.groups)) {
		for _, p := range s.groups[key] {
			if t.depth[p.here] != t.depth[p.stored] {
				return t, &Outside{Reason: fmt.Sprintf("`%s` is compared with `%s`, which lies at another depth", p.here, p.stored)}
			}
		}
	}
	return t, nil
}

func describe(set []string) string { return "{`" + strings.Join(set, "`, `") + "`}" }

func (t tree) deepest(set []string) string {
	return slices.MaxFunc(set, func(a, b string) int { return t.depth[a] - t.depth[b] })
}
