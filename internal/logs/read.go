package logs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/render"
)

// Request says which log to check against what.
type Request struct {
	Files []eventlog.File
	// MayBeSeveral says that one file is only what a pattern has found so far, so that a name may be mapped for others too.
	MayBeSeveral bool
	Notes        []string // about the choice of the files
	Settings     []Setting
	// MayBorrow lets the options of a trace be used if Settings cannot read the log, and those of just one trace can.
	MayBorrow bool
	// Trace, if given, limits the check to its claims and the assumptions. Otherwise every rule counts.
	Trace *Trace
	// Claims, without a trace, name imported rules that the log must have the columns for.
	Claims []Claim

	// The rest may be left out.

	// Also is a further formula that Read reads the log for.
	Also *logic.Formula
	// ExplainsLater saves the time of explaining violations, for a caller that asks for some later.
	ExplainsLater bool
	// MayBeProved is asked about the file's own asserts that the log breaks. Without it, each such assert gets a doubt.
	MayBeProved func(assert string) bool
	OnProgress  func(events int)
	OnRead      func(events int)
	OnSlow      func(warning string)
}

// Request returns the request for a trace's own log, options and claims.
func (t *Trace) Request() Request {
	return Request{Files: t.Files, MayBeSeveral: t.HasPattern, Notes: t.Notes, Settings: t.Settings, Trace: t}
}

// TitledRequest is Request for a result that calls the files by their titles, which an editor has more room for than for whole paths.
func (t *Trace) TitledRequest() Request {
	request := t.Request()
	request.Files = slices.Clone(t.Files)
	for i, title := range t.Titles {
		request.Files[i].Name = title
	}
	return request
}

// Read reads a log as Check does, and also the flags that no rule needs. The result has no verdicts.
func (s *Specification) Read(ctx context.Context, r Request) (*Result, error) {
	chosen := s.choose(r)
	for _, flag := range s.Vocabulary.Flags {
		chosen.extra = append(chosen.extra, logic.Flag(flag))
	}
	if r.Also != nil {
		chosen.rules = append(chosen.rules, selected{Rule{Formula: r.Also}, true})
	}
	return s.read(ctx, r, chosen)
}

func (s *Specification) read(ctx context.Context, r Request, chosen selection) (*Result, error) {
	readWith := func(settings []Setting) (*eventlog.Log, error) {
		options, err := chosen.options(r, settings)
		if err != nil {
			return nil, err
		}
		log, err := eventlog.ReadFiles(ctx, r.Files, s.Vocabulary, chosen.requiredFormulas(), options, r.OnProgress)
		if err == nil {
			log.Notes = slices.Concat(r.Notes, log.Notes)
		}
		return log, err
	}
	log, err := readWith(r.Settings)
	if err == nil {
		return &Result{Log: log, Broken: chosen.broken}, nil
	}
	if _, isInLog := errors.AsType[*fault.Error](err); !isInLog || !r.MayBorrow {
		return nil, err
	}
	var lenders []string
	var lent []Setting
	for _, trace := range s.tracesWithOptions() {
		borrowed, failure := readWith(Override(trace.Settings, r.Settings))
		if failure == nil {
			log, lent, lenders = borrowed, trace.Settings, append(lenders, trace.Name)
		}
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(lenders) > 1:
		return nil, &AmbiguousError{err, lenders}
	case len(lenders) == 0:
		return nil, err
	}
	note := fmt.Sprintf("The log is read with the options of the trace %s (%s), as it cannot be read without them: %v.",
		render.Code(lenders[0]), summaryOf(lent), err)
	log.Notes = slices.Insert(log.Notes, 0, note)
	return &Result{Log: log, Broken: chosen.broken, Lender: lenders[0]}, nil
}

// Remarks returns what the events of a log that was read do not show.
func (r *Result) Remarks() []string {
	remarks := slices.Clone(r.Log.Notes)
	for _, doubt := range audit.ReadingDoubts(r.Log, nil) {
		remarks = append(remarks, doubt.Message)
	}
	for _, unreadable := range r.Log.Unreadable {
		remarks = append(remarks, r.Log.Lacks(unreadable.Text)+", and such values are left out. A rule that needs it would make that an error.")
	}
	return remarks
}

// AmbiguousError is the fault of a log that the options of several traces can read.
type AmbiguousError struct {
	Err    error
	Traces []string
}

func (e *AmbiguousError) Error() string { return e.Err.Error() }

func (e *AmbiguousError) Unwrap() error { return e.Err }

// tracesWithOptions returns the first trace for each different list of options.
func (s *Specification) tracesWithOptions() (traces []Trace) {
	for _, trace := range s.Traces {
		isSame := func(other Trace) bool { return slices.Equal(other.Settings, trace.Settings) }
		if len(trace.Settings) > 0 && !slices.ContainsFunc(traces, isSame) {
			traces = append(traces, trace)
		}
	}
	return traces
}
