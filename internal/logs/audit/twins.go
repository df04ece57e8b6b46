package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
)

// These doubts are about texts that differ only in their letter case, or by ".0".

// lookalikes finds such values for the texts that a rule compares with.
func (d *doubter) lookalikes(rule *logic.Formula) (doubts []Doubt) {
	constants := logic.TextsIn(rule)
	logic.Visit(rule, func(f *logic.Formula) bool {
		for side := 0; f.Op.IsComparison() && side < 2; side++ {
			if text := f.Args[side]; text.Op == logic.OpText {
				doubts = append(doubts, d.lookalike(f.Args[1-side].Name, text.Name, constants)...)
			}
		}
		for i := 1; f.Op == logic.OpOneOf && i < len(f.Args); i++ {
			doubts = append(doubts, d.lookalike(f.Args[0].Name, f.Args[i].Name, constants)...)
		}
		if f.Op == logic.OpIn && f.Args[0].Op == logic.OpText {
			doubts = append(doubts, d.lookalike(f.Args[1].Name, f.Args[0].Name, constants)...)
		}
		if f.Op.IsQuantifier() {
			for _, text := range comparedWithMember(f) {
				doubts = append(doubts, d.lookalike(f.Args[0].Name, text, constants)...)
			}
		}
		return f.Wide
	})
	return doubts
}

func comparedWithMember(quantifier *logic.Formula) (texts []string) {
	logic.Visit(quantifier.Args[1], func(f *logic.Formula) bool {
		if f.Op.TakesTerms() && !f.HasAggregate() && f.Reads(quantifier.Name) {
			texts = append(texts, logic.TextsIn(f)...)
		}
		return f.Reads(quantifier.Name)
	})
	return texts
}

// lookalike passes over the spellings that the rule has too.
func (d *doubter) lookalike(attribute, text string, constants []string) []Doubt {
	is, isNever := "is", "is never"
	if d.log.Order.Type(attribute) == logic.SetType {
		is, isNever = "has", "never has"
	}
	for _, twin := range d.log.Lookalikes[text] {
		at := d.firstWith(attribute, twin)
		if at < 0 {
			continue
		}
		spelled := d.log.TextOf(twin)
		if slices.Contains(constants, spelled) {
			continue
		}
		message := fmt.Sprintf("%s %s %q, but %s %q at %s. ", render.Code(attribute), isNever, text, is, clipped(spelled), d.log.Place(at))
		remedy := "Spell the text as the log does."
		if number := d.log.NumberOf(text); number != tabular.Missing && d.firstWith(attribute, number) >= 0 {
			message = fmt.Sprintf("%s %s %q at %s, which is not %q. ", render.Code(attribute), is, clipped(spelled), d.log.Place(at), text)
			remedy = lowerRemedy(attribute)
		}
		if !strings.EqualFold(text, spelled) {
			remedy = "To compare it as a number, give it the type `number`."
		}
		return []Doubt{{fault.OddValue, message + remedy, d.log.Line(at), d.log.File(at)}}
	}
	return nil
}

func lowerRemedy(attribute string) string {
	return fmt.Sprintf("If they are the same, read the column in small letters, as in `map %s`.", render.Quoted(attribute+"=lower(COLUMN)"))
}

// twins finds two such values among the ids that a rule compares. Those with ".0" are odd by themselves.
func (d *doubter) twins(readings []reading) []Doubt {
	firsts := map[int32]occurrence{}
	for _, r := range readings {
		if !r.identifies || len(d.log.Twins) == 0 {
			continue
		}
		textsAt := d.textsAt(r.attribute)
		for position, event := range d.log.Events {
			for _, number := range textsAt(position) {
				group, hasTwin := d.log.Twins[number]
				if !hasTwin || !r.possible[event] || d.log.Odd[number] == value.Decimals && d.log.Order.Type(r.attribute) == logic.TextType {
					continue
				}
				if first, isSeen := firsts[group]; !isSeen {
					firsts[group] = occurrence{number, position}
				} else if first.text != number {
					return []Doubt{d.twinDoubt(r.attribute, occurrence{number, position}, first)}
				}
			}
		}
	}
	return nil
}

type occurrence struct {
	text     int32
	position int
}

func (d *doubter) twinDoubt(attribute string, second, first occurrence) Doubt {
	text, other := d.log.TextOf(second.text), d.log.TextOf(first.text)
	remedy := lowerRemedy(attribute)
	if !strings.EqualFold(text, other) {
		remedy = "Export the column in one form."
	}
	message := fmt.Sprintf("The value %q of %s at %s is not the same id as %q at %s. %s",
		clipped(text), render.Code(attribute), d.log.Place(second.position), clipped(other), d.log.Place(first.position), remedy)
	return Doubt{fault.OddValue, message, d.log.Line(second.position), d.log.File(second.position)}
}
