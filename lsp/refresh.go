package lsp

import (
	"context"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/analysis"
)

// refreshers tell the client to ask again. It does so unasked only for a document that it has edited.
type refreshers struct{ lenses, hints, tokens *refresher }

type refresher struct {
	server          *server
	feature, method string
	pause           time.Duration // to gather a burst of changes, as a refresh is for every document
	signal          chan struct{}
}

func newRefreshers(s *server) refreshers {
	return refreshers{
		lenses: &refresher{s, "codeLens", protocol.MethodWorkspaceCodeLensRefresh, 0, make(chan struct{}, 1)},
		hints:  &refresher{s, "inlayHint", protocol.MethodWorkspaceInlayHintRefresh, debounce, make(chan struct{}, 1)},
		tokens: &refresher{s, "semanticTokens", protocol.MethodWorkspaceSemanticTokensRefresh, debounce, make(chan struct{}, 1)},
	}
}

func (r refreshers) all() []*refresher { return []*refresher{r.lenses, r.hints, r.tokens} }

func (r refreshers) start() {
	for _, each := range r.all() {
		each.server.background("refreshing the editor", each.run)
	}
}

func (r refreshers) importsChanged() {
	for _, each := range r.all() {
		each.request()
	}
}

func haveSameImports(a, b *analysis.Snapshot) bool {
	return slices.EqualFunc(a.Sources(), b.Sources(), func(x, y *analysis.Source) bool {
		areRoots := x == a.Root() && y == b.Root()
		return areRoots || x.Name == y.Name && x.Syntax.Text == y.Syntax.Text
	})
}

func (r *refresher) isSupported() bool {
	return r.server.client.can("workspace", r.feature, "refreshSupport")
}

func (r *refresher) request() {
	if r.isSupported() {
		raise(r.signal)
	}
}

// run keeps at most one request in flight, and does not wait long for its answer.
func (r *refresher) run() {
	for {
		select {
		case <-r.server.ctx.Done():
			return
		case <-r.signal:
		}
		time.Sleep(r.pause)
		// The request that follows covers all that has changed so far.
		select {
		case <-r.signal:
		default:
		}
		ctx, cancel := context.WithTimeout(r.server.ctx, time.Second)
		_, _ = r.server.conn.Call(ctx, r.method, nil, nil)
		cancel()
	}
}
