// Package forest holds unordered labelled trees and their embedding order, a well-quasi-order at
// bounded depth. The solver's states and the configurations of counter systems are such trees.
package forest

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
)

// Tree is immutable, and equal trees of one Table are the same pointer.
type Tree struct {
	Sort     int32   // only nodes of one sort embed in each other
	Labels   []int32 // ascending
	Children []Group // in the order of Compare
	Nodes    int
	Weight   int // the number of labels in the whole tree

	id        int32
	signature [4]uint64 // a Bloom filter of all sorts and labels
}

// Group is a number of equal siblings.
type Group struct {
	Tree  *Tree
	Count int
}

// Compare is the canonical order of siblings.
func Compare(a, b *Tree) int { return cmp.Or(cmp.Compare(a.Sort, b.Sort), cmp.Compare(a.id, b.id)) }

// Table makes trees and remembers embeddings between them.
type Table struct {
	meter  *budget.Meter
	trees  map[string]*Tree
	embeds map[[2]int32]bool
	key    []byte
}

// NewTable returns an empty table that accounts to meter.
func NewTable(meter *budget.Meter) *Table {
	return &Table{meter: meter, trees: map[string]*Tree{}, embeds: map[[2]int32]bool{}}
}

// Node returns the tree with these labels, which must ascend, and these children in any order.
// It may reorder children, and keeps neither slice.
func (t *Table) Node(sort int32, labels []int32, children []Group) *Tree {
	slices.SortFunc(children, func(a, b Group) int { return Compare(a.Tree, b.Tree) })
	merged := children[:0]
	for _, group := range children {
		if n := len(merged); n > 0 && merged[n-1].Tree == group.Tree {
			merged[n-1].Count += group.Count
		} else if group.Count > 0 {
			merged = append(merged, group)
		}
	}
	key := binary.AppendUvarint(binary.AppendUvarint(t.key[:0], uint64(sort)), uint64(len(labels)))
	for _, label := range labels {
		key = binary.AppendUvarint(key, uint64(label))
	}
	for _, group := range merged {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(group.Tree.id)), uint64(group.Count))
	}
	t.key = key
	t.meter.Spend(6 + len(labels)/2 + len(children))
	if tree := t.trees[string(key)]; tree != nil {
		return tree
	}

	tree := &Tree{Sort: sort, Labels: slices.Clone(labels), Children: slices.Clone(merged),
		Nodes: 1, Weight: len(labels), id: int32(len(t.trees))}
	tree.note(^sort)
	for _, label := range labels {
		tree.note(label)
	}
	for _, group := range merged {
		tree.Nodes += group.Count * group.Tree.Nodes
		tree.Weight += group.Count * group.Tree.Weight
		for i, word := range group.Tree.signature {
			tree.signature[i] |= word
		}
	}
	t.trees[string(key)] = tree
	t.meter.Hold(180 + len(key) + 4*len(labels) + 16*len(merged))
	return tree
}

func (tree *Tree) note(symbol int32) {
	bit := uint32(symbol) * 2654435761 >> 24
	tree.signature[bit/64] |= 1 << (bit % 64)
}
