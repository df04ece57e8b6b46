package syntax

import (
	"runtime"
	"slices"
	"sync"

	sitter "github.com/smacker/go-tree-sitter"
)

// A tree lives in C memory, which the collector does not see. So only a few are kept, for the
// declarations that were edited last or are costly to parse, and each is closed as soon as it is
// replaced, pushed out, or no version of its declaration is left.

const (
	mostKeptTrees = 8   // more declarations than a person edits at a time
	costlyTokens  = 500 // a shorter declaration is parsed anew well within a keystroke
)

// lineage is shared by the versions of one declaration.
type lineage struct{ *keptTree }

// keptTree is the last well-formed version of a declaration, with its tree. Parsing only ever starts
// from a tree without errors, so the result does not depend on the edits that led to it.
type keptTree struct {
	tree *sitter.Tree // nil once it is closed, and while someone is using it
	decl Decl         // without its lineage, which could never be collected otherwise
}

var kept struct {
	sync.Mutex
	trees []*keptTree // the oldest first
}

func newLineage() *lineage {
	l := &lineage{&keptTree{}}
	runtime.AddCleanup(l, func(k *keptTree) {
		kept.Lock()
		defer kept.Unlock()
		k.close()
	}, l.keptTree)
	return l
}

// take hands the tree over, if there is one.
func (k *keptTree) take() (*sitter.Tree, *Decl) {
	kept.Lock()
	defer kept.Unlock()
	tree, decl := k.tree, k.decl
	k.tree = nil
	k.close()
	return tree, &decl
}

// keep takes a tree over.
func (k *keptTree) keep(tree *sitter.Tree, d *Decl) {
	kept.Lock()
	defer kept.Unlock()
	k.close()
	k.tree, k.decl = tree, *d
	k.decl.lineage = nil
	kept.trees = append(kept.trees, k)
	if len(kept.trees) <= mostKeptTrees {
		return
	}
	// Typing in many small declarations must not push out the one that is costly.
	cheap := slices.IndexFunc(kept.trees[:mostKeptTrees], func(k *keptTree) bool { return len(k.decl.Tokens) < costlyTokens })
	kept.trees[max(0, cheap)].close()
}

func (k *keptTree) close() {
	closeTree(k.tree)
	k.tree, k.decl = nil, Decl{}
	kept.trees = slices.DeleteFunc(kept.trees, func(other *keptTree) bool { return other == k })
}
