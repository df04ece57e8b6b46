// Package lsp is the language server.
package lsp

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/memlimit"
)

// ErrNoShutdown is returned when the client says exit without asking for a shutdown first.
var ErrNoShutdown = errors.New("the client said exit without shutdown")

const requestFailed = jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)

type phase uint8

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	ctx  context.Context // ends with the session
	stop context.CancelCauseFunc
	conn jsonrpc2.Conn
	log  *zap.Logger

	// The read loop alone writes these; client is fixed once the server is running.
	phase  phase
	client client

	settingsOrder settingsOrder

	cancels sync.Map // by the id of a request under way
	faults  sync.Map // the kinds of work whose panic the user has heard of

	worldMu sync.Mutex // for writers
	world   atomic.Pointer[world]
	answers *analysis.Answers

	publisher  publisher
	refreshers refreshers
	scheduler  *scheduler
	solving    atomic.Int32 // how many commands are
	scratch    scratchFolder

	progressTokens atomic.Int64

	investigation openInvestigation
	loadedLog     atomic.Pointer[loadedLog]
}

// Serve speaks LSP on input and output until the client leaves or ctx ends. It logs to log.
func Serve(ctx context.Context, input io.Reader, output, log io.Writer) error {
	s := &server{answers: analysis.NewAnswers()}
	encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
	s.log = zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(log)), zap.InfoLevel))
	s.ctx, s.stop = context.WithCancelCause(ctx)
	files := host{imports: &diskCache{}, logs: &logVersions{files: map[string]*followedLog{}}}
	s.world.Store(&world{server: s, host: files, solves: newCommandSolves()})
	memlimit.Limit(ctx, budget.DefaultMemory)
	s.publisher = newPublisher(s)
	s.refreshers = newRefreshers(s)
	s.scheduler = newScheduler(s)
	s.conn = jsonrpc2.NewConn(newStream(input, output, s.log, func() { s.stop(nil) }), jsonrpc2.WithCodec(codec{}))

	s.background("publishing diagnostics", s.publisher.run)
	s.refreshers.start()
	s.scheduler.start()
	s.conn.Go(s.ctx, s.handle)
	select {
	case <-s.ctx.Done():
	case <-s.conn.Done():
	}
	s.stop(nil)
	s.scratch.remove()
	if errors.Is(context.Cause(s.ctx), ErrNoShutdown) {
		return ErrNoShutdown
	}
	return nil
}

// handle runs on the read loop, so edits apply in order. A request leaves the loop once it has the
// documents as they are at that moment.
func (s *server) handle(pooled context.Context, request *jsonrpc2.Request) (result any, err error) {
	method := request.Method()
	if !request.IsCall() {
		// An error would close the connection.
		if err := s.guarded(method, func() error { return s.notified(method, request.Params()) }); err != nil {
			s.log.Warn("ignored a notification", zap.String("method", method), zap.Error(err))
		}
		return nil, nil
	}
	answer, known := requests[method]
	switch {
	case s.phase == starting && method == protocol.MethodInitialize:
		err = s.guarded(method, func() (err error) {
			result, err = s.initialize(request.Params())
			return err
		})
		return result, err
	case s.phase == starting:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the server is not initialized")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	case method == protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already")
	case method == protocol.MethodShutdown:
		s.phase = shutDown
		s.change(func(w *world) { clear(w.documents) })
		return nil, nil
	case !known:
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "there is no method %q", method)
	}
	w := s.world.Load()
	// The library recycles its context, and one derived from it can crash after that.
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	s.cancels.Store(request.ID(), cancel)
	defer s.cancels.Delete(request.ID())
	jsonrpc2.Async(pooled)
	err = s.guarded(request.Method(), func() (err error) {
		result, err = answer(ctx, w, request.Params())
		return err
	})
	if ctx.Err() != nil {
		return nil, protocol.ErrRequestCancelled
	}
	if _, coded := errors.AsType[*jsonrpc2.Error](err); err != nil && !coded {
		return nil, jsonrpc2.NewError(requestFailed, w.unlinked(sentence(err)))
	}
	return result, err
}

func (s *server) notified(method string, params []byte) error {
	switch {
	case method == protocol.MethodExit && s.phase == shutDown:
		s.stop(nil)
	case method == protocol.MethodExit:
		s.stop(ErrNoShutdown)
	case s.phase == running && notifications[method] != nil:
		return notifications[method](s, params)
	}
	return nil
}

func (s *server) notify(method string, params any) {
	if err := s.conn.Notify(s.ctx, method, params); err != nil && s.ctx.Err() == nil {
		s.log.Warn("cannot notify the client", zap.String("method", method), zap.Error(err))
	}
}
