package lsp

import (
	"bytes"
	"hash/maphash"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
)

// publisher is the one goroutine that tells the client of diagnostics, so they never arrive out of order.
type publisher struct {
	*server
	signal   chan struct{}
	watcher  *watcher
	follower *follower
	sent     map[string]publication // by URI
	status   status
}

type publication struct {
	history     *history
	snapshot    *analysis.Snapshot
	diagnostics []byte
	verdicts    uint64
}

func newPublisher(s *server) publisher {
	return publisher{
		server: s, signal: make(chan struct{}, 1),
		watcher: &watcher{server: s}, follower: &follower{server: s}, sent: map[string]publication{},
	}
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
		if d.isCopy {
			reads = append(reads, p.followCopy(w, d)...)
			continue
		}
		fault := p.guarded("the analysis", func() error {
			r, _ := w.request(p.ctx, d.uri)
			if r.Snapshot == nil {
				return nil
			}
			reads = append(reads, r.watched()...)
			refresh = p.publish(r) || refresh
			snapshots = append(snapshots, r.Snapshot)
			return nil
		})
		if fault != nil {
			p.publishFault(d, fault)
		}
	}
	for address := range p.sent {
		if !open[address] {
			delete(p.sent, address)
			p.notify(protocol.MethodTextDocumentPublishDiagnostics, object{"uri": address, "diagnostics": []any{}})
		}
	}
	if refresh {
		p.refreshers.lenses.request()
	}
	ahead := p.follower.follow(w, snapshots)
	now := p.scheduler.update(append(snapshots, ahead...), w.edits)
	now.Pending += int(p.solving.Load())
	if now != p.status && p.client.views {
		p.status = now
		p.notify("fltl/status", now)
	}
	p.watcher.watch(reads)
}

// followCopy keeps the hints and colours of a copy up with its imports, and returns the files to watch for that.
func (p *publisher) followCopy(w *world, d *document) (files []string) {
	if !p.refreshers.hints.isSupported() && !p.refreshers.tokens.isSupported() {
		return nil
	}
	_ = p.guarded("the analysis", func() error {
		files = w.requestAbout(p.ctx, d).watched()
		return nil
	})
	return files
}

// watched returns the files on disk that a document's analysis depends on.
func (r request) watched() (files []string) {
	for _, file := range r.Reads() {
		files = append(files, file, r.Identity(file))
	}
	// Its own place decides where `..` leads.
	if len(files) > 0 && isPath(r.file) {
		files = append(files, r.file)
	}
	return files
}

// publishFault replaces diagnostics that can no longer be kept true.
func (p *publisher) publishFault(d *document, fault error) {
	p.sent[d.uri] = publication{}
	diagnostic := protocol.Diagnostic{
		Severity: protocol.DiagnosticSeverityError, Code: protocol.String("internal"),
		Source: protocol.NewOptional("fltl"), Message: protocol.String(fault.Error()),
	}
	p.notify(protocol.MethodTextDocumentPublishDiagnostics, protocol.PublishDiagnosticsParams{
		URI: uri.URI(d.uri), Version: protocol.NewOptional(d.version), Diagnostics: []protocol.Diagnostic{diagnostic},
	})
}

// publish sends a document's diagnostics if they are new, and reports whether its lenses are.
func (p *publisher) publish(r request) bool {
	// Taken first, so that an answer that arrives in between is published on the next round.
	next := publication{history: r.history, snapshot: r.Snapshot, verdicts: verdictsHash(r)}
	params := protocol.PublishDiagnosticsParams{
		URI:         uri.URI(r.uri),
		Version:     protocol.NewOptional(r.version),
		Diagnostics: []protocol.Diagnostic{},
	}
	for _, d := range r.Diagnostics(p.answers) {
		params.Diagnostics = append(params.Diagnostics, r.diagnostic(d))
	}
	var err error
	next.diagnostics, err = protocol.Marshal(params)
	if err != nil {
		panic(err)
	}
	last := p.sent[r.uri]
	p.sent[r.uri] = next
	changed := last.verdicts != next.verdicts
	// A client that cannot be asked to refresh its lenses can do so when diagnostics arrive.
	if last.history != next.history || !bytes.Equal(last.diagnostics, next.diagnostics) || changed && !p.refreshers.lenses.isSupported() {
		p.notify(protocol.MethodTextDocumentPublishDiagnostics, jsonrpc2.RawMessage(next.diagnostics))
	}
	if p.client.views && (changed || last.snapshot != next.snapshot || !bytes.Equal(last.diagnostics, next.diagnostics)) {
		p.notify("fltl/changed", object{"uri": r.uri})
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
		maphash.WriteComparable(&hash, r.isBehind(r.Snapshot, log))
	}
	for _, outcome := range ruleinfo.Of(r.Snapshot).LogOutcomes(r.answers) {
		maphash.WriteComparable(&hash, outcome.Count)
	}
	_, _ = hash.WriteString(r.Summary(r.answers))
	return hash.Sum64()
}
