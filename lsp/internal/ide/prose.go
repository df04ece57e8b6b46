package ide

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/fltl-lang/fltl/internal/prose"
)

// Prose is text for a person, which can be shown as Markdown or plainly.
type Prose []block

type block struct {
	kind blockKind
	text string
}

type blockKind uint8

const (
	ours blockKind = iota // users' names in it are in backticks
	theirs
	list // of lines that begin with "- ", and may have a log's values
	code
	drawing
)

func (p *Prose) say(format string, args ...any) { p.add(ours, fmt.Sprintf(format, args...)) }

func (p *Prose) add(kind blockKind, text string) {
	text = strings.TrimRight(text, "\n")
	if text != "" {
		*p = append(*p, block{kind, text})
	}
}

// Plain returns the text as it is.
func (p Prose) Plain() string {
	parts := make([]string, len(p))
	for i, b := range p {
		parts[i] = b.text
	}
	return strings.Join(parts, "\n\n")
}

// Markdown returns the text so that nothing that a user wrote becomes markup.
func (p Prose) Markdown() string {
	parts := make([]string, len(p))
	for i, b := range p {
		switch b.kind {
		case ours:
			parts[i] = b.text
		case theirs:
			parts[i] = withCodeSpans(b.text)
		case list:
			parts[i] = listed(b.text)
		case code:
			parts[i] = fenced("fltl", b.text)
		case drawing:
			parts[i] = fenced("text", b.text)
		}
	}
	return strings.Join(parts, "\n\n")
}

// listed escapes each item as it does a doc comment.
func listed(lines string) string {
	var items []string
	for line := range strings.SplitSeq(lines, "\n") {
		items = append(items, "- "+withCodeSpans(strings.TrimPrefix(line, "- ")))
	}
	return strings.Join(items, "\n")
}

func fenced(language, text string) string {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += fence
	}
	return fence + language + "\n" + text + "\n" + fence
}

// A span stays on one line and touches no other backtick, so Markdown cannot pair the backticks otherwise.
var codeSpan = regexp.MustCompile("`+[^`\r\n]+`+")

// withCodeSpans escapes all but what a doc comment has between single backticks.
func withCodeSpans(text string) string {
	var out strings.Builder
	done := 0
	for _, span := range codeSpan.FindAllStringIndex(text, -1) {
		if quoted := text[span[0]:span[1]]; strings.Count(quoted, "`") == 2 {
			out.WriteString(EscapeMarkdown(text[done:span[0]]) + quoted)
			done = span[1]
		}
	}
	return out.String() + EscapeMarkdown(text[done:])
}

// EscapeMarkdown makes text read as itself, without links.
func EscapeMarkdown(text string) string {
	var out strings.Builder
	for i, r := range text {
		lineStart := i == 0 || text[i-1] == '\n' || text[i-1] == ' '
		if strings.ContainsRune("\\`*_[]<>#|~&@$", r) || lineStart && strings.ContainsRune("-+=", r) ||
			r == ':' && strings.HasPrefix(text[i:], "://") || r == '.' && strings.HasSuffix(text[:i], "www") {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// shortened puts a user's text on one line, and cuts it to a length that fits a title.
func shortened(text string) string {
	const longest = 80 // characters, one line of a menu
	return prose.OneLine(text, longest)
}
