package syntax

import (
	"slices"
	"sort"
	"strings"
)

// An inline trace can have tens of thousands of rows. An edit among them changes only a few, so those alone are lexed and
// parsed, and the others are moved. Any edit that could reach beyond the braces is left to the general way.

// editedRows returns what a long inline trace becomes by the change that a lexer has, or nil.
func (p *declParser) editedRows(lex relexer) *Decl {
	earlier, text, c := lex.earlier, lex.text, lex.change
	if earlier == nil || earlier.lastRows == nil {
		return nil
	}
	d := *earlier
	d.Trace, d.Fault = nil, nil
	if !d.spliceTokens(earlier, text, c) || !d.hasOnlySetsInside(earlier.TokenIndex(earlier.lastRows.open)) {
		return nil
	}
	d.Text = strings.Clone(text[:len(earlier.Text)+c.newEnd-c.oldEnd])
	d.End = d.Tokens[len(d.Tokens)-1].End
	// A faulty trace would take in stray text after it.
	after := lexer{text: text, offset: d.End}
	if next := after.nextCode(); next.Kind != endOfText && (!next.Kind.IsDeclaration() || !beginsDeclaration(next, after.nextCode())) {
		return nil
	}
	d.assignRoles()
	if rows := p.spliceRows(&d, earlier.lastRows); rows != nil {
		d.Trace = &TraceBody{Claims: earlier.lastRows.Claims, Rows: rows}
		d.keepRows()
		return &d
	}
	d.Fault = tooDeep(d.Tokens)
	if d.Fault == nil {
		d.Fault = recognise(d.Text, d.Tokens).fault
	}
	if d.Fault == nil {
		return nil
	}
	return &d
}

// rowsOf is the last well-formed version of a long inline trace. Later ones differ from it only between the braces.
type rowsOf struct {
	*TraceBody
	text        string
	open, close int // the offsets after `{`, and of `}`
}

// keepRows prepares a well-formed declaration for edits, if it is a long inline trace.
func (d *Decl) keepRows() {
	if d.Trace == nil || len(d.Trace.Rows) == 0 || len(d.Tokens) < costlyTokens {
		d.lastRows = nil
		return
	}
	brace := d.Tokens[d.TokenIndex(d.Trace.Rows[0].Start)-1]
	d.lastRows = &rowsOf{d.Trace, d.Text, brace.End, d.Tokens[len(d.Tokens)-1].Start}
}

// spliceTokens lexes from just before a change until the tokens are the earlier ones again. It reports whether
// that stays between the braces, and meets nothing that could end the declaration.
func (d *Decl) spliceTokens(earlier *Decl, text string, c change) bool {
	old, growth := earlier.Tokens, c.newEnd-c.oldEnd
	brace := earlier.TokenIndex(earlier.lastRows.open) - 1
	if c.start < old[brace].End || c.oldEnd > old[len(old)-1].Start {
		return false
	}
	// A quote that is not closed looks to the end of its line, so all of that line is lexed again.
	lineStart := strings.LastIndexAny(text[:c.start], "\r\n") + 1
	kept := max(brace+1, earlier.TokenIndex(min(lineStart, c.start-maxLookahead)))
	if old[kept-1].Kind.IsDeclaration() {
		return false
	}
	lex := lexer{text: text, offset: old[kept-1].End}
	var tokens []Token
	var comments []Span
	for {
		token := lex.next()
		resumed := earlier.TokenIndex(token.Start - growth)
		switch {
		case token.Kind == comment:
			comments = append(comments, token.Span)
			continue
		case resumed == len(old):
			return false
		case token.Start >= c.newEnd && old[resumed].Shift(growth) == token.Span && old[resumed].startsLine == token.startsLine:
			d.Tokens = slices.Concat(old[:kept], tokens, old[resumed:])
			shifted := d.Tokens[kept+len(tokens):]
			for i := range shifted {
				shifted[i].Span = shifted[i].Shift(growth)
			}
			d.Comments = spliced(earlier.Comments, Span{old[kept-1].End, old[resumed].Start}, comments, growth)
			return !token.Kind.IsDeclaration()
		case token.Kind == endOfText, token.Kind.IsDeclaration():
			return false
		}
		tokens = append(tokens, token)
	}
}

// isSetBrace reports whether a token of a trace is that brace, of a set.
func (d *Decl) isSetBrace(index int, brace Kind) bool {
	switch {
	case d.Tokens[index].Kind != brace:
		return false
	case brace == LeftBrace:
		return d.Tokens[index-1].Kind == Equals
	}
	return d.kindAt(index+1) == Comma || d.kindAt(index+1) == RightParen
}

// hasOnlySetsInside reports whether no brace from a token on can end the trace, but the last.
func (d *Decl) hasOnlySetsInside(first int) bool {
	expected := LeftBrace
	for i := first; i < len(d.Tokens)-1; i++ {
		if kind := d.Tokens[i].Kind; kind != LeftBrace && kind != RightBrace {
			continue
		}
		if !d.isSetBrace(i, expected) {
			return false
		}
		expected = LeftBrace + RightBrace - expected
	}
	return expected == LeftBrace
}

// spliced puts spans in place of those within a stretch, and moves the later ones.
func spliced(spans []Span, stretch Span, others []Span, growth int) (result []Span) {
	first := sort.Search(len(spans), func(i int) bool { return spans[i].Start >= stretch.Start })
	result = append(append(result, spans[:first]...), others...)
	for _, span := range spans[first:] {
		if span.Start >= stretch.End {
			result = append(result, span.Shift(growth))
		}
	}
	return result
}

// spliceRows parses the rows that differ from the last well-formed version. It returns nil if they are not well formed.
func (p *declParser) spliceRows(d *Decl, last *rowsOf) []Row {
	const head = "trace t {"
	old, growth := last.Rows, len(d.Text)-len(last.text)
	prefix, suffix := commonEnds(last.text, d.Text)
	// A row may gain or lose its values, so the one before the change is parsed too.
	first := max(0, sort.Search(len(old), func(i int) bool { return old[i].Start+maxLookahead > prefix })-1)
	stretch := Span{last.open, last.close + growth}
	if first > 0 {
		stretch.Start = old[first].Start
	}
	// A row that a new comment or quote has swallowed is no place to go on from.
	resumed := sort.Search(len(old), func(i int) bool { return i > first && old[i].Start > len(last.text)-suffix })
	for resumed < len(old) && !d.hasTokenAt(old[resumed].Start+growth) {
		resumed++
	}
	if resumed < len(old) {
		stretch.End = old[resumed].Start + growth
	}
	if first > 0 && !d.hasTokenAt(stretch.Start) {
		return nil
	}
	text := head + d.Slice(stretch) + "}"
	changed := p.parse(text, tokensOf(text), nil)
	if changed.Trace == nil || first+len(changed.Trace.Rows)+len(old)-resumed == 0 {
		return nil
	}
	rows := append(make([]Row, 0, first+len(changed.Trace.Rows)+len(old)-resumed), old[:first]...)
	return appendMoved(appendMoved(rows, changed.Trace.Rows, stretch.Start-len(head)), old[resumed:], growth)
}

func (d *Decl) hasTokenAt(offset int) bool {
	index := d.TokenIndex(offset)
	return index < len(d.Tokens) && d.Tokens[index].Start == offset
}

func appendMoved(rows, others []Row, by int) []Row {
	var r reuse
	for _, row := range others {
		rows = append(rows, r.movedRow(row, by))
	}
	return rows
}
