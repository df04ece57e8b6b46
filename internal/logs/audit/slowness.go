package audit

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// restatement says how to put a part that no index serves so that one does, or so that it has less to try.
func restatement(part *logic.Formula) string {
	const narrow = "An equality with the named event that few events meet, as in `id = e.id`, or a short bound in time would narrow that."
	has := func(matches func(*logic.Formula) bool) bool {
		return logic.Contains(part, func(f *logic.Formula) bool { return f != part && !f.IsClosed() && matches(f) })
	}
	switch {
	case has(func(f *logic.Formula) bool { return f.Op.IsQuantifier() }):
		return "If the members need not all be found at one event, move `every` outside, as in `every v in e.s: O (a & v in s)`. " + narrow
	case has(func(f *logic.Formula) bool { return f.Op.IsTemporal() || f.Op.IsAggregate() }):
		return "Let the inner operator read only the nearest named event, and state what ties it to the outer one in a rule of its own. " + narrow
	case has(func(f *logic.Formula) bool { return f.Op == logic.OpOr }):
		return "If each side of the `|` can have a rule of its own, each gets its own index. " + narrow
	case part.Op == logic.OpDistinct:
		return "A `distinct` has an index for equalities, for bounds on the clock and for one `!=`. Use `count` if no value comes twice, " +
			"or compare the other values with constants. " + narrow
	case part.Op.IsAggregate() && slices.ContainsFunc(logic.Conjuncts(part.Args[0]), func(f *logic.Formula) bool { return logic.IsOrdering(f.Op) }):
		return "A total has an index for bounds on the clock and on two other numbers. Compare the others with constants. " + narrow
	default: // narrowing helps any operator
		return narrow
	}
}
