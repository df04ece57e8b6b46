package relax

import (
	"errors"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
)

// sort is text attributes that are compared with each other, however indirectly.
type sort struct {
	attributes []string
	isCompared bool // with other values, and not with constants alone
	patterns   []*pattern.Pattern
	constants  []string
	kinds      []*kind
}

// kind is the texts that match just some of the patterns. There is at least one.
type kind struct {
	*pattern.Language
	tests    []pattern.Test
	name     *logic.Formula
	isListed bool // all its texts are among the constants
}

func (r *Relaxation) findSorts(f *logic.Formula) {
	r.sortOf = map[string]*sort{}
	logic.Visit(f, func(g *logic.Formula) bool {
		switch {
		case g.Op.TakesPattern() && g.Args[0].IsRead():
			s := r.sortFor(g.Args[0].Name)
			s.addPatterns(logic.PatternOf(g))
		case g.Op.IsComparison() && r.original.Order.ComparesText(g):
			r.noteEquality(g.Args[0], g.Args[1])
		case g.Op == logic.OpDistinct && !r.original.Order.Type(g.Name).IsNumeric():
			r.sortFor(g.Name).isCompared = true
		default: // it says nothing about texts
		}
		return g.Wide
	})
}

func (r *Relaxation) sortFor(attribute string) *sort {
	if r.sortOf[attribute] == nil {
		r.sortOf[attribute] = &sort{attributes: []string{attribute}}
		r.sorts = append(r.sorts, r.sortOf[attribute])
	}
	return r.sortOf[attribute]
}

func (r *Relaxation) noteEquality(left, right *logic.Formula) {
	if !left.IsRead() {
		left, right = right, left
	}
	if !left.IsRead() {
		return
	}
	s := r.sortFor(left.Name)
	if !right.IsRead() {
		s.addConstants(right.Name)
		return
	}
	s.isCompared = true
	other := r.sortFor(right.Name)
	if other == s {
		return
	}
	for _, attribute := range other.attributes {
		s.attributes, r.sortOf[attribute] = append(s.attributes, attribute), s
	}
	s.addPatterns(other.patterns...)
	s.addConstants(other.constants...)
	r.sorts = slices.DeleteFunc(r.sorts, func(known *sort) bool { return known == other })
}

func (s *sort) indexOf(p *pattern.Pattern) int {
	return slices.IndexFunc(s.patterns, func(known *pattern.Pattern) bool { return known.Kind == p.Kind && known.Source == p.Source })
}

func (s *sort) addPatterns(patterns ...*pattern.Pattern) {
	for _, p := range patterns {
		if s.indexOf(p) < 0 {
			s.patterns = append(s.patterns, p)
		}
	}
}

func (s *sort) addConstants(texts ...string) {
	for _, text := range texts {
		if !slices.Contains(s.constants, text) {
			s.constants = append(s.constants, text)
		}
	}
}

// MostKinds bounds the ways in which the patterns of one sort combine. Each can double them.
const MostKinds = 256

var errTooManyKinds = errors.New("the patterns combine in too many ways")

// findKinds splits the texts by one pattern after another.
func (s *sort) findKinds(spend func(int)) error {
	s.kinds = []*kind{{}}
	for _, p := range s.patterns {
		var finer []*kind
		for _, k := range s.kinds {
			for _, passes := range []bool{false, true} {
				part, err := newKind(append(slices.Clip(k.tests), pattern.Test{Pattern: p, Passes: passes}), spend)
				if err != nil {
					return err
				}
				if part != nil {
					finer = append(finer, part)
				}
			}
		}
		if len(finer) > MostKinds {
			return errTooManyKinds
		}
		s.kinds = finer
	}
	for n, k := range s.kinds {
		k.name = logic.Text("kind " + strconv.Itoa(n))
		if s.patterns == nil {
			continue
		}
		if err := s.listIfFew(k); err != nil {
			return err
		}
	}
	return nil
}

// newKind returns nil if no text meets the tests.
func newKind(tests []pattern.Test, spend func(int)) (*kind, error) {
	language, err := pattern.NewLanguage(tests, spend)
	if err != nil {
		return nil, err
	}
	_, found, err := language.Pick(func(string) bool { return false })
	if !found {
		return nil, err
	}
	return &kind{Language: language, tests: tests}, nil
}

// listIfFew makes constants of a kind's texts if a trace could soon use them all up.
func (s *sort) listIfFew(k *kind) error {
	const few = 8
	var spare []string
	for len(spare) == 0 || s.isCompared && len(spare) <= few {
		text, found, err := k.Pick(func(text string) bool { return slices.Contains(s.constants, text) || slices.Contains(spare, text) })
		if !found {
			k.isListed = true
			s.addConstants(spare...)
			return err
		}
		spare = append(spare, text)
	}
	return nil
}

func (k *kind) has(text string) bool {
	return !slices.ContainsFunc(k.tests, func(test pattern.Test) bool { return test.Matches(text) != test.Passes })
}

func (k *kind) isOf(term *logic.Formula) *logic.Formula {
	return logic.Equal(term.WithAttribute(kindOf(term.Name)), k.name)
}

func (s *sort) matching(term *logic.Formula, p *pattern.Pattern) *logic.Formula {
	var options []*logic.Formula
	for _, k := range s.kinds {
		if k.tests[s.indexOf(p)].Passes {
			options = append(options, k.isOf(term))
		}
	}
	return logic.Or(options...)
}

// facts hold at each position: a text is of some kind, and a constant is of its own. A missing text stands for a new one
// of a kind that is not listed, which there always is.
func (s *sort) facts() (facts []*logic.Formula) {
	for i := 0; s.patterns != nil && i < len(s.attributes); i++ {
		value := logic.Value(s.attributes[i])
		var options []*logic.Formula
		for _, k := range s.kinds {
			var own []*logic.Formula
			for _, constant := range s.constants {
				if k.has(constant) {
					own = append(own, logic.Equal(value, logic.Text(constant)))
				}
			}
			options = append(options, k.isOf(value))
			if k.isListed {
				facts = append(facts, logic.Implies(k.isOf(value), logic.Or(own...)))
			}
			if own != nil {
				facts = append(facts, logic.Implies(logic.Or(own...), k.isOf(value)))
			}
		}
		facts = append(facts, logic.Or(options...))
	}
	return facts
}

// laws hold at each position, and are about it and all others.
func (s *sort) laws(vocabulary *logic.Vocabulary) (laws []*logic.Formula) {
	const name = "\rlaw"
	earlier := func(f *logic.Formula) *logic.Formula { return logic.Bind(name, logic.New(logic.OpHistorically, "", f)) }
	for i := 0; s.isCompared && i < len(s.attributes); i++ {
		here := logic.Value(s.attributes[i])
		for j := 0; s.patterns != nil && j < len(s.attributes); j++ {
			there := logic.Field(name, s.attributes[j])
			sameKind := logic.Equal(logic.Value(kindOf(here.Name)), logic.Field(name, kindOf(there.Name)))
			laws = append(laws, earlier(logic.Implies(logic.Equal(here, there), sameKind)))
		}
		if there := logic.Field(name, here.Name); vocabulary.IsOptional(here.Name) {
			bothGiven := logic.Implies(logic.Equal(here, there), logic.And(isGiven(here), isGiven(there)))
			laws = append(laws, logic.Bind(name, logic.New(logic.OpWeakPrevious, "", logic.New(logic.OpHistorically, "", bothGiven))))
		}
	}
	return laws
}

// speller gives different values different texts, as long as their kind has them.
type speller struct {
	*sort
	texts map[[2]string]string // by value and kind
	taken map[string]bool
}

func (s *sort) newSpeller() *speller {
	p := &speller{s, map[[2]string]string{}, map[string]bool{}}
	for _, constant := range s.constants {
		p.taken[constant] = true
	}
	return p
}

func (p *speller) spell(value, kindName string) string {
	index := slices.IndexFunc(p.kinds, func(k *kind) bool { return k.name.Name == kindName })
	if index < 0 || slices.Contains(p.constants, value) {
		return value
	}
	key := [2]string{value, kindName}
	if _, known := p.texts[key]; !known {
		text, found, _ := p.kinds[index].Pick(func(text string) bool { return p.taken[text] })
		if !found {
			text, _, _ = p.kinds[index].Pick(func(text string) bool { return slices.Contains(p.constants, text) })
		}
		p.texts[key], p.taken[text] = text, true
	}
	return p.texts[key]
}
