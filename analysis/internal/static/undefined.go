package static

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

func undefinedName(d *syntax.Decl, name syntax.Name, wanted string, kinds []syntax.Kind) Finding {
	at := Site{d, name.Span}
	if name.Text == logic.Unnamed {
		return NewFinding(at, "undefined-name", "`_` stands for every other event, but the list of events is closed. End it with `...`.").
			FixedBy(func(s *Snapshot) []Fix {
				return []Fix{{Title: "Allow other events", Edits: s.declare(syntax.Events, "...", d)}}
			})
	}
	advice := ""
	operators, choice := syntax.Respellings(name.Text)
	// One letter is more likely a forgotten declaration than an operator, unless it is applied.
	isOperator := operators != nil && d.Body != nil && slices.Contains(kinds, syntax.Let) && (len(name.Text) > 1 || len(kinds) < len(formulaKinds))
	if isOperator {
		advice = " If you mean the operator, write " + choice + "."
	}
	message := render.Code(name.Text) + " is not declared; " + wanted + " is needed here." + advice
	if isOperator && len(kinds) == 1 {
		message = render.Code(name.Text) + " is not declared." + advice
	}
	return NewFinding(at, "undefined-name", "%s", message).
		FixedBy(func(s *Snapshot) (fixes []Fix) {
			if isOperator {
				fixes = s.respellAll(d)
				for _, operator := range operators {
					fixes = append(fixes, Fix{Title: "Change to " + operator, Edits: s.Replace(at, operator), uncovers: len(kinds) == 1})
				}
			}
			for _, nearest := range s.nearestNames(d, name.Text, kinds) {
				fixes = append(fixes, Fix{Title: "Change to " + syntax.Quote(nearest), Edits: s.Replace(at, syntax.Quote(nearest))})
			}
			if slices.Equal(kinds, []syntax.Kind{syntax.Attribute}) && d.Body != nil && isUsedAsNumber(d, name.Span) {
				return append(fixes, s.typedDeclarations(d, name.Text)...)
			}
			if slices.Equal(kinds, []syntax.Kind{syntax.Attribute}) && d.Body != nil && isUsedAsSet(d, name.Span) {
				quoted := syntax.Quote(name.Text)
				return append(fixes, Fix{Title: "Declare " + quoted + " as a set", Edits: s.declare(syntax.Attribute, quoted+": set", d)})
			}
			for _, kind := range kinds {
				if kind <= syntax.Attribute {
					fixes = append(
						fixes,
						Fix{
							Title: "Declare " + syntax.Quote(name.Text) + " as " + render.Noun(kind),
							Edits: s.declare(kind, syntax.Quote(name.Text), d),
						},
					)
				}
			}
			return fixes
		})
}

// These say which names are suggested for an unknown one.
const (
	mostSlips, lettersPerSlip = 3, 4 // more, and it is another word
	longestCompared           = 200  // the distance takes quadratic time
	mostSuggested             = 3
)

func (s *Snapshot) nearestNames(d *syntax.Decl, name string, kinds []syntax.Kind) (nearest []string) {
	var candidates []string
	for candidate, sym := range s.symbols {
		if slices.Contains(kinds, sym.Keyword) {
			candidates = append(candidates, candidate)
		}
	}
	for i := 0; d.Keyword == syntax.Let && i < len(d.List); i++ {
		candidates = append(candidates, d.List[i].Text)
	}
	best := min(mostSlips, 1+len([]rune(name))/lettersPerSlip)
	for _, candidate := range candidates {
		if len(name) > longestCompared || len(candidate) > longestCompared {
			continue
		}
		if distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); prose.IsSwapOf(name, candidate) && best >= 1 ||
			distance <= best {
			if distance < best {
				best, nearest = distance, nil
			}
			nearest = append(nearest, candidate)
		}
	}
	slices.Sort(nearest)
	return nearest[:min(len(nearest), mostSuggested)]
}

// declare adds a name to the last list of its kind, or else on a line of its own before user.
func (s *Snapshot) declare(kind syntax.Kind, spelling string, user *syntax.Decl) []syntax.Edit {
	var last *syntax.Decl
	for _, placed := range s.root.Syntax.Decls {
		if placed.Keyword == kind && placed.Fault == nil {
			last = placed.Decl
		}
	}
	if kind == syntax.Events && len(s.vocabulary.Events) == 1 && s.hasUnnamedEvent() && last == nil && (s.mentionsUnnamedEvent() || s.hasLogs()) {
		spelling += ", ..."
	}
	switch {
	case last == nil:
		return s.insertBefore(user, kind.String()+" "+spelling)
	case kind == syntax.Attribute:
		return s.InsertAfter(last, "attribute "+spelling)
	case last.OpenEnded:
		return s.insert(last, last.Tokens[len(last.Tokens)-1].Start, spelling+", ")
	}
	return s.insert(last, last.End, ", "+spelling)
}

func (s *Snapshot) mentionsUnnamedEvent() bool {
	return slices.ContainsFunc(s.entries, func(e Entry) bool {
		return slices.ContainsFunc(e.Definition.uses, func(u use) bool { return u.name == logic.Unnamed })
	})
}
