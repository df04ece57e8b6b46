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
		return f.Wide
	})
	return doubts
}

// lookalike passes over the spellings that the rule has too.
func (d *doubter) lookalike(attribute, text string, constants []string) []Doubt {
	column := d.log.Values[attribute]
	for _, twin := range d.log.Lookalikes[text] {
		at := slices.Index(column, twin)
		if at < 0 {
			continue
		}
		spelled, _ := d.log.Value(attribute, at)
		if slices.Contains(constants, spelled) {
			continue
		}
		message := fmt.Sprintf("%s is never %q, but is %q at %s. ", render.Code(attribute), text, clipped(spelled), d.log.Place(at))
		remedy := "Spell the text as the log does."
		if number := d.log.NumberOf(text); number != tabular.Missing && slices.Contains(column, number) {
			message = fmt.Sprintf("%s is %q at %s, which is not %q. ", render.Code(attribute), clipped(spelled), d.log.Place(at), text)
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
	type occurrence struct {
		attribute string
		position  int
	}
	firsts := map[int32]occurrence{}
	for _, r := range readings {
		if !r.identifies || len(d.log.Twins) == 0 {
			continue
		}
		for position, number := range d.log.Values[r.attribute] {
			group, hasTwin := d.log.Twins[number]
			if !hasTwin || !r.possible[d.log.Events[position]] || d.log.Odd[number] == value.Decimals {
				continue
			}
			first, isSeen := firsts[group]
			if !isSeen {
				firsts[group] = occurrence{r.attribute, position}
			} else if d.log.Values[first.attribute][first.position] != number {
				text, _ := d.log.Value(r.attribute, position)
				other, _ := d.log.Value(first.attribute, first.position)
				remedy := lowerRemedy(r.attribute)
				if !strings.EqualFold(text, other) {
					remedy = "Export the column in one form."
				}
				message := fmt.Sprintf("The value %q of %s at %s is not the same id as %q at %s. %s",
					clipped(text), render.Code(r.attribute), d.log.Place(position), clipped(other), d.log.Place(first.position), remedy)
				return []Doubt{{fault.OddValue, message, d.log.Line(position), d.log.File(position)}}
			}
		}
	}
	return nil
}
