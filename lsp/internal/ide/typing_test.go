package ide

import (
	"context"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

// Every answer must stay inside the text, wherever typing has got to.
func TestHalfTypedText(t *testing.T) {
	const head = "events a attribute x, y: number attribute t: clock let on(e) = x = e.x\n"
	alone := Workspace{Host: testkit.Files{}, Snapshots: func() []*analysis.Snapshot { return nil }}
	for _, whole := range []string{
		"let f(p, e) = (p | a) as r & on((e)) -> O[1s, 2m] (sum[< 1h](y, on(r)) - 1 <= r.y) S all <-> freeze x X check x",
		"trace s where F (a as e & count(on(e)) > 1.5) | . as ] ) e.e.x as as [ , (",
		"attribute u, v: time depends on x, .y as z",
		`trace t from "t.csv" with map "a.x=y+x.z", pattern "(?P<x>.)", where "x!=1", columns "x, y", map "." satisfies all`,
		"property as e . x (on( all[",
	} {
		for length := range len(whole) + 1 {
			text := head + whole[:length]
			s, all := analysed(text), syntax.Span{End: len(text)}
			var spans []syntax.Span
			for _, colour := range Colours(s, all) {
				spans = append(spans, colour.Span)
			}
			for _, hint := range Hints(s, all) {
				spans = append(spans, syntax.Span{Start: hint.Offset, End: hint.Offset})
			}
			for offset := len(head); offset <= len(text); offset++ {
				spans = append(spans, answersAt(s, alone, offset)...)
			}
			for _, span := range spans {
				if span.Start < 0 || span.End < span.Start || span.End > len(text) {
					t.Fatalf("%q: got %v", text, span)
				}
			}
		}
	}
}

func answersAt(s *analysis.Snapshot, w Workspace, offset int) (spans []syntax.Span) {
	Invites(s, offset)
	SignatureAt(s, offset)
	_, hovered := Hover(s, analysis.NewAnswers(), offset, true)
	spans = append(spans, hovered)
	items, _ := Complete(s, offset)
	for _, item := range items {
		spans = append(spans, item.Replaces)
	}
	places := Highlights(s, offset)
	if target, found := TargetAt(s, offset); found {
		renaming, _ := target.Rename(context.Background(), w, "e")
		for _, file := range renaming.Files {
			for _, edit := range file.Edits {
				spans = append(spans, edit.Span)
			}
		}
	}
	for _, place := range places {
		spans = append(spans, place.Span)
	}
	return spans
}
