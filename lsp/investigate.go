package lsp

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/investigation"
	"github.com/fltl-lang/fltl/internal/logs/read"
	"github.com/fltl-lang/fltl/internal/render"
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
	name   string // of the trace
	digest logic.Digest
}

type investigated struct {
	ID       int                    `json:"id"`
	Overview investigation.Overview `json:"overview"`
}

// investigate checks a log again and keeps it. One that cannot be read is opened at the fault instead.
func investigate(r request, args arguments) (any, error) {
	var name string
	if err := args.into(1, &name); err != nil {
		return nil, err
	}
	source, trace := r.findLog(name)
	if trace == nil {
		return nil, errors.New("there is no log " + render.Code(name))
	}
	made := &basis{name, r.digestOfLog(name)}
	rules, warnings := r.claimedRules(trace.Trace.Claims)
	log, err := r.checkLog(source, trace.Trace, rules)
	if _, isInLog := errors.AsType[*read.Error](err); isInLog {
		_, err = openLog(r, args)
		return nil, err
	}
	if err != nil {
		return nil, err
	}
	ctx, end := context.WithCancel(r.server.ctx)
	found := investigation.New(ctx, source.File, log, rules)
	for _, warning := range warnings {
		found.Warn(warning)
	}
	overview := found.Overview()
	r.investigation.basis.Store(made)
	return investigated{r.investigation.replace(found, end), overview}, nil
}

// findLog returns a log and its declaration, which is nil if there is no such log.
func (r request) findLog(name string) (analysis.Log, *syntax.Decl) {
	trace, declared := r.Lookup(name)
	for _, log := range r.Logs(r.answers) {
		if log.Name == name && declared && trace.Decl.Trace != nil {
			return log.Log, trace.Decl.Decl
		}
	}
	return analysis.Log{}, nil
}

// digestOfLog changes with the log on disk, with how it is read, and with the rules that it is checked against.
func (r request) digestOfLog(name string) logic.Digest {
	source, trace := r.findLog(name)
	if trace == nil {
		return logic.Digest{}
	}
	parts := []logic.Digest{r.Vocabulary().Digest, logic.DigestOf(trace.Slice(trace.Span))}
	rules, _ := r.claimedRules(trace.Trace.Claims)
	for _, rule := range rules {
		parts = append(parts, rule.Formula.Digest)
	}
	return logic.DigestOf(textfile.Disk{}.Stamp(source.File), parts...)
}

func isInvestigationCurrent(r request) (any, error) {
	made := r.investigation.basis.Load()
	return made != nil && made.digest == r.digestOfLog(made.name), nil
}

// claimedRules takes `all` apart, so that each property has a verdict of its own.
func (r request) claimedRules(claims []syntax.Claim) (rules []investigation.Rule, warnings []string) {
	for _, claim := range claims {
		sym, declared := r.Lookup(claim.Name.Text)
		symbols := []analysis.Symbol{sym}
		if !declared && claim.Name.Text == r.Whole().Name {
			symbols = slices.DeleteFunc(r.Symbols(), func(sym analysis.Symbol) bool { return sym.Decl.Keyword != syntax.Property })
		} else if !declared {
			symbols[0].Name = claim.Name.Text
		}
		for _, sym := range symbols {
			if sym.Formula == nil || !sym.Formula.IsClosed() {
				warnings = append(warnings, render.Code(sym.Name)+" has an error, so the log is not checked against it.")
			} else if !slices.ContainsFunc(rules, func(rule investigation.Rule) bool { return rule.Name == sym.Name }) {
				rules = append(rules, investigation.NewRule(sym.Decl.Decl, sym.Formula, audit.Report{}))
			}
		}
		if claim.Violates {
			warnings = append(warnings, "The specification expects this log to violate "+render.Code(claim.Name.Text)+".")
		}
	}
	return rules, warnings
}

// checkLog reads a log, and gives each rule its report.
func (r request) checkLog(source analysis.Log, trace *syntax.TraceBody, rules []investigation.Rule) (*read.Log, error) {
	var options read.Options
	for _, option := range trace.Options {
		if err := options.Set(option.Name.Text, option.Value.Text); err != nil {
			return nil, err
		}
	}
	formulas := make([]*logic.Formula, len(rules))
	for i, rule := range rules {
		formulas[i] = rule.Formula
	}
	input, err := r.Open(source.File)
	if err != nil {
		return nil, err
	}
	defer func() { _ = input.Close() }()
	log, err := read.Read(r.ctx, input, r.Vocabulary(), formulas, options, nil)
	if err != nil {
		return nil, err
	}
	reports, err := audit.Scan(r.ctx, log, formulas)
	for i, report := range reports {
		rules[i].Report = report
	}
	return log, err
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
	}
	return nil, nil
}
