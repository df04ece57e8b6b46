package watch

import (
	"context"
	"fmt"
	"io"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// wantsWholeLog is true where rows may come in any order, and nothing says how late. They are then read as eval reads them.
func (w *Watch) wantsWholeLog() bool {
	ends := !w.Listens && (w.UntilEnd || len(w.Paths) == 0)
	return ends && w.Options.Sort != nil && w.Lateness.Sign() == 0 && w.State == ""
}

func (w *Watch) readWholeLog(ctx context.Context) error {
	w.note("With the option `sort`, no event is checked before the input ends. To check them as they come, say with --lateness how late one may be.")
	if err := w.out.Flush(); err != nil {
		return err
	}
	request := w.Request
	request.Files, request.MayBorrow = w.namedFiles(), false
	for _, f := range w.feeds {
		open := func() (io.ReadCloser, error) { return io.NopCloser(waitingReader{ctx, f.source, w.poked}), nil }
		request.Files = append(request.Files, eventlog.File{Name: f.name, Open: open})
	}
	result, err := w.Specification.Read(ctx, request)
	if err != nil {
		return err
	}
	w.doubts.takeFrom(result.Log)
	cases := result.Log.CasesByPosition()
	for i := 0; i < result.Log.Len() && err == nil && ctx.Err() == nil; i++ {
		w.observe(itemAt(w.monitor.Layout, result.Log, i, cases, request.Files[0].Name))
		const eventsPerLook = 4096
		if i%eventsPerLook == 0 {
			err = w.keepUp(ctx, true)
		}
	}
	return err
}

// itemAt returns an event of a finished log.
func itemAt(layout *live.Layout, log *eventlog.Log, i int, cases []int32, onlyFile string) stream.Item {
	e := layout.NewEvent(int(log.Events[i]))
	e.Place = live.Place{File: log.File(i), Line: log.Line(i)}
	if e.File == "" {
		e.File = onlyFile
	}
	for _, attribute := range layout.Order.Attributes {
		if numbers := log.Numbers[attribute.Name]; numbers != nil {
			e.SetNumber(layout.Index(attribute.Name), numbers.Number(i))
		} else if text, isGiven := log.Value(attribute.Name, i); isGiven {
			e.Texts[layout.Index(attribute.Name)] = text
		}
	}
	for _, flag := range log.FlagsAt(i, layout.Flags) {
		e.Texts[layout.Index(flag)] = live.FlagSet
	}
	if cases != nil {
		e.Case = live.Case{Key: fmt.Sprint(cases[i]), Name: log.Cases[cases[i]].Name}
	}
	return stream.Item{Event: e, Key: decimal.NoNumber}
}
