package proof

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// narrator tells a tableau in lines. A rule's way from "for all" through its conditions to its conclusion is one
// line, so a fact that only leads to another deduction is not told by itself.
type narrator struct {
	*wording
	premises []Premise
	lines    []Line
	depth    int

	needed  map[*fact]bool
	stated  map[*fact]bool // those that are told by themselves
	named   map[ground.Position]bool
	lineOf  map[*fact]int
	madeIn  map[ground.Position]int
	isWhole map[ground.Position]bool // its line says all that it was made for
	isTaken map[int]bool             // the lines that take a nearest position
}

func (r argument) newNarrator() *narrator {
	return &narrator{
		wording: newWording(r), premises: r.premises, stated: map[*fact]bool{}, named: map[ground.Position]bool{},
		lineOf: map[*fact]int{}, madeIn: map[ground.Position]int{}, isTaken: map[int]bool{}, isWhole: map[ground.Position]bool{},
	}
}

// narrate returns nil if it takes more than so many cases.
func (r argument) narrate(splits splitting, mostCases int, meter *budget.Meter) *narrator {
	root := r.tableau(splits, mostCases, meter)
	if root == nil {
		return nil
	}
	n := r.newNarrator()
	n.needed = root.needs
	n.choose(root)
	n.tell(root)
	return n
}

// choose marks the facts and positions that get told.
func (n *narrator) choose(b *branch) {
	for _, inner := range b.cases {
		n.choose(inner)
	}
	state := func(facts []*fact) {
		for _, f := range facts {
			n.stated[f] = true
		}
	}
	state(b.clash)
	if b.split != nil {
		state(b.split.uses)
	}
	for _, d := range b.deductions {
		for _, f := range d.facts {
			if !n.needed[f] {
				continue
			}
			state(d.uses)
			isAlone := !slices.ContainsFunc(d.facts, func(other *fact) bool { return other != f && n.needed[other] })
			// The options that a law leaves are clearer once the others are struck out.
			isDeferred := f.Kind == firstorder.Exists || f.Kind == firstorder.Or && !isPlain(f.Node) && isFromLaw(d)
			if d.isCase && !isAlone || (d.isCase || n.describes(d)) && !isDeferred {
				n.stated[f] = true
			}
			for _, p := range f.Variables() {
				n.named[p] = true
			}
			if d.step != nil && d.step.HasQuantifier() {
				n.named[d.step.At] = true
			}
		}
	}
}

func isFromLaw(d *deduction) bool {
	for d.parent != nil {
		d = d.parent.from
	}
	return d.step != nil && d.step.Rule.IsLaw()
}

// describes reports whether a deduction tells what a position is like, or what is supposed.
func (n *narrator) describes(d *deduction) bool {
	switch {
	case d.step == nil:
		return false
	case d.step.Rule == ground.Premise:
		return n.premises[d.step.Premise].Name == ""
	}
	return d.step.Rule == ground.Witness || d.step.Rule == ground.Nearest
}

// reason is where a line comes from.
type reason struct {
	step        *ground.Step      // a premise or a law; or nil for a line
	line        int               // that stated the quantifier or the disjunction
	at          []ground.Position // at which it is applied
	uses        []int
	isCase      bool
	isInduction bool // the line has taken a first or a last position
	isMore      bool // it goes on describing what the line before it began to
}

func (n *narrator) reasonFor(d *deduction) (r reason) {
	described := 0 // the line that the reason goes on with
	for first := d; ; d = d.parent.from {
		for _, f := range d.uses {
			r.uses = append(r.uses, n.lineOf[f])
		}
		if d.step != nil && d.step.Rule == ground.Instance {
			r.at = slices.Insert(r.at, 0, d.step.At)
		}
		if !r.isMore && d != first && d.step != nil && d.step.Rule == ground.Witness {
			r.isMore, described = true, n.madeIn[d.step.At]
		}
		switch {
		case d.isCase && r.isMore:
			r.line = described
			return r
		case d.parent == nil:
			r.step, r.isCase = d.step, d.isCase
			return r
		case n.lineOf[d.parent] > 0:
			r.line = n.lineOf[d.parent]
			r.isInduction = d.parent.Kind == firstorder.ForAll && n.isTaken[r.line]
			return r
		}
	}
}

var lawWords = map[ground.Rule]string{
	ground.SomeEvent: "The trace has only the declared events",
	ground.Extreme:   "A finite trace has a first and a last event of each kind that it has",
	ground.Growth:    "A total grows by what it counts, and falls only by a negative amount",
	ground.Last:      "A total is 0, or some event is the last to add to it",
	ground.Compare:   "Totals differ only by what single events add to them",
	ground.Group:     "If one total exceeds another, it does so for some value of a key",
	ground.Split:     "Shorter windows cover a window, and one of them has at least its share",
	ground.Crowd:     "Where a key has few values, one of them has at least its share",
	ground.Average:   "A sum lies between its least and its greatest amount, times their number",
	ground.Pattern:   "Equal texts match the same patterns, which allow only some texts",
	ground.Rows:      "The members of sets are listed ahead of the events, of which there is at least one",
	ground.Missing:   "A missing text equals no other",
}

// at names the positions at which a reason is applied.
func (n *narrator) at(r reason) string {
	var names []string
	for _, p := range r.at {
		names = appendNew(names, n.name(p))
	}
	if names == nil {
		return ""
	}
	return " for " + prose.Join(names)
}

// open gives a line its kind, its rule and its first words.
func (n *narrator) open(r reason) Line {
	line, at := Line{Kind: ByLine, Uses: r.uses}, n.at(r)
	switch {
	case r.isCase:
		line.Kind = Case
	case r.isInduction:
		line.Kind, line.Text = Induction, fmt.Sprintf("By induction (step %d)%s, ", r.line, at)
	case r.step == nil:
		line.Text = fmt.Sprintf("By step %d%s, ", r.line, at)
	case r.step.Rule == ground.Extreme:
		line.Kind, line.Text = Induction, lawWords[r.step.Rule]+", so"+at+" "
	case r.step.Rule.IsLaw():
		line.Kind, line.Text = ByLaw, lawWords[r.step.Rule]+", so"+at+" "
	case n.premises[r.step.Premise].Name == "" && r.isMore:
		line.Kind, line.Text = Suppose, "Suppose also that "
	case n.premises[r.step.Premise].Name == "":
		line.Kind, line.Text = Suppose, "Suppose that "
	case n.premises[r.step.Premise].IsLemma:
		line.Kind, line.Rule = ByLemma, n.premises[r.step.Premise].Name
		line.Text = "By the lemma " + render.Code(line.Rule) + at + ", "
	default:
		line.Kind, line.Rule = ByRule, n.premises[r.step.Premise].Name
		line.Text = "By " + render.Code(line.Rule) + at + ", "
	}
	if r.line > 0 {
		line.Uses = append(line.Uses, r.line)
	}
	return line
}

func (n *narrator) add(line Line) int {
	line.Number, line.Depth = len(n.lines)+1, n.depth
	line.Text += n.definitions()
	slices.Sort(line.Uses)
	line.Uses = slices.Compact(line.Uses)
	n.lines = append(n.lines, line)
	return line.Number
}

func (n *narrator) formulasOf(facts []*fact) (formulas []formula) {
	for _, f := range facts {
		formulas = append(formulas, n.simplified(f.Node))
	}
	return formulas
}

// simplified leaves out the options that a position's event settles.
func (n *narrator) simplified(node *ground.Node) formula {
	if len(node.Parts) == 0 || node.Kind != firstorder.Or {
		return node.Formula
	}
	var parts []formula
	for _, part := range inWrittenOrder(node) {
		parts = append(parts, part.Formula)
	}
	return n.Junction(node.Kind, parts...)
}

func (n *narrator) tell(b *branch) {
	for _, d := range b.deductions {
		facts := slices.DeleteFunc(slices.Clone(d.facts), func(f *fact) bool { return !n.stated[f] || !b.needs[f] })
		isWitness := d.step != nil && d.step.Rule == ground.Witness
		if len(facts) > 0 || isWitness && b.needs[d.parent] && n.named[d.step.At] {
			number := n.add(n.lineFor(d, facts))
			for _, f := range facts {
				n.lineOf[f] = number
			}
		}
	}
	if b.split == nil {
		if n.lines[len(n.lines)-1].Kind != Contradiction || b.clash[0].Lit != sat.False {
			n.contradict(b.clash)
		}
		return
	}
	line := n.open(n.reasonFor(b.split))
	line.Kind, line.Text = Cases, line.Text+"there are "+prose.Count(len(b.cases), "case")+"."
	split := n.add(line)
	for i, inner := range b.cases {
		n.depth++
		first, explained := len(n.lines), maps.Clone(n.isExplained)
		n.tell(inner)
		// What a case has defined ends with it.
		n.isExplained = explained
		n.lines[first].Text = "Case " + strconv.Itoa(i+1) + ": " + n.lines[first].Text
		n.lines[first].Kind, n.lines[first].Uses = Case, []int{split}
		n.depth--
	}
}

func (n *narrator) lineFor(d *deduction, facts []*fact) Line {
	if d.isCase {
		return Line{Kind: Case, Text: n.sentence(n.formulasOf(facts)...) + "."}
	}
	if d.step != nil && d.step.Rule == ground.Nearest {
		n.isTaken[len(n.lines)+1] = true
		text := fmt.Sprintf("For induction, let %s be the %s such event", n.name(d.step.At), farthest(d.step.Fact.Looks))
		if !n.isWhole[d.step.At] {
			text = fmt.Sprintf("For induction, choose %s so that %s", n.name(d.step.At), n.sentence(d.step.Fact))
		}
		return Line{Kind: Induction, Text: text + ".", Uses: []int{n.madeIn[d.step.At]}}
	}
	r, formulas := n.reasonFor(d), n.formulasOf(facts)
	line := n.open(r)
	if d.step == nil || d.step.Rule != ground.Witness {
		if facts[0].Lit == sat.False {
			return n.broken(r)
		}
		line.Text += n.sentence(formulas...) + "."
		return line
	}
	n.madeIn[d.step.At] = len(n.lines) + 1
	n.isWhole[d.step.At] = !slices.ContainsFunc(d.facts, func(f *fact) bool { return !slices.Contains(facts, f) && eventsNamed(f.Formula, false) == nil })
	n.call(d.step)
	last := len(facts) - 1
	if r.step == nil || r.step.Rule != ground.Extreme || r.isMore || r.at != nil || last < 0 || facts[last] != d.facts[len(d.facts)-1] {
		line.Text += n.introduce(d.step.At, formulas)
		return line
	}
	// The last conjunct of the law says that there is none beyond.
	n.isTaken[len(n.lines)+1], n.wordsLeft = true, mostParts
	like := slices.DeleteFunc(d.step.Fact.Members(firstorder.And), func(f formula) bool { return f == formulas[last] })
	line.Text = "For induction, take the " + farthest(formulas[last].Looks) + " " + n.describe(d.step.At, like, true) + "."
	return line
}

func farthest(looks logic.Direction) string {
	if looks == logic.Past {
		return "first"
	}
	return "last"
}

// broken is the line for a disjunction that has no option left.
func (n *narrator) broken(r reason) Line {
	line := n.open(r)
	line.Kind = Contradiction
	for _, p := range r.at {
		line.Uses = append(line.Uses, n.madeIn[p])
	}
	switch at := n.at(r); {
	case r.step != nil && r.step.Rule == ground.Premise && at == "" && len(r.uses) == 0:
		line.Text = "No trace satisfies " + cmp.Or(codeOf(line.Rule), "what is supposed") + ", as it stands."
	case line.Rule != "":
		line.Text = "That breaks " + render.Code(line.Rule) + at + "."
	case r.isInduction:
		line.Text = fmt.Sprintf("That contradicts the induction (step %d)%s.", r.line, at)
	case r.line > 0:
		line.Text = fmt.Sprintf("That contradicts step %d%s.", r.line, at)
	case r.step != nil && r.step.Rule == ground.Premise:
		line.Text = "That contradicts what is supposed" + at + "."
	default:
		line.Text += "that is impossible."
	}
	return line
}

func codeOf(name string) string {
	if name == "" {
		return ""
	}
	return render.Code(name)
}

// call names the position of a witness after its event.
func (n *narrator) call(witness *ground.Step) {
	n.kinds[witness.At] = witness.From.Events
	if n.names[witness.At] == "" {
		n.names[witness.At] = n.fresh(stemFor(witness.From.Events))
	}
}

// introduce says that there is a position. What it says with a quantifier gets a sentence of its own.
func (n *narrator) introduce(p ground.Position, formulas []formula) string {
	isLong := func(f formula) bool { return f.Depth > 0 && f.Kind != firstorder.Linear && !isAdjacency(f) }
	n.wordsLeft = mostParts
	sentences := []string{"there is " + withArticle(n.describe(p, slices.DeleteFunc(slices.Clone(formulas), isLong), true))}
	for _, f := range formulas {
		if isLong(f) {
			sentences = append(sentences, n.sentence(f))
		}
	}
	return strings.Join(sentences, ". And ") + "."
}

func (n *narrator) contradict(clash []*fact) {
	var numbers []int
	for _, f := range clash {
		numbers = appendNew(numbers, n.lineOf[f])
	}
	slices.Sort(numbers)
	others := slices.DeleteFunc(slices.Clone(numbers), func(number int) bool { return number == len(n.lines) })
	line := Line{Kind: Contradiction, Uses: numbers}
	switch {
	case len(others) == 0:
		line.Text = "That is impossible."
	case len(others) < len(numbers):
		line.Text = "That contradicts " + Steps(others) + "."
	default:
		line.Text = "That leaves no way for " + Steps(others) + " to hold."
	}
	isOrder := func(f *fact) bool { return f.Kind == firstorder.Before }
	isTime := func(f *fact) bool {
		return f.Kind == firstorder.Linear && f.Terms[0].Attribute == n.Clock() && !f.Aggregates
	}
	if slices.ContainsFunc(clash, isOrder) && slices.ContainsFunc(clash, isTime) {
		line.Text = "The clock never runs backwards, so t" + line.Text[1:]
	}
	n.add(line)
}

// Steps names some lines by their numbers, which are sorted.
func Steps(numbers []int) string {
	const shortestRun = 4 // fewer read better one by one
	var parts []string
	for i := 0; i < len(numbers); {
		run := 1
		for i+run < len(numbers) && numbers[i+run] == numbers[i]+run {
			run++
		}
		part := strconv.Itoa(numbers[i])
		if run >= shortestRun {
			part += " to " + strconv.Itoa(numbers[i+run-1])
		} else {
			run = 1
		}
		parts, i = append(parts, part), i+run
	}
	if len(numbers) == 1 {
		return "step " + parts[0]
	}
	return "steps " + prose.Join(parts)
}

// list tells each step as it is, for a proof with too many cases to go through.
func (r argument) list() *narrator {
	r.Builder.SetMeter(budget.Unlimited())
	n, sources := r.newNarrator(), r.Sources()
	var numbers []int
	for i := range r.Steps {
		step := &r.Steps[i]
		if sources[i] == nil || step.Rule == ground.Premise && step.Fact.IsQuantifier() && r.premises[step.Premise].Name != "" {
			continue
		}
		why := reason{step: sources[i]}
		if step.Rule == ground.Instance {
			why.at = []ground.Position{step.At}
		}
		line := n.open(why)
		if step.HasQuantifier() && step.From != sources[i].Fact {
			line.Text += "if " + n.sentence(step.From) + ", then "
		}
		if step.Rule == ground.Witness {
			n.call(step)
			line.Text += n.introduce(step.At, step.Fact.Members(firstorder.And))
		} else {
			line.Text += n.sentence(step.Fact) + "."
		}
		numbers = append(numbers, n.add(line))
	}
	n.add(Line{Kind: Contradiction, Uses: numbers, Text: "These steps cannot all hold, but the cases are too many to tell."})
	return n
}
