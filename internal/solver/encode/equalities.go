package encode

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Cell is the value of an attribute at a position.
type Cell struct {
	Attribute string
	At        int
}

// ConstantCell stands for a text.
func ConstantCell(text string) Cell { return Cell{text, -1} }

// Equalities are atoms about cells. Transitivity is added only where a model breaks it, as it would
// take a cubic number of clauses.
type Equalities struct {
	circuit *Circuit
	numbers map[Cell]int32
	byPair  map[[2]int32]int
	pairs   []pair
	leaders []int32 // by cell number, in the last model
}

type pair struct {
	a, b         int32
	same, differ sat.Lit
}

// NewEqualities returns a theory without atoms.
func NewEqualities(c *Circuit) *Equalities {
	return &Equalities{circuit: c, numbers: map[Cell]int32{}, byPair: map[[2]int32]int{}}
}

func (e *Equalities) number(c Cell) int32 {
	number, known := e.numbers[c]
	if !known {
		number = int32(len(e.numbers))
		e.numbers[c] = number
	}
	return number
}

// Atom returns a literal that implies that two cells are equal, or that they differ.
func (e *Equalities) Atom(a, b Cell, differ bool) sat.Lit {
	if differ {
		return e.pair(e.number(a), e.number(b)).differ
	}
	return e.pair(e.number(a), e.number(b)).same
}

func (e *Equalities) pair(a, b int32) pair {
	if a == b {
		return pair{a, b, sat.True, sat.False}
	}
	key := [2]int32{min(a, b), max(a, b)}
	index, known := e.byPair[key]
	if !known {
		made := pair{a, b, e.circuit.Fresh(), e.circuit.Fresh()}
		e.circuit.Add(made.same.Not(), made.differ.Not())
		e.circuit.Meter.Hold(60)
		index = len(e.pairs)
		e.byPair[key] = index
		e.pairs = append(e.pairs, made)
	}
	return e.pairs[index]
}

// Consistent reports whether values exist for the model, and otherwise adds clauses that exclude it.
func (e *Equalities) Consistent() bool {
	neighbours := make([][]int32, len(e.numbers))
	var apart []pair
	for _, p := range e.pairs {
		if e.circuit.Value(p.same) {
			neighbours[p.a], neighbours[p.b] = append(neighbours[p.a], p.b), append(neighbours[p.b], p.a)
		} else if e.circuit.Value(p.differ) {
			apart = append(apart, p)
		}
	}
	e.circuit.Meter.Spend(len(e.pairs))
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

func (e *Equalities) addTransitivity(a, via, b int32) {
	e.circuit.Add(e.pair(a, via).same.Not(), e.pair(via, b).same.Not(), e.pair(a, b).same)
}

// Value returns a number that is the same for cells that the consistent model makes equal.
func (e *Equalities) Value(c Cell) int32 {
	number := e.number(c)
	if int(number) < len(e.leaders) {
		return e.leaders[number]
	}
	return number
}

// Colour gives the classes of a consistent model few values: their constant, or the first number that nothing keeps them from.
func (e *Equalities) Colour(constants []string, write func(Cell, string)) {
	values := make([]string, len(e.leaders))
	cells := make([]Cell, len(e.leaders))
	isConstant := make([]bool, len(e.leaders))
	for c, number := range e.numbers {
		cells[number] = c
		if c.At < 0 {
			values[e.leaders[number]], isConstant[e.leaders[number]] = c.Attribute, true
		}
	}
	apart := make([][]int32, len(e.leaders))
	for _, p := range e.pairs {
		if a, b := e.leaders[p.a], e.leaders[p.b]; e.circuit.Value(p.differ) {
			apart[a], apart[b] = append(apart[a], b), append(apart[b], a)
		}
	}
	slices.SortStableFunc(cells, func(a, b Cell) int { return a.At - b.At })
	for _, c := range cells {
		leader := e.Value(c)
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
