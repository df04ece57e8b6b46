package mine

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
)

// domain says which values an attribute has at an event: one of a few texts, or a number from 0 to a limit.
type domain struct {
	*scope
	trigger   kinds
	attribute *attribute
	texts     []float64
	limit     float64
}

func (d *domain) traits() traits {
	return traits{trigger: d.trigger, reads: d.trigger, values: []*attribute{d.attribute}}
}

func (d *domain) appendBroken(rows []int32, group []step) []int32 {
	for _, s := range group {
		if s.kind == d.trigger && s.row != madeUp && !d.allows(d.attribute.of(s)) {
			rows = append(rows, s.row)
		}
	}
	return rows
}

func (d *domain) allows(value float64) bool {
	if d.texts != nil {
		return slices.Contains(d.texts, value)
	}
	return 0 <= value && value <= d.limit
}

func (d *domain) formula(namer) *logic.Formula {
	value := logic.Value(d.attribute.Name)
	var texts []*logic.Formula
	for _, text := range d.spelt() {
		texts = append(texts, logic.Text(text))
	}
	demand := logic.And(logic.Compare(logic.OpAtLeast, value, number(0)), logic.Compare(logic.OpAtMost, value, number(d.limit)))
	if len(texts) == 1 {
		demand = logic.Equal(value, texts[0])
	} else if len(texts) > 1 {
		demand = logic.OneOf(value, texts...)
	}
	return logic.Always(logic.Implies(d.matchingAnywhere(d.trigger), demand))
}

func (d *domain) spelt() (texts []string) {
	for _, text := range d.texts {
		texts = append(texts, d.log.TextOf(int32(text)))
	}
	slices.Sort(texts)
	return texts
}

func (d *domain) name() []string {
	if d.texts == nil {
		return []string{d.words(d.trigger), d.attribute.Name, "at most", figure(d.limit)}
	}
	return []string{d.words(d.trigger), "has usual", d.attribute.Name}
}

// headerColumns say where in a program a line is written, which a rule about its event need not repeat.
var headerColumns = []string{"level", "logger", "program", "facility", "msgid", "thread", "stream"}

func (p *proposer) proposeDomains(trigger kinds) {
	var steps []step
	p.eachStep(trigger, func(group []step, i int) { steps = append(steps, group[i]) })
	slices.SortFunc(steps, func(a, b step) int { return int(a.row - b.row) })
	for _, a := range p.valuesAt(trigger) {
		values := a.ofEach(steps)
		d := domain{scope: p.scope, trigger: trigger, attribute: a}
		if a.Type == logic.TextType && !slices.Contains(headerColumns, a.Name) {
			p.proposeTexts(d, values)
		} else if a.Type == logic.NumberType {
			p.proposeRange(d, values)
		}
	}
}

// proposeTexts wants each text to be common, and to occur early in the log: a host or a version is another one tomorrow.
func (p *proposer) proposeTexts(d domain, values []float64) {
	const mostTexts, leastSeen, longestText = 6, 5, 40
	counts := tally(values)
	maps.DeleteFunc(counts, func(_ float64, count int) bool { return count < leastSeen })
	early := tally(values[:len(values)/2])
	d.texts = slices.Sorted(maps.Keys(counts))
	isLate := func(text float64) bool { return early[text] == 0 }
	if len(d.texts) == 0 || len(d.texts) > mostTexts || slices.ContainsFunc(d.texts, isLate) {
		return
	}
	isOdd := func(text string) bool {
		return len(text) > longestText || !utf8.ValidString(text) || strings.ContainsFunc(text, prose.IsControl)
	}
	if !slices.ContainsFunc(d.spelt(), isOdd) {
		p.add(&d, intricate)
	}
}

// proposeRange gives no limit to a number that grows along the log, such as an offset.
func (p *proposer) proposeRange(d domain, values []float64) {
	const largest = 1e15 // beyond this a float is not exact
	quarter := len(values) / 4
	first, last := slices.Sorted(slices.Values(values[:quarter])), slices.Sorted(slices.Values(values[len(values)-quarter:]))
	slices.Sort(values)
	if last[quarter/2] > first[quarter-1] || values[0] < 0 || values[len(values)-1] > largest {
		return
	}
	for _, limit := range limitsOf(values, p.tolerance(len(values)), roundNumber) {
		d := d
		d.limit = limit
		p.add(&d, intricate)
	}
}
