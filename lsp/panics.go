package lsp

import (
	"fmt"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"github.com/fltl-lang/fltl/internal/version"
)

const faultMessage = "Internal error in %s: %v. This is a fault in fltl, not in your specification. " +
	"Please report it at " + version.Home + "/issues, with the server's log."

// guarded makes a panic cost only the work at hand. The user hears of it once for each kind of work,
// as a fault may come back at every keystroke, and many editors hide a failed request.
func (s *server) guarded(what string, work func() error) (err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		s.log.Error("panic", zap.String("in", what), zap.Any("cause", cause), zap.Stack("stack"))
		message := s.unlinked(fmt.Sprintf(faultMessage, what, cause))
		err = jsonrpc2.NewError(jsonrpc2.InternalError, message)
		_, told := s.faults.LoadOrStore(what, true)
		if !told {
			s.notify(protocol.MethodWindowShowMessage, protocol.ShowMessageParams{Type: protocol.MessageTypeError, Message: message})
		}
	}()
	return work()
}

// background runs a loop in a goroutine, and starts it again after a panic.
func (s *server) background(what string, loop func()) {
	const pause = time.Second
	go func() {
		for s.panics(what, loop) {
			select {
			case <-s.ctx.Done():
				return
			case <-time.After(pause):
			}
		}
	}()
}

func (s *server) panics(what string, work func()) bool {
	err := s.guarded(what, func() error {
		work()
		return nil
	})
	return err != nil
}
