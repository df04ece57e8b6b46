package instantiation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// The laws of aggregates. Each is true of any positions of any trace, whatever model suggested it.

const (
	atMost  = logic.Less | logic.Same
	atLeast = logic.Greater | logic.Same
)

var zero rational.Number

// sameKeys says that two terms of one aggregate read the same values.
func sameKeys(b *firstorder.Builder, first, second term) formula {
	var conditions []formula
	for _, key := range first.Aggregate.Reads {
		conditions = append(conditions, b.Agree(key.Attribute, first.Args[key.At], second.Args[key.At]))
	}
	return b.And(conditions...)
}

// sameTotalLaw is for terms that are both exclusive, or neither.
func sameTotalLaw(b *firstorder.Builder, first, second term) formula {
	p, q := first.Args[0], second.Args[0]
	equal := b.Compare(firstorder.Difference(first, second), logic.Same, zero)
	return b.Or(b.Before(p, q, true), b.Before(q, p, true), b.Not(sameKeys(b, first, second)), equal)
}

// amountIs compares what a position adds to a sum with a constant.
func amountIs(b *firstorder.Builder, t term, v variable, relation logic.Relation, constant rational.Number) formula {
	amount, _ := t.Share(v)
	return b.Compare(amount, relation, constant)
}

// hasNegative says that an aggregate adds a negative amount at a position that meets a condition.
func hasNegative(b *firstorder.Builder, t term, where firstorder.Body) formula {
	if t.IsWhole() {
		return b.Truth(false)
	}
	here := b.Exists(0, func(v variable) formula { return b.And(where(v), t.Counts(v), amountIs(b, t, v, logic.Less, zero)) })
	if here.Kind != firstorder.Exists {
		return here
	}
	// Mostly no such event has a negative amount at all. That is then shown once, for every law.
	anywhere := b.Exists(0, func(v variable) formula { return b.And(b.IsAnyOf(v, here.Events), amountIs(b, t, v, logic.Less, zero)) })
	return b.And(anywhere, here)
}

// growthLaw says that a total is at least an earlier one, or 0 if that is nil, plus the share of a position in between, unless that is absent.
func growthLaw(b *firstorder.Builder, earlier *term, later term, counted ground.Position) formula {
	growth, least := firstorder.Alone(later), zero
	between := func(v variable) formula {
		if earlier == nil {
			return b.Reaches(later, v)
		}
		return b.And(b.Not(b.Reaches(*earlier, v)), b.Reaches(later, v))
	}
	var conditions []formula
	if earlier != nil {
		growth = firstorder.Difference(later, *earlier)
		inOrder := b.Before(earlier.Args[0], later.Args[0], later.Exclusive && !earlier.Exclusive)
		conditions = append(conditions, sameKeys(b, *earlier, later), inOrder)
	}
	if counted != absent {
		var amount []firstorder.Multiple
		amount, least = later.Share(counted)
		growth = append(growth, firstorder.Scaled(amount, one.Neg())...)
		conditions = append(conditions, between(counted), later.Counts(counted))
	}
	return b.Or(b.Not(b.And(conditions...)), b.Compare(growth, atLeast, least), hasNegative(b, later, between))
}

func lastLaw(b *firstorder.Builder, t term) formula {
	noneCounted := func(where firstorder.Body) formula {
		return b.ForAll(logic.Past, func(v variable) formula { return b.Not(b.And(where(v), b.Reaches(t, v), t.Counts(v))) })
	}
	isEmpty := b.And(b.Compare(firstorder.Alone(t), logic.Same, zero), noneCounted(func(variable) formula { return b.Truth(true) }))
	return b.Or(isEmpty, b.Name(logic.Past, func(last variable) formula {
		amount, constant := t.Share(last)
		growth := append(firstorder.Difference(t, t.UpTo(last, true)), firstorder.Scaled(amount, one.Neg())...)
		return b.And(
			b.Reaches(t, last),
			t.Counts(last),
			noneCounted(func(v variable) formula { return b.Before(last, v, true) }),
			b.Compare(firstorder.Difference(t, t.UpTo(last, false)), logic.Same, zero),
			b.Compare(growth, logic.Same, constant),
		)
	}))
}

// mostCompared bounds the aggregates in one sum, as addsLess has a case for each subset of them.
const mostCompared = 4

// addsLess says that a position adds less than 0 to a sum of aggregates.
func addsLess(b *firstorder.Builder, sum []firstorder.Multiple, v variable) formula {
	var cases []formula
	for subset := 1; subset < 1<<len(sum); subset++ {
		var conditions []formula
		var uncounted [][]formula
		var added []firstorder.Multiple
		var constant rational.Number
		for i, m := range sum {
			counted := b.And(b.Reaches(m.Term, v), m.Counts(v)).Members(firstorder.And)
			if subset>>i&1 == 0 {
				uncounted = append(uncounted, counted)
				continue
			}
			amount, unit := m.Share(v)
			conditions, added = append(conditions, counted...), append(added, firstorder.Scaled(amount, m.Factor)...)
			constant = constant.Add(unit.Mul(m.Factor))
		}
		// What the totals have in common cannot be why one of them leaves the position out.
		isGiven := func(f formula) bool { return slices.Contains(conditions, f) }
		for _, counted := range uncounted {
			conditions = append(conditions, b.Not(b.And(slices.DeleteFunc(counted, isGiven)...)))
		}
		cases = append(cases, b.And(append(conditions, b.Compare(added, logic.Less, constant.Neg()))...))
	}
	return b.Or(cases...)
}

// someAddsLess is what follows if a sum of aggregates is negative.
func someAddsLess(b *firstorder.Builder, sum []firstorder.Multiple) formula {
	return b.Exists(0, func(v variable) formula { return addsLess(b, sum, v) })
}

func compareLaw(b *firstorder.Builder, sum []firstorder.Multiple) formula {
	return b.Or(b.Compare(sum, atLeast, zero), someAddsLess(b, sum))
}

// varied returns an aggregate with another outline, up to the same place.
func varied(b *firstorder.Builder, t term, change func(*firstorder.Outline)) term {
	outline := t.Outline()
	change(&outline)
	return b.Aggregate(outline, t.Args[0]).UpTo(t.Args[0], t.Exclusive)
}

// groupOf returns an aggregate of just those positions that have a member's value of a key.
func groupOf(b *firstorder.Builder, t term, key *firstorder.Attribute, member variable) term {
	return varied(b, t, func(outline *firstorder.Outline) {
		body := outline.Body
		outline.Body = func(v variable) formula { return b.And(body(v), b.Agree(key, v, member)) }
	})
}

// crowdLaw is for a count. If a key has at most so many values in it, the commonest has at least its share.
func crowdLaw(b *firstorder.Builder, t term, key *firstorder.Attribute, most rational.Number) formula {
	values := varied(b, t, func(outline *firstorder.Outline) { outline.Op, outline.Attribute = logic.OpDistinct, key })
	commonest := b.Name(0, func(member variable) formula {
		share := []firstorder.Multiple{{Factor: one, Term: t}, {Factor: most.Neg(), Term: groupOf(b, t, key, member)}}
		return b.And(b.Reaches(t, member), t.Counts(member), b.Compare(share, atMost, zero))
	})
	return b.Or(b.Compare(firstorder.Alone(t), atMost, zero), commonest, b.Compare(firstorder.Alone(values), logic.Greater, most))
}

// firstLaw is for a comparison whose aggregates all include one position and stop there. With their keys as they are, it holds at a first position.
func firstLaw(b *firstorder.Builder, f formula, end ground.Position) formula {
	at := func(v variable) formula {
		sum := f.Sum()
		for i, m := range sum {
			if m.Aggregate != nil {
				sum[i].Term = m.UpTo(v, false)
			}
		}
		return b.Compare(sum, f.Relation, f.Limit)
	}
	return farthestLaw(b, logic.Past, end, at)
}

// groupLaw is for counts and sums. The value of the key is that of a position which one with a negative factor or a sum counts.
func groupLaw(b *firstorder.Builder, sum []firstorder.Multiple, key *firstorder.Attribute) formula {
	return b.Or(b.Compare(sum, atLeast, zero), b.Name(0, func(member variable) formula {
		grouped := slices.Clone(sum)
		var counted []formula
		for i, m := range sum {
			grouped[i].Term = groupOf(b, m.Term, key, member)
			if m.Factor.Sign() < 0 || !m.IsWhole() {
				counted = append(counted, b.And(b.Reaches(m.Term, member), m.Counts(member)))
			}
		}
		return b.And(b.Or(counted...), b.Compare(grouped, logic.Less, zero))
	}))
}

// pieces returns how many windows of one length cover one of another, or false. Both must go back from the present.
func pieces(long, short *logic.Bound) (count rational.Number, ok bool) {
	if long == nil || short == nil || long.Low != nil || long.High == nil || short.Low != nil || short.High.Number.Sign() <= 0 || long.High.Number.Sign() < 0 {
		return zero, false
	}
	ratio := rational.FromBig(long.High.Number).Div(rational.FromBig(short.High.Number))
	if short.HighOpen && !long.HighOpen || ratio.Sign() == 0 {
		return ratio.Floor().Add(one), true
	}
	return ratio.Ceil(), true
}

// splitLaw is for a term that includes the position from which its window goes back. If so many shorter windows cover
// that, the fullest has at least its share, and so has the one that ends at that one's last counted position.
func splitLaw(b *firstorder.Builder, t term, short *logic.Bound, count rational.Number) formula {
	fullest := b.Name(0, func(last variable) formula {
		outline := t.Outline()
		outline.Window, outline.From = short, last
		share := []firstorder.Multiple{{Factor: one, Term: t}, {Factor: count.Neg(), Term: b.Aggregate(outline, last)}}
		return b.And(b.Reaches(t, last), outline.Body(last), b.Compare(share, atMost, zero))
	})
	anywhere := varied(b, t, func(outline *firstorder.Outline) { outline.Window = nil })
	negative := hasNegative(b, anywhere, func(v variable) formula { return b.Reaches(t, v) })
	return b.Or(b.Compare(firstorder.Alone(t), atMost, zero), fullest, negative)
}

// averageLaw says that if a sum is on one side of a constant times the number of its amounts, so is one amount of the constant.
func averageLaw(b *firstorder.Builder, t term, side logic.Relation, constant rational.Number) formula {
	count := varied(b, t, func(outline *firstorder.Outline) { outline.Op, outline.Attribute = logic.OpCount, nil })
	excess := []firstorder.Multiple{{Factor: one, Term: t}, {Factor: constant.Neg(), Term: count}}
	return b.Or(b.Compare(excess, side.Negated(), zero), b.Exists(0, func(v variable) formula {
		return b.And(b.Reaches(t, v), t.Counts(v), amountIs(b, t, v, side, constant))
	}))
}
