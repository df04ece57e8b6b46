package arith

import "math/big"

// graph has a node for each variable, and a last one for zero. An edge says to - from <= weight.
type graph struct {
	System
	grid  *big.Int // steps in a unit
	edges []edge
}

type edge struct {
	from, to   int
	weight     *big.Int
	constraint int
}

// graph rounds the differences inwards to a grid, and leaves the other constraints out.
func (s System) graph(grid *big.Int) graph {
	g := graph{System: s, grid: grid}
	for index, c := range s.Constraints {
		if !c.isDifference() {
			continue
		}
		e := edge{from: s.Variables, to: s.Variables, constraint: index}
		for _, term := range c.Terms {
			if term.Factor > 0 {
				e.to = term.Variable
			} else {
				e.from = term.Variable
			}
		}
		e.weight = new(big.Int).Mul(c.Bound.Num(), grid)
		if c.Strict {
			e.weight.Sub(e.weight, big.NewInt(1))
		}
		if !c.Bound.IsInt() {
			e.weight.Div(e.weight, c.Bound.Denom())
		}
		g.edges = append(g.edges, e)
	}
	s.Spend(20 * len(g.edges))
	return g
}

// relax is Bellman and Ford's method, on distances that are nil where they are infinite. It returns
// the edge by which each node was reached, and a node that kept improving or -1.
func (g graph) relax(distance []*big.Int) (via []*edge, restless int) {
	via, restless = make([]*edge, len(distance)), -1
	var sum big.Int
	for range len(distance) + 1 {
		restless = -1
		for i := range g.edges {
			e := &g.edges[i]
			if distance[e.from] == nil {
				continue
			}
			sum.Add(distance[e.from], e.weight)
			if distance[e.to] == nil || sum.Cmp(distance[e.to]) < 0 {
				distance[e.to], via[e.to], restless = new(big.Int).Set(&sum), e, e.to
			}
		}
		g.Spend(3 * len(g.edges))
		if restless < 0 {
			break
		}
	}
	return via, restless
}

func (g graph) negativeCycle() (constraints []int) {
	distance := make([]*big.Int, g.Variables+1)
	for node := range distance {
		distance[node] = new(big.Int)
	}
	via, node := g.relax(distance)
	if node < 0 {
		return nil
	}
	for range distance {
		node = via[node].from
	}
	for at := node; constraints == nil || at != node; at = via[at].from {
		constraints = append(constraints, via[at].constraint)
	}
	return constraints
}

// leastSolution starts each variable at its preferred value, or at its upper bound if that is lower, and raises it as far as it must.
func (g graph) leastSolution(preferred func(int) int64) []*big.Rat {
	zero := g.Variables
	upper := make([]*big.Int, zero+1)
	upper[zero] = new(big.Int)
	g.relax(upper)
	negated := make([]*big.Int, zero+1)
	negated[zero] = new(big.Int)
	for v := range zero {
		start := new(big.Int).Mul(big.NewInt(preferred(v)), g.grid)
		if upper[v] != nil && upper[v].Cmp(start) < 0 {
			start.Set(upper[v])
		}
		negated[v] = start.Neg(start)
	}
	for i := range g.edges {
		g.edges[i].from, g.edges[i].to = g.edges[i].to, g.edges[i].from
	}
	g.relax(negated)
	values := make([]*big.Rat, zero)
	for v := range values {
		values[v] = new(big.Rat).SetFrac(new(big.Int).Neg(negated[v]), g.grid)
	}
	return values
}
