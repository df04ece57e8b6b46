package check

import (
	"context"
	"errors"
	"log/slog"
	"maps"
	"time"
)

// Handler returns a handler that makes an event of each record, and passes the record on to next, unless that is nil.
//
// The message is the event, and the attributes are its data. One in a group goes by its path, such as "request.id", and by its own key
// too unless another has that. The clock is the record's time, unless an attribute has the clock's name.
// Records of every level are checked, also those that next leaves out.
//
// A logger drops the errors of its handler. So end the list of events with "..." if the program logs other messages too, and look at the
// error of [Monitor.Close].
func (m *Monitor) Handler(next slog.Handler) slog.Handler { return handler{monitor: m, next: next} }

type handler struct {
	monitor *Monitor
	next    slog.Handler
	group   string // with a dot after it
	given   attributes
}

// attributes keeps the keys in groups apart, so that they never hide one that is spelt out.
type attributes struct{ byPath, byKey map[string]any }

func (a attributes) clone() attributes {
	copied := attributes{map[string]any{}, map[string]any{}}
	maps.Copy(copied.byPath, a.byPath)
	maps.Copy(copied.byKey, a.byKey)
	return copied
}

func (a attributes) add(group string, attr slog.Attr) {
	resolved := attr.Value.Resolve()
	if resolved.Kind() != slog.KindGroup {
		a.byPath[group+attr.Key], a.byKey[attr.Key] = resolved.Any(), resolved.Any()
		return
	}
	if attr.Key != "" {
		group += attr.Key + "."
	}
	for _, inner := range resolved.Group() {
		a.add(group, inner)
	}
}

func (handler) Enabled(context.Context, slog.Level) bool { return true }

func (h handler) Handle(ctx context.Context, record slog.Record) (err error) {
	given := h.given.clone()
	for attr := range record.Attrs {
		given.add(h.group, attr)
	}
	maps.Copy(given.byKey, given.byPath)
	// The record is written first, so that it stands before whatever is logged about its violation.
	if h.next != nil && h.next.Enabled(ctx, record.Level) {
		err = h.next.Handle(ctx, record)
	}
	event := Event{Name: record.Message, Time: record.Time, Data: given.byKey}
	if clock := h.monitor.rules.vocabulary.Order.Clock; given.byPath[clock] != nil {
		event.Time = time.Time{}
	}
	refusal := h.monitor.Observe(event)
	if errors.Is(refusal, ErrClosed) {
		return err
	}
	return errors.Join(err, refusal)
}

func (h handler) WithAttrs(attrs []slog.Attr) slog.Handler {
	h.given = h.given.clone()
	for _, attr := range attrs {
		h.given.add(h.group, attr)
	}
	if h.next != nil {
		h.next = h.next.WithAttrs(attrs)
	}
	return h
}

func (h handler) WithGroup(name string) slog.Handler {
	if name == "" {
		return h
	}
	h.group += name + "."
	if h.next != nil {
		h.next = h.next.WithGroup(name)
	}
	return h
}
