// Package otlphttp receives logs and spans by OTLP/HTTP, hands them to a watch, and serves its metrics.
package otlphttp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"mime"
	"net"
	"net/http"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/fltl-lang/fltl/internal/logs/watch"
)

// Receiver is a [watch.Watch].
type Receiver interface {
	Deliver(ctx context.Context, path string, text []byte) (watch.Receipt, error)
	Figures() *watch.Figures
}

// Listen binds loopback unless the address has a host.
func Listen(address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host, port = "", address
	}
	if _, err := net.LookupPort("tcp", port); err != nil || port == "" {
		return nil, fmt.Errorf("--listen takes an address such as :4318 or 0.0.0.0:4318, not %q", address)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if inOperation, hasCause := errors.AsType[*net.OpError](err); hasCause {
		return nil, fmt.Errorf("cannot listen on %s: %w", address, inOperation.Err)
	}
	return listener, err
}

type server struct {
	Receiver
	patience time.Duration
	held     atomic.Int64  // bytes of bodies
	decoders chan struct{} // one for each body that is being decoded
	refused  [600]atomic.Int64
}

// patience is how long a client may take for its headers, and for each part of its body.
const patience = 3 * time.Second

func newServer(receiver Receiver, patience time.Duration) *http.Server {
	const idle = 2 * time.Minute // longer than the exporters keep a connection
	s := &server{Receiver: receiver, patience: patience, decoders: make(chan struct{}, runtime.GOMAXPROCS(0))}
	routes := http.NewServeMux()
	for _, kind := range signals {
		routes.HandleFunc(kind.path, func(w http.ResponseWriter, r *http.Request) { s.export(w, r, kind) })
	}
	routes.HandleFunc("GET /metrics", s.metrics)
	routes.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		s.refuse(w, r, &refusal{http.StatusNotFound, "fltl takes POST at /v1/logs and /v1/traces, and GET at /metrics"})
	})
	return &http.Server{Handler: routes, ReadHeaderTimeout: patience, IdleTimeout: idle, ErrorLog: log.New(io.Discard, "", 0)}
}

// Serve answers requests until stop is called, which gives those under way a moment to get their answers.
func Serve(listener net.Listener, receiver Receiver) (stop func()) {
	s := newServer(receiver, patience)
	go func() { _ = s.Serve(listener) }()
	return func() {
		const moment = 500 * time.Millisecond
		ctx, cancel := context.WithTimeout(context.Background(), moment)
		defer cancel()
		_ = s.Shutdown(ctx)
		_ = s.Close()
	}
}

// refusal is an answer other than success.
type refusal struct {
	status  int
	message string
}

var busy = &refusal{http.StatusServiceUnavailable, watch.ErrBusy.Error()}

func (s *server) export(w http.ResponseWriter, r *http.Request, kind signal) {
	receipt, refused := s.receive(w, r, kind)
	if refused != nil {
		s.refuse(w, r, refused)
		return
	}
	s.answer(w, r, http.StatusOK, encodingOf(r).response(kind, receipt))
}

func (s *server) receive(w http.ResponseWriter, r *http.Request, kind signal) (receipt watch.Receipt, refused *refusal) {
	switch mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); {
	case r.Method != http.MethodPost:
		w.Header().Set("Allow", http.MethodPost)
		return receipt, &refusal{http.StatusMethodNotAllowed, "OTLP is sent with POST"}
	case mediaType != string(inProtobuf) && mediaType != string(inJSON):
		return receipt, &refusal{http.StatusUnsupportedMediaType, fmt.Sprintf("the Content-Type is %s or %s", inProtobuf, inJSON)}
	}
	body := &bodyReader{server: s, control: http.NewResponseController(w)}
	defer body.release()
	text, refused := body.readAll(r)
	if refused == nil {
		text, refused = s.decode(r, kind, text)
	}
	if refused != nil {
		return receipt, refused
	}
	receipt, err := s.Deliver(r.Context(), kind.path, text)
	switch {
	case errors.Is(err, watch.ErrBusy):
		return receipt, busy
	case err != nil:
		return receipt, &refusal{http.StatusBadRequest, err.Error()}
	}
	return receipt, nil
}

// decode takes turns, as it needs several times the memory of a body.
func (s *server) decode(r *http.Request, kind signal, body []byte) ([]byte, *refusal) {
	select {
	case s.decoders <- struct{}{}:
		defer func() { <-s.decoders }()
	case <-time.After(s.patience):
		return nil, busy
	}
	text, err := encodingOf(r).asJSON(kind, body)
	if err != nil {
		return nil, &refusal{http.StatusBadRequest, fmt.Sprintf("the body is no OTLP request for %s: %v", kind.path, err)}
	}
	return text, nil
}

func (s *server) refuse(w http.ResponseWriter, r *http.Request, refused *refusal) {
	s.refused[refused.status].Add(1)
	if refused == busy {
		w.Header().Set("Retry-After", "1")
	}
	// Otherwise the rest of the body would be waited for.
	if r.ContentLength != 0 {
		w.Header().Set("Connection", "close")
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(s.patience))
	}
	s.answer(w, r, refused.status, encodingOf(r).status(refused))
}

func (s *server) answer(w http.ResponseWriter, r *http.Request, status int, body []byte) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(s.patience))
	w.Header().Set("Content-Type", string(encodingOf(r)))
	w.WriteHeader(status)
	_, _ = w.Write(body)
}
