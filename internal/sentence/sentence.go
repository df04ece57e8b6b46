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

// ruleMark begins the flag that stands for a rule. No real name has a line break.
const ruleMark = "\r"

// Rule returns what stands in a formula for a rule that the sentence is to call by its name.
func Rule(name string) *logic.Formula { return logic.Flag(ruleMark + name) }

func ruleIn(f *logic.Formula) (name string, isRule bool) {
	name, isRule = strings.CutPrefix(f.Name, ruleMark)
	return name, isRule && f.Op == logic.OpFlag
}

// OfRule reads a formula that is about a whole trace. Users' names are in backticks, and a list has lines that begin with "-".
func OfRule(order *logic.Order, f *logic.Formula) string { return read(order, f, true) }

// OfPart reads a formula that is about "this event". It may read named events that are given around it.
func OfPart(order *logic.Order, f *logic.Formula) string { return read(order, f, false) }

// mostParts bounds a sentence, as definitions can double a formula at each step.
const mostParts = 200

// reader holds what one sentence shares.
type reader struct {
	partsLeft   int
	occurrences map[string]int // of each event
	subjects    []*subject
	labels      map[string]bool
	letters     int
}

func read(order *logic.Order, f *logic.Formula, isRule bool) string {
	r := &reader{partsLeft: mostParts, occurrences: map[string]int{}, labels: map[string]bool{}}
	// "The same `id`" is plainer than a register.
	named, err := logic.UnfreezeAll(order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		named = f
	}
	r.countEvents(named, new(mostParts))
	v := view{reader: r, here: r.newSubject(nil), named: map[string]*subject{}, atStart: isRule}
	for _, name := range named.Names {
		v.named[name], r.labels[name] = &subject{label: name}, true
	}
	var text strings.Builder
	v.clause(named, true).write(&text, 0)
	return capitalised(r.withLabels(text.String()))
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
