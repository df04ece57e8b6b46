package otlphttp

import (
	"bytes"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/internal/logs/watch"
)

// exposition is Prometheus's text format. The figures are a snapshot, so there is nothing for a library's registry to do.
type exposition struct{ bytes.Buffer }

var labelEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func (e *exposition) family(name, help string) {
	kind := "gauge"
	if strings.HasSuffix(name, "_total") {
		kind = "counter"
	}
	_, _ = fmt.Fprintf(e, "# HELP %s %s\n# TYPE %[1]s %[3]s\n", name, help, kind)
}

func (e *exposition) sample(name, label, labelValue string, value float64) {
	if label != "" {
		name += fmt.Sprintf(`{%s="%s"}`, label, labelEscapes.Replace(strings.ToValidUTF8(labelValue, "?")))
	}
	_, _ = fmt.Fprintln(e, name, strconv.FormatFloat(value, 'f', -1, 64))
}

func (e *exposition) single(name, help string, value int) {
	e.family(name, help)
	e.sample(name, "", "", float64(value))
}

func (s *server) metrics(w http.ResponseWriter, _ *http.Request) {
	figures, now, e := s.Figures(), time.Now(), &exposition{}
	byRule := func(name, help string, value func(watch.RuleFigures) float64) {
		e.family(name, help)
		for _, rule := range figures.Rules {
			e.sample(name, "rule", rule.Name, value(rule))
		}
	}
	e.single("fltl_events_total", "Events that have been checked.", figures.Events)
	byRule("fltl_triggers_total", "Times that a trigger of the rule has fired.", func(r watch.RuleFigures) float64 { return float64(r.Triggers) })
	byRule("fltl_breaches_total", "Breaches of the rule.", func(r watch.RuleFigures) float64 { return float64(r.Breaches) })
	byRule("fltl_open_obligations", "Obligations that later events will settle.", func(r watch.RuleFigures) float64 { return float64(r.Waiting) })
	byRule("fltl_overdue_obligations", "Open obligations whose deadline has passed.", func(r watch.RuleFigures) float64 { return float64(r.Overdue) })
	byRule("fltl_lag_seconds", "How far the time of the last event that the rule has seen is behind the wall's.", func(r watch.RuleFigures) float64 {
		return figures.Lag(r, now).Seconds()
	})
	e.single("fltl_held_events", "Events that are held back to be put in order.", figures.Held)
	const leftOut = "fltl_left_out_events_total"
	e.family(leftOut, "Events and lines that could not be checked.")
	e.sample(leftOut, "reason", "late", float64(figures.Late))
	e.sample(leftOut, "reason", "unreadable", float64(figures.Rejected+figures.Skipped))
	e.single("fltl_repeated_batches_total", "Batches that were sent again, and counted once.", figures.Repeats)
	const refused = "fltl_refused_requests_total"
	e.family(refused, "Requests that did not succeed, by their status.")
	for _, status := range slices.Sorted(maps.Keys(grpcCodes)) {
		e.sample(refused, "status", strconv.Itoa(status), float64(s.refused[status].Load()))
	}
	e.single("fltl_memory_bytes", "Memory in use, without the program itself.", figures.Memory)
	_ = http.NewResponseController(w).SetWriteDeadline(now.Add(s.patience))
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	_, _ = e.WriteTo(w)
}
