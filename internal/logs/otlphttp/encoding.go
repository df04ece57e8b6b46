package otlphttp

import (
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"mime"
	"net/http"
	"strconv"
	"strings"

	logs "go.opentelemetry.io/proto/otlp/logs/v1"
	traces "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/fltl-lang/fltl/internal/logs/watch"
)

// signal is a kind of data. Its request is, on the wire, the same as the message that files have. The request's own package would bring gRPC.
type signal struct {
	path        string
	rejectedKey string
	newMessage  func() proto.Message
}

var signals = []signal{
	{"/v1/logs", "rejectedLogRecords", func() proto.Message { return &logs.LogsData{} }},
	{"/v1/traces", "rejectedSpans", func() proto.Message { return &traces.TracesData{} }},
}

// encoding is the Content-Type of a request, and so of its answer.
type encoding string

const (
	inProtobuf encoding = "application/x-protobuf"
	inJSON     encoding = "application/json"
)

func encodingOf(r *http.Request) encoding {
	if mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType == string(inProtobuf) {
		return inProtobuf
	}
	return inJSON
}

// asJSON checks a body, and returns it as a file would have it, so that one reader serves both.
func (e encoding) asJSON(kind signal, body []byte) ([]byte, error) {
	const deepest = 100 // which values in attributes hardly reach
	message := kind.newMessage()
	if e == inJSON {
		return body, protojson.UnmarshalOptions{DiscardUnknown: true, RecursionLimit: deepest}.Unmarshal(body, message)
	}
	if err := (proto.UnmarshalOptions{DiscardUnknown: true, RecursionLimit: deepest}).Unmarshal(body, message); err != nil {
		return nil, err
	}
	for _, id := range idsOf(message) {
		// OTLP's JSON has ids in hexadecimal, where protobuf's has base64. These are the bytes whose base64 is that.
		*id, _ = base64.RawStdEncoding.DecodeString(hex.EncodeToString(*id))
	}
	return protojson.MarshalOptions{UseEnumNumbers: true}.Marshal(message)
}

func idsOf(message proto.Message) (ids []*[]byte) {
	logData, _ := message.(*logs.LogsData)
	for _, resource := range logData.GetResourceLogs() {
		for _, scope := range resource.ScopeLogs {
			for _, record := range scope.LogRecords {
				ids = append(ids, &record.TraceId, &record.SpanId)
			}
		}
	}
	traceData, _ := message.(*traces.TracesData)
	for _, resource := range traceData.GetResourceSpans() {
		for _, scope := range resource.ScopeSpans {
			for _, span := range scope.Spans {
				ids = append(ids, &span.TraceId, &span.SpanId, &span.ParentSpanId)
			}
		}
	}
	return ids
}

// numberAndText encodes a message with those two as its fields 1 and 2, as both a Status and a partial success are.
func numberAndText(number int, text string) []byte {
	message := protowire.AppendVarint(protowire.AppendTag(nil, 1, protowire.VarintType), uint64(number))
	return protowire.AppendString(protowire.AppendTag(message, 2, protowire.BytesType), strings.ToValidUTF8(text, "?"))
}

// response is empty unless some records were rejected.
func (e encoding) response(kind signal, receipt watch.Receipt) []byte {
	switch {
	case e == inJSON && receipt.Rejected == 0:
		return []byte("{}")
	case e == inJSON:
		text, _ := json.Marshal(map[string]any{
			"partialSuccess": map[string]string{kind.rejectedKey: strconv.Itoa(receipt.Rejected), "errorMessage": receipt.Reason},
		})
		return text
	case receipt.Rejected == 0:
		return nil
	}
	return protowire.AppendBytes(protowire.AppendTag(nil, 1, protowire.BytesType), numberAndText(receipt.Rejected, receipt.Reason))
}

// grpcCodes has the code of a Status, by the status of HTTP.
var grpcCodes = map[int]int{
	http.StatusBadRequest: 3, http.StatusUnsupportedMediaType: 3, http.StatusRequestTimeout: 4, http.StatusNotFound: 5,
	http.StatusRequestEntityTooLarge: 8, http.StatusMethodNotAllowed: 12, http.StatusServiceUnavailable: 14,
}

// status is a google.rpc.Status.
func (e encoding) status(refused *refusal) []byte {
	if e == inProtobuf {
		return numberAndText(grpcCodes[refused.status], refused.message)
	}
	text, _ := json.Marshal(map[string]any{"code": grpcCodes[refused.status], "message": refused.message})
	return text
}
