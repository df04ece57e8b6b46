package static

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// parts keeps what the rows or conjuncts of a long declaration mean, by their text, so that an edit
// resolves only those that it changed. A part with a diagnostic is not kept: that has a place.
type parts struct {
	uses      []use // they hold while these names mean the same
	order     logic.Digest
	rows      map[string]logic.Position
	conjuncts map[string]conjunct
}

type conjunct struct {
	formula    *logic.Formula
	cost       int
	needsClock bool
}

// manyParts is where keeping them begins to pay.
const manyParts = 16

// inheritParts looks for the parts of the declaration's last version. A broken version passes them on.
func (b *builder) inheritParts() {
	last := b.previous.symbols[b.Name.Text].Entry
	if last == nil || last.Definition.parts == nil || last.Keyword != b.Keyword {
		return
	}
	earlier := last.Definition.parts
	if b.Fault != nil {
		b.made.parts = earlier
		return
	}
	hasChanged := func(before use) bool {
		now, isUsed := b.known[before.name]
		return isUsed && now != before
	}
	if earlier.order == b.made.order && !slices.ContainsFunc(earlier.uses, hasChanged) {
		b.earlier = earlier
	}
}

func (b *builder) keptParts() *parts {
	if b.made.parts == nil {
		b.earlier = cmp.Or(b.earlier, &parts{})
		b.made.parts = &parts{uses: b.made.uses, order: b.made.order}
		b.made.parts.rows = make(map[string]logic.Position, len(b.earlier.rows))
		b.made.parts.conjuncts = make(map[string]conjunct, len(b.earlier.conjuncts))
	}
	return b.made.parts
}

func (b *builder) reusedRow(row syntax.Row) logic.Position {
	if len(b.Trace.Rows) < manyParts {
		return b.position(row)
	}
	kept, text := b.keptParts(), b.Slice(row.Span)
	position, known := b.earlier.rows[text]
	if !known {
		position = b.position(row)
	}
	if known || !b.made.Broken {
		kept.rows[text] = position
	}
	return position
}

// operand expands an argument of an operator.
func (x *expander) operand(parent, e *syntax.Expr, expand func(*syntax.Expr) *logic.Formula) *logic.Formula {
	if len(parent.Args) < manyParts || x.alter != nil || len(x.made.parameters) > 0 || x.previous == nil || len(x.scope) > 0 {
		return expand(e)
	}
	kept, text := x.keptParts(), x.Slice(e.Span)
	if part, known := x.earlier.conjuncts[text]; known && x.spent+x.made.cost+part.cost <= maxExpansion {
		x.made.calls = x.made.calls || part.cost > 0
		x.made.cost += part.cost
		x.made.needsClock = x.made.needsClock || part.needsClock
		kept.conjuncts[text] = part
		return part.formula
	}
	loose := func() int {
		return len(x.made.Findings) + len(x.free) + len(x.freezes) + len(x.scope) + len(x.idleNames)
	}
	before, pending, cost := loose(), len(x.made.pending), x.made.cost
	neededClock := x.made.needsClock
	x.made.needsClock = false
	f := expand(e)
	x.judgeFrom(pending)
	if loose() == before && !x.made.Broken && x.made.all == nil && len(x.made.Findings) < mostFindings {
		kept.conjuncts[text] = conjunct{f, x.made.cost - cost, x.made.needsClock}
	}
	x.made.needsClock = x.made.needsClock || neededClock
	return f
}
