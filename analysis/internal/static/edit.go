package static

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/syntax"
)

// These build the edits of quick fixes. They keep comments and line ends, and give no edits for a
// declaration in another file.

// Replace puts a text in place of a site.
func (s *Snapshot) Replace(at Site, text string) []syntax.Edit {
	location := s.locate(at)
	if location.Source != s.root {
		return nil
	}
	return []syntax.Edit{{Span: location.Span, Text: strings.ReplaceAll(text, "\n", s.root.Syntax.LineEnd())}}
}

// replaceCode is Replace, but gives no edits if that would lose a comment.
func (s *Snapshot) replaceCode(d *syntax.Decl, span syntax.Span, text string) []syntax.Edit {
	if slices.ContainsFunc(d.Comments, func(comment syntax.Span) bool { return span.Start < comment.Start && comment.Start < span.End }) {
		return nil
	}
	return s.Replace(Site{d, span}, text)
}

func (s *Snapshot) insert(d *syntax.Decl, offset int, text string) []syntax.Edit {
	return s.Replace(Site{d, syntax.Span{Start: offset, End: offset}}, text)
}

// insertBefore puts a declaration above another and the comments that belong to that.
func (s *Snapshot) insertBefore(d *syntax.Decl, text string) []syntax.Edit {
	start := d.Start
	if len(d.Comments) > 0 {
		start = min(start, d.Comments[0].Start)
	}
	return s.insert(d, start, text+"\n")
}

// InsertAfter adds a text below a declaration.
func (s *Snapshot) InsertAfter(d *syntax.Decl, text string) []syntax.Edit {
	return s.insert(d, len(d.Text), "\n"+text)
}

func (s *Snapshot) parenthesise(d *syntax.Decl, span syntax.Span) []syntax.Edit {
	return together(s.insert(d, span.Start, "("), s.insert(d, span.End, ")"))
}

// Premise puts a condition and `->` before the formula of a declaration.
func (s *Snapshot) Premise(d *syntax.Decl, condition string) []syntax.Edit {
	if d.Body.Op == syntax.Iff {
		return together(s.insert(d, d.Body.Start, condition+" -> ("), s.insert(d, d.Body.End, ")"))
	}
	return s.insert(d, d.Body.Start, condition+" -> ")
}

// together is all of the parts, or nothing if one is missing.
func together(parts ...[]syntax.Edit) (edits []syntax.Edit) {
	for _, part := range parts {
		if len(part) == 0 {
			return nil
		}
		edits = append(edits, part...)
	}
	return edits
}

// deleteSpan deletes all in a span but its comments.
func (s *Snapshot) deleteSpan(d *syntax.Decl, span syntax.Span) []syntax.Edit {
	return s.deleteAround(d, span, d.Comments)
}

func (s *Snapshot) deleteAround(d *syntax.Decl, span syntax.Span, comments []syntax.Span) (edits []syntax.Edit) {
	remove := func(start, end int) {
		if start < end {
			edits = append(edits, s.Replace(Site{d, syntax.Span{Start: start, End: end}}, "")...)
		}
	}
	start := span.Start
	for _, comment := range comments {
		if comment.Start >= span.Start && comment.End <= span.End {
			remove(start, start+len(strings.TrimRight(d.Text[start:comment.Start], " \t\r\n")))
			start = span.End - len(strings.TrimLeft(d.Text[comment.End:span.End], "\r\n"))
		}
	}
	remove(start, span.End)
	return edits
}

// deleteItem deletes a name from a list, with its comma. From a list of one it deletes the tokens from
// first on; for 0, the declaration.
func (s *Snapshot) deleteItem(d *syntax.Decl, name syntax.Span, first int) []syntax.Edit {
	i := d.TokenIndex(name.Start)
	switch {
	case i+1 < len(d.Tokens) && d.Tokens[i+1].Kind == syntax.Comma:
		return s.deleteSpan(d, syntax.Span{Start: name.Start, End: d.Tokens[i+2].Start})
	case d.Tokens[i-1].Kind == syntax.Comma:
		return s.deleteSpan(d, syntax.Span{Start: d.Tokens[i-1].Start, End: name.End})
	case first > 0:
		return s.deleteSpan(d, syntax.Span{Start: d.Tokens[first-1].End, End: name.End})
	}
	return s.deleteDeclaration(d)
}

// deleteDeclaration keeps the comments, but none that would document or silence the next declaration.
func (s *Snapshot) deleteDeclaration(d *syntax.Decl) (edits []syntax.Edit) {
	span := d.Span
	kept := slices.DeleteFunc(slices.Clone(d.Comments), func(comment syntax.Span) bool { return isAllowance(d.Slice(comment)) })
	for _, comment := range d.Comments {
		switch text := d.Slice(comment); {
		case isAllowance(text) && comment.Start < d.Start:
			edits = append(edits, s.withItsLine(s.Replace(Site{d, comment}, ""))...)
		case isAllowance(text):
			span.End = max(span.End, comment.End)
		case strings.HasPrefix(text, "///"):
			edits = append(edits, s.Replace(Site{d, syntax.Span{Start: comment.Start, End: comment.Start + 1}}, "")...)
		}
	}
	return append(edits, s.withItsLine(s.deleteAround(d, span, kept))...)
}

func isAllowance(comment string) bool {
	return strings.HasPrefix(strings.TrimLeft(comment, "/ \t"), "fltl:allow")
}

// withItsLine extends a single deletion that begins a line over the white space and the line end after it.
func (s *Snapshot) withItsLine(edits []syntax.Edit) []syntax.Edit {
	text := s.root.Syntax.Text
	if len(edits) != 1 || edits[0].Start > 0 && !strings.ContainsAny(text[edits[0].Start-1:edits[0].Start], "\r\n") {
		return edits
	}
	edits[0].End = len(text) - len(strings.TrimPrefix(strings.TrimLeft(text[edits[0].End:], " \t"), s.root.Syntax.LineEnd()))
	return edits
}
