package logic

import "slices"

// NamesRead returns the flags and attributes on which a formula's truth can depend.
func NamesRead(order *Order, f *Formula) map[string]bool {
	names := map[string]bool{}
	Visit(f, func(g *Formula) bool {
		switch g.Op {
		case OpFlag, OpValue, OpField, OpSum, OpDistinct:
			names[g.Name] = true
		default: // it names no attribute or flag itself, or is a freeze or a check
		}
		if g.Bound != nil {
			names[order.Clock] = true
		}
		return true
	})
	VisitChecks(f, func(freeze, check *Formula) {
		stored, checked := order.Compared(freeze.Name, check.Name)
		for _, name := range append(stored, checked...) {
			names[name] = true
		}
	})
	return names
}

// TextsIn returns the texts that a formula mentions, its patterns apart.
func TextsIn(f *Formula) (texts []string) {
	Visit(f, func(g *Formula) bool {
		if g.Op == OpText {
			texts = append(texts, g.Name)
		}
		if g.Op.TakesPattern() {
			texts = append(texts, TextsIn(g.Args[0])...)
		}
		return g.Wide && !g.Op.TakesPattern()
	})
	return texts
}

// TestedByHas returns the attributes that some formulas test with `has`, sorted. The clock is never missing.
func TestedByHas(order *Order, formulas ...*Formula) (attributes []string) {
	Visit(And(formulas...), func(g *Formula) bool {
		if g.Op == OpHas && g.Args[0].IsRead() && g.Args[0].Name != order.Clock {
			attributes = append(attributes, g.Args[0].Name)
		}
		return g.Wide
	})
	return slices.Compact(slices.Sorted(slices.Values(attributes)))
}

// Compared returns the attributes that a check reads: where they were frozen, and where it stands.
func (o *Order) Compared(frozen, check string) (stored, checked []string) {
	for _, target := range o.Targets(o.Level(frozen), o.Level(check)) {
		stored, checked = append(stored, o.Closure(target.Members[0])...), o.Closure(check)
	}
	return stored, checked
}

// ChecksText reports whether the checks of a freeze read texts alone.
func (o *Order) ChecksText(freeze *Formula) bool {
	onlyText := true
	Visit(freeze.Args[0], func(g *Formula) bool {
		if g.Op == OpCheck {
			stored, checked := o.Compared(freeze.Name, g.Name)
			onlyText = onlyText && !slices.ContainsFunc(append(stored, checked...), func(name string) bool { return o.Type(name) != TextType })
		}
		return g.Open
	})
	return onlyText
}

// IsPapers reports whether a formula is written in the paper's logic, whose values have no types.
func (o *Order) IsPapers(f *Formula) bool {
	papers := !f.Wide
	if papers && slices.ContainsFunc(o.Attributes, func(a Attribute) bool { return a.Type != TextType }) {
		Visit(f, func(g *Formula) bool {
			papers = papers && (g.Op != OpFreeze || o.ChecksText(g))
			return papers
		})
	}
	return papers
}
