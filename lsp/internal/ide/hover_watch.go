package ide

import (
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// watching says what it takes to check a property or an assumption on a running system.
func (h *hover) watching(name string) {
	sym, _ := h.Lookup(name)
	if sym.Formula == nil || sym.Decl.Keyword != syntax.Property && sym.Decl.Keyword != syntax.Assume {
		return
	}
	keys, inAnyWay := live.SplitKeys(h.Vocabulary().Order, sym.Formula)
	split := "No key lets its events be split over several `watch`."
	for i, key := range keys {
		keys[i] = render.Code(key)
	}
	switch {
	case inAnyWay:
		split = "It can be split over several `watch` in any way."
	case keys != nil:
		split = "It can be split by " + strings.Join(keys, " or by ") + " over several `watch`."
	}
	h.say("Memory in `fltl watch`: it %s %s", audit.Keeps(live.NeedsOf(h.Vocabulary(), sym.Formula)), split)
}
