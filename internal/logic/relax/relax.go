// Package relax takes tests of texts, missing values and sets out of a formula, for the methods that know only comparisons.
//
// Whether a value is missing becomes an attribute of its own. So does the kind of a text: the patterns that it matches.
// What is said of sets is dropped. Every model of the formula so gives one of the result, which is therefore fit for refuting.
package relax

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Relaxation is a formula with nothing but comparisons, and with every value given.
type Relaxation struct {
	Vocabulary *logic.Vocabulary
	Formula    *logic.Formula
	// Laws say that equal texts are of one kind, and that a missing one equals no other. They rule out only false models,
	// but would take the formula out of the paper's fragment.
	Laws *logic.Formula
	// IsExact says that each model of Formula gives one of the original.
	IsExact bool

	original *logic.Vocabulary
	sorts    []*sort
	sortOf   map[string]*sort
	flags    map[logic.Digest]string
}

// No name of a user has a line end.
func kindOf(attribute string) string     { return attribute + "\rkind" }
func presenceOf(attribute string) string { return attribute + "\rpresence" }

var absent = logic.Text("missing")

// IsNeeded reports whether a formula has anything to take out.
func IsNeeded(vocabulary *logic.Vocabulary, f *logic.Formula) bool {
	return logic.HasTests(f) || len(vocabulary.Optional) > 0
}

// Of takes a closed formula. It fails if the patterns of one attribute combine in too many ways. Spend hears of the work.
func Of(vocabulary *logic.Vocabulary, f *logic.Formula, spend func(work int)) (*Relaxation, error) {
	f, err := logic.UnfreezeAll(vocabulary.Order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		return nil, err
	}
	r := &Relaxation{original: vocabulary, IsExact: !logic.HasSets(f), flags: map[logic.Digest]string{}}
	f = vocabulary.WithPresence(f)
	if !r.IsExact {
		f = r.withoutSets(logic.Normal(logic.WithoutBounds(vocabulary.Order, f), true))
	}
	r.findSorts(f)
	var facts, laws []*logic.Formula
	for _, s := range r.sorts {
		if err := s.findKinds(spend); err != nil {
			return nil, err
		}
		facts, laws = append(facts, s.facts()...), append(laws, s.laws(vocabulary)...)
	}
	r.Formula, r.Laws = logic.And(r.withoutTests(f), always(facts)), always(laws)
	r.IsExact = r.IsExact && laws == nil
	r.findVocabulary()
	return r, nil
}

func always(parts []*logic.Formula) *logic.Formula {
	if parts == nil {
		return logic.True
	}
	return logic.Always(logic.And(parts...))
}

// withoutSets takes a normal form. A literal that reads no name becomes a flag, and so is still at odds with its negation.
func (r *Relaxation) withoutSets(f *logic.Formula) *logic.Formula {
	return logic.Replace(f, func(g *logic.Formula) *logic.Formula {
		atom := g
		if g.Op == logic.OpNot {
			atom = g.Args[0]
		}
		switch {
		case !atom.Op.TakesTerms() && !atom.Op.IsQuantifier():
			return nil
		case !logic.HasSets(atom):
			return g
		case !atom.IsClosed():
			return logic.True
		}
		if r.flags[atom.Digest] == "" {
			r.flags[atom.Digest] = "set\r" + strconv.Itoa(len(r.flags))
		}
		return logic.Signed(logic.Flag(r.flags[atom.Digest]), atom == g)
	})
}

func (r *Relaxation) withoutTests(f *logic.Formula) *logic.Formula {
	return logic.Rewrite(f, func(g *logic.Formula, args []*logic.Formula) *logic.Formula {
		switch {
		case g.Op == logic.OpHas:
			return isGiven(args[0])
		case !g.Op.TakesPattern():
			return g.With(args...)
		case args[0].Op == logic.OpText:
			return logic.Truth(logic.PatternOf(g).Matches(args[0].Name))
		default: // a pattern, put to a value
			return r.sortOf[args[0].Name].matching(args[0], logic.PatternOf(g))
		}
	})
}

func isGiven(term *logic.Formula) *logic.Formula {
	return logic.Compare(logic.OpNotEqual, term.WithAttribute(presenceOf(term.Name)), absent)
}

func (r *Relaxation) findVocabulary() {
	attributes, flags := slices.Clone(r.original.Order.Attributes), slices.Clone(r.original.Flags)
	for _, a := range r.original.Order.Attributes {
		if r.original.IsOptional(a.Name) {
			attributes = append(attributes, logic.Attribute{Name: presenceOf(a.Name)})
		}
		if s := r.sortOf[a.Name]; s != nil && s.patterns != nil {
			attributes = append(attributes, logic.Attribute{Name: kindOf(a.Name)})
		}
	}
	for n := range len(r.flags) {
		flags = append(flags, "set\r"+strconv.Itoa(n))
	}
	r.Vocabulary = logic.NewVocabulary(r.original.Events, flags, logic.NewOrder(attributes...))
}

// Restore turns a model of the relaxation into a trace of the original vocabulary, with real texts.
func (r *Relaxation) Restore(model logic.Trace) logic.Trace {
	trace, texts := make(logic.Trace, len(model)), map[*sort]*speller{}
	for _, s := range r.sorts {
		texts[s] = s.newSpeller()
	}
	for i, abstract := range model {
		isAdded := func(flag string) bool { return !slices.Contains(r.original.Flags, flag) }
		trace[i] = r.original.Position(abstract.Event, slices.DeleteFunc(slices.Clone(abstract.Flags), isAdded))
		for _, a := range r.original.Order.Attributes {
			value, s := abstract.Data[a.Name], r.sortOf[a.Name]
			switch {
			case abstract.Data[presenceOf(a.Name)] == absent.Name:
				delete(trace[i].Data, a.Name)
			case s != nil && s.patterns != nil:
				trace[i].Data[a.Name] = texts[s].spell(value, abstract.Data[kindOf(a.Name)])
			case a.Type != logic.SetType:
				trace[i].Data[a.Name] = value
			}
		}
	}
	return trace
}
