package lsp

import (
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/syntax"
)

// mapper converts between byte offsets and the protocol's UTF-16 positions. Nothing else does.
type mapper struct {
	text  string
	lines *syntax.Lines
}

func (m mapper) position(offset int) protocol.Position {
	characters, astral := m.lines.Column(offset)
	return protocol.Position{Line: uint32(m.lines.At(offset)), Character: uint32(characters + astral)}
}

func (m mapper) rangeOf(span syntax.Span) protocol.Range {
	return protocol.Range{Start: m.position(span.Start), End: m.position(span.End)}
}

// offset takes a position past the end of a line or of the text as that end, and one inside a
// surrogate pair as the pair's start.
func (m mapper) offset(position protocol.Position) int {
	if int(position.Line) >= m.lines.Count() {
		return len(m.text)
	}
	line, left := m.lines.Span(int(position.Line)), int(position.Character)
	for i, r := range m.text[line.Start:line.End] {
		left -= utf16.RuneLen(r)
		if left < 0 {
			return line.Start + i
		}
	}
	return line.End
}

func (m mapper) spanOf(r protocol.Range) syntax.Span {
	start, end := m.offset(r.Start), m.offset(r.End)
	return syntax.Span{Start: min(start, end), End: max(start, end)}
}

func (m mapper) textEdits(edits []syntax.Edit) []protocol.TextEdit {
	converted := make([]protocol.TextEdit, len(edits))
	for i, edit := range edits {
		converted[i] = protocol.TextEdit{Range: m.rangeOf(edit.Span), NewText: edit.Text}
	}
	return converted
}

func utf16Length(text string) (length uint32) {
	for _, r := range text {
		length += uint32(utf16.RuneLen(r))
	}
	return length
}
