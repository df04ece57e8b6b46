// Package manual quotes the documentation. Its user must also import the package docs.
package manual

import (
	"net/url"
	"regexp"
	"strings"

	"github.com/fltl-lang/fltl/internal/version"
)

// DiagnosticsPage is docs/diagnostics.md.
var DiagnosticsPage string

// Entry is what the documentation says about a diagnostic.
type Entry struct {
	Title    string
	Summary  string // the first paragraph, as plain text
	Text     string
	Markdown string
}

var (
	heading = regexp.MustCompile(`(?m)^#+ `)
	link    = regexp.MustCompile(`\[([^\]]+)\]\(([^)]+)\)`)
	fence   = regexp.MustCompile("(?m)^```.*\n?")
)

// Diagnostic returns a code's entry. For one that has none, every text is the title.
func Diagnostic(code string) Entry {
	title := strings.ToUpper(code[:1]) + strings.ReplaceAll(code[1:], "-", " ")
	_, rest, found := strings.Cut(DiagnosticsPage, "\n### "+code+"\n")
	if !found {
		return Entry{title, title, title, title}
	}
	section := strings.TrimSpace(heading.Split(rest, 2)[0])
	text := link.ReplaceAllString(section, "$1")
	text = strings.TrimSpace(fence.ReplaceAllString(text, ""))
	paragraph, _, _ := strings.Cut(text, "\n\n")
	return Entry{
		Title:    title,
		Summary:  strings.ReplaceAll(paragraph, "\n", " "),
		Text:     text,
		Markdown: link.ReplaceAllStringFunc(section, absoluteLink),
	}
}

func absoluteLink(markdown string) string {
	parts := link.FindStringSubmatch(markdown)
	page, _ := url.Parse(version.DiagnosticHelp(""))
	target, err := page.Parse(parts[2])
	if err != nil {
		return parts[1]
	}
	return "[" + parts[1] + "](" + target.String() + ")"
}
