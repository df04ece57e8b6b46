package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fltl-lang/fltl/internal/debugger"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/investigation"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testresults"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

// openInvestigation is the one log that the server keeps in memory, for a view to page through.
// It outlives the specification's tab, which opening the log may well replace.
type openInvestigation struct {
	mu      sync.Mutex
	id      int
	current *investigation.Investigation
	end     context.CancelFunc

	basis atomic.Pointer[basis]
}

// basis is what an investigation was made from.
type basis struct {
	name    string // of the trace
	rule    string
	variant variant
	digest  logic.Digest
}

// variant departs from what a trace says, without an edit to the file.
type variant struct {
	Declaration string `json:"declaration"` // of the one rule to check, which is not yet in the file
	Log         string `json:"log"`         // the path of another log, to check against every property
}

type investigated struct {
	ID       int                    `json:"id"`
	Overview investigation.Overview `json:"overview"`
}

// investigate checks a log again and keeps it. It takes the trace's name, the rule that the view is to unfold, and a variant.
// A trace whose log cannot be read is opened at the fault instead.
func investigate(r request, args arguments) (any, error) {
	made := &basis{}
	if err := args.into(1, &made.name, &made.rule, &made.variant); err != nil {
		return nil, err
	}
	spec, trace, err := r.traceOf(made)
	if err != nil {
		return nil, err
	}
	made.digest = spec.Digest(trace, textfile.Disk{}.Stamp)
	source := spec.SourceDigest(trace, textfile.Disk{}.Stamp)
	request := trace.TitledRequest()
	request.ExplainsLater = true
	request.MayBeProved = func(assert string) bool { return testresults.Of(r.Snapshot).IsProved(r.ctx, r.answers, assert) }
	result, err := spec.Check(r.ctx, request)
	if _, isInLog := errors.AsType[*fault.Error](err); isInLog && made.variant.Log == "" {
		_, err = openLog(r, args)
		return nil, err
	}
	if err != nil {
		return nil, fmt.Errorf("the log cannot be checked: %w", err)
	}
	ctx, end := context.WithCancel(r.server.ctx)
	found := investigation.New(ctx, titleOf(trace), result)
	found.PathOf = trace.PathOf
	for _, broken := range result.Broken {
		found.Warn(render.Code(cmp.Or(broken, "property")) + " has an error, so the log is not checked against it.")
	}
	for _, claim := range trace.Claims {
		if claim.Violates {
			found.Warn("The specification expects this log to violate " + render.Code(claim.Name) + ".")
		}
	}
	overview := found.Overview()
	r.investigation.basis.Store(made)
	r.loadedLog.Store(&loadedLog{source, debugger.Checked(made.name, result)})
	return investigated{r.investigation.replace(found, end), overview}, nil
}

func titleOf(trace *logs.Trace) string {
	if len(trace.Files) == 1 {
		return trace.Files[0].Name
	}
	return fmt.Sprintf("%s and %d more", trace.Files[0].Name, len(trace.Files)-1)
}

// traceOf returns the trace as a variant has it.
func (r request) traceOf(b *basis) (*logs.Specification, *logs.Trace, error) {
	spec := logs.Of(r.Snapshot)
	if b.variant.Declaration != "" && spec.Declared(b.rule) == nil {
		_, extended, err := r.withDeclarations(b.variant.Declaration)
		if err != nil {
			return nil, nil, err
		}
		spec = logs.Of(extended)
	}
	if spec.Trace(b.name) == nil {
		return nil, nil, errors.New("there is no log " + render.Code(b.name))
	}
	trace := *spec.Trace(b.name)
	if b.variant == (variant{}) {
		return spec, &trace, nil
	}
	rules := slices.DeleteFunc(slices.Clone(spec.Rules), func(rule logs.Rule) bool {
		return rule.Decl.Keyword != syntax.Property || b.variant.Declaration != "" && rule.Name != b.rule
	})
	trace.Claims = []logs.Claim{{All: true, Rules: rules}}
	if path := b.variant.Log; path != "" {
		open := func() (io.ReadCloser, error) { return textfile.Disk{}.Open(path) }
		trace.HasPattern = trace.HasPattern || len(trace.Files) > 1
		trace.Files, trace.Titles, trace.Notes = []eventlog.File{{Name: path, Open: open}}, []string{filepath.Base(path)}, nil
	}
	return spec, &trace, nil
}

// isInvestigationCurrent turns false when the log changes on disk, or how it is read, or the rules that it is checked against.
func isInvestigationCurrent(r request) (any, error) {
	made := r.investigation.basis.Load()
	if made == nil {
		return false, nil
	}
	spec, trace, err := r.traceOf(made)
	return err == nil && made.digest == spec.Digest(trace, textfile.Disk{}.Stamp), nil
}

func (o *openInvestigation) replace(next *investigation.Investigation, end context.CancelFunc) (id int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.end != nil {
		o.end()
	}
	o.id++
	o.current, o.end = next, end
	return o.id
}

func violations(ctx context.Context, w *world, data []byte) (any, error) {
	var params struct {
		ID    int                 `json:"id"`
		Query investigation.Query `json:"query"`
	}
	if err := decode(data, &params); err != nil {
		return nil, err
	}
	o := &w.investigation
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.current == nil || o.id != params.ID {
		return nil, errors.New("this log is no longer loaded; click its lens again")
	}
	// Typing a filter asks for page after page, and cancels all but the last.
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return o.current.Page(params.Query), nil
}

// endInvestigation is a request, as it may have to wait for a page.
func endInvestigation(_ context.Context, w *world, data []byte) (any, error) {
	var params struct {
		ID int `json:"id"`
	}
	if err := decode(data, &params); err != nil {
		return nil, err
	}
	o := &w.investigation
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.current != nil && o.id == params.ID {
		o.end()
		o.current = nil
		w.loadedLog.Store(nil)
	}
	return nil, nil
}
