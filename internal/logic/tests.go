package logic

import (
	"github.com/fltl-lang/fltl/internal/pattern"
)

// A test is an atom about one value, its first argument. Like a comparison, it has terms for its arguments.

var patternKinds = map[Op]pattern.Kind{OpLike: pattern.Wildcards, OpMatches: pattern.Expression, OpWithin: pattern.Network}

// TakesPattern reports whether the second argument of an operator is a pattern.
func (op Op) TakesPattern() bool { return OpLike <= op && op <= OpWithin }

// IsTest reports whether the operator is an atom about values that is no comparison.
func (op Op) IsTest() bool { return op.TakesPattern() || op == OpOneOf || op == OpIn || op == OpHas }

// TakesTerms reports whether the operator is a comparison or a test.
func (op Op) TakesTerms() bool { return op.IsComparison() || op.IsTest() }

// Fits tests a text against the source of a pattern.
func Fits(op Op, text *Formula, source string) *Formula { return New(op, "", text, Text(source)) }

// OneOf says that a text equals one of some constants.
func OneOf(text *Formula, constants ...*Formula) *Formula {
	return New(OpOneOf, "", append([]*Formula{text}, constants...)...)
}

// Has says that a value is not missing.
func Has(value *Formula) *Formula { return New(OpHas, "", value) }

// CompilePattern reads the pattern of an operator that takes one.
func CompilePattern(op Op, source string) (*pattern.Pattern, error) {
	kind, known := patternKinds[op]
	if !known {
		panic(Unexpected(op))
	}
	return pattern.Compile(kind, source)
}

// PatternOf returns that of a test. It panics if that is malformed, which the analysis rules out.
func PatternOf(test *Formula) *pattern.Pattern {
	p, err := CompilePattern(test.Op, test.Args[1].Name)
	if err != nil {
		panic(err)
	}
	return p
}

// OperatorOf returns the test that takes a pattern.
func OperatorOf(p *pattern.Pattern) Op { return OpLike + Op(p.Kind) }

// Equalities says the same as a OneOf with comparisons.
func Equalities(oneOf *Formula) *Formula {
	options := make([]*Formula, len(oneOf.Args)-1)
	for i, constant := range oneOf.Args[1:] {
		options[i] = Equal(oneOf.Args[0], constant)
	}
	return Or(options...)
}

// IsRead reports whether a term is an attribute's value, here or at a named event.
func (f *Formula) IsRead() bool { return f.Op == OpValue || f.Op == OpField }

// WithAttribute returns a term that reads another attribute at the same event.
func (f *Formula) WithAttribute(attribute string) *Formula {
	if f.Op == OpField {
		return Field(f.Names[0], attribute)
	}
	return Value(attribute)
}
