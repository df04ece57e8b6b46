package lsp

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/syntax"
)

// world is the open documents at one moment. It is immutable.
type world struct {
	*server
	host
	documents map[string]*document // by file
	edited    string               // the file that changed last
	edits     int                  // how many there have been
	solves    *commandSolves
	spellings map[string]string // the URIs in the request at hand, by file
}

// document is an open file in one world.
type document struct {
	uri, file, identity string
	version             int32
	text                string
	history             *history
	isCopy              bool
	// snapshot analyses when first asked, so a burst of edits costs one analysis.
	snapshot func() *analysis.Snapshot
}

// history is the latest analysis of a document, which the next one builds on.
type history struct {
	sync.Mutex
	latest  *analysis.Snapshot
	folders []string // as they were then: the paths in an unsaved buffer start from them
}

// change makes the next world. Any document may import any other, so all are looked at again.
func (s *server) change(edit func(*world)) {
	s.worldMu.Lock()
	defer s.worldMu.Unlock()
	next := *s.world.Load()
	next.documents = maps.Clone(next.documents)
	if next.documents == nil {
		next.documents = map[string]*document{}
	}
	edit(&next)
	next.buffers = buffersOf(next.documents)
	for file, old := range next.documents {
		d := *old
		d.snapshot = sync.OnceValue(func() *analysis.Snapshot { return next.analyze(&d) })
		next.documents[file] = &d
	}
	s.world.Store(&next)
	s.publisher.wake()
}

func buffersOf(documents map[string]*document) map[string]string {
	buffers := make(map[string]string, len(documents))
	for _, d := range documents {
		buffers[d.identity] = d.text
	}
	// A file that is open under two names is taken by the one that is asked for.
	for file, d := range documents {
		buffers[file] = d.text
	}
	return buffers
}

func (w *world) analyze(d *document) *analysis.Snapshot {
	d.history.Lock()
	defer d.history.Unlock()
	latest := d.history.latest
	hasSameFolders := slices.Equal(d.history.folders, w.folders)
	if latest == nil || len(latest.Reads()) > 0 || latest.Root().Syntax.Text != d.text || d.file == w.edited || !hasSameFolders {
		d.history.latest = analysis.Analyze(w.host, d.file, d.text, latest)
		d.history.folders = w.folders
	}
	// Compared here, as the client may hold answers from an analysis that the publisher never sees.
	if latest != nil && !haveSameImports(latest, d.history.latest) {
		w.refreshers.importsChanged()
	}
	return d.history.latest
}

var errNotOpen = errors.New("the document is not open")

func (s *server) didOpen(params documentParams) error {
	opened := params.TextDocument
	if opened.URI == "" {
		return invalidParams("the document is missing")
	}
	file := fileOf(opened.URI)
	s.change(func(w *world) {
		w.edited = file
		w.edits++
		w.documents[file] = &document{
			uri: opened.URI, file: file, identity: w.Identity(file), isCopy: s.namesCopy(opened.URI),
			version: opened.Version, text: opened.Text, history: &history{},
		}
	})
	return nil
}

func (s *server) didChange(params struct {
	documentParams
	Changes []struct {
		Range *protocol.Range `json:"range"`
		Text  string          `json:"text"`
	} `json:"contentChanges"`
}) error {
	old := s.world.Load().documents[fileOf(params.TextDocument.URI)]
	if old == nil {
		return errNotOpen
	}
	d := *old
	d.version = params.TextDocument.Version
	// Editors send many changes from the bottom up. Those can all be placed with one line index.
	var batch []syntax.Edit
	var m mapper
	var firstLine uint32
	flush := func() {
		slices.Reverse(batch)
		d.text, batch = syntax.Apply(d.text, batch), nil
	}
	for _, change := range params.Changes {
		if change.Range == nil {
			d.text, batch = change.Text, nil
			continue
		}
		if batch == nil || max(change.Range.Start.Line, change.Range.End.Line)+1 >= firstLine {
			flush()
			m = mapper{d.text, syntax.NewLines(d.text)}
		}
		span := m.spanOf(*change.Range)
		batch, firstLine = append(batch, syntax.Edit{Span: span, Text: change.Text}), uint32(m.lines.At(span.Start))
	}
	flush()
	s.change(func(w *world) {
		d.identity = w.documents[d.file].identity
		w.documents[d.file] = &d
		w.edited = d.file
		w.edits++
	})
	return nil
}

func (s *server) didClose(params documentParams) error {
	s.change(func(w *world) { delete(w.documents, fileOf(params.TextDocument.URI)) })
	return nil
}

func (s *server) filesChanged(struct{}) error {
	s.rereadDisk()
	return nil
}

func (s *server) rereadDisk() {
	s.change(func(w *world) {
		w.imports.forget()
		// A link may lead elsewhere now.
		for file, old := range w.documents {
			d := *old
			d.identity = w.Identity(file)
			w.documents[file] = &d
		}
	})
}

// request is a question about a document.
type request struct {
	ctx context.Context
	*world
	*document
	*analysis.Snapshot
	mapper
	params documentParams
	span   syntax.Span // the range that it is about, or from its position on
}

func (w *world) request(ctx context.Context, uri string) (request, bool) {
	d := w.documents[fileOf(uri)]
	if d == nil || ctx.Err() != nil {
		return request{}, false
	}
	return w.requestAbout(ctx, d), true
}

// requestOnDisk is request for a specification that is not open, which a client may ask about all the same.
func (w *world) requestOnDisk(ctx context.Context, uri string) (request, bool) {
	file := fileOf(uri)
	if !isPath(file) || !strings.HasSuffix(file, ".fltl") || ctx.Err() != nil {
		return request{}, false
	}
	text, err := w.Text(file)
	if err != nil {
		return request{}, false
	}
	d := &document{uri: uri, file: file, identity: w.Identity(file), text: text, isCopy: w.namesCopy(uri)}
	d.snapshot = sync.OnceValue(func() *analysis.Snapshot { return analysis.Analyze(w.host, file, text, nil) })
	return w.withSpellings(uri).requestAbout(ctx, d), true
}

func (w *world) requestAbout(ctx context.Context, d *document) request {
	snapshot := d.snapshot()
	return request{
		ctx:      ctx,
		world:    w,
		document: d,
		Snapshot: snapshot,
		mapper:   mapperOf(snapshot.Root()),
		span:     syntax.Span{End: len(d.text)},
	}
}

func (r request) isOpen() bool { return r.documents[r.file] != nil }

func mapperOf(source *analysis.Source) mapper { return mapper{source.Syntax.Text, source.Lines()} }

func (w *world) location(at analysis.Location) protocol.Location {
	return protocol.Location{URI: w.uriOf(at.Source.Name), Range: mapperOf(at.Source).rangeOf(at.Span)}
}

// originals returns the documents that are no copies, in the same order as sorted.
func (w *world) originals() []*document {
	return slices.DeleteFunc(w.sorted(), func(d *document) bool { return d.isCopy })
}

// sorted returns the documents, the one that was edited first.
func (w *world) sorted() []*document {
	return slices.SortedFunc(maps.Values(w.documents), func(a, b *document) int {
		switch w.edited {
		case a.file:
			return -1
		case b.file:
			return 1
		}
		return strings.Compare(a.file, b.file)
	})
}
