package syntax

import (
	"strings"

	"github.com/mattn/go-runewidth"
)

const (
	lineWidth  = 100
	indentStep = 2
	maxIndent  = 60 // leaves room for text in a deeply nested formula
)

// Locale must not change the layout, so ambiguous characters are always narrow.
var widths = &runewidth.Condition{}

// printer writes a declaration's tokens in order, with the comments between them. Callers choose
// only the white space, so nothing can be lost.
type printer struct {
	decl        *Decl
	lineEnd     string
	atFileStart bool

	out       strings.Builder
	column    int
	token     int // the next token and comment to write
	comment   int
	done      int // the end of what was written, in the source
	indent    int // for a line that a comment breaks
	mustBreak bool
	offsets   []int // see flatWidth
}

// put writes the next token on the current line, after so many spaces.
func (p *printer) put(spaces int) {
	if p.comments(p.indent) {
		spaces = max(spaces, 1)
	}
	if p.mustBreak {
		p.newLine(p.indent, false)
	} else {
		p.write(strings.Repeat(" ", spaces))
	}
	p.writeToken()
}

// putOnNewLine writes the next token at the start of a line.
func (p *printer) putOnNewLine(indent int) {
	commentIndent := indent
	if kind := p.decl.Tokens[p.token].Kind; kind == RightBrace || kind == RightParen {
		commentIndent += indentStep
	}
	p.comments(commentIndent)
	p.newLine(indent, p.blankLineBefore(p.decl.Tokens[p.token].Start))
	p.writeToken()
	p.indent = indent + indentStep
}

// flat writes the tokens up to the source offset end on one line.
func (p *printer) flat(end int) {
	for p.token < len(p.decl.Tokens) && p.decl.Tokens[p.token].Start < end {
		p.put(p.spacesBefore(p.token))
	}
}

func (p *printer) writeToken() {
	span := p.decl.Tokens[p.token].Span
	p.write(p.decl.Slice(span))
	p.token++
	p.done = span.End
}

// comments writes those before the next token, and reports whether there were any.
func (p *printer) comments(indent int) (found bool) {
	for ; p.comment < len(p.decl.Comments); p.comment++ {
		span := p.decl.Comments[p.comment]
		if p.token < len(p.decl.Tokens) && span.Start > p.decl.Tokens[p.token].Start {
			break
		}
		ownLine := p.done == 0 || strings.ContainsAny(p.decl.Text[p.done:span.Start], "\r\n")
		if ownLine {
			p.newLine(indent, p.blankLineBefore(span.Start))
		} else {
			p.write(" ")
		}
		text := strings.TrimRight(p.decl.Slice(span), " \t")
		p.write(text)
		p.done, found = span.End, true
		p.mustBreak = strings.HasPrefix(text, "//")
	}
	return found
}

func (p *printer) blankLineBefore(offset int) bool {
	gap := strings.ReplaceAll(p.decl.Text[p.done:offset], "\r\n", "\n")
	return strings.Count(gap, "\n")+strings.Count(gap, "\r") > 1
}

func (p *printer) newLine(indent int, blank bool) {
	p.mustBreak = false
	if p.atFileStart && p.out.Len() == 0 {
		return
	}
	if blank {
		p.out.WriteString(p.lineEnd)
	}
	p.out.WriteString(p.lineEnd)
	p.column = 0
	p.write(strings.Repeat(" ", min(indent, maxIndent)))
}

func (p *printer) write(text string) {
	p.out.WriteString(text)
	p.column += widths.StringWidth(text)
}

func (p *printer) spacesBefore(index int) int {
	before, token := p.decl.Tokens[index-1], p.decl.Tokens[index]
	inRow := p.decl.Trace != nil
	switch {
	case token.Kind == LeftParen && before.Role == UsesFormula && p.decl.contextualAt(index-1).isUnary():
		// Only the declared names tell `O (a)` from the call `O(a)`, so the author's choice stays.
		return min(1, token.Start-before.End)
	case token.Kind == LeftParen && before.Kind == RightBracket && p.isBoundOfCall(index-1):
		return 0
	case token.Kind == LeftBracket,
		token.Kind == RightBracket,
		before.Kind == LeftBracket,
		token.Kind == RightParen,
		token.Kind == Comma,
		token.Kind == Colon,
		token.Kind == Dot,
		before.Kind == LeftParen,
		before.Kind == Dot,
		before.Kind == Not,
		inRow && (token.Kind == Equals || before.Kind == Equals),
		inRow && (p.decl.isSetBrace(index-1, LeftBrace) || p.decl.isSetBrace(index, RightBrace)),
		(before.Kind == Freeze || before.Kind == Check) && !startsWord(firstRune(p.decl.Slice(before.Span))),
		token.Kind == LeftParen && (inRow || before.Role == UsesFormula || before.Role == DeclaresName || before.Role == SystemState):
		return 0
	}
	return 1
}

func (p *printer) isBoundOfCall(closing int) bool {
	opening := closing
	for p.decl.Tokens[opening].Kind != LeftBracket {
		opening--
	}
	return p.decl.Tokens[opening-1].Kind == Identifier
}

// flatWidth returns the width of a span on one line; a comment inside makes it too wide for any.
func (p *printer) flatWidth(span Span) int {
	d := p.decl
	if p.offsets == nil {
		// Entry 2i is where token i would begin, and entry 2i+1 where it would end.
		p.offsets = make([]int, 0, 2*len(d.Tokens))
		width, comment := 0, 0
		for i, token := range d.Tokens {
			for ; comment < len(d.Comments) && d.Comments[comment].Start < token.Start; comment++ {
				if text := d.Slice(d.Comments[comment]); strings.HasPrefix(text, "//") {
					width += lineWidth
				} else {
					width += widths.StringWidth(text) + 1
				}
			}
			if i > 0 {
				width += p.spacesBefore(i)
			}
			end := width + widths.StringWidth(d.Slice(token.Span))
			p.offsets, width = append(p.offsets, width, end), end
		}
	}
	return p.offsets[2*d.TokenIndex(span.End-1)+1] - p.offsets[2*d.TokenIndex(span.Start)]
}
