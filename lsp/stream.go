package lsp

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"mime"
	"strconv"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

const (
	maxMessage    = 64 << 20 // the largest specification, with room for escapes
	maxHeaderLine = 64 << 10 // a longer one is no header
)

// stream frames messages. Unlike the library's, it answers what is malformed and reads on, and it
// allocates only for bytes that have arrived.
type stream struct {
	input  *bufio.Reader
	log    *zap.Logger
	closed func()

	writing sync.Mutex
	output  io.Writer
}

func newStream(input io.Reader, output io.Writer, log *zap.Logger, closed func()) *stream {
	return &stream{input: bufio.NewReaderSize(input, maxHeaderLine), output: output, log: log, closed: closed}
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		body, err := s.readBody()
		if err == nil {
			var message jsonrpc2.Message
			message, err = parseMessage(body)
			if err == nil {
				return message, int64(len(body)), nil
			}
		}
		refusal, recoverable := errors.AsType[*jsonrpc2.Error](err)
		if !recoverable {
			s.closed()
			return nil, 0, err
		}
		s.log.Warn("refused a message", zap.Error(refusal))
		if _, err := s.Write(ctx, jsonrpc2.NewResponse(idOf(body), nil, refusal)); err != nil {
			return nil, 0, err
		}
	}
}

func (s *stream) readBody() ([]byte, error) {
	length, charset, err := s.readHeader()
	if err != nil {
		return nil, err
	}
	if length > maxMessage {
		if _, err := io.CopyN(io.Discard, s.input, length); err != nil {
			return nil, err
		}
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the limit for a message is %d MiB", maxMessage>>20)
	}
	const mostReserved = 1 << 20 // the announced length may be wrong
	body := bytes.NewBuffer(make([]byte, 0, min(length, mostReserved)+bytes.MinRead))
	_, err = io.CopyN(body, s.input, length)
	// Early versions of the protocol spelled it utf8.
	if err == nil && charset != "" && charset != "utf-8" && charset != "utf8" {
		err = jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "messages must be in UTF-8, not in %s", charset)
	}
	return body.Bytes(), err
}

// readHeader finds the length anywhere in a line, so that it picks up again after a damaged frame.
func (s *stream) readHeader() (length int64, charset string, err error) {
	const name = "content-length:"
	length, sawText := int64(-1), false
	for {
		line, err := s.input.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, "", err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		if at := bytes.LastIndex(line, []byte(name)); at >= 0 {
			length, err = strconv.ParseInt(string(bytes.TrimSpace(line[at+len(name):])), 10, 64)
			if err != nil {
				length = -1
			}
		}
		mediaType, isType := bytes.CutPrefix(line, []byte("content-type:"))
		if isType {
			_, parameters, _ := mime.ParseMediaType(string(mediaType))
			charset = parameters["charset"]
		}
		switch {
		case len(line) > 0:
			sawText = true
		case length >= 0:
			return length, charset, nil
		case sawText:
			return 0, "", jsonrpc2.NewError(jsonrpc2.ParseError, "the header has no valid Content-Length")
		}
	}
}

func parseMessage(body []byte) (jsonrpc2.Message, error) {
	if !jsontext.Value(body).IsValid(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)) {
		return nil, jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not valid JSON")
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the message is no request, response or notification: %v", err)
	}
	return message, nil
}

// idOf returns the id of an invalid request, if it has one.
func idOf(body []byte) (id jsonrpc2.ID) {
	var message struct {
		ID any `json:"id"`
	}
	if decode(body, &message) == nil {
		id = toID(message.ID)
	}
	return id
}

func toID(value any) jsonrpc2.ID {
	switch id := value.(type) {
	case float64:
		return jsonrpc2.NewNumberID(int64(id))
	case string:
		return jsonrpc2.NewStringID(id)
	}
	return jsonrpc2.ID{}
}

func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body, err := jsonrpc2.EncodeMessage(message)
	if err != nil {
		return 0, err
	}
	frame := append(fmt.Appendf(make([]byte, 0, len(body)+32), "Content-Length: %d\r\n\r\n", len(body)), body...)
	s.writing.Lock()
	defer s.writing.Unlock()
	n, err := s.output.Write(frame)
	if err != nil {
		s.closed()
	}
	return int64(n), err
}

func (s *stream) Close() error {
	s.closed()
	return nil
}

type codec struct{}

func (codec) Marshal(value any) ([]byte, error) {
	if raw, encoded := value.(jsonrpc2.RawMessage); encoded {
		return raw, nil
	}
	return protocol.Marshal(value)
}

func (codec) Unmarshal(data []byte, value any) error { return decode(data, value) }
