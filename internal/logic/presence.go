package logic

// WithPresence spells out what a formula without freezes makes of missing values, so that each may then be taken for some value.
// One law is left to the caller: a missing text equals no other of its attribute. It also writes each OneOf as comparisons.
func (v *Vocabulary) WithPresence(f *Formula) *Formula {
	if !f.Wide || v.Optional == nil && !Contains(f, func(g *Formula) bool { return g.Op.IsTest() }) {
		return f
	}
	return Rewrite(f, func(g *Formula, args []*Formula) *Formula {
		g = g.With(args...)
		switch {
		case g.Op == OpHas:
			return v.allGiven(g.Args[0])
		case g.Op == OpOneOf:
			return And(v.allGiven(g.Args[0]), Equalities(g))
		case g.Op.IsTest():
			return And(v.allGiven(g.Args[0]), g)
		case g.Op == OpSum || g.Op == OpDistinct:
			return g.With(And(g.Args[0], v.allGiven(Value(g.Name))))
		case g.Op.IsComparison():
			return v.comparedIfGiven(g)
		default: // it reads no value itself
			return g
		}
	})
}

func (v *Vocabulary) comparedIfGiven(comparison *Formula) *Formula {
	left, right := comparison.Args[0], comparison.Args[1]
	given := v.allGiven(left, right)
	switch {
	case given == True, v.Order.ComparesText(comparison) && left.IsRead() && right.IsRead() && left.Name == right.Name:
		return comparison
	case RelationOf(comparison.Op).Has(Unordered):
		return Or(Not(given), comparison)
	}
	return And(given, comparison)
}

// allGiven says that no value in some terms is missing.
func (v *Vocabulary) allGiven(terms ...*Formula) *Formula {
	var tests []*Formula
	for _, term := range terms {
		Visit(term, func(part *Formula) bool {
			if part.IsRead() && v.IsOptional(part.Name) {
				tests = append(tests, Has(part))
			}
			return part.Op.IsArithmetic()
		})
	}
	return And(tests...)
}

// HasSets reports whether a formula reads a set.
func HasSets(f *Formula) bool {
	return f.Wide && Contains(f, func(g *Formula) bool { return g.Op.IsAboutSets() })
}

// HasTests reports whether a formula has a test, or reads a set.
func HasTests(f *Formula) bool {
	return f.Wide && Contains(f, func(g *Formula) bool { return g.Op.IsTest() || g.Op.IsAboutSets() })
}
