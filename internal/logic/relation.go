package logic

// Relation is what a comparison means: the set of outcomes in which it holds. Any two values have exactly one outcome.
// Code outside the operator table asks the relation, and so needs no change for a new comparison.
type Relation uint8

// The outcomes, of the left value against the right.
const (
	Less Relation = 1 << iota
	Same
	Greater
	Unordered // two texts that differ, or a number that is missing

	anyOutcome = Less | Same | Greater | Unordered
)

// Different is the relation of `!=`.
const Different = anyOutcome &^ Same

// RelationOf returns the meaning of a comparison. It panics for an operator whose row has none.
func RelationOf(op Op) Relation {
	relation := Operators[op].holdsIf
	if relation == 0 {
		panic(Unexpected(op))
	}
	return relation
}

// TakesTexts reports whether a comparison is for texts too. All are for numbers and times.
func TakesTexts(op Op) bool { return Operators[op].takesTexts }

// WantsEqual reports whether a comparison of texts holds where they are equal, and not where they differ.
// It panics for one that is neither that nor the opposite.
func WantsEqual(op Op) bool {
	relation := RelationOf(op)
	if relation != Same && relation != Different {
		panic(Unexpected(op))
	}
	return relation == Same
}

// Comparisons lists the operators that compare two terms.
func Comparisons() (comparisons []Op) {
	for _, row := range Operators {
		if row.Op.IsComparison() {
			comparisons = append(comparisons, row.Op)
		}
	}
	return comparisons
}

// Accepts reports whether a comparison of numbers holds, given the sign of its left side less its right.
func (op Op) Accepts(sign int) bool { return RelationOf(op).Has(OutcomeOf(sign)) }

// OutcomeOf returns that of two numbers, given the sign of the left less the right.
func OutcomeOf(sign int) Relation {
	switch {
	case sign < 0:
		return Less
	case sign > 0:
		return Greater
	}
	return Same
}

// Has reports whether the relation holds in an outcome.
func (r Relation) Has(outcome Relation) bool { return r&outcome != 0 }

// Negated returns the relation that holds wherever this one does not, missing values included.
func (r Relation) Negated() Relation { return anyOutcome &^ r }

// Swapped returns the relation with its sides exchanged.
func (r Relation) Swapped() Relation {
	if r.IsOneSided() {
		return r ^ (Less | Greater)
	}
	return r
}

// IsOneSided reports whether the relation is a bound from above or from below.
func (r Relation) IsOneSided() bool { return r.Has(Less) != r.Has(Greater) }

// IsOrdering reports whether an operator is one of `<`, `<=`, `>` and `>=`, which a bound in time can have.
func IsOrdering(op Op) bool {
	relation := Operators[op].holdsIf
	return relation.IsOneSided() && !relation.Has(Unordered)
}
