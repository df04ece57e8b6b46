package questions

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/ncs/reduce"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Translate applies the reduction "linear", "ncs" or "formula" to a goal, or to all for the empty
// name. It returns a formatted specification that stands alone.
func (s *Spec) Translate(ctx context.Context, to, goal string) (string, error) {
	t := translation{Spec: s, names: reduce.Names{Taken: func(name string) bool { return s.DeclarationOf(name) != nil }}}
	for _, g := range s.goals {
		switch {
		case goal != "" && g.Name != goal:
		case g.Obstacle != "":
			return "", fmt.Errorf("%s cannot be translated: %s", render.Code(g.Name), g.Obstacle)
		case g.Kind == syntax.System:
			t.systems = append(t.systems, g)
		default:
			t.claims = append(t.claims, g)
		}
	}
	var text string
	var err error
	switch to {
	case "linear":
		text, err = t.toLinear()
	case "ncs":
		text, err = t.toSystems(ctx)
	case "formula":
		text, err = t.toFormulas()
	default:
		err = fmt.Errorf("there is no translation to %q", to)
	}
	if err != nil {
		return "", err
	}
	text = render.Formatted(text)
	for _, d := range static.Analyze(s.Host(), s.Root().Name, text, nil).Diagnostics(nil) {
		if d.Severity == static.Error {
			return "", fmt.Errorf("the result would not be valid (%s: %s)", d.Code, d.Message)
		}
	}
	return text, nil
}

type translation struct {
	*Spec
	names           reduce.Names
	claims, systems []Goal
}

func (t translation) toLinear() (string, error) {
	if t.Obstacle != "" {
		return "", errors.New(t.Obstacle)
	}
	var originals []render.Definition
	for _, e := range t.Assumptions {
		originals = append(originals, render.Definition{Keyword: e.Keyword, Name: e.Name.Text, Formula: e.Definition.Formula})
	}
	for _, g := range t.claims {
		d := render.Definition{Keyword: g.Kind, Name: g.Name, Formula: g.formula}
		if g.Kind == syntax.Trace {
			d.Keyword, d.Formula = syntax.Property, g.question()
		}
		originals = append(originals, d)
	}
	vocabulary, originals, err := t.inThePapersLogic(originals)
	if err != nil {
		return "", err
	}
	linear, err := reduce.NewLinear(vocabulary, func(*logic.Level) bool { return true }, t.names)
	if err != nil {
		return "", err
	}
	var definitions []render.Definition
	heading := "// The attributes are one chain.\n"
	if linear.Frames != logic.True {
		heading = "// The attributes are one chain. Each position has become a frame, with a position for each branch.\n"
		definitions = append(definitions, render.Definition{Keyword: syntax.Assume, Name: t.names.Fresh("frames"), Formula: linear.Frames})
	}
	for _, d := range originals {
		d.Formula = linear.Translate(d.Formula)
		definitions = append(definitions, d)
	}
	return heading + render.Vocabulary(linear.Vocabulary) + "\n" + render.Definitions(definitions, t.names.Fresh) + t.systemsAsTheyAre(), nil
}

// inThePapersLogic says definitions with freeze and check alone. It may add an assumption about new flags.
func (t translation) inThePapersLogic(definitions []render.Definition) (*logic.Vocabulary, []render.Definition, error) {
	questions := make([]*logic.Formula, len(definitions))
	for i, d := range definitions {
		questions[i] = logic.Signed(d.Formula, d.Keyword != syntax.Assert)
	}
	order := t.Vocabulary().Order
	if order.IsPapers(logic.And(questions...)) {
		untyped := slices.Clone(order.Attributes)
		for i := range untyped {
			untyped[i].Type = logic.TextType
		}
		return logic.NewVocabulary(t.Vocabulary().Events, t.Vocabulary().Flags, logic.NewOrder(untyped...)), definitions, nil
	}
	for i, question := range questions {
		if test := untranslatable(question); test != nil {
			return nil, nil, fmt.Errorf("%s cannot be translated: the paper's logic has nothing like %s",
				render.Code(definitions[i].Name), render.Code(render.Excerpt(test)))
		}
		if _, outside := fragment.Classify(fragment.ShapeOf(order, question)); outside != nil {
			return nil, nil, fmt.Errorf("%s cannot be translated: it is outside the fragment proved decidable, because %s",
				render.Code(definitions[i].Name), static.Because(outside))
		}
	}
	core, outside := fragment.Translate(t.Vocabulary(), questions...)
	if outside != nil {
		return nil, nil, fmt.Errorf("together the rules are outside the fragment proved decidable, because %s; choose one with --goal",
			static.Because(outside))
	}
	core.RenameFlags(t.names.Fresh)
	translated := []render.Definition{{Keyword: syntax.Assume, Name: t.names.Fresh("laws"), Formula: core.Laws}}
	for i, d := range definitions {
		d.Formula = logic.Signed(core.Formulas[i], d.Keyword != syntax.Assert)
		translated = append(translated, d)
	}
	return core.Vocabulary, translated, nil
}

// untranslatable returns a pattern or a `has`, which may be inside the fragment and still has no translation.
func untranslatable(f *logic.Formula) (test *logic.Formula) {
	logic.Visit(f, func(g *logic.Formula) bool {
		if g.Op.TakesPattern() || g.Op == logic.OpHas {
			test = g
		}
		return test == nil
	})
	return test
}

func (t translation) systemsAsTheyAre() (text string) {
	for _, g := range t.systems {
		text += "\n" + strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(g.entry.Slice(g.entry.Span)) + "\n"
	}
	return text
}

func (t translation) toSystems(ctx context.Context) (text string, err error) {
	if len(t.claims) == 0 {
		return "", errors.New("there is no property or assert to translate")
	}
	for _, g := range t.claims {
		question := render.Definition{Name: g.Name, Formula: logic.And(append(formulas(t.Assumptions), g.question())...)}
		vocabulary, parts, err := t.inThePapersLogic([]render.Definition{question})
		if err != nil {
			return "", err
		}
		all := logic.True
		for _, part := range parts {
			all = logic.And(all, part.Formula)
		}
		system, err := reduce.ToSystem(ctx, vocabulary, all)
		if err != nil {
			return "", fmt.Errorf("%s cannot be translated: %w", render.Code(g.Name), err)
		}
		text += "\n/// Coverable exactly when the "
		if g.Kind == syntax.Assert {
			text += "assert fails.\n"
		} else {
			text += "property is satisfiable.\n"
		}
		text += render.PlainSystem(g.Name, system)
	}
	return text + t.systemsAsTheyAre(), nil
}

func (t translation) toFormulas() (string, error) {
	if len(t.systems) == 0 {
		return "", errors.New("there is no system to translate")
	}
	var systems []*ncs.System
	for _, g := range t.systems {
		systems = append(systems, g.System())
	}
	runs := reduce.ToFormulas(systems, t.names)
	heading := "// Each property is satisfiable exactly when its system is coverable. A trace is a run, last step\n" +
		"// first. The first events are the system's rules; the others build the start and check the target.\n"
	if len(t.claims) > 0 {
		heading += "// The properties and asserts of the original are left out, as they speak of other events.\n"
	}
	var definitions []render.Definition
	for i, g := range t.systems {
		definitions = append(definitions, render.Definition{Keyword: syntax.Property, Name: g.Name, Formula: runs.Formulas[i]})
	}
	return heading + render.Vocabulary(runs.Vocabulary) + "\n" + render.Definitions(definitions, t.names.Fresh), nil
}
