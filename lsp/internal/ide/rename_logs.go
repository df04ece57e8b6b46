package ide

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// A log keeps its words when a name changes. Which edit of a trace's options makes up for that depends on
// the log's columns, so each is tried, and one is taken only if the log then reads as it did.

// logRename is the renaming of an event, an attribute or a flag, as one trace sees it.
type logRename struct {
	ctx      context.Context
	snapshot *analysis.Snapshot // with the trace's file as its root
	trace    syntax.Placed
	old      analysis.Symbol
	name     string
	texts    map[string]string // of all files, with the name changed outside options
	edits    []syntax.Edit     // that make this file's text so
}

// mend returns the edits of the options, and a warning if the log may get another verdict.
func (r logRename) mend() (edits []syntax.Edit, warning string, err error) {
	candidates, log := r.candidates(), render.Quoted(r.trace.Path.Text)
	if len(candidates) == 0 {
		return nil, "", fmt.Errorf("the options of the trace %s name it, and would misread %s", render.Code(r.trace.Name.Text), render.Code(r.name))
	}
	before := r.read(r.snapshot)
	if before == nil {
		return candidates[0], fmt.Sprintf("The log %s cannot be read, so the rename is not checked against it. Where a log has %s, add: %s.",
			log, render.Code(r.old.Name), r.newMap()), r.ctx.Err()
	}
	wanted, hasOld := before.Fingerprint(r.snapshot.Vocabulary().Flags), before.Has(r.old.Name)
	for _, candidate := range candidates {
		renamed := r.with(candidate)
		if after := r.read(renamed); after != nil && after.Fingerprint(renamed.Vocabulary().Flags) == wanted {
			return candidate, "", nil
		}
	}
	if r.ctx.Err() != nil {
		return nil, "", r.ctx.Err()
	}
	if hasOld {
		return nil, "", fmt.Errorf("the log %s has %s, and no option would read it as %s and leave the rest as it is",
			log, render.Code(r.old.Name), render.Code(r.name))
	}
	return candidates[0], fmt.Sprintf("The log %s has no %s, but it has %s or something like it, so its verdicts can change.",
		log, render.Code(r.old.Name), render.Code(r.name)), nil
}

func (r logRename) with(edits []syntax.Edit) *analysis.Snapshot {
	root, texts := r.snapshot.Root(), maps.Clone(r.texts)
	texts[root.Name] = syntax.Apply(root.Syntax.Text, slices.Concat(r.edits, edits))
	return r.snapshot.WithTexts(texts)
}

// read returns nil if the log cannot be read.
func (r logRename) read(s *analysis.Snapshot) *eventlog.Log {
	spec := logs.Of(s)
	trace := spec.Trace(r.trace.Name.Text)
	if trace == nil {
		return nil
	}
	result, err := spec.Read(r.ctx, trace.Request())
	if err != nil {
		return nil
	}
	return result.Log
}

// candidates returns the edits that are worth a try, the most natural first.
func (r logRename) candidates() (all [][]syntax.Edit) {
	m, name := mentionsOf(r.snapshot, r.trace.Decl, r.old), Escaped(r.name)
	renamed, byName := r.replaced(m.mapped, name), r.replaced(m.referenced, name)
	if m.ownMap >= 0 && m.source == name {
		all = append(all, slices.Concat(r.withoutOwnMap(m), byName))
	}
	all = append(all, r.replaced(m.meant(), name))
	switch {
	case m.ownMap >= 0:
		all = append(all, slices.Concat(renamed, byName), renamed, slices.Concat(renamed, r.replaced(m.referenced, m.source)))
	case len(m.defined) == 0:
		// A format may bring the column, as XES does its clock.
		all = append(all, slices.Concat(renamed, byName))
		fallthrough
	default:
		all = append(all, slices.Concat(renamed, r.withMap()), slices.Concat(renamed, byName, r.withMap()))
	}
	var useful [][]syntax.Edit
	for _, candidate := range all {
		isTried := slices.ContainsFunc(useful, func(other []syntax.Edit) bool { return slices.Equal(other, candidate) })
		if !isTried && r.isValid(candidate) {
			useful = append(useful, candidate)
		}
	}
	return useful
}

func (r logRename) isValid(edits []syntax.Edit) bool {
	if len(edits) == 0 {
		return true
	}
	wasValid := logs.Of(r.snapshot).Trace(r.trace.Name.Text) != nil
	isMisread := strings.ContainsAny(r.name, "=,") || r.name == "event"
	return !isMisread && (!wasValid || logs.Of(r.with(edits)).Trace(r.trace.Name.Text) != nil)
}

func (r logRename) replaced(parts []optionPart, text string) (edits []syntax.Edit) {
	for _, part := range parts {
		edits = append(edits, syntax.Edit{Span: part.Shift(r.trace.Offset), Text: text})
	}
	return edits
}

func (r logRename) newMap() string { return `map "` + Escaped(r.name+"="+r.old.Name) + `"` }

func (r logRename) pathsEnd() int { return r.trace.Paths[len(r.trace.Paths)-1].End }

func (r logRename) withMap() []syntax.Edit {
	end, lead := r.pathsEnd(), " with "
	if options := r.trace.Trace.Options; len(options) > 0 {
		end, lead = options[len(options)-1].Value.End, ", "
	}
	return []syntax.Edit{{Span: syntax.Span{Start: end, End: end}.Shift(r.trace.Offset), Text: lead + r.newMap()}}
}

// withoutOwnMap takes out a map that the new name makes needless, and renames the others. One with a comment in the way stays.
func (r logRename) withoutOwnMap(m mentions) []syntax.Edit {
	options, index := r.trace.Trace.Options, m.ownMap
	span := syntax.Span{Start: r.pathsEnd(), End: options[index].Value.End}
	if index > 0 {
		span.Start = options[index-1].Value.End
	} else if len(options) > 1 {
		span = syntax.Span{Start: options[0].Name.Start, End: options[1].Name.Start}
	}
	if slices.ContainsFunc(r.trace.Comments, func(comment syntax.Span) bool { return span.Touches(comment.Start) }) {
		return r.replaced(m.mapped, Escaped(r.name))
	}
	others := slices.DeleteFunc(slices.Clone(m.mapped), func(part optionPart) bool { return span.Touches(part.Start) })
	return append(r.replaced(others, Escaped(r.name)), syntax.Edit{Span: span.Shift(r.trace.Offset)})
}
