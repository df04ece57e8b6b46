package proof

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
)

type (
	formula  = firstorder.Formula
	variable = firstorder.Variable
)

// wording puts formulas into words, and keeps the names that it gives to positions and totals.
type wording struct {
	*firstorder.Builder
	events []*firstorder.Attribute              // by position, where it has just one
	kinds  map[variable][]*firstorder.Attribute // the events of which a position has one
	names  map[variable]string
	taken  map[string]bool
	totals map[firstorder.Term]string
	// unexplained are the totals that were named since definitions was last called.
	unexplained []firstorder.Term
	isExplained map[firstorder.Term]bool
	wordsLeft   int
}

func newWording(r argument) *wording {
	w := &wording{
		Builder: r.Builder, events: r.Events, kinds: map[variable][]*firstorder.Attribute{},
		names: map[variable]string{}, taken: map[string]bool{}, totals: map[firstorder.Term]string{},
		isExplained: map[firstorder.Term]bool{},
	}
	// No position or total is called like a thing of the user's.
	for _, attribute := range r.Builder.Attributes {
		w.taken[attribute.Name] = attribute.Role != firstorder.TextConstant || w.taken[attribute.Name]
	}
	for _, premise := range r.premises {
		w.taken[premise.Name] = true
	}
	return w
}

// fresh returns the first of a, a2, a3 and so on that is not taken.
func (w *wording) fresh(stem string) string {
	name := stem
	for n := 2; w.taken[name]; n++ {
		name = stem + strconv.Itoa(n)
	}
	w.taken[name] = true
	return name
}

// stemFor is the initial of an event.
func stemFor(events []*firstorder.Attribute) string {
	if len(events) == 0 {
		return "e"
	}
	letters := []rune(strings.ToLower(strings.TrimSpace(events[0].Name)))
	if len(letters) == 0 || letters[0] > unicode.MaxASCII || !unicode.IsLetter(letters[0]) {
		return "e"
	}
	return string(letters[0])
}

func (w *wording) bareName(p ground.Position) string {
	if w.names[p] == "" {
		w.names[p] = w.fresh(stemFor(nil))
	}
	return w.names[p]
}

func (w *wording) name(p ground.Position) string { return render.Code(w.bareName(p)) }

func (w *wording) eventOf(p variable) *firstorder.Attribute {
	if p < 0 {
		return nil
	}
	return w.events[p]
}

func codes(names []string, word string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = render.Code(name)
		if name == firstorder.RowEvent {
			parts[i] = "member"
		}
	}
	return joined(parts, word)
}

// joined lists parts with a word before the last.
func joined(parts []string, word string) string {
	if word == "and" || len(parts) < 2 {
		return prose.Join(parts)
	}
	return strings.Join(parts[:len(parts)-1], ", ") + " " + word + " " + parts[len(parts)-1]
}

func withArticle(noun string) string {
	if strings.ContainsAny(strings.ToLower(strings.TrimLeft(noun, "`") + " ")[:1], "aeio") {
		return "an " + noun
	}
	return "a " + noun
}

// eventsNamed returns the events of a formula that says only that one position has one of them; or with negated, none of them.
func eventsNamed(f formula, negated bool) (names []string) {
	kind := firstorder.Or
	if negated {
		kind = firstorder.And
	}
	for _, option := range f.Members(kind) {
		if f.Arity != 1 || option.Kind != firstorder.Same || option.Right.Role != firstorder.EventConstant || option.Differ != negated {
			return nil
		}
		names = append(names, option.Right.Name)
	}
	return names
}

// mostParts bounds the parts in one sentence, as shared parts could make it exponentially long.
const mostParts = 150

// sentence says a conjunction of formulas, and what the new totals in them stand for.
func (w *wording) sentence(formulas ...formula) string {
	w.wordsLeft = mostParts
	return w.all(formulas)
}

func (w *wording) all(formulas []formula) string {
	var parts []string
	for _, f := range formulas {
		parts = append(parts, w.nested(f, len(formulas) > 1))
	}
	return prose.Join(parts)
}

// nested puts a formula in brackets where it would run into the ones beside it.
func (w *wording) nested(f formula, hasNeighbours bool) string {
	text := w.say(f)
	isJunction := len(f.Parts) > 1 && eventsNamed(f, f.Kind == firstorder.And) == nil
	_, isMembership := w.membership(f)
	if hasNeighbours && (isJunction || f.IsQuantifier() && !isMembership) {
		return "(" + text + ")"
	}
	return text
}

func (w *wording) say(f formula) string {
	w.wordsLeft--
	if isRow(f, true) {
		return w.name(f.Args[0]) + " is an event of the trace"
	}
	if text, isTest := w.test(f); isTest {
		return text
	}
	if text, isMembership := w.membership(f); isMembership {
		return text
	}
	if names := eventsNamed(f, false); names != nil {
		return w.name(f.Args[0]) + " is " + withArticle(codes(names, "or"))
	}
	if names := eventsNamed(f, true); names != nil {
		return w.name(f.Args[0]) + " is no " + codes(names, "or")
	}
	switch {
	case w.wordsLeft < 0:
		return "…"
	case f.Is(true):
		return "anything may happen"
	case f.Is(false):
		return "the impossible happens"
	case f.Kind == firstorder.And:
		return w.all(f.Members(firstorder.And))
	case f.Kind == firstorder.Or:
		return w.either(f.Members(firstorder.Or))
	case f.IsQuantifier():
		return w.quantifier(f)
	case f.Kind == firstorder.Before:
		return w.name(f.Args[0]) + " comes " + w.relative(f, f.Args[0])
	case f.Kind == firstorder.Same && f.Left.Role == firstorder.FlagValue:
		return w.name(f.Args[0]) + map[bool]string{true: " lacks ", false: " has "}[f.Differ] + render.Code(f.Left.Name)
	}
	return w.comparison(f)
}

func (w *wording) either(options []formula) string {
	parts := make([]string, len(options))
	for i, option := range options {
		parts[i] = w.nested(option, len(options) > 1)
	}
	return strings.Join(parts, ", or ")
}

// relative says where one position of an order atom stands to the other.
func (w *wording) relative(f formula, v variable) string {
	side, other := "before ", f.Args[1]
	if v != f.Args[0] {
		side, other = "after ", f.Args[0]
	}
	first, second := w.eventOf(v), w.eventOf(other)
	if !f.Strict && (first == nil || second == nil || first == second) {
		side = "at or " + side
	}
	return side + w.name(other)
}

func (w *wording) quantifier(f formula) (text string) {
	w.bind(func(v variable) {
		if f.Kind == firstorder.Exists {
			text = "there is " + withArticle(w.describe(v, f.At(v).Members(firstorder.And), false))
			return
		}
		var conditions, demands []formula
		for _, option := range f.At(v).Members(firstorder.Or) {
			if (option.Demands || option.Aggregates) && !isAdjacency(w.Not(option)) {
				demands = append(demands, option)
			} else {
				conditions = append(conditions, w.Not(option).Members(firstorder.And)...)
			}
		}
		if demands == nil {
			text = "there is no " + w.describe(v, conditions, false)
		} else {
			text = "for every " + w.describe(v, conditions, true) + ", " + w.either(demands)
		}
	})
	return text
}

// bind names a variable while its scope is worded.
func (w *wording) bind(use func(variable)) {
	w.Scoped(func(v variable) {
		w.names[v] = w.fresh("x")
		use(v)
		delete(w.taken, w.names[v])
	})
}

// describe gives a noun for a position of which some conditions hold. Its name is left out unless it is wanted or needed.
func (w *wording) describe(v variable, conditions []formula, named bool) string {
	var kinds, places []string
	for _, event := range w.kinds[v] {
		kinds = append(kinds, event.Name)
	}
	var set string
	var models []variable
	var rest []formula
	shared := map[variable][]string{}
	for _, f := range conditions {
		events, other := eventsNamed(f, false), f.Args[0]+f.Args[1]-v
		own, isInSet := w.setOf(f, v)
		switch mentions := slices.Contains(f.Variables(), v); {
		case mentions && isRow(f, true):
		case isInSet && set == "":
			set = own
		case mentions && events != nil && (kinds == nil || slices.Equal(events, kinds)):
			kinds = events
		case mentions && f.Kind == firstorder.Before && f.Strict && hasAdjacency(conditions, f):
			places = append(places, "right "+w.relative(f, v))
		case mentions && f.Kind == firstorder.Before:
			places = append(places, w.relative(f, v))
		case mentions && isAdjacency(f) && slices.ContainsFunc(conditions, func(order formula) bool { return hasAdjacency([]formula{f}, order) }):
		case mentions && agreement(f) != nil:
			models, shared[other] = appendNew(models, other), append(shared[other], agreement(f).Name)
		default:
			rest = append(rest, f)
		}
	}
	parts := []string{cmp.Or(codes(kinds, "or"), "event")}
	if named || rest != nil {
		parts = append(parts, w.name(v))
	}
	if set != "" {
		parts = append(parts, "of "+render.Code(set))
	}
	if places != nil {
		parts = append(parts, prose.Join(places))
	}
	var likenesses []string
	for _, model := range models {
		likenesses = append(likenesses, "the same "+codes(shared[model], "and")+" as "+w.name(model))
	}
	if likenesses != nil {
		parts = append(parts, "with "+prose.Join(likenesses))
	}
	if rest != nil {
		// A comma would make the condition on a bound variable read as an aside.
		return strings.Join(parts, " ") + map[bool]string{true: " where ", false: ", where "}[v < 0] + w.all(rest)
	}
	return strings.Join(parts, " ")
}

// isAdjacency reports whether a formula says just that no position is strictly between two.
func isAdjacency(f formula) bool {
	if f.Kind != firstorder.ForAll || f.Arity != 2 {
		return false
	}
	options := slices.DeleteFunc(f.Parts[0].Members(firstorder.Or), func(option formula) bool { return isRow(option, false) })
	isBound := func(option formula) bool { return option.Kind == firstorder.Before && !option.Strict }
	return len(options) == 2 && isBound(options[0]) && isBound(options[1]) && options[0].Args[0] != options[1].Args[0] &&
		options[0].Args[1] != options[1].Args[1]
}

// hasAdjacency reports whether one of some conditions says that nothing is between the positions of a strict order atom.
func hasAdjacency(conditions []formula, order formula) bool {
	const between variable = math.MinInt16
	return order.Kind == firstorder.Before && order.Strict && slices.ContainsFunc(conditions, func(f formula) bool {
		isBelow := func(option formula) bool { return option.Args[0] == between && option.Args[1] == order.Args[0] }
		return isAdjacency(f) && slices.Contains(f.Variables(), order.Args[1]) && slices.ContainsFunc(f.At(between).Members(firstorder.Or), isBelow)
	})
}

func appendNew[T comparable](all []T, member T) []T {
	if slices.Contains(all, member) {
		return all
	}
	return append(all, member)
}

// agreement returns the attribute of which a formula says that two positions have the same value, or nil.
func agreement(f formula) *firstorder.Attribute {
	cells := f.Equated()
	if cells == nil || cells[0].Attribute != cells[1].Attribute || cells[0].At == cells[1].At || cells[0].Attribute.IsOfRows() {
		return nil
	}
	return cells[0].Attribute
}

func isTime(order *logic.Order, attribute *firstorder.Attribute) bool {
	return attribute != nil && (order.Type(attribute.Name) == logic.TimeType || order.Type(attribute.Name) == logic.ClockType)
}
