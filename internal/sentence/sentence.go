// Package sentence reads a formula back in plain words. Every operator has its words in the operator table; common
// shapes, such as "a `pay` with the same `order` follows", have shorter ones. Where words in a row could be grouped
// in two ways, they become a nested list.
package sentence

import (
	"strings"
	"unicode"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// Names gives the formulas that a sentence calls by a name, and does not spell out.
type Names map[logic.Digest]string

// OfRule reads a formula that is about a whole trace. Users' names are in backticks, and a list has lines that begin with "-".
func OfRule(order *logic.Order, f *logic.Formula, names Names) string {
	return read(order, f, names, true)
}

// OfPart reads a formula or a term that is about "this event". It may read named events that are given around it.
func OfPart(order *logic.Order, f *logic.Formula, names Names) string {
	return read(order, f, names, false)
}

// mostParts bounds a sentence, as definitions can double a formula at each step.
const mostParts = 200

// reader holds what one sentence shares.
type reader struct {
	names       Names
	partsLeft   int
	occurrences map[string]int // of each event
	subjects    []*subject
	labels      map[string]bool
}

func read(order *logic.Order, f *logic.Formula, names Names, isRule bool) string {
	r := &reader{names: Names{}, partsLeft: mostParts, occurrences: map[string]int{}, labels: map[string]bool{}}
	named := r.withoutFreezes(order, f, names)
	r.countEvents(named, new(mostParts))
	v := view{reader: r, here: r.newSubject(nil), named: map[string]*subject{}, atStart: isRule}
	for _, name := range named.Names {
		v.named[name], r.labels[name] = &subject{label: name}, true
	}
	var whole clause
	if isTerm(named) {
		whole.text = v.term(named, &whole)
	} else {
		whole = v.clause(named, true)
	}
	var text strings.Builder
	whole.write(&text, 0)
	return capitalised(r.withLabels(text.String()))
}

// withoutFreezes says with named events what freezes say, as "the same `id`" is plainer than a register.
func (r *reader) withoutFreezes(order *logic.Order, f *logic.Formula, names Names) *logic.Formula {
	kept := logic.Replace(f, func(part *logic.Formula) *logic.Formula {
		name, isNamed := names[part.Digest]
		if !isNamed {
			return nil
		}
		// No real flag has a line break.
		standIn := logic.Flag("\n" + name)
		r.names[standIn.Digest] = name
		return standIn
	})
	named, err := logic.UnfreezeAll(order, kept, func(*logic.Formula) bool { return true })
	if err != nil {
		return kept
	}
	return named
}

func (r *reader) countEvents(f *logic.Formula, visitsLeft *int) {
	*visitsLeft--
	if f.Op == logic.OpEvent {
		r.occurrences[f.Name]++
	}
	for _, arg := range f.Args {
		if *visitsLeft > -mostParts {
			r.countEvents(arg, visitsLeft)
		}
	}
}

// clause is a formula in words: a text, and perhaps a list that it leads to.
type clause struct {
	text  string
	items []clause
	reach reach
}

// reach says how far a clause's words go, and with that what may stand beside them.
type reach uint8

const (
	open   reach = iota // it takes in whatever follows
	closed              // it plainly ends
	local               // it is closed, and about one event
)

func (c clause) isClosed() bool { return c.reach != open && len(c.items) == 0 }

// after puts words before a clause, which then take in all of it.
func (c clause) after(words string) clause {
	if c.text == "" {
		return clause{text: strings.TrimRight(words, ", "), items: c.items}
	}
	return clause{text: words + c.text, items: c.items}
}

func (c clause) write(text *strings.Builder, depth int) {
	if c.text == "" {
		c.text = "this holds"
	}
	text.WriteString(c.text)
	if len(c.items) > 0 {
		text.WriteString(":")
	} else if depth == 0 {
		text.WriteString(".")
	}
	for _, item := range c.items {
		text.WriteString("\n" + strings.Repeat("  ", depth) + "- ")
		item.write(text, depth+1)
	}
}

func capitalised(text string) string {
	runes := []rune(text)
	runes[0] = unicode.ToUpper(runes[0])
	return string(runes)
}

// code sets a user's name or text off.
func code(text string) string { return render.Code(prose.Harmless(text)) }

// filled returns an operator's words with their holes filled. What is put in is not searched for holes.
func filled(op logic.Op, holesAndWords ...string) string {
	return strings.NewReplacer(holesAndWords...).Replace(op.Row().Reads)
}
