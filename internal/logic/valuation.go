package logic

import (
	"math"
	"math/big"
	"slices"
)

// valuations compares partial valuations as the paper's ≃ does, by searching for a bijection.
type valuations struct {
	order    *Order
	trace    Trace
	step     func()
	closures map[string]*closure
	columns  map[string][]int
	numbers  map[identity]int
	parsed   map[string][]*big.Rat
}

type closure struct {
	levels []*Level // of each attribute in it, shallowest first
	values [][]int  // of each attribute in it, by position
	names  []string
	upward []int // for each, how many of the closure are above it
}

func newValuations(order *Order, trace Trace, step func()) *valuations {
	return &valuations{order, trace, step, map[string]*closure{}, map[string][]int{}, map[identity]int{}, map[string][]*big.Rat{}}
}

func (v *valuations) matches(frozen string, at int, checked string, i int) bool {
	current := v.closure(checked)
	for _, p := range v.closure(frozen).names {
		if v.order.Level(p).Depth == v.order.Level(checked).Depth && v.equivalent(v.closure(p), at, current, i) {
			return true
		}
	}
	return false
}

func (v *valuations) equivalent(from *closure, i int, to *closure, j int) bool {
	if len(from.names) != len(to.names) {
		return false
	}
	var room [8]int
	return v.extend(from, i, to, j, room[:0])
}

// extend tries to complete a bijection that maps attribute n of from to image[n].
func (v *valuations) extend(from *closure, i int, to *closure, j int, image []int) bool {
	a := len(image)
	if a == len(from.names) {
		return true
	}
	failed := -1
	for b := range to.names {
		if from.values[a][i] != to.values[b][j] || from.values[a][i] == missingNumber || from.upward[a] != to.upward[b] ||
			slices.Contains(image, b) {
			continue
		}
		v.step()
		if failed >= 0 && to.interchangeable(failed, b) {
			continue
		}
		preserves := true
		for c, d := range image {
			preserves = preserves && from.below(c, a) == to.below(d, b) && from.below(a, c) == to.below(b, d)
		}
		if preserves && v.extend(from, i, to, j, append(image, b)) {
			return true
		}
		failed = b
	}
	return false
}

func (c *closure) below(a, b int) bool { return c.levels[b].Includes(c.levels[a]) }

func (c *closure) interchangeable(a, b int) bool {
	for other := range c.names {
		if other != a && other != b && (c.below(other, a) != c.below(other, b) || c.below(a, other) != c.below(b, other)) {
			return false
		}
	}
	return c.below(a, b) == c.below(b, a)
}

func (v *valuations) closure(attribute string) *closure {
	if c := v.closures[attribute]; c != nil {
		return c
	}
	c := &closure{names: v.order.Closure(attribute)}
	for _, name := range c.names {
		c.levels = append(c.levels, v.order.Level(name))
		c.values = append(c.values, v.column(name))
	}
	c.upward = make([]int, len(c.names))
	for a := range c.names {
		v.step()
		for b := range c.names {
			if c.below(a, b) {
				c.upward[a]++
			}
		}
	}
	v.closures[attribute] = c
	return c
}

// identity is equal for equal values.
type identity struct {
	text    string
	numeric bool
}

// missingNumber does not even equal itself.
const missingNumber = math.MinInt

// column numbers an attribute's values; a missing one gets a negative number of its own.
func (v *valuations) column(attribute string) []int {
	if column := v.columns[attribute]; column != nil {
		return column
	}
	column := make([]int, len(v.trace))
	numeric := v.order.Type(attribute).IsNumeric()
	for i := range v.trace {
		value := v.valueAt(attribute, i)
		switch {
		case value.missing && numeric:
			column[i] = missingNumber
			continue
		case value.missing:
			column[i] = -1 - i - len(v.columns)*len(v.trace)
			continue
		case numeric:
			value.text = value.number.String()
		}
		key := identity{value.text, numeric}
		if _, known := v.numbers[key]; !known {
			v.numbers[key] = len(v.numbers)
		}
		column[i] = v.numbers[key]
	}
	v.columns[attribute] = column
	return column
}
