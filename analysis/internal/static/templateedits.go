package static

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// AddTemplates gives the trace of a log its last templates, below a comment, and declares their event and their new attributes.
func (s *Snapshot) AddTemplates(trace *syntax.Decl, comment string, templates []string, event string, attributes []logic.Attribute) []syntax.Edit {
	end, comma, with := trace.Paths[len(trace.Paths)-1].End, "", "\n  with"
	if options := trace.Trace.Options; len(options) > 0 {
		end, comma, with = options[len(options)-1].Value.End, ",", ""
	}
	var settings []logs.Setting
	for _, text := range templates {
		settings = append(settings, logs.Setting{Name: "template", Value: text})
	}
	return joinedAtOnePlace(slices.Concat(
		s.declare(syntax.Events, render.InFormula(event), trace),
		s.declareOfType(trace, attributes, logic.TextType, ""),
		s.declareOfType(trace, attributes, logic.NumberType, ": number"),
		s.insert(trace, end, comma),
		s.insert(trace, pastComment(trace, end), with+"\n  // "+comment+"\n  "+logs.Written(settings)),
	))
}

func (s *Snapshot) declareOfType(user *syntax.Decl, attributes []logic.Attribute, kind logic.Type, ending string) []syntax.Edit {
	var names []string
	for _, a := range attributes {
		if a.Type == kind {
			names = append(names, syntax.Quote(a.Name))
		}
	}
	if names == nil {
		return nil
	}
	return s.declare(syntax.Attribute, strings.Join(names, ", ")+ending, user)
}

// joinedAtOnePlace sorts insertions, and makes one of those at the same place, whose order an editor need not keep.
func joinedAtOnePlace(edits []syntax.Edit) (joined []syntax.Edit) {
	slices.SortStableFunc(edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
	for _, edit := range edits {
		if last := len(joined) - 1; last >= 0 && joined[last].Span == edit.Span {
			joined[last].Text += edit.Text
		} else if edit.Text != "" {
			joined = append(joined, edit)
		}
	}
	return joined
}

// pastComment returns the end of the line if a comment that runs to there follows an offset, and else that offset.
func pastComment(d *syntax.Decl, offset int) int {
	for _, comment := range d.Comments {
		if comment.Start >= offset && strings.Trim(d.Text[offset:comment.Start], " \t") == "" && strings.HasPrefix(d.Slice(comment), "//") {
			return comment.End
		}
	}
	return offset
}

// moveOption puts an option before an earlier one, given their values. The comments above it and beside it go with it.
func (s *Snapshot) moveOption(d *syntax.Decl, moved, earlier syntax.Span) []syntax.Edit {
	// That is a comma, or the `with`.
	before := func(value syntax.Span) syntax.Span { return d.Tokens[d.TokenIndex(value.Start)-2].Span }
	comma, ending := before(moved), moved.End
	edits := s.Replace(Site{d, comma}, "")
	if next := d.TokenIndex(moved.End); next < len(d.Tokens) && d.Tokens[next].Kind == syntax.Comma {
		edits, ending = nil, d.Tokens[next].End
	}
	whole := syntax.Span{Start: pastComment(d, comma.End), End: pastComment(d, ending)}
	text := d.Text[whole.Start:ending]
	if ending == moved.End {
		text += ","
	}
	target := pastComment(d, before(earlier).End)
	if target > before(earlier).End && !beginsLine(text) {
		text = "\n " + text
	}
	text += d.Text[ending:whole.End] + breakAfterComment(whole.End > ending, d.Text[target:])
	return slices.Concat(s.insert(d, target, strings.ReplaceAll(text, "\r\n", "\n")), edits,
		s.Replace(Site{d, whole}, breakAfterComment(whole.Start > comma.End, d.Text[whole.End:])))
}

func beginsLine(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, " \t"), "\r\n") == 0
}

// breakAfterComment keeps a comment from taking in the text that comes to follow it.
func breakAfterComment(isAfterComment bool, rest string) string {
	if isAfterComment && rest != "" && !beginsLine(rest) {
		return "\n "
	}
	return ""
}
