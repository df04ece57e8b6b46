package firstorder

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
)

// A set is a text that stands for it, as a key stands for some rows of a table. Each member is a position with an event
// of its own, the *row*, which has the key and a text. So members need no sort of variables, and no laws but two.

// No name of a user has a line end.
const (
	RowEvent  = "\nmember"
	RowKey    = "\nset"
	RowMember = "\ntext"
)

// Events returns all that a position can have.
func (b *Builder) Events() []string {
	if b.hasSets {
		return append(slices.Clip(b.Vocabulary.Events), RowEvent)
	}
	return b.Vocabulary.Events
}

// Suits reports whether the builder can translate some formulas.
func (b *Builder) Suits(vocabulary *logic.Vocabulary, formulas []*logic.Formula) bool {
	return b.Vocabulary.Digest == vocabulary.ForGoal(formulas...).Digest && (b.hasSets || !slices.ContainsFunc(formulas, logic.HasSets))
}

// IsOfRows reports whether an attribute is one of the two that only rows have.
func (a *Attribute) IsOfRows() bool {
	return a.Role == TextValue && (a.Name == RowKey || a.Name == RowMember)
}

// IsKey reports whether the values of an attribute stand for sets.
func (b *Builder) IsKey(a *Attribute) bool {
	return a.Role == TextValue && (a.Name == RowKey || b.Vocabulary.Order.Type(a.Name) == logic.SetType)
}

// ofTrace adds to a condition that a position is an event of the trace, unless it says so already.
func (b *Builder) ofTrace(v Variable, condition Formula) Formula {
	if !b.hasSets || eventsThatMake(condition, v, true) != nil {
		return condition
	}
	return b.And(b.Not(b.IsEvent(v, RowEvent)), condition)
}

// someEvent is Exists for the events of the trace.
func (b *Builder) someEvent(looks logic.Direction, body Body) Formula {
	return b.Exists(looks, func(v Variable) Formula { return b.ofTrace(v, body(v)) })
}

// everyEvent is ForAll for the events of the trace.
func (b *Builder) everyEvent(looks logic.Direction, body Body) Formula {
	if !b.hasSets {
		return b.ForAll(looks, body)
	}
	return b.Not(b.someEvent(looks, func(v Variable) Formula { return b.Not(body(v)) }))
}

func (b *Builder) memberAt(row Variable) Cell { return Cell{b.Declared(RowMember), row} }

func (b *Builder) someRow(set Cell, body Body) Formula {
	return b.Exists(0, func(row Variable) Formula {
		return b.And(b.IsEvent(row, RowEvent), b.Equal(Cell{b.Declared(RowKey), row}, set), body(row))
	})
}

func (b *Builder) isMember(text, set Cell) Formula {
	return b.someRow(set, func(row Variable) Formula { return b.Equal(b.memberAt(row), text) })
}

// size counts the first row of all with each text of a set. Two sets that share a text then count the same row,
// so that the laws of counts can compare them.
func (b *Builder) size(set Cell) Term {
	body := func(row Variable) Formula { return b.And(b.IsEvent(row, RowEvent), b.isMember(b.memberAt(row), set)) }
	return b.Aggregate(Outline{Op: logic.OpDistinct, Attribute: b.Declared(RowMember), Body: body}, set.At)
}

// mostNamedMembers is how far a size is spelled out. Up to there, naming the members gives quicker and plainer proofs than counting them.
const mostNamedMembers = 4

// smallSize translates the comparison of a size with a constant, if that tells no larger sizes apart.
func (s scope) smallSize(op logic.Op, difference logic.Linear) (spelled Formula, isSmall bool) {
	set, factor := s.cell(difference.Terms[0].Term.Args[0]), int64(difference.Terms[0].Factor)
	signAt := func(size int64) int { return new(big.Rat).Add(big.NewRat(factor*size, 1), difference.Constant).Sign() }
	holdsAt := func(size int64) bool { return op.Accepts(signAt(size)) }
	if signAt(mostNamedMembers+1) != cmp.Compare(factor, 0) || holdsAt(mostNamedMembers) != holdsAt(mostNamedMembers+1) {
		return spelled, false
	}
	var ranges []Formula
	for least := int64(0); least <= mostNamedMembers; least++ {
		if !holdsAt(least) || least > 0 && holdsAt(least-1) {
			continue
		}
		beyond := least + 1
		for beyond <= mostNamedMembers && holdsAt(beyond) {
			beyond++
		}
		isInRange := s.moreMembers(set, least, nil)
		if beyond <= mostNamedMembers {
			isInRange = s.And(isInRange, s.Not(s.moreMembers(set, beyond, nil)))
		}
		ranges = append(ranges, isInRange)
	}
	return s.Or(ranges...), true
}

// moreMembers says that a set has at least so many members beside those of some rows.
func (b *Builder) moreMembers(set Cell, count int64, rows []Variable) Formula {
	if count == 0 {
		return b.Truth(true)
	}
	return b.someRow(set, func(row Variable) Formula {
		var parts []Formula
		for _, other := range rows {
			parts = append(parts, b.Not(b.Equal(b.memberAt(row), b.memberAt(other))))
		}
		return b.And(append(parts, b.moreMembers(set, count-1, append(slices.Clip(rows), row)))...)
	})
}

// IsSize reports whether an aggregate is the size of a set.
func (a *Aggregate) IsSize() bool { return a.Attribute != nil && a.Attribute.Name == RowMember }

// fits is a flag of the position, which the search holds to the text.
func (b *Builder) fits(text Cell, p *pattern.Pattern) Formula {
	if text.Attribute.IsConstant() {
		return b.Truth(p.Matches(text.Attribute.Name))
	}
	flag := b.Attribute(TestValue, text.Attribute.Name+"\n"+logic.OperatorOf(p).Spelling()+" "+p.Source)
	flag.Subject, flag.Pattern = text.Attribute, p
	return b.isSet(flag, text.At)
}

func (b *Builder) isSet(flag *Attribute, at Variable) Formula {
	return b.Equal(Cell{flag, at}, Cell{Attribute: b.Attribute(FlagConstant, "")})
}

// Axioms returns what makes the models of some formulas stand for traces: for their rows, and for their missing texts.
func (b *Builder) Axioms(goal []Formula) (ofRows, ofMissing []Formula) {
	var compared []*Attribute
	hasSize := false
	Visit(goal, func(p *Predicate) {
		hasSize = hasSize || slices.ContainsFunc(p.Terms, func(m Multiple) bool { return m.Aggregate != nil && m.Aggregate.IsSize() })
		equatesTexts := p.Kind == Same && p.Left == p.Right && p.Left.Role == TextValue
		if equatesTexts && b.Vocabulary.IsOptional(p.Left.Name) && !slices.Contains(compared, p.Left) {
			compared = append(compared, p.Left)
		}
	})
	if b.hasSets {
		ofRows = append(ofRows, b.someEvent(0, func(Variable) Formula { return b.Truth(true) }))
	}
	if hasSize {
		// A size counts the rows up to its event.
		ofRows = append(ofRows, b.everyEvent(0, func(event Variable) Formula {
			return b.ForAll(0, func(row Variable) Formula { return b.Or(b.Not(b.IsEvent(row, RowEvent)), b.Before(row, event, true)) })
		}))
	}
	for _, attribute := range compared {
		ofMissing = append(ofMissing, b.ForAll(0, func(gap Variable) Formula {
			isAlone := b.ForAll(0, func(v Variable) Formula {
				return b.Or(b.Not(b.Agree(attribute, gap, v)), b.And(b.Before(gap, v, false), b.Before(v, gap, false)))
			})
			return b.Or(b.Not(b.isSet(b.Attribute(MissingValue, attribute.Name), gap)), isAlone)
		}))
	}
	return ofRows, ofMissing
}
