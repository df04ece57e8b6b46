package lsp

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"go.lsp.dev/protocol"
)

func (r request) showMessage(text string) { r.show(protocol.MessageTypeInfo, text) }

func (r request) showWarning(text string) { r.show(protocol.MessageTypeWarning, text) }

func (r request) show(kind protocol.MessageType, text string) {
	if r.ctx.Err() != nil {
		return
	}
	r.notify(protocol.MethodWindowShowMessage, protocol.ShowMessageParams{Type: kind, Message: r.unlinked(text)})
}

// unlinked breaks the syntax that VS Code turns into links, even in a plain message.
func (s *server) unlinked(text string) string {
	if s.client.views {
		return strings.ReplaceAll(text, "](", "]\u200B(")
	}
	return text
}

// clientTimeout is for a client that announces a request and never answers it.
const clientTimeout = 10 * time.Second

func (r request) showDocument(at protocol.Location) bool {
	if r.ctx.Err() != nil || !r.client.can("window", "showDocument", "support") {
		return false
	}
	ctx, cancel := context.WithTimeout(r.ctx, clientTimeout)
	defer cancel()
	var result protocol.ShowDocumentResult
	_, err := r.conn.Call(ctx, protocol.MethodWindowShowDocument,
		protocol.ShowDocumentParams{URI: at.URI, TakeFocus: new(true), Selection: &at.Range}, &result)
	return err == nil && result.Success
}

// showText opens text as a file, after a preamble that only a file needs; failing that, as a message.
func (r request) showText(stem, text, preamble string) {
	if r.client.can("window", "showDocument", "support") {
		if file, err := r.scratch.write(stem, preamble+text); err == nil && r.showDocument(protocol.Location{URI: r.uriOf(file)}) {
			return
		}
	}
	r.showMessage(text)
}

// scratchFolder holds the files that are made to be shown. It goes with the session.
type scratchFolder struct {
	mu      sync.Mutex
	path    string
	removed bool
}

func (s *scratchFolder) write(stem, text string) (name string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.ensure(); err != nil {
		return "", err
	}
	file, err := os.CreateTemp(s.path, stem+"-*.fltl")
	if err != nil {
		return "", err
	}
	_, err = file.WriteString(text)
	return file.Name(), errors.Join(err, file.Close())
}

// ensure makes the folder. The caller holds the lock.
func (s *scratchFolder) ensure() (err error) {
	if s.removed {
		return os.ErrClosed
	}
	if s.path == "" {
		s.path, err = os.MkdirTemp("", "fltl-")
	}
	return err
}

func (s *scratchFolder) holds(file string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.path != "" && filepath.Base(filepath.Dir(file)) == filepath.Base(s.path)
}

func (s *scratchFolder) remove() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.removed = true
	if s.path != "" {
		_ = os.RemoveAll(s.path)
	}
}
