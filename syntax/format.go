package syntax

import (
	"slices"
	"strings"
)

// Format returns the file in the standard layout. It keeps every token and comment, the line ends
// and the spelling of operators, and leaves a broken declaration as it is.
func Format(file *File) string {
	if file.isRefused() {
		return file.Text
	}
	var out strings.Builder
	var parser declParser
	defer parser.close()
	lineEnd := file.LineEnd()
	for i, placed := range file.Decls {
		d := placed.Decl
		// Where a broken declaration ends can depend on the layout of the keyword after it.
		afterBroken := i > 0 && file.Decls[i-1].Fault != nil
		// Stray text is told from a continuation by its indentation against the keyword before it.
		beforeStray := i+1 < len(file.Decls) && file.Decls[i+1].Keyword == Invalid && file.Decls[i+1].Fault != nil
		if d.Fault != nil || beforeStray {
			out.WriteString(d.Text)
			continue
		}
		if explicit := withExplicitScopes(d); explicit != d.Text {
			if reparsed := parser.parse(explicit, tokensOf(explicit), nil); reparsed.Fault == nil {
				d = reparsed
			}
		}
		p := printer{decl: d, lineEnd: lineEnd, atFileStart: i == 0}
		if afterBroken && len(d.Tokens) > 0 && !d.Tokens[0].startsLine {
			out.WriteString(placed.Text)
			continue
		}
		p.declaration()
		out.WriteString(p.out.String())
	}
	text := out.String()
	if text != "" && !strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r") && !endsBroken(file) {
		text += lineEnd
	}
	return text
}

func endsBroken(file *File) bool {
	last := file.Decls[len(file.Decls)-1]
	return last.Fault != nil && strings.HasPrefix(last.Text[last.Tokens[len(last.Tokens)-1].Start:], "/*")
}

// withExplicitScopes puts parentheses around the body of each freeze that is a U, R, W or S.
func withExplicitScopes(d *Decl) string {
	var edits []Edit
	d.Body.Walk(func(e *Expr) bool {
		if e.Op == Freeze && e.Args[0].Op.isUntil() {
			body := e.Args[0]
			edits = append(edits, Edit{Span{body.Start, body.Start}, "("}, Edit{Span{body.End, body.End}, ")"})
		}
		return true
	})
	return Apply(d.Text, edits)
}

// Edit replaces a span of a text.
type Edit struct {
	Span
	Text string
}

// Apply makes edits that do not overlap.
func Apply(text string, edits []Edit) string {
	if len(edits) == 0 {
		return text
	}
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int { return a.Start - b.Start })
	var out strings.Builder
	done := 0
	for _, edit := range edits {
		out.WriteString(text[done:edit.Start])
		out.WriteString(edit.Text)
		done = edit.End
	}
	out.WriteString(text[done:])
	return out.String()
}

// Respelling returns the edits that write a declaration's operators in Unicode, or in ASCII.
func Respelling(d *Decl, unicode bool) []Edit {
	var edits []Edit
	for i, token := range d.Tokens {
		if !token.Kind.IsOperator() || token.Kind.IsTemporal() || token.Kind == as {
			continue
		}
		edit := Edit{token.Span, token.Kind.String()}
		if unicode {
			edit.Text = token.Kind.Unicode()
		}
		if edit.Text == d.Slice(token.Span) {
			continue
		}
		if startsWord(firstRune(edit.Text)) {
			edit.Text = spaced(d.Text, token.Span, edit.Text)
			if token.Kind == True || token.Kind == False {
				if wordLength(d.Text[token.End:]) == 0 {
					edit.Text = strings.TrimSuffix(edit.Text, " ")
				}
			}
		} else if (token.Kind == Freeze || token.Kind == Check) && i+1 < len(d.Tokens) && d.Text[token.End:d.Tokens[i+1].Start] == " " {
			edit.End++
		}
		edits = append(edits, edit)
	}
	return edits
}
