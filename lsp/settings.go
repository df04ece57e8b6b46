package lsp

import (
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/memlimit"
)

type settings struct {
	Views  bool `json:"views"`
	Solver *struct {
		Timeout float64 `json:"timeout"`
		Memory  float64 `json:"memory"`
	} `json:"solver"`
}

// settingsOrder keeps a late answer from undoing the settings that came after it was asked for.
type settingsOrder struct {
	sync.Mutex
	latest int
}

func (o *settingsOrder) next() int {
	o.Lock()
	defer o.Unlock()
	o.latest++
	return o.latest
}

// initialized is the first moment at which the client may be asked anything.
func (s *server) initialized([]byte) error {
	s.pullSettings()
	if !s.client.can("workspace", "didChangeConfiguration", "dynamicRegistration") {
		return nil
	}
	// Such a client may tell of changes only if it is asked to.
	const method = protocol.MethodWorkspaceDidChangeConfiguration
	params := object{"registrations": []object{{"id": method, "method": method}}}
	s.background("registering for settings", func() {
		_, _ = s.conn.Call(s.ctx, protocol.MethodClientRegisterCapability, params, nil)
	})
	return nil
}

// configurationChanged takes the settings that come with it. Many clients send none, and expect to be asked.
func (s *server) configurationChanged(data []byte) error {
	var params struct {
		Settings struct {
			Ours settings `json:"fltl"`
		} `json:"settings"`
	}
	err := decode(data, &params)
	if err == nil && params.Settings.Ours.Solver != nil {
		s.applyInTurn(s.settingsOrder.next(), params.Settings.Ours)
		return nil
	}
	s.pullSettings()
	return err
}

func (s *server) pullSettings() {
	if !s.client.can("workspace", "configuration") {
		return
	}
	turn := s.settingsOrder.next()
	s.background("asking for settings", func() {
		var sections []settings
		params := object{"items": []object{{"section": "fltl"}}}
		_, err := s.conn.Call(s.ctx, protocol.MethodWorkspaceConfiguration, params, &sections)
		switch {
		case err == nil && len(sections) > 0:
			s.applyInTurn(turn, sections[0])
		case err != nil && s.ctx.Err() == nil:
			s.log.Warn("the client gave no settings", zap.Error(err))
		}
	})
}

func (s *server) applyInTurn(turn int, options settings) {
	s.settingsOrder.Lock()
	defer s.settingsOrder.Unlock()
	if turn == s.settingsOrder.latest {
		s.apply(options)
	}
}

func (s *server) apply(options settings) {
	const longest = 24 * 60 * 60 // seconds; far more would overflow a duration
	if options.Solver == nil {
		return
	}
	timeout, memory := analysis.DefaultTimeout, budget.DefaultMemory
	if seconds := options.Solver.Timeout; seconds > 0 {
		timeout = max(time.Millisecond, time.Duration(min(seconds, longest)*float64(time.Second)))
	}
	if mebibytes := options.Solver.Memory; mebibytes >= 1 {
		memory = int(min(mebibytes, budget.MostMebibytes)) << 20
	}
	s.answers.SetBudget(timeout, memory)
	memlimit.Limit(s.ctx, memory)
	s.publisher.wake()
}
