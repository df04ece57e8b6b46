package logs

import (
	"context"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/template"
)

// ReadMessages is for a log that a check has refused. It reads that for no rule and with any event, to see how its templates fare while they
// are still being written. It returns nil if the log neither has nor needs any, or cannot be read even so.
func (s *Specification) ReadMessages(ctx context.Context, r Request, refusal error) *eventlog.Log {
	settings := r.Settings
	if inLog, isInLog := errors.AsType[*fault.Error](refusal); isInLog && inLog.NeedsTemplates {
		settings = append(slices.Clip(settings), Setting{"template", template.NoEvent + "=\x00"})
	}
	options, err := selection{}.options(r, settings)
	if err != nil || options.Templates == nil {
		return nil
	}
	events := s.Vocabulary.Events
	if !slices.Contains(events, logic.Unnamed) {
		events = append(slices.Clip(events), logic.Unnamed)
	}
	log, _ := eventlog.ReadFiles(ctx, r.Files, logic.NewVocabulary(events, s.Vocabulary.Flags, s.Vocabulary.Order), nil, options, r.OnProgress)
	return log
}
