package lsp

import (
	"bytes"
	"context"
	"hash/maphash"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/version"
)

// publisher is the one goroutine that tells the client of diagnostics, so they never arrive out of order.
type publisher struct {
	*server
	signal, refresh chan struct{}
	watcher         *watcher
	sent            map[string]publication // by URI
	status          status
}

type publication struct {
	history     *history
	diagnostics []byte
	verdicts    uint64
}

func newPublisher(s *server) publisher {
	return publisher{server: s, signal: make(chan struct{}, 1), watcher: &watcher{server: s}, sent: map[string]publication{}, refresh: make(chan struct{}, 1)}
}

func raise(signal chan struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}

func (p *publisher) wake() { raise(p.signal) }

func (p *publisher) run() {
	for {
		select {
		case <-p.ctx.Done():
			return
		case <-p.signal:
			p.publishAll(p.world.Load())
		}
	}
}

func (p *publisher) publishAll(w *world) {
	open, refresh := map[string]bool{}, false
	var snapshots []*analysis.Snapshot
	var reads []string
	for _, d := range w.sorted() {
		open[d.uri] = true
		_ = p.guarded("diagnostics", func() error {
			r, _ := w.request(p.ctx, d.uri)
			if r.Snapshot == nil {
				return nil
			}
			snapshots = append(snapshots, r.Snapshot)
			for _, file := range r.Reads() {
				reads = append(reads, file, w.Identity(file))
			}
			refresh = p.publish(r) || refresh
			return nil
		})
	}
	for address := range p.sent {
		if !open[address] {
			delete(p.sent, address)
			p.notify(protocol.MethodTextDocumentPublishDiagnostics, object{"uri": address, "diagnostics": []any{}})
		}
	}
	if refresh && p.canRefresh() {
		raise(p.refresh)
	}
	if now := p.scheduler.update(snapshots); now != p.status && p.client.views {
		p.status = now
		p.notify("fltl/status", now)
	}
	p.watcher.watch(reads)
}

// publish sends a document's diagnostics if they are new, and reports whether its lenses are.
func (p *publisher) publish(r request) bool {
	// Taken first, so that an answer that arrives in between is published on the next round.
	next := publication{history: r.history, verdicts: verdictsHash(r)}
	params := protocol.PublishDiagnosticsParams{URI: uri.URI(r.uri), Version: protocol.NewOptional(r.version), Diagnostics: []protocol.Diagnostic{}}
	for _, d := range r.Diagnostics(p.answers) {
		params.Diagnostics = append(params.Diagnostics, r.diagnostic(d))
	}
	var err error
	if next.diagnostics, err = protocol.Marshal(params); err != nil {
		panic(err)
	}
	last := p.sent[r.uri]
	p.sent[r.uri] = next
	changed := last.verdicts != next.verdicts
	// A client that cannot be asked to refresh its lenses can do so when diagnostics arrive.
	if last.history != next.history || !bytes.Equal(last.diagnostics, next.diagnostics) || changed && !p.canRefresh() {
		p.notify(protocol.MethodTextDocumentPublishDiagnostics, jsonrpc2.RawMessage(next.diagnostics))
	}
	return changed
}

var hashSeed = maphash.MakeSeed()

func verdictsHash(r request) uint64 {
	var hash maphash.Hash
	hash.SetSeed(hashSeed)
	for _, answer := range r.Answers(r.answers) {
		_, _ = hash.WriteString(answer.Verdict)
		_, _ = hash.WriteString(answer.Reason)
		maphash.WriteComparable(&hash, answer.Elapsed)
	}
	for _, log := range r.Logs(r.answers) {
		_, _ = hash.WriteString(log.Summary + "\n")
	}
	_, _ = hash.WriteString(r.Summary(r.answers))
	return hash.Sum64()
}

func (p *publisher) canRefresh() bool { return p.client.can("workspace", "codeLens", "refreshSupport") }

// runRefreshes keeps at most one request in flight, and does not wait long for its answer.
func (p *publisher) runRefreshes() {
	for {
		select {
		case <-p.ctx.Done():
			return
		case <-p.refresh:
			ctx, cancel := context.WithTimeout(p.ctx, time.Second)
			_, _ = p.conn.Call(ctx, protocol.MethodWorkspaceCodeLensRefresh, nil, nil)
			cancel()
		}
	}
}

var severities = map[analysis.Severity]protocol.DiagnosticSeverity{
	analysis.Error: protocol.DiagnosticSeverityError, analysis.Warning: protocol.DiagnosticSeverityWarning,
	analysis.Info: protocol.DiagnosticSeverityInformation, analysis.Hint: protocol.DiagnosticSeverityHint,
}

func (r request) diagnostic(d analysis.Diagnostic) protocol.Diagnostic {
	result := protocol.Diagnostic{Range: r.rangeOf(d.Span), Severity: severities[d.Severity], Code: protocol.String(d.Code),
		Source: protocol.NewOptional("fltl"), Message: protocol.String(d.Message)}
	if r.client.can("textDocument", "publishDiagnostics", "codeDescriptionSupport") {
		result.CodeDescription.Href = uri.URI(version.DiagnosticHelp(d.Code))
	}
	if d.Severity == analysis.Hint && d.Code != "redundant-property" && r.client.can("textDocument", "publishDiagnostics", "tagSupport") {
		result.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	if r.client.lookup("textDocument", "publishDiagnostics", "relatedInformation") == false {
		return result
	}
	for _, related := range d.Related {
		at := protocol.Location{URI: r.uriOf(related.File), Range: lineRange(related.Line)}
		if related.Source != nil {
			at = r.location(related.Location)
		}
		result.RelatedInformation = append(result.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: at, Message: related.Message})
	}
	return result
}

// lineRange is the start of a line that counts from 1.
func lineRange(line int) protocol.Range {
	start := protocol.Position{Line: uint32(max(0, line-1))}
	return protocol.Range{Start: start, End: start}
}
