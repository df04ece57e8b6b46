package logic

// Class is the fragment of the logic that a formula or an order belongs to.
type Class struct {
	Decidable bool
	Depth     int
	Because   string // what takes a goal out of the fragment, or keeps one in the extended language inside it
}

// Classify returns the effective class of a closed formula: that of its checks that can match.
func Classify(order *Order, f *Formula) Class {
	class := Class{Decidable: true}
	VisitChecks(f, func(freeze, check *Formula) {
		frozen, checked := order.Level(freeze.Name), order.Level(check.Name)
		if len(order.Targets(frozen, checked)) > 0 {
			class.Depth = max(class.Depth, checked.Depth)
			class.Decidable = class.Decidable && frozen.Chain && checked.Chain
		}
	})
	return class
}

// VisitChecks calls visit for each distinct freeze in f with each distinct check that it binds.
func VisitChecks(f *Formula, visit func(freeze, check *Formula)) {
	Visit(f, func(freeze *Formula) bool {
		if freeze.Op == OpFreeze {
			Visit(freeze.Args[0], func(g *Formula) bool {
				if g.Op == OpCheck {
					visit(freeze, g)
				}
				return g.Open
			})
		}
		return true
	})
}
