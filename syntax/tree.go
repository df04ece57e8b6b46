package syntax

/*
#include <stdbool.h>
#include <stdint.h>

// The part of tree-sitter's stable C API that flatten needs. The Go binding links the library.
typedef struct { uint32_t context[4]; const void *id; const void *tree; } Node;
typedef struct { const void *tree; const void *id; uint32_t context[3]; } Cursor;
Cursor ts_tree_cursor_new(Node);
void ts_tree_cursor_delete(Cursor *);
Node ts_tree_cursor_current_node(const Cursor *);
bool ts_tree_cursor_goto_first_child(Cursor *);
bool ts_tree_cursor_goto_next_sibling(Cursor *);
bool ts_tree_cursor_goto_parent(Cursor *);
bool ts_node_is_named(Node);
bool ts_node_is_extra(Node);
uint16_t ts_node_symbol(Node);
uint32_t ts_node_start_byte(Node);
uint32_t ts_node_end_byte(Node);

typedef struct { uint32_t symbol, depth, start, end, untouched; } FlatNode;

// Writes the named nodes in preorder, as many as fit, and returns how many there are. It does not
// enter a node of a reusable kind that lies clear of the bytes from first to last.
static uint32_t flatten(const void *root, FlatNode *out, uint32_t room, const bool *reusable, uint32_t first, uint32_t last) {
  Cursor cursor = ts_tree_cursor_new(*(const Node *)root);
  uint32_t count = 0, depth = 0;
  for (;;) {
    Node node = ts_tree_cursor_current_node(&cursor);
    if (ts_node_is_named(node) && !ts_node_is_extra(node)) {
      FlatNode flat = {ts_node_symbol(node), depth, ts_node_start_byte(node), ts_node_end_byte(node), false};
      flat.untouched = reusable[flat.symbol] && (flat.end < first || flat.start > last);
      if (count < room) out[count] = flat;
      count++;
      if (!flat.untouched && ts_tree_cursor_goto_first_child(&cursor)) {
        depth++;
        continue;
      }
    }
    while (!ts_tree_cursor_goto_next_sibling(&cursor)) {
      if (!ts_tree_cursor_goto_parent(&cursor)) {
        ts_tree_cursor_delete(&cursor);
        return count;
      }
      depth--;
    }
  }
}
*/
import "C"

import (
	"context"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"

	"github.com/fltl-lang/fltl/grammar"
)

var language = sitter.NewLanguage(grammar.Language())

var ruleNames = sync.OnceValue(func() []string {
	names := make([]string, language.SymbolCount())
	for symbol := range names {
		names[symbol] = language.SymbolName(sitter.Symbol(symbol))
	}
	return names
})

// reusableRules marks, by symbol, the rows and the compound formulas.
var reusableRules = sync.OnceValue(func() []C.bool {
	rules := strings.Fields("position group call unary until freeze and or implies iff named comparison test sum product quantifier")
	marks := make([]C.bool, language.SymbolCount())
	for symbol, name := range ruleNames() {
		marks[symbol] = C.bool(slices.Contains(rules, name))
	}
	return marks
})

// node is a named node of a tree-sitter tree.
type node struct {
	rule string
	Span
	depth     int
	untouched bool // by the last edit; what is inside it is left out
}

// treeParser is the only user of tree-sitter.
type treeParser struct {
	parser *sitter.Parser
	flat   []C.FlatNode
	nodes  []node
}

// openTrees counts the trees that are not closed yet.
var openTrees atomic.Int64

// parse returns the tree of a declaration's code, or nil if the grammar rejects it. It reuses an
// earlier tree, if given one with the change since, and leaves that as it was.
func (p *treeParser) parse(code []byte, earlier *sitter.Tree, c change) *sitter.Tree {
	if p.parser == nil {
		p.parser = sitter.NewParser()
		p.parser.SetLanguage(language)
	}
	if earlier != nil {
		earlier = earlier.Copy()
		defer earlier.Close()
		// The binding garbles rows and columns, so none are given, and only bytes are read back.
		earlier.Edit(sitter.EditInput{StartIndex: uint32(c.start), OldEndIndex: uint32(c.oldEnd), NewEndIndex: uint32(c.newEnd)})
	}
	// A context that can be cancelled would poison the parser.
	tree, err := p.parser.ParseCtx(context.Background(), earlier, code)
	if err != nil {
		return nil
	}
	openTrees.Add(1)
	if root := tree.RootNode(); root.HasError() || root.NamedChildCount() != 1 {
		closeTree(tree)
		return nil
	}
	return tree
}

func closeTree(tree *sitter.Tree) {
	if tree != nil {
		tree.Close()
		openTrees.Add(-1)
	}
}

// flatten returns a tree's nodes in preorder, without the insides of those that lie clear of a span.
// They are valid until the next call.
func (p *treeParser) flatten(tree *sitter.Tree, touched Span, expected int) []node {
	// One C call is ten times cheaper than a walk from Go. A sitter.Node begins with its TSNode.
	handle := *(*[unsafe.Sizeof(C.Node{})]byte)(unsafe.Pointer(tree.RootNode()))
	count := expected
	for {
		p.flat = slices.Grow(p.flat[:0], count)
		count = int(C.flatten(unsafe.Pointer(&handle), unsafe.SliceData(p.flat), C.uint32_t(cap(p.flat)),
			unsafe.SliceData(reusableRules()), C.uint32_t(touched.Start), C.uint32_t(touched.End)))
		if count <= cap(p.flat) {
			break
		}
	}
	names := ruleNames()
	p.nodes = slices.Grow(p.nodes[:0], count)
	for _, flat := range p.flat[:count] {
		span := Span{int(flat.start), int(flat.end)}
		p.nodes = append(p.nodes, node{names[flat.symbol], span, int(flat.depth), flat.untouched != 0})
	}
	return p.nodes
}

func (p *treeParser) close() {
	if p.parser != nil {
		p.parser.Close()
	}
}
