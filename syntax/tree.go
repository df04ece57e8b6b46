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

typedef struct { uint32_t symbol, depth, start, end; } FlatNode;

// Writes the named nodes in preorder, as many as fit, and returns how many there are.
static uint32_t flatten(const void *root, FlatNode *out, uint32_t room) {
  Cursor cursor = ts_tree_cursor_new(*(const Node *)root);
  uint32_t count = 0, depth = 0;
  for (;;) {
    Node node = ts_tree_cursor_current_node(&cursor);
    if (ts_node_is_named(node) && !ts_node_is_extra(node)) {
      if (count < room) out[count] = (FlatNode){ts_node_symbol(node), depth, ts_node_start_byte(node), ts_node_end_byte(node)};
      count++;
      if (ts_tree_cursor_goto_first_child(&cursor)) {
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
	"sync"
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

// node is a named node of a tree-sitter tree, copied so that the tree can be freed at once.
type node struct {
	rule string
	Span
	depth int
}

// treeParser is the only user of tree-sitter.
type treeParser struct {
	parser *sitter.Parser
	flat   []C.FlatNode
	nodes  []node
}

// tree returns the nodes of a declaration in preorder, or nil if the grammar rejects it.
func (p *treeParser) tree(text []byte) []node {
	if p.parser == nil {
		p.parser = sitter.NewParser()
		p.parser.SetLanguage(language)
	}
	// A context that can be cancelled would poison the parser.
	tree, err := p.parser.ParseCtx(context.Background(), nil, text)
	if err != nil {
		return nil
	}
	defer tree.Close()
	root := tree.RootNode()
	if root.HasError() {
		return nil
	}
	// One C call is ten times cheaper than a walk from Go. A sitter.Node begins with its TSNode.
	handle := *(*[unsafe.Sizeof(C.Node{})]byte)(unsafe.Pointer(root))
	count := len(text)/2 + 8
	for {
		p.flat = slices.Grow(p.flat[:0], count)
		count = int(C.flatten(unsafe.Pointer(&handle), unsafe.SliceData(p.flat), C.uint32_t(cap(p.flat))))
		if count <= cap(p.flat) {
			break
		}
	}
	names := ruleNames()
	p.nodes = slices.Grow(p.nodes[:0], count)
	for _, flat := range p.flat[:count] {
		p.nodes = append(p.nodes, node{names[flat.symbol], Span{int(flat.start), int(flat.end)}, int(flat.depth)})
	}
	return p.nodes
}

func (p *treeParser) close() {
	if p.parser != nil {
		p.parser.Close()
	}
}
