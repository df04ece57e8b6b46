package fragment

import (
	"maps"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Translation is formulas in the paper's logic. Any of them can hold together with the laws exactly
// when the originals can hold together. The flags that it adds have a line end in their names.
type Translation struct {
	Vocabulary *logic.Vocabulary
	Formulas   []*logic.Formula
	Laws       *logic.Formula
	Reversed   bool // its traces run backwards

	original  *logic.Vocabulary
	constants *constants
	sorts     [][]string
}

// Translate says closed formulas with freeze and check alone, or why that cannot be done.
func Translate(vocabulary *logic.Vocabulary, formulas ...*logic.Formula) (*Translation, *Outside) {
	r := newRewriter(vocabulary.Order)
	t := &Translation{original: vocabulary, constants: &r.constants}
	for _, f := range formulas {
		t.Formulas = append(t.Formulas, r.top(f))
	}
	dependencies, outside := r.tree()
	if outside != nil {
		return nil, outside
	}
	t.Reversed = r.looks[logic.Past] != nil
	var pasts Pasts
	for i, f := range t.Formulas {
		f = r.withAttributes(dependencies, f)
		if t.Reversed {
			f = atTheEnd(logic.Mirror(f))
		}
		t.Formulas[i] = pasts.Without(f)
	}
	t.sorts = r.constants.share(r.groups)
	t.Laws = logic.And(append(pasts.Laws, logic.Always(logic.And(t.valueLaws(dependencies)...)))...)
	var attributes []logic.Attribute
	for _, name := range slices.Sorted(maps.Keys(dependencies.depth)) {
		attribute := logic.Attribute{Name: name}
		if parent := dependencies.parent[name]; parent != "" {
			attribute.DependsOn = []string{parent}
		}
		attributes = append(attributes, attribute)
	}
	flags := slices.Concat(vocabulary.Flags, r.constants.flags, pasts.Flags)
	t.Vocabulary = logic.NewVocabulary(vocabulary.Events, flags, logic.NewOrder(attributes...))
	return t, nil
}

func (r *rewriter) withAttributes(t tree, f *logic.Formula) *logic.Formula {
	return logic.Rewrite(f, func(g *logic.Formula, args []*logic.Formula) *logic.Formula {
		switch g.Op {
		case logic.OpCheck:
			here, _ := r.groups[g.Name].sides()
			return logic.Check(t.deepest(here))
		case logic.OpFreeze:
			return logic.Freeze(t.deepest(r.stored[g.Name]), args[0])
		default: // no other operator names an attribute here
			return g.With(args...)
		}
	})
}

// atTheEnd says that a formula holds at the last position. For the usual shapes it needs no flag.
func atTheEnd(f *logic.Formula) *logic.Formula {
	switch f.Op {
	case logic.OpAnd, logic.OpOr:
		return f.Map(atTheEnd)
	case logic.OpHistorically, logic.OpOnce:
		return logic.New(logic.MirrorOf(f.Op), "", f.Args...)
	default: // this is right for any formula, if longer
		return logic.Always(logic.Or(logic.Next(logic.True), f))
	}
}

func (t *Translation) valueLaws(dependencies tree) (laws []*logic.Formula) {
	for _, sort := range t.sorts {
		for _, stored := range sort {
			laws = append(laws, t.constants.laws(stored, t.Reversed)...)
			for i := 0; i < len(sort) && dependencies.depth[stored] > 0; i++ {
				laws = append(laws, t.constants.linkingLaws(dependencies, stored, sort[i])...)
			}
		}
	}
	return laws
}

// RenameFlags gives the added flags names that can be written. Models can then no longer be restored.
func (t *Translation) RenameFlags(fresh func(stem string) string) {
	readable := strings.NewReplacer("\r", " ", "`", "'")
	flags, renamed := slices.Clone(t.Vocabulary.Flags), map[string]*logic.Formula{}
	for i := len(t.original.Flags); i < len(flags); i++ {
		flags[i] = fresh(readable.Replace(flags[i]))
		renamed[t.Vocabulary.Flags[i]] = logic.Flag(flags[i])
	}
	rename := func(f *logic.Formula) *logic.Formula {
		if f.Op != logic.OpFlag {
			return nil
		}
		return renamed[f.Name]
	}
	for i, f := range t.Formulas {
		t.Formulas[i] = logic.Replace(f, rename)
	}
	t.Laws = logic.Replace(t.Laws, rename)
	t.Vocabulary = logic.NewVocabulary(t.Vocabulary.Events, flags, t.Vocabulary.Order)
}

// Restore turns a model of the translation into one of the originals.
func (t *Translation) Restore(model logic.Trace) logic.Trace {
	model = slices.Clone(model)
	if t.Reversed {
		slices.Reverse(model)
	}
	trace := make(logic.Trace, len(model))
	for i, abstract := range model {
		isAdded := func(flag string) bool { return !slices.Contains(t.original.Flags, flag) }
		trace[i] = t.original.Position(abstract.Event, slices.DeleteFunc(slices.Clone(abstract.Flags), isAdded))
	}
	for _, sort := range t.sorts {
		values := chooser{t.constants, map[[2]string]string{}, map[string]bool{}}
		for i, abstract := range model {
			for _, attribute := range sort {
				trace[i].Data[attribute] = values.value(attribute, abstract)
			}
		}
	}
	return trace
}
