package proof

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
)

// In SMT-LIB a position is an integer, and an attribute or an aggregate is a function of it. So is a quantified part,
// whose meaning is only in a comment. The script so has no quantifier, and its check needs no search for instances.

const preface = `; Each assertion is an instance of a rule or of a law, and is named after its source.
; A position is an integer. A function some.N stands for a part of a rule that has a quantifier.
(set-logic AUFLIRA)
(declare-sort Text 0)
`

type script struct {
	*wording
	declarations, assertions strings.Builder
	symbols                  map[any]string
	isSymbol                 map[string]bool
	constants                []string
	orders                   [][2]variable
	counts                   []string
	defined                  map[formula]string
}

var sourceWords = map[ground.Rule]string{
	ground.SomeEvent: "declared_events", ground.Extreme: "extreme", ground.Growth: "growth", ground.Last: "last",
	ground.Compare: "compare", ground.Group: "group", ground.Split: "split", ground.Crowd: "crowd", ground.Average: "average",
	ground.Pattern: "pattern", ground.Rows: "members", ground.Missing: "missing",
}

func (r argument) script(w *wording) string {
	w.SetMeter(budget.Unlimited())
	s := &script{wording: w, symbols: map[any]string{}, isSymbol: map[string]bool{}, defined: map[formula]string{}}
	for i, source := range r.Sources() {
		if source != nil {
			s.step(&r.Steps[i], r.label(source))
		}
	}
	s.standingLaws()
	return preface + s.declarations.String() + s.assertions.String() + "(check-sat)\n"
}

func (r argument) label(source *ground.Step) string {
	switch {
	case source.Rule.IsLaw():
		return "law." + sourceWords[source.Rule]
	case r.premises[source.Premise].Name == "":
		return "supposed"
	case r.premises[source.Premise].IsLemma:
		return "lemma." + r.premises[source.Premise].Name
	}
	return "rule." + r.premises[source.Premise].Name
}

func (s *script) step(step *ground.Step, label string) {
	fact, comment := s.formula(step.Fact), "as it stands"
	if step.HasQuantifier() {
		fact = "(=> " + s.formula(step.From) + " " + fact + ")"
		comment = map[ground.Rule]string{ground.Instance: "at ", ground.Witness: "with the witness ", ground.Nearest: "with none nearer than "}[step.Rule] + s.bareName(step.At)
	}
	s.assert(label, comment, fact)
}

func (s *script) assert(label, comment, fact string) {
	fmt.Fprintf(&s.assertions, "; %s, %s\n(assert (! %s :named %s))\n", asComment(label), comment, fact, s.freshSymbol(label))
}

func asComment(text string) string {
	const longest = 400 // characters, beyond which nobody reads a comment
	return prose.OneLine(prose.Harmless(text), longest)
}

// standingLaws are those that the solver's theories have built in. The background needs none: in SMT-LIB, equal arguments give equal values.
func (s *script) standingLaws() {
	if clock := s.Clock(); clock != nil {
		for _, pair := range s.orders {
			first, second := s.position(pair[0]), s.position(pair[1])
			times := s.value(clock, pair[0]) + " " + s.value(clock, pair[1])
			s.assert("law.clock", "it never runs backwards",
				fmt.Sprintf("(and (=> (<= %s %s) (<= %s)) (=> (>= %[1]s %[2]s) (>= %[3]s)))", first, second, times))
		}
	}
	for _, count := range s.counts {
		s.assert("law.sign", "a count is not negative", "(>= "+count+" 0)")
	}
	if len(s.constants) > 1 {
		s.assert("law.constants", "they differ", "(distinct "+strings.Join(s.constants, " ")+")")
	}
}

// freshSymbol keeps only the characters that need no quoting, whatever a user has called a thing.
func (s *script) freshSymbol(wanted string) string {
	stem := strings.Map(func(r rune) rune {
		if r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.') {
			return r
		}
		return '_'
	}, wanted)
	symbol := stem
	for n := 2; s.isSymbol[symbol]; n++ {
		symbol = stem + "." + strconv.Itoa(n)
	}
	s.isSymbol[symbol] = true
	return symbol
}

// declare returns the symbol of a thing, and declares it the first time. The comment may be nil.
func (s *script) declare(thing any, wanted string, parameters []string, sort string, comment func() string) string {
	if s.symbols[thing] == "" {
		s.symbols[thing] = s.freshSymbol(wanted)
		if comment != nil {
			fmt.Fprintf(&s.declarations, "; %s\n", asComment(strings.ReplaceAll(comment(), "`", "")))
		}
		fmt.Fprintf(&s.declarations, "(declare-fun %s (%s) %s)\n", s.symbols[thing], strings.Join(parameters, " "), sort)
	}
	return s.symbols[thing]
}

func applied(function string, arguments ...string) string {
	if len(arguments) == 0 {
		return function
	}
	return "(" + function + " " + strings.Join(arguments, " ") + ")"
}

func (s *script) position(p variable) string {
	return s.declare(p, "at."+s.bareName(p), nil, "Int", nil)
}

func sortOf(attribute *firstorder.Attribute) string {
	if attribute.Role == firstorder.NumberValue {
		return "Real"
	}
	return "Text"
}

var roleWords = map[firstorder.Role]string{
	firstorder.TextValue: "value.", firstorder.NumberValue: "value.", firstorder.EventValue: "event", firstorder.FlagValue: "flag.",
	firstorder.MissingValue: "missing.", firstorder.TestValue: "test.",
	firstorder.TextConstant: "text.", firstorder.EventConstant: "event.", firstorder.FlagConstant: "flag_is_set",
}

func (s *script) value(attribute *firstorder.Attribute, at variable) string {
	name := roleWords[attribute.Role] + attribute.Name
	var comment func() string
	if attribute.Role == firstorder.TestValue {
		name = roleWords[attribute.Role] + attribute.Subject.Name
		comment = func() string { return "This flag is set where " + strings.ReplaceAll(attribute.Name, "\n", " ") }
	}
	if !attribute.IsConstant() {
		return applied(s.declare(attribute, name, []string{"Int"}, sortOf(attribute), comment), s.position(at))
	}
	symbol := s.declare(attribute, name, nil, "Text", nil)
	s.constants = appendNew(s.constants, symbol)
	return symbol
}

func (s *script) formula(f formula) string {
	switch f.Kind {
	case firstorder.And, firstorder.Or:
		return s.junction(f)
	case firstorder.ForAll:
		return applied("not", s.some(s.Not(f)))
	case firstorder.Exists:
		return s.some(s.Not(s.Not(f)))
	case firstorder.Before:
		s.orders = appendNew(s.orders, [2]variable{min(f.Args[0], f.Args[1]), max(f.Args[0], f.Args[1])})
		return applied(map[bool]string{true: "<", false: "<="}[f.Strict], s.position(f.Args[0]), s.position(f.Args[1]))
	case firstorder.Same:
		return applied(map[bool]string{true: "distinct", false: "="}[f.Differ], s.value(f.Left, f.Args[0]), s.value(f.Right, f.Args[1]))
	default:
		return s.linear(f)
	}
}

// junction names a long part, which may be shared.
func (s *script) junction(f formula) string {
	const longest = 2000 // characters
	if len(f.Parts) == 0 {
		return strconv.FormatBool(f.Is(true))
	}
	if s.defined[f] != "" {
		return s.defined[f]
	}
	var parts []string
	for _, part := range f.Members(f.Kind) {
		parts = append(parts, s.formula(part))
	}
	text := applied(map[bool]string{true: "and", false: "or"}[f.Kind == firstorder.And], parts...)
	if len(text) <= longest {
		return text
	}
	s.defined[f] = s.freshSymbol("part")
	fmt.Fprintf(&s.declarations, "(define-fun %s () Bool %s)\n", s.defined[f], text)
	return s.defined[f]
}

func (s *script) some(f formula) string {
	if f.Kind != firstorder.Exists {
		return s.formula(f)
	}
	var arguments []string
	for _, p := range f.Variables() {
		arguments = append(arguments, s.position(p))
	}
	name := "some." + strconv.Itoa(int(f.ID))
	comment := func() string {
		return applied(name, arguments...) + ": " + s.sentence(f) + "." + s.definitions()
	}
	return applied(s.declare(f.Predicate, name, slices.Repeat([]string{"Int"}, f.Arity), "Bool", comment), arguments...)
}

func number(value *big.Rat) string {
	switch {
	case value.Sign() < 0:
		return applied("-", number(new(big.Rat).Neg(value)))
	case value.IsInt():
		return value.RatString() + ".0"
	}
	return applied("/", value.Num().String()+".0", value.Denom().String()+".0")
}

func (s *script) linear(f formula) string {
	var terms []string
	for _, m := range f.Sum() {
		term := s.total(m.Term)
		if m.Factor.Big().Cmp(big.NewRat(1, 1)) != 0 {
			term = applied("*", number(m.Factor.Big()), term)
		}
		terms = append(terms, term)
	}
	sum := terms[0]
	if len(terms) > 1 {
		sum = applied("+", terms...)
	}
	operator := spellings[f.Relation]
	if f.Relation == logic.Less|logic.Greater {
		operator = "distinct"
	}
	return applied(operator, sum, number(f.Limit.Big()))
}

// total is a function of the last position that it gets to, and of the values of its keys.
func (s *script) total(t firstorder.Term) string {
	if t.Aggregate == nil {
		return s.value(t.Attribute, t.Args[0])
	}
	arguments, sorts := []string{s.position(t.Args[0])}, []string{"Int"}
	if t.Exclusive {
		arguments[0] = applied("-", arguments[0], "1")
	}
	for _, key := range t.Aggregate.Reads {
		arguments, sorts = append(arguments, s.value(key.Attribute, t.Args[key.At])), append(sorts, sortOf(key.Attribute))
	}
	name := t.Aggregate.Op.Spelling() + "." + strconv.Itoa(int(t.Aggregate.ID))
	comment := func() string {
		s.wordsLeft = mostParts
		return s.definition(applied(name, arguments...), t) + "."
	}
	if !t.IsWhole() {
		return applied(s.declare(t.Aggregate, name, sorts, "Real", comment), arguments...)
	}
	count := applied(s.declare(t.Aggregate, name, sorts, "Int", comment), arguments...)
	s.counts = appendNew(s.counts, count)
	return applied("to_real", count)
}
