package logic

import "fmt"

// Op is the outermost operator of a formula.
type Op uint8

// The operators. And and Or take any number of arguments. Their numbers are released, so a new one goes at the end.
const (
	OpTrue Op = iota
	OpFalse
	OpEvent
	OpFlag
	OpCheck
	OpFreeze
	OpNot
	OpNext
	OpWeakNext
	OpEventually
	OpAlways
	OpUntil
	OpRelease
	OpWeakUntil
	OpAnd
	OpOr
	OpImplies
	OpIff
	OpPrevious
	OpWeakPrevious
	OpOnce
	OpHistorically
	OpSince
	OpBind // names the position, for its argument
	OpEqual
	OpNotEqual
	OpLess
	OpAtMost
	OpGreater
	OpAtLeast
	OpPlus
	OpMinus
	OpValue
	OpField
	OpText
	OpNumber
	OpCount
	OpSum
	OpDistinct
	OpTimes
	OpLike // these three are in the order of the kinds of pattern
	OpMatches
	OpWithin
	OpOneOf // a text, and the constants of `in ("a", "b")`
	OpIn
	OpHas
	OpSize
	OpEvery
	OpSome
	OpMember
	operatorCount
)

// Precedence says how tightly an operator binds, and with that where it stands.
type Precedence uint8

// The precedences, from the loosest.
const (
	QuantifierLevel Precedence = iota + 1
	IffLevel
	ImpliesLevel
	OrLevel
	AndLevel
	FreezeLevel
	UntilLevel
	PrefixLevel
	NamingLevel
	ComparisonLevel
	SumLevel
	ProductLevel
	AtomLevel
)

// Direction is where a temporal operator looks.
type Direction int8

// The directions. Each is the step to the next position that it looks at.
const (
	Past   Direction = -1
	Future Direction = 1
)

// Operator is a row of the one table that the lexer, the printers, completion and hover read. The type
// checker, the evaluators and the solver read a comparison's meaning from it too.
type Operator struct {
	Op         Op
	Spellings  []string // ASCII first, then Unicode if it has such a form, then others
	Precedence Precedence
	Looks      Direction // or 0
	Weak       bool      // it holds if the trace ends before anything settles it
	Dual       Op        // !op(a, b) is Dual(!a, !b), or of a comparison of given values Dual(a, b); OpTrue if it has none
	Mirror     Op        // says the same on the reversed trace, or of a comparison with its sides swapped; OpTrue if it has none
	Bounded    bool      // it may have a bound in time
	Contextual bool      // its word is not reserved
	Meaning    string    // as hover and completion word it
	// Reads is its part of a sentence. {a} and {b} stand for its arguments, {name} for its name, {range} for the events
	// that it looks at, and {bound} for its bound alone. A comparison or a test has only the words between "is" and its right side.
	Reads string

	// Of a comparison.
	holdsIf    Relation
	takesTexts bool
}

// Operators is the table, by Op.
var Operators = func() [operatorCount]Operator {
	table := [operatorCount]Operator{
		OpTrue: {Spellings: []string{"true", "⊤"}, Precedence: AtomLevel,
			Reads:   "`true` holds",
			Meaning: "`true` holds at every position."},
		OpFalse: {Spellings: []string{"false", "⊥"}, Precedence: AtomLevel,
			Reads:   "`false` holds",
			Meaning: "`false` holds at no position."},
		OpEvent: {Precedence: AtomLevel, Reads: "the event is {name}"},
		OpFlag:  {Precedence: AtomLevel, Reads: "{name} is set"},
		OpCheck: {Spellings: []string{"check", "↑"}, Precedence: AtomLevel,
			Reads:   "{name}, and all that it depends on, has the stored values",
			Meaning: "`check x` holds where `x`, and all that it depends on, has the values that the nearest enclosing `freeze` stored."},
		OpFreeze: {Spellings: []string{"freeze", "↓"}, Precedence: FreezeLevel, Dual: OpFreeze,
			Reads: "with the values of {name} stored, {a}",
			Meaning: "`freeze x a` stores the current values of `x` and all that it depends on, for the checks in `a`. " +
				"Its body runs over `U`, `R` and `W`, and stops at `&`."},
		OpNot: {Spellings: []string{"!", "¬", "~"}, Precedence: PrefixLevel,
			Reads:   "it is not so that {a}",
			Meaning: "Not: `!a` holds where `a` does not."},
		OpNext: {
			Spellings:  []string{"X"},
			Precedence: PrefixLevel,
			Looks:      Future,
			Dual:       OpWeakNext,
			Mirror:     OpPrevious,
			Reads:      "at the next event, which must exist, {a}",
			Meaning:    "Next: `X a` holds if there is a next position and `a` holds there. Traces are finite, so it is false at the last position.",
		},
		OpWeakNext: {Spellings: []string{"WX"}, Precedence: PrefixLevel, Looks: Future, Weak: true, Dual: OpNext, Mirror: OpWeakPrevious,
			Reads:   "at the next event, if there is one, {a}",
			Meaning: "Weak next: `WX a` holds if `a` holds at the next position, or if this is the last position."},
		OpEventually: {Spellings: []string{"F"}, Precedence: PrefixLevel, Looks: Future, Dual: OpAlways, Mirror: OpOnce, Bounded: true,
			Reads:   "at some event {range}, {a}",
			Meaning: "Eventually: `F a` holds if `a` holds now or later, before the trace ends."},
		OpAlways: {
			Spellings:  []string{"G"},
			Precedence: PrefixLevel,
			Looks:      Future,
			Weak:       true,
			Dual:       OpEventually,
			Mirror:     OpHistorically,
			Bounded:    true,
			Reads:      "at every event {range}, {a}",
			Meaning:    "Always: `G a` holds if `a` holds now and at every later position, up to the end of the trace.",
		},
		OpUntil: {Spellings: []string{"U"}, Precedence: UntilLevel, Looks: Future, Dual: OpRelease, Mirror: OpSince, Bounded: true,
			Reads:   "at every event from this one until one at which {b}, which must come{bound}, {a}",
			Meaning: "Until: `a U b` holds if `b` holds now or later, before the trace ends, and `a` holds at every position before that."},
		OpRelease: {Spellings: []string{"R"}, Precedence: UntilLevel, Looks: Future, Weak: true, Dual: OpUntil,
			Reads:   "at every event from this one up to and including one at which {a}, or to the end if there is none, {b}",
			Meaning: "Release: `a R b` holds if `b` holds up to and including a position where `a` does, or up to the end of the trace."},
		OpWeakUntil: {
			Spellings:  []string{"W"},
			Precedence: UntilLevel,
			Looks:      Future,
			Weak:       true,
			Reads:      "at every event from this one until one at which {b}, or to the end if there is none, {a}",
			Meaning:    "Weak until: `a W b` holds if `a` holds at every position before `b` does, or up to the end of the trace if `b` never comes.",
		},
		OpAnd: {Spellings: []string{"&", "∧", "&&"}, Precedence: AndLevel, Dual: OpOr,
			Reads:   "both {a} and {b}",
			Meaning: "And: `a & b` holds where both do. A position carries exactly one event, so two events never hold together."},
		OpOr: {Spellings: []string{"|", "∨", "||"}, Precedence: OrLevel, Dual: OpAnd,
			Reads:   "either {a} or {b}",
			Meaning: "Or: `a | b` holds where at least one does."},
		OpImplies: {Spellings: []string{"->", "→", "=>"}, Precedence: ImpliesLevel,
			Reads:   "if {a}, then {b}",
			Meaning: "Implies: `a -> b` holds where `b` does, and wherever `a` does not. It groups to the right."},
		OpIff: {Spellings: []string{"<->", "↔", "<=>"}, Precedence: IffLevel,
			Reads:   "{a} if and only if {b}",
			Meaning: "Equivalent: `a <-> b` holds where both do or neither does."},
		OpPrevious: {Spellings: []string{"Y"}, Precedence: PrefixLevel, Looks: Past, Dual: OpWeakPrevious, Mirror: OpNext, Contextual: true,
			Reads:   "at the previous event, which must exist, {a}",
			Meaning: "Previously: `Y a` holds if there is a position before this one and `a` held there. It is false at the first position."},
		OpWeakPrevious: {Spellings: []string{"WY"}, Precedence: PrefixLevel, Looks: Past, Weak: true, Dual: OpPrevious, Mirror: OpWeakNext,
			Contextual: true,
			Reads:      "at the previous event, if there is one, {a}",
			Meaning:    "Weak previously: `WY a` holds if `a` held at the position before, or if this is the first position."},
		OpOnce: {Spellings: []string{"O"}, Precedence: PrefixLevel, Looks: Past, Dual: OpHistorically, Mirror: OpEventually,
			Bounded: true, Contextual: true,
			Reads:   "at some event {range}, {a}",
			Meaning: "Once: `O a` holds if `a` holds now or held earlier. `Y O a` leaves this position out."},
		OpHistorically: {Spellings: []string{"H"}, Precedence: PrefixLevel, Looks: Past, Weak: true, Dual: OpOnce, Mirror: OpAlways,
			Bounded: true, Contextual: true,
			Reads:   "at every event {range}, {a}",
			Meaning: "Historically: `H a` holds if `a` holds now and held at every earlier position."},
		OpSince: {Spellings: []string{"S"}, Precedence: UntilLevel, Looks: Past, Mirror: OpUntil, Bounded: true, Contextual: true,
			Reads:   "there is an event {range} at which {b}, and at every event after it up to this one, {a}",
			Meaning: "Since: `a S b` holds if `b` holds now or held earlier, and `a` at every position after that, this one included."},
		OpBind: {Spellings: []string{"as"}, Precedence: NamingLevel, Dual: OpBind, Contextual: true,
			Reads: "calling this event {name}, {a}",
			Meaning: "`p as e` holds where `p` does, and names this event `e`. To its right in the chain of `&`, and after the `->` that " +
				"follows, `e.x` is the value that `x` had here."},
		OpEqual: {Spellings: []string{"=", "=", "=="}, Precedence: ComparisonLevel, Dual: OpNotEqual, Mirror: OpEqual,
			holdsIf: Same, takesTexts: true,
			Reads:   "equal to",
			Meaning: "Equal: texts are compared as written, and numbers by value. A missing value equals no other."},
		OpNotEqual: {Spellings: []string{"!=", "≠"}, Precedence: ComparisonLevel, Dual: OpEqual, Mirror: OpNotEqual,
			holdsIf: Different, takesTexts: true,
			Reads:   "other than",
			Meaning: "Not equal: exactly the negation of `=`, so it holds where a value is missing."},
		OpLess: {Spellings: []string{"<"}, Precedence: ComparisonLevel, Dual: OpAtLeast, Mirror: OpGreater,
			holdsIf: Less,
			Reads:   "less than",
			Meaning: "Less than, of numbers or times. It is false where one is missing."},
		OpAtMost: {Spellings: []string{"<=", "≤"}, Precedence: ComparisonLevel, Dual: OpGreater, Mirror: OpAtLeast,
			holdsIf: Less | Same,
			Reads:   "at most",
			Meaning: "At most, of numbers or times. It is false where one is missing."},
		OpGreater: {Spellings: []string{">"}, Precedence: ComparisonLevel, Dual: OpAtMost, Mirror: OpLess,
			holdsIf: Greater,
			Reads:   "greater than",
			Meaning: "Greater than, of numbers or times. It is false where one is missing."},
		OpAtLeast: {Spellings: []string{">=", "≥"}, Precedence: ComparisonLevel, Dual: OpLess, Mirror: OpAtMost,
			holdsIf: Greater | Same,
			Reads:   "at least",
			Meaning: "At least, of numbers or times. It is false where one is missing."},
		OpPlus: {Spellings: []string{"+"}, Precedence: SumLevel, Reads: "{a} plus {b}",
			Meaning: "The exact sum of two numbers or times."},
		OpMinus: {Spellings: []string{"-"}, Precedence: SumLevel, Reads: "{a} minus {b}",
			Meaning: "The exact difference of two numbers or times."},
		OpValue:  {Precedence: AtomLevel, Reads: "its {name}"},
		OpField:  {Precedence: AtomLevel, Reads: "the {name} of {a}"},
		OpText:   {Precedence: AtomLevel, Reads: "{name}"},
		OpNumber: {Precedence: AtomLevel, Reads: "{name}"},
		OpCount: {Spellings: []string{"count"}, Precedence: AtomLevel, Bounded: true, Contextual: true,
			Reads:   "the number of {a}",
			Meaning: "`count(a)` is the number of positions up to and including this one at which `a` holds."},
		OpSum: {Spellings: []string{"sum"}, Precedence: AtomLevel, Bounded: true, Contextual: true,
			Reads:   "the sum of {name} over the {a}",
			Meaning: "`sum(x, a)` adds up `x` over the positions up to and including this one at which `a` holds."},
		OpDistinct: {
			Spellings:  []string{"distinct"},
			Precedence: AtomLevel,
			Bounded:    true,
			Contextual: true,
			Reads:      "the number of different values of {name} among the {a}",
			Meaning:    "`distinct(x, a)` is the number of different values of `x` at the positions up to and including this one at which `a` holds.",
		},
		OpTimes: {Spellings: []string{"*"}, Precedence: ProductLevel, Reads: "{a} times {b}",
			Meaning: "The exact product of a number or a time and a constant, as in `3 * n`. It binds tighter than `+`."},
		OpLike: {Spellings: []string{"like"}, Precedence: ComparisonLevel, Contextual: true, Reads: "like",
			Meaning: "`t like \"/admin/*\"` holds if the whole text fits. `*` is any run of characters and `?` any one; " +
				"`\\*` and `\\?` are themselves. Case matters, and a missing value fits nothing."},
		OpMatches: {Spellings: []string{"matches"}, Precedence: ComparisonLevel, Contextual: true, Reads: "a match for",
			Meaning: "`t matches \"^v[0-9]+$\"` holds if the regular expression, written as in Go, matches somewhere in the text. " +
				"A missing value matches nothing."},
		OpWithin: {Spellings: []string{"within"}, Precedence: ComparisonLevel, Contextual: true, Reads: "an address in",
			Meaning: "`t within \"10.0.0.0/8\"` holds if the text is an IPv4 or IPv6 address in that network. A missing value is in none."},
		OpOneOf: {Precedence: ComparisonLevel, Reads: "one of"},
		OpIn: {Spellings: []string{"in"}, Precedence: ComparisonLevel, Contextual: true, Reads: "among",
			Meaning: "`t in s` holds if the text is a member of the set `s`, and `t in (\"a\", \"b\")` if the value equals one of those. " +
				"Both are false of a missing value."},
		OpHas: {Spellings: []string{"has"}, Precedence: AtomLevel, Contextual: true, Reads: "given",
			Meaning: "`has(x)` holds if the value of `x` is not missing. In a goal that tests this, the solver lets `x` be missing."},
		OpSize: {Spellings: []string{"size"}, Precedence: AtomLevel, Contextual: true, Reads: "the size of {a}",
			Meaning: "`size(s)` is the number of members of the set `s`. A missing set is empty."},
		OpEvery: {Spellings: []string{"every"}, Precedence: QuantifierLevel, Dual: OpSome, Contextual: true,
			Reads: "for every {name} among {a}, {b}",
			Meaning: "`every v in s: a` holds if `a` does for each member `v` of the set `s`, and so if `s` is empty. " +
				"`v` keeps its value at other events. The body runs as far to the right as it can."},
		OpSome: {Spellings: []string{"some"}, Precedence: QuantifierLevel, Dual: OpEvery, Contextual: true,
			Reads: "for some {name} among {a}, {b}",
			Meaning: "`some v in s: a` holds if `a` does for at least one member `v` of the set `s`. " +
				"`v` keeps its value at other events. The body runs as far to the right as it can."},
		OpMember: {Precedence: AtomLevel, Reads: "{name}"},
	}
	for op := range table {
		table[op].Op = Op(op)
	}
	return table
}()

var bySpelling = func() map[string]*Operator {
	operators := map[string]*Operator{}
	for op := range Operators {
		for _, spelling := range Operators[op].Spellings {
			operators[spelling] = &Operators[op]
		}
	}
	return operators
}()

// OperatorSpelled returns the operator with a spelling, or nil.
func OperatorSpelled(spelling string) *Operator { return bySpelling[spelling] }

// Row returns the operator's row of the table.
func (op Op) Row() *Operator { return &Operators[op] }

// Spelling returns the ASCII form of an operator that has one.
func (op Op) Spelling() string { return Operators[op].Spellings[0] }

// IsTemporal reports whether the operator looks at other positions.
func (op Op) IsTemporal() bool { return Operators[op].Looks != 0 }

// IsInfix reports whether the operator stands between its arguments.
func (op Op) IsInfix() bool {
	precedence := Operators[op].Precedence
	return precedence != FreezeLevel && precedence != PrefixLevel && precedence != AtomLevel && precedence != QuantifierLevel
}

// IsStep reports whether the operator looks at one neighbouring position.
func (op Op) IsStep() bool {
	return op == OpNext || op == OpWeakNext || op == OpPrevious || op == OpWeakPrevious
}

// IsComparison reports whether the operator compares two terms.
func (op Op) IsComparison() bool { return Operators[op].holdsIf != 0 }

// IsArithmetic reports whether the operator is `+`, `-` or `*`.
func (op Op) IsArithmetic() bool { return op == OpPlus || op == OpMinus || op == OpTimes }

// GivesName reports whether the operator names an event or a member for its last argument.
func (op Op) GivesName() bool { return op == OpBind || op.IsQuantifier() }

// IsAggregate reports whether the operator is count, sum or distinct.
func (op Op) IsAggregate() bool { return OpCount <= op && op <= OpDistinct }

// IsExtension reports whether the paper's logic lacks an operator. Its own come first, so any new one is an extension.
func IsExtension(op Op) bool { return op > OpIff }

// DualOf returns the Dual of an operator's row. It panics if that has none.
func DualOf(op Op) Op { return given(op, Operators[op].Dual) }

// MirrorOf returns the Mirror of an operator's row. It panics if that has none.
func MirrorOf(op Op) Op { return given(op, Operators[op].Mirror) }

func given(op, counterpart Op) Op {
	if counterpart == OpTrue {
		panic(Unexpected(op))
	}
	return counterpart
}

// Unexpected is what to panic with where a switch meets an operator that it has no case for. The
// answer is then `unknown` or an internal error, and never a verdict about some other operator.
func Unexpected(op Op) error {
	return fmt.Errorf("no case for the operator %d %q", op, Operators[op].Spellings)
}
