package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlplog/otlploghttp"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	otellog "go.opentelemetry.io/otel/log"
	sdklog "go.opentelemetry.io/otel/sdk/log"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
)

// address also shows that no host means loopback.
func (w *watching) address() string {
	return w.awaitNotice(`Listening on http://(127\.0\.0\.1:\d+)`)[1]
}

// metric asks Prometheus's own parser.
func (w *watching) metric(name, label string) float64 {
	response, err := http.Get("http://" + w.address() + "/metrics")
	must(w.t, err)
	defer func() { _ = response.Body.Close() }()
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families, err := parser.TextToMetricFamilies(response.Body)
	must(w.t, err)
	for _, m := range families[name].GetMetric() {
		if label == "" || m.Label[0].GetValue() == label {
			return m.GetCounter().GetValue() + m.GetGauge().GetValue()
		}
	}
	w.t.Fatalf("there is no %s for %q", name, label)
	return 0
}

func (w *watching) expectMetrics(want map[string]float64) {
	w.t.Helper()
	for key, value := range want {
		name, label, _ := strings.Cut(key, " ")
		if got := w.metric(name, label); got != value {
			w.t.Errorf("%s is %v, want %v", key, got, value)
		}
	}
}

func (w *watching) post(body string) (status int, answer string) {
	response, err := http.Post("http://"+w.address()+"/v1/logs", "application/json", strings.NewReader(body))
	must(w.t, err)
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	must(w.t, err)
	return response.StatusCode, string(text)
}

// batchOf takes the event, the fd and the second of each record.
func batchOf(records ...string) string {
	var list bytes.Buffer
	for _, record := range records {
		parts := strings.Fields(record)
		fmt.Fprintf(&list, `,{"eventName":%q,"attributes":[{"key":"fd","value":{"intValue":%q}}],"timeUnixNano":"%s000000001"}`, parts[0], parts[1], parts[2])
	}
	return `{"resourceLogs":[{"scopeLogs":[{"logRecords":[` + list.String()[1:] + `]}]}]}`
}

func TestLogsFromTheSDK(t *testing.T) {
	w := startWatch(t, folderWith(t, filesSpec+"property `a \"b\" \\ c`: G !close"), "--listen", ":0")
	for n, compression := range []otlploghttp.Compression{otlploghttp.NoCompression, otlploghttp.GzipCompression} {
		exporter, err := otlploghttp.New(t.Context(),
			otlploghttp.WithEndpoint(w.address()), otlploghttp.WithInsecure(), otlploghttp.WithCompression(compression))
		must(t, err)
		provider := sdklog.NewLoggerProvider(sdklog.WithProcessor(sdklog.NewBatchProcessor(exporter)))
		for fd, event := range []string{"open", "read", "something else"} {
			var record otellog.Record
			record.SetEventName(event)
			record.SetTimestamp(time.Now())
			record.AddAttributes(attribute.Int("fd", 10*n+fd))
			provider.Logger("test").Emit(t.Context(), record)
		}
		must(t, provider.Shutdown(t.Context()))
	}
	w.await("breach 2, breach 5")
	w.expectMetrics(map[string]float64{
		"fltl_events_total": 6, "fltl_triggers_total closed_in_time": 2, "fltl_breaches_total open_when_read": 2,
		"fltl_open_obligations closed_in_time": 2, `fltl_breaches_total a "b" \ c`: 0,
	})
	if lag := w.metric("fltl_lag_seconds", "closed_in_time"); lag < 0 || lag > 600 {
		t.Errorf("the lag is %v", lag)
	}
	w.end(syscall.SIGTERM, exitFault)
}

func TestSpansFromTheSDK(t *testing.T) {
	const spec = "events `request start`, `query start`, `request end`, ...\nattribute traceId\nattribute at: clock\n" +
		"property inside: G (`query start` as q -> !(`request end` & traceId = q.traceId) S (`request start` & traceId = q.traceId))"
	w := startWatch(t, folderWith(t, spec), "--listen", ":0", "--lateness", "1h")
	exporter, err := otlptracehttp.New(t.Context(), otlptracehttp.WithEndpoint(w.address()), otlptracehttp.WithInsecure())
	must(t, err)
	// Each span is sent as it ends, so a child comes before its parent.
	tracer := sdktrace.NewTracerProvider(sdktrace.WithSyncer(exporter)).Tracer("test")
	now := trace.WithTimestamp(time.Now())
	inRequest, request := tracer.Start(context.Background(), "request", now)
	_, query := tracer.Start(inRequest, "query", now)
	query.End()
	request.End()
	_, stray := tracer.Start(context.Background(), "query")
	stray.End()
	w.expectMetrics(map[string]float64{"fltl_held_events": 6})
	w.end(syscall.SIGTERM, exitFault)
	w.await("breach 5")
	if id := stray.SpanContext().TraceID().String(); !strings.Contains(w.stdout.String(), `"traceId":"`+id+`"`) {
		t.Errorf("no %s in %s", id, &w.stdout)
	}
}

func TestABatchCountsOnceAndOutlastsAKill(t *testing.T) {
	folder := folderWith(t, strings.Replace(filesSpec, ", ...", "", 1))
	w := startWatch(t, folder, "--listen", ":0", "--state", "s")
	first := batchOf("read 3 101", "open 3 100")
	for _, body := range []string{first, first, batchOf("open 3 100", "open 4 102")} {
		if status, answer := w.post(body); status != http.StatusOK || answer != "{}" {
			t.Fatal(status, answer)
		}
	}
	w.end(syscall.SIGKILL, -1)
	w = startWatch(t, folder, "--listen", ":0", "--state", "s")
	w.post(first)
	if _, answer := w.post(batchOf("read 4 103", "write 4 104", "read 5 105")); !strings.Contains(answer, `"rejectedLogRecords":"1"`) {
		t.Error(answer)
	}
	w.await("breach 6")
	w.expectMetrics(map[string]float64{
		"fltl_events_total": 5, "fltl_repeated_batches_total": 1, "fltl_left_out_events_total unreadable": 1, "fltl_open_obligations closed_in_time": 2,
	})
}
