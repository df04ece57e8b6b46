package learn

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/template"
)

// Forms are the templates of a sample, still without names.
type Forms struct {
	forms   []*form // in the order in which they are tried
	matcher *template.Matcher
	owners  []*form   // by template of the matcher
	holes   [][]*hole // like owners
}

// Forms returns at most so many, for the commonest messages. It ends the sample.
func (s *Sample) Forms(most int) *Forms {
	if !s.isSettled {
		s.settle()
	}
	var candidates []candidate
	for _, g := range groupsOf(s.commonestFirst()) {
		if c, isValid := candidateOf(formOf(g)); isValid && len(candidates) < most {
			candidates = append(candidates, c)
		}
	}
	f := &Forms{}
	var templates []*template.Template
	for _, c := range inOrder(candidates) {
		f.forms, templates = append(f.forms, c.form), append(templates, c.Templates...)
		for range c.Templates {
			f.owners, f.holes = append(f.owners, c.form), append(f.holes, c.holes())
		}
	}
	f.matcher = template.NewMatcher(templates)
	return f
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
		index, _ := c.Fit(m.examples[0].Message)
		return index != template.None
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

// See takes a message of the second pass.
func (f *Forms) See(message template.Message) {
	index, values := f.matcher.Fit(message)
	if index == template.None {
		return
	}
	f.owners[index].count++
	for i, h := range f.holes[index] {
		h.see(values[i])
	}
}

// Result is templates with their names.
type Result struct {
	Templates  []string // as the option has them, in their order
	Attributes []Attribute
	Sample     string // a message of the first
}

// Attribute is what some holes are named.
type Attribute struct {
	Name      string
	IsNumeric bool // all its values are plain numbers
	// Events are those that have it, in the order in which they first occur.
	Events []string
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

// KeepNext drops all forms but one, for a list of templates that grows at its end. That is the first, as it takes no other's messages.
func (f *Forms) KeepNext() {
	f.forms = slices.DeleteFunc(f.forms, func(one *form) bool { return one.count == 0 })
	f.forms = f.forms[:min(len(f.forms), 1)]
}

// Named ends the second pass.
func (f *Forms) Named(context Context) (result Result) {
	forms := slices.DeleteFunc(slices.Clone(f.forms), func(one *form) bool { return one.count == 0 })
	commonestFirst := slices.SortedStableFunc(slices.Values(forms), func(a, b *form) int { return cmp.Compare(b.count, a.count) })
	n := namer{Context: context, used: map[string]bool{}}
	classes := n.nameHoles(commonestFirst)
	n.nameEvents(commonestFirst)
	for _, one := range forms {
		result.Sample = cmp.Or(result.Sample, string(one.group.members[0].examples[0].text))
		for _, text := range one.texts() {
			result.Templates = append(result.Templates, one.event+"="+text)
		}
	}
	for _, c := range classes {
		result.Attributes = append(result.Attributes, c.attribute())
	}
	return result
}
