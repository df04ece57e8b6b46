// Package firstorder reads a temporal formula as a first-order formula over positions, in negation normal form.
//
// Formulas that differ only in their variables share one [Predicate]. So it costs nothing to put positions in place
// of variables, and aggregates with the same body are one function.
package firstorder

import (
	"errors"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// Variable stands for a position. In the parts of a predicate it is the number of a parameter.
type Variable int16

// MostArguments bounds the variables that one formula reads, with the one that it binds.
const MostArguments = 12

// ErrTooWide is what a builder panics with if a formula has more than [MostArguments].
var ErrTooWide = errors.New("too many names are read at once")

// Arguments are the variables of a formula. Those beyond its arity are 0.
type Arguments [MostArguments]Variable

// Kind is the outermost operator of a predicate.
type Kind uint8

// The kinds. True is an And without parts, and false an Or.
const (
	And Kind = iota
	Or
	ForAll
	Exists
	Before // the first argument is at or before the second
	Same   // a text of the first argument equals a constant, or a text of the second
	Linear
)

// Predicate is a formula over parameters, which are numbered from 0.
type Predicate struct {
	ID    int32
	Kind  Kind
	Arity int
	Parts []Formula // a quantifier has one, in which the parameter after the last is the bound variable

	Strict      bool       // of Before
	Differ      bool       // of Same: it says the opposite
	Left, Right *Attribute // of Same

	// Of Linear: the sum of the terms stands in the relation to the limit. The relation is <, <=, = or !=.
	Terms    []Multiple
	Relation logic.Relation
	Limit    rational.Number

	Looks  logic.Direction // of a quantifier: from the present position, or 0
	Named  bool            // of Exists: its position is worth a name even where another would do
	Events []*Attribute    // of a quantifier: only positions with these events matter; nil if any may

	Depth      int  // of nested quantifiers and aggregates
	Demands    bool // it has an Exists
	Aggregates bool // it has an aggregate

	negation Formula
}

// Formula is a predicate with its arguments. Equal formulas are ==.
type Formula struct {
	*Predicate
	Args Arguments
}

// Variables returns the arguments.
func (f *Formula) Variables() []Variable { return f.Args[:f.Arity] }

// Under replaces each variable by the one that args has at its index.
func (f *Formula) Under(args *Arguments) Formula {
	result := Formula{Predicate: f.Predicate}
	for i, v := range f.Args[:f.Arity] {
		result.Args[i] = args[v]
	}
	return result
}

// Part returns a part of a conjunction or a disjunction.
func (f *Formula) Part(index int) Formula { return f.Parts[index].Under(&f.Args) }

// At returns the body of a quantifier at a position.
func (f *Formula) At(v Variable) Formula {
	args := f.Args
	args[f.Arity] = v
	return f.Parts[0].Under(&args)
}

// Members returns the parts of a formula of a kind, and otherwise the formula itself.
func (f Formula) Members(kind Kind) []Formula {
	if f.Kind != kind {
		return []Formula{f}
	}
	members := make([]Formula, len(f.Parts))
	for i := range members {
		members[i] = f.Part(i)
	}
	return members
}

// Is reports whether the predicate is that constant.
func (p *Predicate) Is(truth bool) bool {
	return len(p.Parts) == 0 && (truth && p.Kind == And || !truth && p.Kind == Or)
}

// IsQuantifier reports whether the predicate is ForAll or Exists.
func (p *Predicate) IsQuantifier() bool { return p.Kind == ForAll || p.Kind == Exists }

// Role says what an attribute stands for.
type Role uint8

// The roles. To this package the event and each flag are texts, which are compared with constants.
const (
	TextValue Role = iota
	NumberValue
	EventValue
	FlagValue
	MissingValue // a flag: the attribute of that name has no value
	TestValue    // a flag: a text matches a pattern
	TextConstant
	EventConstant
	FlagConstant // the value of a flag that is set
)

// Attribute is what each position has a value of, or a constant.
type Attribute struct {
	Index int // among those of its builder
	Role  Role
	Name  string

	// Of a TestValue.
	Subject *Attribute
	Pattern *pattern.Pattern
}

// IsConstant reports whether all positions have the same value.
func (a *Attribute) IsConstant() bool { return a.Role >= TextConstant }

// Term is a number: an attribute at its one argument, or an aggregate.
//
// The first argument of an aggregate is the position up to which it counts. The others are its keys.
type Term struct {
	Attribute *Attribute
	Aggregate *Aggregate
	Exclusive bool // the aggregate stops before its first argument
	Args      Arguments
}

// Multiple is a part of a sum.
type Multiple struct {
	Factor rational.Number
	Term
}

// Variables returns the arguments.
func (t *Term) Variables() []Variable {
	if t.Aggregate == nil {
		return t.Args[:1]
	}
	return t.Args[:t.Aggregate.Arity]
}

// Under replaces each variable by the one that args has at its index.
func (t Term) Under(args *Arguments) Term {
	for i, v := range t.Variables() {
		t.Args[i] = args[v]
	}
	return t
}

// Aggregate is a count, a sum or a distinct: a function of a position, and of what it reads of its keys.
// In its formulas, variable 0 is the position that may be counted, and the keys count from 1.
type Aggregate struct {
	ID        int32
	Op        logic.Op
	Attribute *Attribute   // what it adds up, or tells apart
	Window    *logic.Bound // if it has one, that goes back from the time of its last key
	Arity     int
	Body      Formula
	Counted   Formula // the body, within the window, and for a distinct at the first position with its value
	Reads     []Cell  // of the keys
}

// Cell is an attribute at a position.
type Cell struct {
	Attribute *Attribute
	At        Variable
}

// Visit calls visit once for each predicate in some formulas, also those in aggregates.
func Visit(formulas []Formula, visit func(*Predicate)) {
	seen := map[*Predicate]bool{}
	var walk func(*Predicate)
	walk = func(p *Predicate) {
		if seen[p] {
			return
		}
		seen[p] = true
		visit(p)
		for _, part := range p.Parts {
			walk(part.Predicate)
		}
		for _, m := range p.Terms {
			if m.Aggregate != nil {
				walk(m.Aggregate.Counted.Predicate)
			}
		}
	}
	for _, f := range formulas {
		walk(f.Predicate)
	}
}
