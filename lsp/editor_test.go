package lsp

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

type (
	place     = lspclient.Position
	published = lspclient.Published
)

const fullCapabilities = `{
	"workspace": {"codeLens": {"refreshSupport": true}, "workspaceEdit": {"documentChanges": true}},
	"window": {"showDocument": {"support": true}},
	"textDocument": {
		"hover": {"contentFormat": ["markdown"]},
		"completion": {"completionItem": {"snippetSupport": true}},
		"codeAction": {"codeActionLiteralSupport": {}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"publishDiagnostics": {"relatedInformation": true}
	}
}`

// editor talks to a server over pipes.
type editor struct {
	testing.TB
	*lspclient.Client
	input io.Writer
	ended chan error
	log   *lockedBuffer
	texts map[string]string
}

type lockedBuffer struct {
	sync.Mutex
	bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.Buffer.Write(data)
}

func connect(t testing.TB) *editor {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	e := &editor{t, lspclient.New(clientIn, clientOut), clientOut, make(chan error, 1), &lockedBuffer{}, map[string]string{}}
	go func() {
		e.ended <- Serve(t.Context(), serverIn, serverOut, e.log)
		_, _ = serverOut.Close(), serverIn.Close()
	}()
	return e
}

func start(t testing.TB, capabilities string, folders ...string) *editor {
	e := connect(t)
	params := object{"capabilities": json.RawMessage(capabilities)}
	for _, folder := range folders {
		params["rootUri"] = uri.File(folder)
	}
	ask[any](e, "initialize", params)
	e.Notify("initialized", object{})
	return e
}

func ask[T any](e *editor, method string, params any) (result T) {
	e.Helper()
	raw, err := e.Call(method, params)
	if err == nil {
		err = json.Unmarshal(raw, &result)
	}
	if err != nil {
		e.Fatalf("%s: %v", method, err)
	}
	return result
}

const buffer = "untitled:Untitled-1"

// open takes a text in which ‸ marks the cursor, and returns a request's parameters for that place.
func (e *editor) open(address, marked string) object {
	before, after, _ := strings.Cut(marked, "‸")
	e.texts[address] = before + after
	e.Open(address, before+after)
	return lspclient.At(address, end(before))
}

func splitLines(text string) []string {
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
}

func end(text string) place {
	lines := splitLines(text)
	return place{Line: len(lines) - 1, Character: len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

// offsetOf finds a place by trying every prefix.
func offsetOf(text string, at place) int {
	found := 0
	for i := range text + " " {
		splitsLineEnd := i > 0 && strings.HasPrefix(text[i-1:], "\r\n")
		if p := end(text[:i]); !splitsLineEnd && (p.Line < at.Line || p.Line == at.Line && p.Character <= at.Character) {
			found = i
		}
	}
	return found
}

func (e *editor) slice(r lspclient.Range) string {
	text := e.texts[buffer]
	return text[offsetOf(text, r.Start):offsetOf(text, r.End)]
}

type textEdit struct {
	Range   lspclient.Range
	NewText string
}

func applied(text string, edits []textEdit) string {
	original := text
	slices.SortStableFunc(edits, func(a, b textEdit) int { return offsetOf(text, a.Range.Start) - offsetOf(text, b.Range.Start) })
	for _, edit := range slices.Backward(edits) {
		text = text[:offsetOf(original, edit.Range.Start)] + edit.NewText + text[offsetOf(original, edit.Range.End):]
	}
	return text
}

type workspaceEdit struct {
	DocumentChanges []struct {
		TextDocument struct{ URI string }
		Edits        []textEdit
	}
}

func (e *editor) result(edit workspaceEdit) map[string]string {
	texts := map[string]string{}
	for _, change := range edit.DocumentChanges {
		texts[filepath.Base(change.TextDocument.URI)] = applied(e.texts[change.TextDocument.URI], change.Edits)
	}
	return texts
}

func (e *editor) write(folder, name, text string) (address string) {
	path := filepath.Join(folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil || os.WriteFile(path, []byte(text), 0o644) != nil {
		e.Fatal("cannot write ", path)
	}
	e.texts[string(uri.File(path))] = text
	return string(uri.File(path))
}

func codes(p published) string {
	var all []string
	for _, d := range p.Diagnostics {
		if d.Code != "complexity" && d.Code != "unused" {
			all = append(all, d.Code)
		}
	}
	return strings.Join(all, " ")
}

func (e *editor) awaitCodes(address, want string) published {
	e.Helper()
	result, err := e.AwaitDiagnostics(func(p published) bool { return p.URI == address && codes(p) == want })
	if err != nil {
		e.Fatal(err)
	}
	return result
}

type lens struct {
	Range   lspclient.Range
	Command command
}

func (e *editor) lenses(address string) (titles string, all []lens) {
	all = ask[[]lens](e, "textDocument/codeLens", lspclient.At(address, place{}))
	for _, l := range all {
		titles += l.Command.Title + "\n"
	}
	return titles, all
}

// awaitLens asks again only when the server says so.
func (e *editor) awaitLens(address, words string) lens {
	for {
		_, all := e.lenses(address)
		if i := slices.IndexFunc(all, func(l lens) bool { return strings.Contains(l.Command.Title, words) }); i >= 0 {
			return all[i]
		}
		e.await("workspace/codeLens/refresh")
	}
}

func (e *editor) await(method string) string {
	message, err := e.Await(func(m lspclient.Message) bool { return m.Method == method })
	if err != nil {
		e.Fatal(err)
	}
	return string(message.Params)
}

func (e *editor) wants(got any, parts ...string) {
	e.Helper()
	text, isText := got.(string)
	if !isText {
		data, _ := json.Marshal(got)
		text = string(data)
	}
	for _, part := range parts {
		if absent, negated := strings.CutPrefix(part, "NOT "); strings.Contains(text, absent) == negated {
			e.Errorf("want %q in %s", part, text)
		}
	}
}
