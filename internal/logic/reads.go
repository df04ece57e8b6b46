package logic

// NamesRead returns the flags and attributes on which a formula's truth can depend.
func NamesRead(order *Order, f *Formula) map[string]bool {
	names := map[string]bool{}
	Visit(f, func(g *Formula) bool {
		if g.Op == OpFlag {
			names[g.Name] = true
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

// Compared returns the attributes that a check reads: where they were frozen, and where it stands.
func (o *Order) Compared(frozen, check string) (stored, checked []string) {
	for _, target := range o.Targets(o.Level(frozen), o.Level(check)) {
		stored, checked = append(stored, o.Closure(target.Members[0])...), o.Closure(check)
	}
	return stored, checked
}
