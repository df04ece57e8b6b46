package lsp

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
	"github.com/fltl-lang/fltl/syntax"
)

type codeLens struct {
	Range   protocol.Range `json:"range"`
	Command command        `json:"command"`
}

// codeLenses never waits. Running the lens of a goal that is still being solved does.
func codeLenses(r request) (any, error) {
	if r.isCopy {
		return []codeLens{}, nil
	}
	lenses := make([]codeLens, 0, len(r.Goals())+1)
	add := func(span syntax.Span, c command) { lenses = append(lenses, codeLens{r.rangeOf(span), c}) }
	outcomes := ide.Outcomes(r.Snapshot, r.answers, "")
	for i, answer := range r.Answers(r.answers) {
		goal := r.Goals()[i]
		if title := ide.Title(goal, answer); answer.Retriable {
			add(goal.Span, r.command(title+" · try longer", tryLongerCommand, goal.Name))
		} else {
			add(goal.Span, r.command(title, showWitnessCommand, goal.Name))
		}
		if outcomes[goal.Name] != nil && r.isDeclaredAt(goal.Name, goal.Start) {
			for _, outcome := range ide.OutcomeTitles(outcomes[goal.Name]) {
				add(goal.Span, r.showOutcome(outcome))
			}
		}
	}
	showLog := openLogCommand
	if r.client.views {
		showLog = investigateCommand
	}
	for _, log := range r.Logs(r.answers) {
		switch {
		case log.Cancelled:
			add(log.Span, r.command(log.Summary+" · try again", tryLongerCommand, log.Name))
		case log.Summary == "":
			add(log.Span, r.command("reading the log…", openLogCommand, log.Name))
		case r.isBehind(r.Snapshot, log):
			add(log.Span, r.command(ide.LogTitle(log)+" · the log has changed, reading it again…", showLog, log.Name))
		default:
			add(log.Span, r.command(ide.LogTitle(log), showLog, log.Name))
		}
		if r.client.views {
			add(log.Span, r.command("suggest rules", suggestCommand, log.Name))
			add(log.Span, r.command("check another log", checkLogCommand, log.Name))
			add(log.Span, r.command("watch", watchLogCommand, log.Name))
		}
	}
	for _, d := range r.Root().Syntax.Decls {
		if r.client.views && d.Trace != nil && len(d.Trace.Rows) > 0 {
			add(d.Tokens[0].Shift(d.Offset), r.command("timeline", showWitnessCommand, d.Name.Text))
		}
		if r.client.views && d.Trace != nil && len(d.Trace.Rows) > 0 && len(d.Trace.Claims) > 0 {
			add(d.Tokens[0].Shift(d.Offset), r.command("debug", debugCommand, debugTarget{Trace: d.Name.Text}))
		}
	}
	if summary := r.Summary(r.answers); (strings.HasPrefix(summary, "✓") || strings.HasPrefix(summary, "✗")) && r.Whole().Obstacle == "" {
		add(syntax.Span{}, r.command(summary, showWitnessCommand, r.Whole().Name, witnessOptions{Whole: true}))
	} else if summary != "" {
		add(syntax.Span{}, r.command(summary, tryLongerCommand))
	}
	return lenses, nil
}

// showOutcome opens a log on one rule, or an inline trace in the debugger.
func (r request) showOutcome(o ide.OutcomeTitle) command {
	switch {
	case !o.IsLog:
		return r.command(o.Title, debugCommand, debugTarget{Trace: o.Trace, Rule: o.Rule})
	case r.client.views && !o.IsPending:
		return r.command(o.Title, investigateCommand, o.Trace, o.Rule)
	}
	return r.command(o.Title, openLogCommand, o.Trace, o.Rule)
}

// isDeclaredAt is false of a declaration whose name is taken, which the claims are not about.
func (r request) isDeclaredAt(name string, offset int) bool {
	sym, found := r.Lookup(name)
	return found && sym.Source == r.Root() && sym.Decl.Shift(sym.Decl.Offset).Touches(offset)
}
