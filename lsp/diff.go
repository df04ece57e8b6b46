package lsp

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/syntax"
)

// layoutEdits returns edits that turn one text into another, in order and not touching each other.
//
// The formatter changes white space and adds parentheses, so one pass can pair each visible character with its copy, and only the
// gaps between them are edited. A general diff would take quadratic time on a file whose every line changes. For any other two
// texts the edits are still right, but not small.
func layoutEdits(before, after string) []syntax.Edit {
	var edits editList
	for offset := 0; ; {
		rest := before[offset:]
		gap := rest[:spaceLength(rest)]
		newGap := after[:newGapLength(rest, after)]
		after = after[len(newGap):]
		if after == "" {
			edits.changeGap(offset, rest, newGap)
			return edits
		}
		if gap != newGap {
			edits.changeGap(offset, gap, newGap)
		}
		shared := len(firstCharacter(after))
		offset += len(gap) + shared
		after = after[shared:]
	}
}

// newGapLength returns where in after the first visible character of before is, or the end of after.
func newGapLength(before, after string) int {
	gap := before[:spaceLength(before)]
	before = before[len(gap):]
	for at := 0; ; {
		space := after[at : at+spaceLength(after[at:])]
		at += len(space)
		next := firstCharacter(after[at:])
		// Of several parentheses in a row, an added one is told by the white space before it.
		isAdded := next != firstCharacter(before) || space != gap && leadingParentheses(after[at:]) > leadingParentheses(before)
		if next == "" || !isAdded {
			return at
		}
		at += len(next)
	}
}

// leadingParentheses counts the opening parentheses that a text begins with, or the closing ones.
func leadingParentheses(text string) (count int) {
	first := firstCharacter(text)
	if first != "(" && first != ")" {
		return 0
	}
	for ; strings.HasPrefix(text, first); count++ {
		text = text[1+spaceLength(text[1:]):]
	}
	return count
}

func firstCharacter(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return text[:size]
}

// spaceLength measures what the lexer skips.
func spaceLength(text string) int {
	isSpace := func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }
	return len(text) - len(strings.TrimLeftFunc(text, isSpace))
}

type editList []syntax.Edit

// changeGap pairs the lines of two gaps, so that a line that stays as it is has no part in an edit.
func (l *editList) changeGap(offset int, before, after string) {
	if !strings.ContainsAny(before, "\r\n") || !strings.ContainsAny(after, "\r\n") {
		l.change(offset, before, after)
		return
	}
	lines, newLines := linesOf(before), linesOf(after)
	for len(lines) > 1 && len(newLines) > 1 {
		l.changeLine(offset, lines[0], newLines[0])
		offset += len(lines[0])
		lines, newLines = lines[1:], newLines[1:]
		// Of several blank lines, one that is already right is the one to keep.
		for len(lines) > len(newLines) && lines[0] != newLines[0] {
			l.add(offset, lines[0], "")
			offset += len(lines[0])
			lines = lines[1:]
		}
	}
	last, newLast := len(lines)-1, len(newLines)-1
	surplus := strings.Join(lines[:last], "")
	l.add(offset, surplus, strings.Join(newLines[:newLast], ""))
	l.change(offset+len(surplus), lines[last], newLines[newLast])
}

// linesOf returns each line with its end. The last has none, and may be empty.
func linesOf(text string) (lines []string) {
	for {
		end := strings.IndexAny(text, "\r\n")
		if end < 0 {
			return append(lines, text)
		}
		if strings.HasPrefix(text[end:], "\r\n") {
			end++
		}
		lines = append(lines, text[:end+1])
		text = text[end+1:]
	}
}

// changeLine replaces a line end only as a whole, as no position lies between CR and LF.
func (l *editList) changeLine(offset int, before, after string) {
	text, newText := strings.TrimRight(before, "\r\n"), strings.TrimRight(after, "\r\n")
	l.change(offset, text, newText)
	l.add(offset+len(text), before[len(text):], after[len(newText):])
}

// change leaves out what two texts begin and end with. At most one of them has a line end.
func (l *editList) change(offset int, before, after string) {
	for before != "" && firstCharacter(before) == firstCharacter(after) {
		size := len(firstCharacter(before))
		offset += size
		before, after = before[size:], after[size:]
	}
	for before != "" {
		_, size := utf8.DecodeLastRuneInString(before)
		last := before[len(before)-size:]
		if !strings.HasSuffix(after, last) {
			break
		}
		before, after = before[:len(before)-size], after[:len(after)-size]
	}
	l.add(offset, before, after)
}

// add joins edits that touch, so that no client can take them in the wrong order.
func (l *editList) add(offset int, before, after string) {
	if before == after {
		return
	}
	last := len(*l) - 1
	if last >= 0 && (*l)[last].End == offset {
		(*l)[last].End += len(before)
		(*l)[last].Text += after
		return
	}
	*l = append(*l, syntax.Edit{Span: syntax.Span{Start: offset, End: offset + len(before)}, Text: after})
}
