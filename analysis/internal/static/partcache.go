package static

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// parts keeps what the rows or conjuncts of a long declaration mean, so that an edit
// resolves only those that it changed. A part with a diagnostic is not kept: that has a place.
type parts struct {
	uses      []use // they hold while these names mean the same
	order     logic.Digest
	rows      resolvedRows
	conjuncts map[string]conjunct
}

// resolvedRows is those of one version of a trace.
type resolvedRows struct {
	decl      *syntax.Decl
	positions logic.Trace
	flawed    map[int]bool // those with a diagnostic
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
		b.made.parts.conjuncts = make(map[string]conjunct, len(b.earlier.conjuncts))
	}
	return b.made.parts
}

// resolveRows takes over the rows before and after those that an edit has changed.
func (b *builder) resolveRows() logic.Trace {
	rows := b.Trace.Rows
	made := resolvedRows{b.Decl, make(logic.Trace, len(rows)), map[int]bool{}}
	var earlier resolvedRows
	if len(rows) >= manyParts {
		b.keptParts().rows = made
		earlier = b.earlier.rows
	}
	added := len(rows) - len(earlier.positions)
	for i, row := range rows {
		switch text := b.Slice(row.Span); {
		case earlier.has(i, text):
			made.positions[i] = earlier.positions[i]
		case earlier.has(i-added, text):
			made.positions[i] = earlier.positions[i-added]
		default:
			made.positions[i] = b.position(row)
			if b.made.Broken {
				made.flawed[i] = true
			}
		}
	}
	return made.positions
}

func (r *resolvedRows) has(index int, text string) bool {
	return 0 <= index && index < len(r.positions) && r.decl.Slice(r.decl.Trace.Rows[index].Span) == text && !r.flawed[index]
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
