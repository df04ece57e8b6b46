package syntax

import (
	"slices"
	"sort"
)

// change is the stretch in which a text differs from an earlier one.
type change struct{ start, oldEnd, newEnd int }

// changeBetween covers both the text and the code that tree-sitter sees, as each hides some changes of the other.
func changeBetween(before, after *Decl, code []byte) change {
	prefix, suffix := commonEnds(before.Text, after.Text)
	codePrefix, codeSuffix := commonEnds(string(before.code()), string(code))
	prefix, suffix = min(prefix, codePrefix), min(suffix, codeSuffix)
	return change{prefix, len(before.Text) - suffix, len(after.Text) - suffix}
}

// reuse takes the parts that an edit left alone from the earlier version of a declaration.
type reuse struct {
	earlier *Decl
	change
	row int // rows are asked for in order

	exprs  slab[Expr]
	args   slab[*Expr]
	fields slab[Field]
	names  slab[Name]
}

// slab makes many small slices at the price of a few large ones. Without it, the slowest tenth of the keystrokes
// in a long declaration take about an eighth longer.
type slab[T any] struct {
	free []T
	size int
}

func (s *slab[T]) copyOf(items ...T) []T {
	if len(items) == 0 {
		return nil
	}
	if len(s.free) < len(items) {
		// A small edit needs little, and a large slab would outlive most of its items.
		const smallest, largest = 4, 512
		s.size = min(2*s.size+smallest, largest)
		s.free = make([]T, max(s.size, len(items)))
	}
	made := s.free[:len(items):len(items)]
	s.free = s.free[len(items):]
	copy(made, items)
	return made
}

// growthAt returns how far a span outside the change has moved.
func (r *reuse) growthAt(span Span) int {
	if span.Start < r.start {
		return 0
	}
	return r.newEnd - r.oldEnd
}

// formula returns the earlier formula at a span, or nil. It may be the start of a longer chain.
func (r *reuse) formula(span Span) *Expr {
	growth := r.growthAt(span)
	old := span.Shift(-growth)
	for e := r.earlier.Body; e != nil; {
		if e.Span == old {
			return r.movedAlone(e, growth)
		}
		last := sort.Search(len(e.Args), func(i int) bool { return e.Args[i].End >= old.End })
		switch {
		case last == len(e.Args):
			return nil
		case e.Args[last].Start <= old.Start:
			e = e.Args[last]
		case e.Start == old.Start && e.Args[last].End == old.End:
			return r.movedAlone(&Expr{Op: e.Op, Span: old, Args: slices.Clip(e.Args[:last+1])}, growth)
		default:
			return nil
		}
	}
	return nil
}

// movedAlone gives a formula slabs of its own. It may outlive its neighbours, and must not keep them alive.
func (r *reuse) movedAlone(e *Expr, by int) *Expr {
	if by == 0 {
		return e
	}
	size := sizeOf(e)
	r.exprs, r.args = slab[Expr]{free: make([]Expr, size)}, slab[*Expr]{free: make([]*Expr, size-1)}
	return r.moved(e, by)
}

func sizeOf(e *Expr) int {
	size := 1
	for _, arg := range e.Args {
		size += sizeOf(arg)
	}
	return size
}

func (r *reuse) moved(e *Expr, by int) *Expr {
	moved := &r.exprs.copyOf(*e)[0]
	moved.Span, moved.Name, moved.Args = e.Shift(by), e.Name.moved(by), r.args.copyOf(e.Args...)
	for i, arg := range e.Args {
		moved.Args[i] = r.moved(arg, by)
	}
	if e.Bound != nil {
		moved.Bound = &Bound{Span: e.Bound.Shift(by), Relation: e.Bound.Relation}
		for _, end := range e.Bound.Ends {
			moved.Bound.Ends = append(moved.Bound.Ends, r.moved(end, by))
		}
	}
	return moved
}

func (n Name) moved(by int) Name {
	if n.End > 0 {
		n.Span = n.Shift(by)
	}
	return n
}

func (r *reuse) rowAt(span Span) (Row, bool) {
	if r.earlier.Trace == nil {
		return Row{}, false
	}
	growth, rows := r.growthAt(span), r.earlier.Trace.Rows
	for r.row < len(rows) && rows[r.row].Start+growth < span.Start {
		r.row++
	}
	if r.row == len(rows) || rows[r.row].Shift(growth) != span {
		return Row{}, false
	}
	return r.movedRow(rows[r.row], growth), true
}

func (r *reuse) movedRow(row Row, by int) Row {
	if by == 0 {
		return row
	}
	row = Row{row.Shift(by), row.Event.moved(by), r.fields.copyOf(row.Fields...)}
	for i := range row.Fields {
		field := &row.Fields[i]
		field.Name = field.Name.moved(by)
		if field.Value != nil {
			field.Value = &r.names.copyOf(field.Value.moved(by))[0]
		}
		if field.Set != nil {
			field.Set = &Set{r.names.copyOf(field.Set.Members...)}
			for n, member := range field.Set.Members {
				field.Set.Members[n] = member.moved(by)
			}
		}
	}
	return row
}
