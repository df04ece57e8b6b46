package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/fltl-lang/fltl/internal/debugger"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/investigation"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testresults"
	"github.com/fltl-lang/fltl/internal/textfile"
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
	name   string // of the trace
	digest logic.Digest
}

type investigated struct {
	ID       int                    `json:"id"`
	Overview investigation.Overview `json:"overview"`
}

// investigate checks a log again and keeps it. A further argument, the rule to unfold, is for the view.
// One that cannot be read is opened at the fault instead.
func investigate(r request, args arguments) (any, error) {
	var name string
	if err := args.into(1, &name); err != nil {
		return nil, err
	}
	spec := logs.Of(r.Snapshot)
	trace := spec.Trace(name)
	if trace == nil {
		return nil, errors.New("there is no log " + render.Code(name))
	}
	made, source := &basis{name, r.digestOfLog(name)}, spec.SourceDigest(trace, textfile.Disk{}.Stamp)
	request := trace.TitledRequest()
	request.ExplainsLater = true
	request.MayBeProved = func(assert string) bool { return testresults.Of(r.Snapshot).IsProved(r.ctx, r.answers, assert) }
	result, err := spec.Check(r.ctx, request)
	if _, isInLog := errors.AsType[*fault.Error](err); isInLog {
		_, err = openLog(r, args)
		return nil, err
	}
	if err != nil {
		return nil, err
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
	r.loadedLog.Store(&loadedLog{source, debugger.Checked(name, result)})
	return investigated{r.investigation.replace(found, end), overview}, nil
}

func titleOf(trace *logs.Trace) string {
	if len(trace.Files) == 1 {
		return trace.Files[0].Name
	}
	return fmt.Sprintf("%s and %d more", trace.Files[0].Name, len(trace.Files)-1)
}

// digestOfLog changes with the log on disk, with how it is read, and with the rules that it is checked against.
func (r request) digestOfLog(name string) logic.Digest {
	spec := logs.Of(r.Snapshot)
	trace := spec.Trace(name)
	if trace == nil {
		return logic.Digest{}
	}
	return spec.Digest(trace, textfile.Disk{}.Stamp)
}

func isInvestigationCurrent(r request) (any, error) {
	made := r.investigation.basis.Load()
	return made != nil && made.digest == r.digestOfLog(made.name), nil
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
