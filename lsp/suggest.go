package lsp

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/suggest"
	"github.com/fltl-lang/fltl/syntax"
)

type suggested struct {
	Trace      string           `json:"trace"`
	Log        string           `json:"log"`
	Summary    string           `json:"summary"`
	Notes      []string         `json:"notes"`
	Properties []suggest.Listed `json:"properties"`
}

// suggestRules takes the name of a trace, or else learns from the first that reads a log.
func suggestRules(r request, args arguments) (any, error) {
	var name string
	if err := args.into(0, &name); err != nil {
		return nil, err
	}
	found, err := r.suggestions(name)
	if err != nil || r.client.views {
		return found, err
	}
	if len(found.Properties) == 0 {
		r.showMessage(found.Summary)
	} else {
		r.showText("suggestions", strings.Join(found.texts(), "\n"), suggest.Comment("//", found.Summary)+"\n")
	}
	return found, nil
}

func (r request) suggestions(name string) (*suggested, error) {
	spec := logs.Of(r.Snapshot)
	if name == "" && len(spec.Traces) > 0 {
		name = spec.Traces[0].Name
	}
	trace := spec.Trace(name)
	if len(spec.Traces) == 0 {
		return nil, errors.New("the file has no `trace … from` that names a log to learn from")
	}
	if trace == nil {
		return nil, errors.New("there is no log " + render.Code(name))
	}
	if faults := obstacles(r.Snapshot); len(faults) > 0 {
		return nil, errors.New("mend the file's errors first, as a rule that has one might imply what would be suggested. " +
			strings.TrimSuffix(faults[0].Message, "."))
	}
	report, end := r.showProgress("fltl: suggesting rules")
	defer end()
	report("reading the log")
	read, err := spec.Read(r.ctx, trace.TitledRequest())
	if err != nil {
		return nil, fmt.Errorf("the log of %s cannot be read: %w", render.Code(name), err)
	}
	options := suggest.Options{Max: suggest.DefaultMax, Exceptions: suggest.DefaultExceptions, OnStage: report}
	result, err := suggest.Rules(r.ctx, spec, []suggest.Log{{Log: read.Log, Name: trace.Titles[0]}}, options)
	if err != nil {
		return nil, err
	}
	return &suggested{name, filepath.Base(titleOf(trace)), result.Summary(), read.Remarks(), result.List()}, nil
}

func (s *suggested) texts() (texts []string) {
	for _, property := range s.Properties {
		texts = append(texts, property.Text)
	}
	return texts
}

func obstacles(s *analysis.Snapshot) []analysis.Diagnostic {
	return slices.DeleteFunc(s.Diagnostics(nil), func(d analysis.Diagnostic) bool {
		return d.Severity != analysis.Error || !logs.IsObstacle(d.Code)
	})
}

// addSuggestions takes the name of a trace, and the texts of the suggestions to add to the end of the file. Without any, it adds all.
func addSuggestions(r request, args arguments) (any, error) {
	var name string
	var texts []string
	if err := args.into(1, &name, &texts); err != nil {
		return nil, err
	}
	if len(texts) == 0 {
		found, err := r.suggestions(name)
		if err != nil {
			return nil, err
		}
		r.showMessage(found.Summary)
		texts = found.texts()
	}
	added := object{"added": len(texts)}
	if len(texts) == 0 {
		return added, nil
	}
	edit, _, err := r.withDeclarations(texts...)
	if err != nil {
		return nil, err
	}
	return added, r.askToApply(r.workspaceEdit(fileEdits{r.Root(), []syntax.Edit{edit}}))
}

// withDeclarations returns the edit that appends some to the file, and the file as it would then be. They must still fit it.
func (r request) withDeclarations(texts ...string) (syntax.Edit, *analysis.Snapshot, error) {
	old := r.Root().Syntax.Text
	text := "\n" + strings.Join(texts, "\n")
	if !strings.HasSuffix(old, "\n") && !strings.HasSuffix(old, "\r") {
		text = "\n" + text
	}
	text = strings.ReplaceAll(text, "\n", r.Root().Syntax.LineEnd())
	edit := syntax.Edit{Span: syntax.Span{Start: len(old), End: len(old)}, Text: text}
	extended := r.WithTexts(map[string]string{r.Root().Name: old + text})
	isNew := func(d analysis.Diagnostic) bool { return d.End > len(old) }
	if slices.ContainsFunc(obstacles(extended), isNew) {
		return edit, nil, errors.New("the file has changed, and these rules no longer fit it; have them suggested again")
	}
	return edit, extended, nil
}
