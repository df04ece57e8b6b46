package solver

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// cell is the value of an attribute at a position.
type cell struct {
	attribute string
	at        int
}

// equalities are atoms about cells. Transitivity is added only where a model breaks it, as it would
// take a cubic number of clauses.
type equalities struct {
	circuit *circuit
	numbers map[cell]int32
	byPair  map[[2]int32]int
	pairs   []pair
	leaders []int32 // by cell number, in the last model
}

type pair struct {
	a, b         int32
	same, differ sat.Lit
}

func newEqualities(c *circuit) *equalities {
	return &equalities{circuit: c, numbers: map[cell]int32{}, byPair: map[[2]int32]int{}}
}

func (e *equalities) number(c cell) int32 {
	number, known := e.numbers[c]
	if !known {
		number = int32(len(e.numbers))
		e.numbers[c] = number
	}
	return number
}

func (e *equalities) atom(a, b cell, differ bool) sat.Lit {
	if differ {
		return e.pair(e.number(a), e.number(b)).differ
	}
	return e.pair(e.number(a), e.number(b)).same
}

func (e *equalities) pair(a, b int32) pair {
	if a == b {
		return pair{a, b, sat.True, sat.False}
	}
	key := [2]int32{min(a, b), max(a, b)}
	index, known := e.byPair[key]
	if !known {
		made := pair{a, b, e.circuit.fresh(), e.circuit.fresh()}
		e.circuit.Add(made.same.Not(), made.differ.Not())
		e.circuit.meter.Hold(60)
		index, e.byPair[key], e.pairs = len(e.pairs), len(e.pairs), append(e.pairs, made)
	}
	return e.pairs[index]
}

// consistent reports whether values exist for the model, and otherwise adds clauses that exclude it.
func (e *equalities) consistent() bool {
	neighbours := make([][]int32, len(e.numbers))
	var apart []pair
	for _, p := range e.pairs {
		if e.circuit.Value(p.same) {
			neighbours[p.a], neighbours[p.b] = append(neighbours[p.a], p.b), append(neighbours[p.b], p.a)
		} else if e.circuit.Value(p.differ) {
			apart = append(apart, p)
		}
	}
	e.circuit.meter.Spend(len(e.pairs))
	// A breadth-first tree of each class of equal cells, whose root leads it.
	e.leaders = make([]int32, len(neighbours))
	towards := make([]int32, len(neighbours))
	seen := make([]bool, len(neighbours))
	for leader := range int32(len(neighbours)) {
		if seen[leader] {
			continue
		}
		seen[leader], e.leaders[leader], towards[leader] = true, leader, leader
		for queue := []int32{leader}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if !seen[next] {
					seen[next], e.leaders[next], towards[next] = true, leader, queue[0]
					queue = append(queue, next)
				}
			}
		}
	}
	ok := true
	linked := make([]bool, len(neighbours))
	for _, p := range apart {
		leader := e.leaders[p.a]
		if leader != e.leaders[p.b] {
			continue
		}
		ok = false
		for _, c := range [...]int32{p.a, p.b} {
			for ; c != leader && !linked[c]; c = towards[c] {
				linked[c] = true
				e.addTransitivity(c, towards[c], leader)
			}
		}
		e.addTransitivity(p.a, leader, p.b)
	}
	return ok
}

func (e *equalities) addTransitivity(a, via, b int32) {
	e.circuit.Add(e.pair(a, via).same.Not(), e.pair(via, b).same.Not(), e.pair(a, b).same)
}

// value returns a number that is the same for cells that the consistent model makes equal.
func (e *equalities) value(c cell) int32 {
	number := e.number(c)
	if int(number) < len(e.leaders) {
		return e.leaders[number]
	}
	return number
}

// colour gives the classes of a consistent model few values: their constant, or the first number that nothing keeps them from.
func (e *equalities) colour(constants []string, write func(cell, string)) {
	values := make([]string, len(e.leaders))
	cells := make([]cell, len(e.leaders))
	isConstant := make([]bool, len(e.leaders))
	for c, number := range e.numbers {
		cells[number] = c
		if c.at < 0 {
			values[e.leaders[number]], isConstant[e.leaders[number]] = c.attribute, true
		}
	}
	apart := make([][]int32, len(e.leaders))
	for _, p := range e.pairs {
		if a, b := e.leaders[p.a], e.leaders[p.b]; e.circuit.Value(p.differ) {
			apart[a], apart[b] = append(apart[a], b), append(apart[b], a)
		}
	}
	slices.SortStableFunc(cells, func(a, b cell) int { return a.at - b.at })
	for _, c := range cells {
		leader := e.value(c)
		for n := 1; values[leader] == "" && !isConstant[leader]; n++ {
			text := strconv.Itoa(n)
			if !slices.Contains(constants, text) &&
				!slices.ContainsFunc(apart[leader], func(other int32) bool { return values[other] == text }) {
				values[leader] = text
			}
		}
		write(c, values[leader])
	}
}
