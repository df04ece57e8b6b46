package learn

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/template"
)

// Learn returns at most so many templates, for the commonest messages so far.
func (s *Sample) Learn(most int, context Context) Result { return named(s.forms(most), context) }

// LearnNext returns just one, for a list of templates that grows at its end. That is the first, as it takes no other's messages.
func (s *Sample) LearnNext(context Context) Result {
	const mostCompared = 100
	forms := s.forms(mostCompared)
	return named(forms[:min(len(forms), 1)], context)
}

// forms returns those that get a message, in the order in which they are tried.
func (s *Sample) forms(most int) []candidate {
	if !s.isSettled {
		s.settle()
	}
	var candidates []candidate
	for _, g := range groupsOf(s.commonestFirst()) {
		if len(candidates) == most {
			break
		}
		if c, isValid := candidateOf(formOf(g)); isValid {
			candidates = append(candidates, c)
		}
	}
	candidates = inOrder(candidates)
	s.fit(candidates)
	return slices.DeleteFunc(candidates, func(c candidate) bool { return c.count == 0 })
}

// fit counts the messages of each form, and shows its holes their values.
func (s *Sample) fit(candidates []candidate) {
	var templates []*template.Template
	var owners []*form
	var holes [][]*hole
	for _, c := range candidates {
		for _, t := range c.Templates {
			templates, owners, holes = append(templates, t), append(owners, c.form), append(holes, c.holes())
		}
	}
	matcher, holders := template.NewMatcher(templates), holders{}
	for _, message := range s.messages {
		index, values := matcher.Fit(message)
		if index == template.None {
			continue
		}
		owners[index].count++
		for i, h := range holes[index] {
			h.see(values[i], holders)
		}
	}
}

// candidate is a form that can be tried.
type candidate struct {
	*form
	*template.Matcher
}

// candidateOf refuses a form without plain text, which would take any line that is not known yet for its own.
func candidateOf(f *form) (candidate, bool) {
	var templates []*template.Template
	for _, text := range f.texts() {
		t, err := template.Parse("e=" + text)
		if err != nil {
			return candidate{}, false
		}
		templates = append(templates, t)
	}
	isPlain := func(p part) bool { return p.hole == nil && p.text != spaceSymbol }
	return candidate{f, template.NewMatcher(templates)}, slices.ContainsFunc(f.parts, isPlain)
}

// takesFrom reports whether it fits a message of another's.
func (c candidate) takesFrom(other candidate) bool {
	const mostTried = 20
	members := other.group.members
	return slices.ContainsFunc(members[:min(len(members), mostTried)], func(m *member) bool {
		asRead, _ := c.Fit(m.example.Message)
		// The editor compares templates as they are written, with what they spell out of a header.
		asWritten, _ := c.Fit(template.Message{Text: m.example.text})
		return asRead != template.None || asWritten != template.None
	})
}

// inOrder keeps the commonest first, but puts each after those whose messages it would take. If two would take each other's, the one that
// spells out more comes first.
func inOrder(candidates []candidate) (ordered []candidate) {
	isPlaced := make([]bool, len(candidates))
	var place func(i int)
	place = func(i int) {
		isPlaced[i] = true
		c := candidates[i]
		for j, other := range candidates {
			if !isPlaced[j] && c.takesFrom(other) && (!other.takesFrom(c) || other.plainLength() > c.plainLength()) {
				place(j)
			}
		}
		ordered = append(ordered, c)
	}
	for i := range candidates {
		if !isPlaced[i] {
			place(i)
		}
	}
	return ordered
}

// Result is templates with their names.
type Result struct {
	Templates  []string // as the option has them, in their order
	Attributes []Attribute
	Sample     string // a message of the first

	candidates []candidate
}

// Attribute is what some holes are named.
type Attribute struct {
	Name      string
	IsNumeric bool // all its values are plain numbers
	// Events are those that have it, in the order in which they first occur.
	Events    []string
	IsOneWord bool // each of its values is
	// Distinct is about how many values it has.
	Distinct int
}

// Context is the specification that the templates are for.
type Context struct {
	// IsTaken reports whether a name means something else there.
	IsTaken func(name string) bool
	// Existing returns an attribute that it has for a hole, or nothing.
	Existing func(Hole) string
}

// Hole is what is known of one that needs a name.
type Hole struct {
	Name      string   // the likeliest
	Values    []string // some
	IsNumeric bool
	IsTelling bool // nothing else would have its values by chance
}

func named(candidates []candidate, context Context) Result {
	result := Result{candidates: candidates}
	var forms []*form
	for _, c := range candidates {
		forms = append(forms, c.form)
	}
	commonestFirst := slices.SortedStableFunc(slices.Values(forms), func(a, b *form) int { return b.count - a.count })
	n := namer{Context: context, used: map[string]bool{}}
	n.nameEvents(commonestFirst)
	classes := n.nameHoles(commonestFirst)
	for _, f := range forms {
		result.Sample = cmp.Or(result.Sample, string(f.group.members[0].example.text))
		for _, text := range f.texts() {
			result.Templates = append(result.Templates, f.event+"="+text)
		}
	}
	for _, c := range classes {
		result.Attributes = append(result.Attributes, c.attribute())
	}
	return result
}

// Order returns the indexes of the templates with the commonest first, as far as that can be, given how many lines of a whole log each has got.
func (r Result) Order(counts []int) (order []int) {
	indexes, totals, next := map[*form][]int{}, map[*form]int{}, 0
	for _, c := range r.candidates {
		for range c.Templates {
			indexes[c.form] = append(indexes[c.form], next)
			totals[c.form] += counts[next]
			next++
		}
	}
	for _, c := range inOrder(slices.SortedStableFunc(slices.Values(r.candidates), func(a, b candidate) int { return totals[b.form] - totals[a.form] })) {
		order = append(order, indexes[c.form]...)
	}
	return order
}
