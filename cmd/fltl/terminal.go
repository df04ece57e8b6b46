package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/fltl-lang/fltl/internal/prose"
)

// terminal writes users' text so that it cannot steer the terminal. Write errors show at Flush.
type terminal struct {
	*bufio.Writer
	interactive, colour bool
}

// styled is text that is safe as it stands, and may have colour.
type styled string

type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
	blue   style = "1;34"
	cyan   style = "1;36"
)

func newTerminal(file *os.File) *terminal {
	interactive := term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(file)
	return &terminal{bufio.NewWriter(file), interactive, interactive && os.Getenv("NO_COLOR") == ""}
}

func (t *terminal) paint(s style, text string) styled {
	if !t.colour {
		return styled(prose.Harmless(text))
	}
	return styled("\x1b[" + string(s) + "m" + prose.Harmless(text) + "\x1b[0m")
}

func (t *terminal) printf(format string, args ...any) {
	for i, arg := range args {
		if text, isText := arg.(string); isText {
			args[i] = prose.Harmless(text)
		}
	}
	_, _ = fmt.Fprintf(t, format, args...)
}

func (t *terminal) lines(indent, text string) {
	for line := range strings.Lines(text) {
		t.printf("%s%s\n", indent, strings.TrimSuffix(line, "\n"))
	}
}

// source writes the text of a file: exactly, unless a person is looking.
func (t *terminal) source(text string) {
	if !t.interactive {
		_, _ = t.WriteString(text)
		return
	}
	t.lines("", strings.NewReplacer("\r\n", "\n", "\r", "\n", "\t", "    ").Replace(text))
}

// json writes a value without a final line end.
func (t *terminal) json(value any) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	for _, r := range strings.TrimSuffix(text.String(), "\n") {
		if prose.IsControl(r) {
			_, _ = fmt.Fprintf(t, `\u%04x`, r)
		} else {
			_, _ = t.WriteRune(r)
		}
	}
}

func (t *terminal) jsonLine(value any) {
	t.json(value)
	t.printf("\n")
}
