package otlphttp

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	collector "go.opentelemetry.io/proto/otlp/collector/logs/v1"
	"google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/fltl-lang/fltl/internal/logs/watch"
)

type receiver func(text []byte) (watch.Receipt, error)

func (r receiver) Deliver(_ context.Context, _ string, text []byte) (watch.Receipt, error) {
	return r(text)
}

func (receiver) Figures() *watch.Figures { return &watch.Figures{} }

func accept([]byte) (watch.Receipt, error) { return watch.Receipt{}, nil }

func serve(t *testing.T, patience time.Duration, r receiver) (address string) {
	listener, err := Listen(":0")
	if err != nil {
		t.Fatal(err)
	}
	s := newServer(r, patience)
	go func() { _ = s.Serve(listener) }()
	t.Cleanup(func() { _ = s.Close() })
	return listener.Addr().String()
}

func packed(text string) string {
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	_, _ = writer.Write([]byte(text))
	_ = writer.Close()
	return buffer.String()
}

// send decodes the answer with the messages of the specification.
func send(t *testing.T, address, request string, kind encoding, packing, body string) (*http.Response, proto.Message) {
	t.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, _ := http.NewRequest(method, "http://"+address+path, strings.NewReader(body))
	r.Header.Set("Content-Type", string(kind))
	r.Header.Set("Content-Encoding", packing)
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	text, _ := io.ReadAll(response.Body)
	var answer proto.Message = &status.Status{}
	if response.StatusCode == http.StatusOK {
		answer = &collector.ExportLogsServiceResponse{}
	}
	unmarshal, want := protojson.Unmarshal, inJSON
	if kind == inProtobuf {
		unmarshal, want = proto.Unmarshal, inProtobuf
	}
	if err := unmarshal(text, answer); err != nil || response.Header.Get("Content-Type") != string(want) {
		t.Fatalf("%q in %s: %v", text, response.Header.Get("Content-Type"), err)
	}
	return response, answer
}

func TestEachRequestGetsItsStatus(t *testing.T) {
	address := serve(t, time.Minute, accept)
	padded := func(size int) string { return "{}" + strings.Repeat(" ", size-len("{}")) }
	for n, c := range []struct {
		request       string
		kind          encoding
		packing, body string
		want          int
	}{
		{"POST /v1/logs", inJSON, "", `{"resourceLogs":[],"later":1}`, 200},
		{"POST /v1/logs", inJSON + "; charset=utf-8", "gzip", packed("{}"), 200},
		{"POST /v1/traces", inProtobuf, "", "", 200},
		{"POST /v1/logs", inJSON, "gzip", packed(padded(largestBody)), 200},
		{"POST /v1/logs", inJSON, "gzip", packed(padded(largestBody + 1)), 413},
		{"POST /v1/logs", inJSON, "", "", 400},
		{"POST /v1/logs", inJSON, "", `{"resourceLogs":3}`, 400},
		{"POST /v1/logs", inJSON, "", `{"resourceLogs":[{`, 400},
		{"POST /v1/logs", inProtobuf, "", "\x0a\xff", 400},
		{"POST /v1/logs", inProtobuf, "gzip", "plain", 400},
		{"POST /v1/logs", inJSON, "gzip", packed("{}")[:15], 400},
		{"POST /v1/logs", inJSON, "br", "{}", 415},
		{"POST /v1/logs", "text/plain", "", "{}", 415},
		{"GET /v1/logs", inJSON, "", "", 405},
		{"POST /v1/metrics", inProtobuf, "", "", 404},
	} {
		response, answer := send(t, address, c.request, c.kind, c.packing, c.body)
		if fault, isFault := answer.(*status.Status); response.StatusCode != c.want || isFault && (fault.Message == "" || fault.Code == 0) {
			t.Errorf("case %d: %d %v, want %d", n, response.StatusCode, answer, c.want)
		}
	}
}

func TestWhatTheWatchSaysReachesTheClient(t *testing.T) {
	for kind, body := range map[encoding]string{inJSON: "{}", inProtobuf: ""} {
		rejects := func([]byte) (watch.Receipt, error) { return watch.Receipt{Rejected: 2, Reason: "why"}, nil }
		_, answer := send(t, serve(t, time.Minute, rejects), "POST /v1/logs", kind, "", body)
		if partly := answer.(*collector.ExportLogsServiceResponse).PartialSuccess; partly.GetRejectedLogRecords() != 2 || partly.GetErrorMessage() != "why" {
			t.Errorf("%s: %v", kind, answer)
		}
		isBusy := func([]byte) (watch.Receipt, error) { return watch.Receipt{}, watch.ErrBusy }
		response, _ := send(t, serve(t, time.Minute, isBusy), "POST /v1/logs", kind, "", body)
		if response.StatusCode != http.StatusServiceUnavailable || response.Header.Get("Retry-After") == "" {
			t.Errorf("%s: %v", kind, response)
		}
	}
}

func begin(t *testing.T, address string, length int, start string) net.Conn {
	connection, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = connection.Close() })
	_, _ = fmt.Fprintf(connection, "POST /v1/logs HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%s", length, start)
	return connection
}

func statusOf(t *testing.T, connection net.Conn) int {
	response, err := http.ReadResponse(bufio.NewReader(connection), nil)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode
}

func TestSlowAndLargeBodiesDisturbNoOther(t *testing.T) {
	address := serve(t, time.Hour, accept)
	for range 200 {
		begin(t, address, 100, "{")
	}
	// Its length is enough to refuse it.
	if got := statusOf(t, begin(t, address, largestBody+1, "")); got != http.StatusRequestEntityTooLarge {
		t.Errorf("a large body gets %d", got)
	}
	statuses := make(chan int, 4)
	for range cap(statuses) {
		connection := begin(t, address, largestBody, strings.Repeat(" ", largestBody-1))
		go func() {
			if response, err := http.ReadResponse(bufio.NewReader(connection), nil); err == nil {
				statuses <- response.StatusCode
			}
		}()
	}
	if got := <-statuses; got != http.StatusServiceUnavailable {
		t.Errorf("one large body too many gets %d", got)
	}
	if response, _ := send(t, address, "POST /v1/logs", inJSON, "", "{}"); response.StatusCode != http.StatusOK {
		t.Errorf("another client gets %d", response.StatusCode)
	}
}

func TestABodyThatStopsOrTricklesTimesOut(t *testing.T) {
	address := serve(t, 200*time.Millisecond, accept)
	stopped, trickling := begin(t, address, 1000, "{"), begin(t, address, 1000, "{")
	go func() {
		for err := error(nil); err == nil; time.Sleep(50 * time.Millisecond) {
			_, err = trickling.Write([]byte(" "))
		}
	}()
	if first, second := statusOf(t, stopped), statusOf(t, trickling); first != http.StatusRequestTimeout || second != first {
		t.Error(first, second)
	}
}
