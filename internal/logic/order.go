package logic

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// Attribute is a declaration: a name and the attributes directly below it.
type Attribute struct {
	Name      string
	DependsOn []string
	Type      Type
}

// Type says how an attribute's values are read and compared.
type Type uint8

// The types.
const (
	TextType Type = iota
	NumberType
	TimeType
	ClockType
	SetType // of texts
)

// IsNumeric reports whether the type is that of numbers or times.
func (t Type) IsNumeric() bool { return t != TextType && t != SetType }

// TypeNames spells the types.
var TypeNames = []string{"text", "number", "time", "clock", "set"}

// Level is a set of attributes that all depend on each other: one attribute, or a cycle.
type Level struct {
	ID      int      // its index in Order.Levels
	Members []string // in the order of declaration
	Parents []*Level // the levels directly below
	Depth   int      // the length of the longest chain that ends here
	Chain   bool     // its closure is totally ordered
	// Shape is equal for levels with isomorphic closures. For chains, the converse holds too.
	Shape int
	below big.Int // the IDs of the closure
}

// Includes reports whether other is l or below it.
func (l *Level) Includes(other *Level) bool { return l.below.Bit(other.ID) == 1 }

// Ancestor returns the level of a chain's closure at that depth; nil for 0.
func (l *Level) Ancestor(depth int) *Level {
	if depth == 0 {
		return nil
	}
	for l.Depth > depth {
		l = l.Parents[0]
	}
	return l
}

// Order is the quasi-order of the attributes. It is immutable.
type Order struct {
	Attributes []Attribute
	Levels     []*Level // each after those below it
	Clock      string   // the attribute, if there is one
	Digest     Digest
	levelOf    map[string]*Level
	index      map[string]int
}

// NewOrder closes the dependencies reflexively and transitively. All of them must be declared.
func NewOrder(attributes ...Attribute) *Order {
	o := &Order{Attributes: attributes, levelOf: map[string]*Level{}, index: map[string]int{}}
	digests := make([]Digest, len(attributes))
	for i, attribute := range attributes {
		o.index[attribute.Name] = i
		digests[i] = DigestOf(attribute.Name+"\n"+strings.Join(attribute.DependsOn, "\n"), Digest{byte(attribute.Type)})
		if attribute.Type == ClockType {
			o.Clock = attribute.Name
		}
	}
	o.Digest = DigestOf("order", digests...)
	shapes := map[string]int{}
	for _, members := range o.components() {
		o.addLevel(members, shapes)
	}
	return o
}

// components is Tarjan's algorithm, which yields a component after those that it reaches.
func (o *Order) components() (components [][]int) {
	const finished = 1 << 30 // above every index on the stack
	low := make([]int, len(o.Attributes))
	var stack []int
	var visit func(int)
	visit = func(a int) {
		stack = append(stack, a)
		height := len(stack)
		low[a] = height
		for _, name := range o.Attributes[a].DependsOn {
			if low[o.index[name]] == 0 {
				visit(o.index[name])
			}
			low[a] = min(low[a], low[o.index[name]])
		}
		if low[a] == height {
			members := slices.Sorted(slices.Values(stack[height-1:]))
			for _, member := range members {
				low[member] = finished
			}
			components, stack = append(components, members), stack[:height-1]
		}
	}
	for a := range low {
		if low[a] == 0 {
			visit(a)
		}
	}
	return components
}

func (o *Order) addLevel(members []int, shapes map[string]int) {
	level := &Level{ID: len(o.Levels), Depth: 1, Chain: true}
	o.Levels = append(o.Levels, level)
	var candidates []*Level
	for _, member := range members {
		level.Members = append(level.Members, o.Attributes[member].Name)
		for _, name := range o.Attributes[member].DependsOn {
			if lower := o.levelOf[name]; lower != nil {
				candidates = append(candidates, lower)
			}
		}
	}
	for _, name := range level.Members {
		o.levelOf[name] = level
	}
	slices.SortFunc(candidates, func(a, b *Level) int { return b.ID - a.ID })
	var parentShapes []int
	for _, lower := range candidates {
		if !level.Includes(lower) {
			level.Parents = append(level.Parents, lower)
			level.below.Or(&level.below, &lower.below)
			level.Depth = max(level.Depth, lower.Depth+1)
			level.Chain = lower.Chain && len(level.Parents) == 1
			parentShapes = append(parentShapes, lower.Shape)
		}
	}
	level.below.SetBit(&level.below, level.ID, 1)
	slices.Reverse(level.Parents)
	slices.Sort(parentShapes)
	key := fmt.Sprint(len(members), parentShapes)
	if !level.Chain {
		key += fmt.Sprint(len(o.LevelsOf(level)))
	}
	if _, known := shapes[key]; !known {
		shapes[key] = len(shapes)
	}
	level.Shape = shapes[key]
}

// Level returns the level of an attribute, or nil if there is no such attribute.
func (o *Order) Level(attribute string) *Level { return o.levelOf[attribute] }

// Type returns the type of an attribute.
func (o *Order) Type(attribute string) Type {
	if index, declared := o.index[attribute]; declared {
		return o.Attributes[index].Type
	}
	return TextType
}

// Below reports whether a ⊑ b: b is a, or depends on it.
func (o *Order) Below(a, b string) bool { return o.levelOf[b].Includes(o.levelOf[a]) }

// LevelsOf returns the levels in the closure of top, each after those below it.
func (o *Order) LevelsOf(top *Level) (levels []*Level) {
	for _, level := range o.Levels[:top.ID+1] {
		if top.Includes(level) {
			levels = append(levels, level)
		}
	}
	return levels
}

// Closure returns cl(attribute): all that a freeze of it stores, shallowest first.
func (o *Order) Closure(attribute string) (closure []string) {
	for _, level := range o.LevelsOf(o.levelOf[attribute]) {
		closure = append(closure, level.Members...)
	}
	return closure
}

// Class returns the complexity class of the whole order.
func (o *Order) Class() Class {
	class := Class{Decidable: true}
	for _, level := range o.Levels {
		class.Depth = max(class.Depth, level.Depth)
		class.Decidable = class.Decidable && level.Chain
	}
	return class
}
