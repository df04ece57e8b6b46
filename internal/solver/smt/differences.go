package smt

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Difference logic, as in Cotton and Maler: the values always satisfy the asserted edges, and a new edge lowers only
// the nodes that it must. If that comes round to its own source, there is a negative cycle.

// length is a number of steps on a grid, and of infinitesimals.
type length struct{ steps, tiny int64 }

func (a length) plus(b length) length { return length{a.steps + b.steps, a.tiny + b.tiny} }

func (a length) less(b length) bool {
	return a.steps < b.steps || a.steps == b.steps && a.tiny < b.tiny
}

// longest bounds weights and values, so that the sum of two never overflows.
const longest = 1 << 61

// edge says that the value of to is at most that of from plus the weight.
type edge struct {
	from, to int32
	weight   length
	lit      sat.Lit
}

type differences struct {
	meter    *budget.Meter
	values   []length
	outgoing [][]edge // the asserted ones

	via     []edge // by node: what lowered it last
	queue   []int32
	lowered []oldValue
}

type oldValue struct {
	node  int32
	value length
}

func (d *differences) newNode() int32 {
	d.values = append(d.values, length{})
	d.outgoing = append(d.outgoing, nil)
	d.via = append(d.via, edge{})
	return int32(len(d.values) - 1)
}

// assert returns the literals of a negative cycle, and then leaves the edge out.
func (d *differences) assert(e edge) (cycle []sat.Lit) {
	d.queue, d.lowered = d.queue[:0], d.lowered[:0]
	d.relax(e)
	work := 2
	for i := 0; i < len(d.queue); i++ {
		for _, next := range d.outgoing[d.queue[i]] {
			work++
			if d.relax(next) && next.to == e.from {
				cycle = d.cycleThrough(e)
				d.meter.Spend(work)
				return cycle
			}
		}
	}
	d.outgoing[e.from] = append(d.outgoing[e.from], e)
	d.meter.Spend(work + len(d.queue))
	return nil
}

func (d *differences) relax(e edge) bool {
	value := d.values[e.from].plus(e.weight)
	if !value.less(d.values[e.to]) {
		return false
	}
	if value.steps < -longest {
		panic(rational.ErrOverflow)
	}
	d.lowered = append(d.lowered, oldValue{e.to, d.values[e.to]})
	d.values[e.to], d.via[e.to] = value, e
	d.queue = append(d.queue, e.to)
	return true
}

// cycleThrough also puts the values back.
func (d *differences) cycleThrough(e edge) []sat.Lit {
	cycle := []sat.Lit{e.lit}
	for node := e.from; node != e.to; node = d.via[node].from {
		cycle = append(cycle, d.via[node].lit)
	}
	for _, old := range slices.Backward(d.lowered) {
		d.values[old.node] = old.value
	}
	return cycle
}

func (d *differences) retract(e edge) {
	d.outgoing[e.from] = d.outgoing[e.from][:len(d.outgoing[e.from])-1]
}

// components numbers the nodes so that two have the same number only if the edges make them equal. Among nodes of
// one value, the numbers keep the edges too. It is Tarjan's algorithm.
func (d *differences) components() []int32 {
	const finished = 1 << 30 // above every height of the stack
	low, component := make([]int32, len(d.values)), make([]int32, len(d.values))
	var stack []int32
	var count int32
	var visit func(node int32)
	visit = func(node int32) {
		stack = append(stack, node)
		height := int32(len(stack))
		low[node] = height
		for _, e := range d.outgoing[node] {
			if d.values[e.to] != d.values[node] {
				continue
			}
			if low[e.to] == 0 {
				visit(e.to)
			}
			low[node] = min(low[node], low[e.to])
		}
		if low[node] < height {
			return
		}
		for _, member := range stack[height-1:] {
			low[member], component[member] = finished, count
		}
		stack = stack[:height-1]
		count++
	}
	for node := range int32(len(low)) {
		if low[node] == 0 {
			visit(node)
		}
	}
	d.meter.Spend(3 * len(low))
	return component
}
