package instantiation

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/pattern"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
)

// To the solver, a test of a text is a flag. A candidate gets real texts that agree with the flags that its model needs, and
// all its tests are then put to those. Where there is no such text, the automata of the patterns give a law that says so.

// patterns is what a search has found out about them.
type patterns struct {
	languages map[string]*pattern.Language
	results   map[trial]bool
}

type trial struct {
	*pattern.Pattern
	text string
}

func (s *search) matches(p *pattern.Pattern, text string) bool {
	s.meter.Spend(5)
	if _, known := s.results[trial{p, text}]; !known {
		s.results[trial{p, text}] = p.Matches(text)
	}
	return s.results[trial{p, text}]
}

// languageOf panics with [pattern.ErrTooLarge].
func (s *search) languageOf(tests []formula) *pattern.Language {
	own := map[string]pattern.Test{}
	for _, test := range tests {
		_, written, _ := strings.Cut(test.Left.Name, "\n")
		key := strconv.Quote(written) + strconv.FormatBool(test.Differ)
		own[key] = pattern.Test{Pattern: test.Left.Pattern, Passes: !test.Differ}
	}
	keys := slices.Sorted(maps.Keys(own))
	name := strings.Join(keys, "")
	if s.languages[name] == nil {
		var distinct []pattern.Test
		for _, key := range keys {
			distinct = append(distinct, own[key])
		}
		language, err := pattern.NewLanguage(distinct, s.meter.Spend)
		if err != nil {
			panic(err)
		}
		s.languages[name] = language
	}
	return s.languages[name]
}

func pick(language *pattern.Language, isTaken map[string]bool) (text string, found bool) {
	text, found, err := language.Pick(func(text string) bool { return isTaken[text] })
	if err != nil {
		panic(err)
	}
	return text, found
}

func subjectOf(test formula) firstorder.Cell {
	return firstorder.Cell{Attribute: test.Left.Subject, At: test.Args[0]}
}

// chooseTexts spells the values that are tested, or proposes laws. Different values get different texts.
func (c *candidate) chooseTexts() {
	flags := slices.DeleteFunc(slices.Clone(c.Builder.Attributes), func(a *firstorder.Attribute) bool { return a.Role != firstorder.TestValue })
	if len(flags) == 0 {
		return
	}
	var values []int32
	testsOf := map[int32][]formula{}
	for _, test := range c.tests {
		value := c.trace.Text(test.Left.Subject, c.index[test.Args[0]])
		values, testsOf[value] = withNew(values, value), append(testsOf[value], test)
	}
	spelling, isTaken := textConstants(c.Builder)
	for _, value := range values {
		if constant, isConstant := spelling[value]; isConstant {
			c.holdToConstant(testsOf[value], constant)
		} else if text, found := pick(c.languageOf(testsOf[value]), isTaken); found {
			spelling[value], isTaken[text] = text, true
		} else {
			c.proposeLaw(atOnce, ground.Pattern, c.listingLaw(testsOf[value], isTaken))
		}
	}
	c.trace.Spelling = spelling
	if len(c.proposals) > 0 {
		c.trace = nil
		return
	}
	c.setTests(flags, &numerals{isTaken: isTaken})
}

func (c *candidate) holdToConstant(tests []formula, constant string) {
	b := c.Builder
	for _, test := range tests {
		if c.matches(test.Left.Pattern, constant) == test.Differ {
			isConstant := b.Equal(subjectOf(test), firstorder.Cell{Attribute: b.Attribute(firstorder.TextConstant, constant)})
			c.proposeLaw(atOnce, ground.Pattern, b.Or(b.Not(isConstant), b.Not(test)))
		}
	}
}

// listingLaw says that a text which meets some tests is one of a few, or that there is none. It keeps only the tests that this takes.
func (c *candidate) listingLaw(tests []formula, isTaken map[string]bool) formula {
	b, size := c.Builder, len(c.languageOf(tests).All())
	for i := len(tests) - 1; i >= 0 && len(tests) > 1; i-- {
		fewer := slices.Delete(slices.Clone(tests), i, i+1)
		if _, found := pick(c.languageOf(fewer), isTaken); !found && len(c.languageOf(fewer).All()) == size {
			tests = fewer
		}
	}
	var options []formula
	first := subjectOf(tests[0])
	for _, test := range tests {
		options = append(options, b.Not(test), b.Not(b.Equal(first, subjectOf(test))))
	}
	for _, text := range c.languageOf(tests).All() {
		options = append(options, b.Equal(first, firstorder.Cell{Attribute: b.Attribute(firstorder.TextConstant, text)}))
	}
	return b.Or(options...)
}

// setTests gives each flag its truth for the real text, which for a value that no test is needed of is a numeral.
func (c *candidate) setTests(flags []*firstorder.Attribute, plain *numerals) {
	const unset = -1
	set := int32(c.Builder.Attribute(firstorder.FlagConstant, "").Index)
	for _, flag := range flags {
		for index, value := range c.trace.Texts[flag.Subject.Index] {
			if _, isSpelt := c.trace.Spelling[value]; !isSpelt {
				c.trace.Spelling[value] = plain.next()
			}
			c.trace.Texts[flag.Index][index] = unset
			if c.matches(flag.Pattern, c.trace.Spelling[value]) {
				c.trace.Texts[flag.Index][index] = set
			}
		}
	}
}

// numerals counts from 1, past the texts that are taken.
type numerals struct {
	last    int
	isTaken map[string]bool
}

func (n *numerals) next() string {
	n.last++
	for n.isTaken[strconv.Itoa(n.last)] {
		n.last++
	}
	return strconv.Itoa(n.last)
}
