// Package lspclient is a plain editor for tests and benchmarks. It shares no code with the server.
package lspclient

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/textproto"
	"strconv"
	"sync"
)

// Object is a JSON object.
type Object = map[string]any

// Message is anything that the server sends.
type Message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *Error
}

// Error is a request's failure.
type Error struct {
	Code    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%s (%d)", e.Message, e.Code) }

// Client sends messages, and keeps what the server sends until it is asked for.
type Client struct {
	output io.Writer

	mu      sync.Mutex
	arrived *sync.Cond
	inbox   []Message
	ended   bool
	lastID  int
	replies map[string]Object // by method
}

// New connects to a server. Every request of the server's succeeds, unless Reply says otherwise.
func New(input io.Reader, output io.Writer) *Client {
	c := &Client{output: output, replies: map[string]Object{}}
	c.arrived = sync.NewCond(&c.mu)
	go c.read(bufio.NewReader(input))
	return c
}

func (c *Client) read(input *bufio.Reader) {
	for ended := false; !ended; {
		var message Message
		header, err := textproto.NewReader(input).ReadMIMEHeader()
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, length)
		if _, short := io.ReadFull(input, body); err != nil || short != nil || json.Unmarshal(body, &message) != nil {
			ended = true
		} else if message.Method != "" && message.ID != nil {
			c.answer(message)
		}
		c.mu.Lock()
		c.inbox, c.ended = append(c.inbox, message), ended
		c.arrived.Broadcast()
		c.mu.Unlock()
	}
}

// Reply sets the "result" or the "error" for the server's requests of a method. With nil, they are left to the caller to answer.
func (c *Client) Reply(method string, reply Object) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.replies[method] = reply
}

func (c *Client) answer(request Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	reply, isSet := c.replies[request.Method]
	if !isSet {
		reply = Object{"result": Object{"success": true, "applied": true}}
	}
	if reply != nil {
		response := maps.Clone(reply)
		response["id"] = request.ID
		go c.send(response)
	}
}

// SendRaw frames a body as it is.
func (c *Client) SendRaw(body string) {
	_, _ = io.WriteString(c.output, fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

func (c *Client) send(message Object) {
	message["jsonrpc"] = "2.0"
	body, err := json.Marshal(message)
	if err != nil {
		panic(err)
	}
	c.SendRaw(string(body))
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	c.send(Object{"method": method, "params": params})
}

// Start sends a request and returns its id.
func (c *Client) Start(method string, params any) int {
	c.mu.Lock()
	c.lastID++
	id := c.lastID
	c.mu.Unlock()
	c.send(Object{"id": id, "method": method, "params": params})
	return id
}

// Finish waits for the answer to a request.
func (c *Client) Finish(id int) (json.RawMessage, error) {
	response, err := c.Await(func(m Message) bool { return m.Method == "" && string(m.ID) == strconv.Itoa(id) })
	if response.Error != nil {
		return nil, response.Error
	}
	return response.Result, err
}

// Call makes a request.
func (c *Client) Call(method string, params any) (json.RawMessage, error) {
	return c.Finish(c.Start(method, params))
}

// Await takes the first message that matches, when there is one.
func (c *Client) Await(matches func(Message) bool) (Message, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for seen := 0; ; c.arrived.Wait() {
		for ; seen < len(c.inbox); seen++ {
			if message := c.inbox[seen]; matches(message) {
				c.inbox = append(c.inbox[:seen], c.inbox[seen+1:]...)
				return message, nil
			}
		}
		if c.ended {
			return Message{}, errors.New("the server has ended")
		}
	}
}

// Drain takes all messages that have arrived.
func (c *Client) Drain() (messages []Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	messages, c.inbox = c.inbox, nil
	return messages
}

// Open opens a document at version 1.
func (c *Client) Open(uri, text string) {
	c.Notify("textDocument/didOpen", Object{"textDocument": Object{"uri": uri, "languageId": "fltl", "version": 1, "text": text}})
}

// Change sends edits, each made by Replace.
func (c *Client) Change(uri string, version int, changes ...Object) {
	c.Notify("textDocument/didChange", Object{"textDocument": Object{"uri": uri, "version": version}, "contentChanges": changes})
}

// Position counts from 0, in UTF-16.
type Position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// Range is two positions.
type Range struct {
	Start Position `json:"start"`
	End   Position `json:"end"`
}

// Replace is one edit.
func Replace(start, end Position, text string) Object {
	return Object{"range": Range{start, end}, "text": text}
}

// At is the parameters of a request about a place, with any others that it may need.
func At(uri string, position Position) Object {
	return Object{"textDocument": Object{"uri": uri}, "position": position, "positions": []Position{position},
		"range": Range{position, position}, "context": Object{"includeDeclaration": true, "diagnostics": []any{}}}
}

// Published is a set of diagnostics.
type Published struct {
	URI         string
	Version     int
	Diagnostics []struct {
		Range              Range
		Code, Message      string
		RelatedInformation []struct{ Location Location }
	}
}

// Location is a range in a file.
type Location struct {
	URI   string
	Range Range
}

// AwaitDiagnostics takes the diagnostics that arrive until some are as wanted.
func (c *Client) AwaitDiagnostics(wanted func(Published) bool) (Published, error) {
	for {
		var published Published
		message, err := c.Await(func(m Message) bool { return m.Method == "textDocument/publishDiagnostics" })
		err = errors.Join(err, json.Unmarshal(message.Params, &published))
		if err != nil || wanted(published) {
			return published, err
		}
	}
}
