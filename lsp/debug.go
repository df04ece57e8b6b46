package lsp

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/debugger"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

// debugTarget says what to debug. The server keeps no state for it but the log, so a view asks again after each edit.
type debugTarget struct {
	// Rule may be left out if the trace makes a claim.
	Rule string `json:"rule,omitempty"`
	// Trace is one of the file. Without it, Declaration is the text of one; and without that, the rule's witness is taken.
	Trace       string         `json:"trace,omitempty"`
	Declaration string         `json:"declaration,omitempty"`
	Query       debugger.Query `json:"query,omitzero"`
}

type debugged struct {
	Target debugTarget    `json:"target"` // with nothing left open
	Grid   *debugger.Grid `json:"grid"`
	Text   string         `json:"text"`
	Rules  []string       `json:"rules"` // that could be debugged instead
	// Parts has the place of each row, and Events that of each column; it is empty for a trace that is in no file.
	Parts  []protocol.Location `json:"parts"`
	Events []protocol.Location `json:"events"`
}

// loadedLog is the log that was last read for a view. The debugger and the log view share it.
type loadedLog struct {
	source logic.Digest
	trace  *debugger.Trace
}

func debugRule(r request, args arguments) (any, error) {
	var target debugTarget
	if err := args.into(1, &target); err != nil {
		return nil, err
	}
	result, err := r.debug(target)
	if err != nil {
		return nil, err
	}
	if !r.client.views {
		r.showText("debug", "// "+strings.ReplaceAll(strings.TrimSuffix(result.Text, "\n"), "\n", "\n// ")+"\n", "")
	}
	return result, nil
}

func (r request) debug(target debugTarget) (*debugged, error) {
	if target.Trace == "" && target.Declaration == "" {
		found, err := r.evidenceFor(target.Rule, witnessOptions{})
		if err != nil {
			return nil, err
		}
		if len(found.Timelines) == 0 {
			return nil, fmt.Errorf("there is no trace to debug %s on: %s", render.Code(target.Rule), strings.Join(found.Notes, " "))
		}
		target.Declaration = found.Timelines[0].Declaration
	}
	snapshot, name := r.withTrace(target)
	trace, rule, err := r.traceAndRule(snapshot, name, target.Rule)
	if err != nil {
		return nil, err
	}
	columns := map[bool]int{true: debugger.InView, false: debugger.InText}[r.client.views]
	grid, err := trace.Grid(r.ctx, rule, target.Query, columns)
	if err != nil {
		return nil, err
	}
	target.Rule, target.Query.At, target.Query.Move, target.Query.Back = rule.Name, &grid.At, "", false
	result := &debugged{Target: target, Grid: grid, Text: grid.Text(), Rules: debuggable(snapshot)}
	declared, _ := snapshot.Lookup(rule.Name)
	for _, row := range grid.Rows {
		result.Parts = append(result.Parts, r.location(analysis.Location{Source: declared.Source, Span: row.Span.Shift(declared.Decl.Offset)}))
	}
	result.Events = r.eventsOf(name, grid)
	return result, nil
}

// withTrace returns a snapshot that has the target's trace, and that trace's name. A witness that was added to the file is the file's.
func (r request) withTrace(target debugTarget) (*analysis.Snapshot, string) {
	if target.Trace != "" {
		return r.Snapshot, target.Trace
	}
	name := ""
	if decls := syntax.Parse(target.Declaration, nil).Decls; len(decls) > 0 {
		name = decls[0].Name.Text
	}
	if _, isDeclared := r.Lookup(name); isDeclared {
		return r.Snapshot, name
	}
	return r.WithTexts(map[string]string{r.Root().Name: r.Root().Syntax.Text + "\n\n" + target.Declaration}), name
}

func (r request) traceAndRule(s *analysis.Snapshot, traceName, ruleName string) (*debugger.Trace, debugger.Rule, error) {
	inline, log := ruleinfo.Of(s).InlineTrace(traceName), logs.Of(s).Trace(traceName)
	if inline == nil && log == nil {
		return nil, debugger.Rule{}, fmt.Errorf("%s has an error, or is no trace", render.Code(traceName))
	}
	var trace *debugger.Trace
	if inline != nil {
		trace = debugger.Inline(s.Vocabulary().Order, inline)
		if ruleName == "" {
			ruleName = trace.FirstRule(r.ctx, inline.Claims)
		}
	}
	if ruleName == "" {
		return nil, debugger.Rule{}, errors.New("say which rule to debug: " + render.Code(traceName) + " makes no claim about one without an error")
	}
	rule, err := debugger.RuleOf(ruleinfo.Of(s).Parts, ruleName)
	if err == nil && trace == nil {
		trace, err = r.loadLog(logs.Of(s), log, rule)
	}
	return trace, rule, err
}

// loadLog reads a log only if it has changed, or the rule needs more of it than the last one did.
func (r request) loadLog(spec *logs.Specification, log *logs.Trace, rule debugger.Rule) (*debugger.Trace, error) {
	source := spec.SourceDigest(log, textfile.Disk{}.Stamp)
	if loaded := r.loadedLog.Load(); loaded != nil && loaded.source == source && loaded.trace.Name == log.Name && loaded.trace.Serves(rule) {
		return loaded.trace, nil
	}
	trace, err := debugger.Read(r.ctx, spec, log.Name, log.TitledRequest(), rule)
	if err == nil && r.client.views {
		r.loadedLog.Store(&loadedLog{source, trace})
	}
	return trace, err
}

// eventsOf returns where the columns are written, if the file has the trace.
func (r request) eventsOf(name string, grid *debugger.Grid) (places []protocol.Location) {
	declared, _ := r.Lookup(name)
	inline, log := ruleinfo.Of(r.Snapshot).InlineTrace(name), logs.Of(r.Snapshot).Trace(name)
	for _, column := range grid.Columns {
		if inline != nil {
			span := inline.Decl.Trace.Rows[column.Position].Shift(inline.Decl.Offset)
			places = append(places, r.location(analysis.Location{Source: declared.Source, Span: span}))
		} else if log != nil {
			places = append(places, protocol.Location{URI: r.uriOf(log.PathOf(column.File)), Range: lineRange(column.Line)})
		}
	}
	return places
}

func debuggable(s *analysis.Snapshot) (names []string) {
	for _, sym := range s.Symbols() {
		if sym.Formula != nil && sym.Decl.Keyword != syntax.Let {
			names = append(names, sym.Name)
		}
	}
	return names
}

// endDebugging lets go of a trace's log.
func endDebugging(_ context.Context, w *world, data []byte) (any, error) {
	var params struct {
		Trace string `json:"trace"`
	}
	if err := decode(data, &params); err != nil {
		return nil, err
	}
	if loaded := w.loadedLog.Load(); loaded != nil && loaded.trace.Name == params.Trace {
		w.loadedLog.CompareAndSwap(loaded, nil)
	}
	return nil, nil
}
