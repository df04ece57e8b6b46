package lsp

import (
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
	"github.com/fltl-lang/fltl/syntax"
)

const (
	quickFix     = "quickfix"
	rewrite      = "refactor.rewrite"
	sourceAction = "source"
)

type actionList struct {
	request
	actions []any
}

func codeActions(r request) (any, error) {
	list := actionList{r, []any{}}
	if r.isCopy {
		return list.actions, nil
	}
	if list.wants(quickFix) {
		list.addFixes()
	}
	file := r.Root().Syntax
	if len(file.Decls) == 0 {
		return list.actions, nil
	}
	if d := file.Decls[file.IndexAt(r.span.Start)]; list.wants(rewrite) && d.Span.Shift(d.Offset).Touches(r.span.Start) {
		if fix, exact := ide.Unfreeze(r.Snapshot, r.span.Start); exact {
			list.addEdit(fix.Title, rewrite, fix.Edits)
		}
		list.addQuestions(d)
		list.addRespellings(file.Decls[file.IndexAt(r.span.Start):file.IndexAt(r.span.End)+1], rewrite, "")
	}
	if len(r.params.Context.Only) > 0 && list.wants(sourceAction) {
		list.addRespellings(file.Decls, sourceAction, " in the whole file")
	}
	return list.actions, nil
}

func (l *actionList) wants(kind string) bool {
	only := l.params.Context.Only
	// The empty kind is the root of all kinds.
	includes := func(wanted string) bool { return wanted == "" || strings.HasPrefix(kind+".", wanted+".") }
	return len(only) == 0 || slices.ContainsFunc(only, includes)
}

func (l *actionList) addFixes() {
	const mostDiagnostics = 20 // each fix is tried, which analyses the file again
	type offer struct {
		analysis.Fix
		fault analysis.Diagnostic
	}
	var safe, risky []offer
	tried, others := 0, sync.OnceValue(l.workspace().Snapshots)
	for _, d := range l.Diagnostics(l.answers) {
		if d.End < l.span.Start || l.span.End < d.Start || tried == mostDiagnostics || l.ctx.Err() != nil {
			continue
		}
		tried++
		for _, fix := range l.FixesAmong(d, others) {
			if fix.ChangesVerdicts {
				risky = append(risky, offer{fix, d})
			} else {
				safe = append(safe, offer{fix, d})
			}
		}
	}
	for _, o := range append(safe, risky...) {
		l.addEdit(o.Title, quickFix, o.Edits, l.diagnostic(o.fault))
	}
}

func (l *actionList) addRespellings(decls []syntax.Placed, kind, where string) {
	for _, target := range []string{"Unicode", "ASCII"} {
		var edits []syntax.Edit
		for _, d := range decls {
			for _, edit := range syntax.Respelling(d.Decl, target == "Unicode") {
				edits = append(edits, syntax.Edit{Span: edit.Shift(d.Offset), Text: edit.Text})
			}
		}
		if len(edits) > 0 {
			l.addEdit("Convert operators to "+target+where, kind, edits)
		}
	}
}

func (l *actionList) evidenceTitle(goal int) string {
	if hasProof(l.Answers(l.answers)[goal]) {
		return "Show the proof"
	}
	return "Show the witness"
}

func (l *actionList) addQuestions(d syntax.Placed) {
	const nearest = 5 // goals to compare with, which keeps the menu short
	name, goals := d.Name.Text, l.Goals()
	at := slices.IndexFunc(goals, func(g analysis.Goal) bool { return g.Name == name && g.Obstacle == "" })
	switch {
	case d.Keyword == syntax.Attribute:
		l.addCommand(l.command("Show the attribute hierarchy", showHierarchyCommand))
		l.addCommand(l.command("Translate to a linear order", translateCommand, "linear"))
	case d.Trace != nil && len(d.Trace.Rows) > 0 && len(d.Trace.Claims) > 0:
		l.addCommand(l.command("Debug this trace", debugCommand, debugTarget{Trace: name}))
	case d.Keyword == syntax.Trace && logs.Of(l.Snapshot).Trace(name) != nil:
		l.addCommand(l.command("Suggest rules from this log", suggestCommand, name))
		if l.client.appliesEdits() {
			l.addCommand(l.command("Add the rules that this log suggests", addSuggestionsCommand, name))
		}
	case at < 0:
	case d.Keyword == syntax.System:
		l.addCommand(l.command("Show the run", showWitnessCommand, name))
		l.addCommand(l.command("Translate to a formula", translateCommand, "formula", name))
	case d.Keyword == syntax.Trace:
		l.addCommand(l.command(l.evidenceTitle(at), showWitnessCommand, name))
		l.addKeeping(at)
		l.addCommand(l.command("Show another example", showWitnessCommand, name, witnessOptions{Index: 1}))
		l.addDebugging(at)
	default:
		l.addCommand(l.command(l.evidenceTitle(at), showWitnessCommand, name))
		l.addKeeping(at)
		if d.Keyword == syntax.Property {
			l.addCommand(l.command("Show a trace that violates this", showWitnessCommand, name, witnessOptions{Violating: true}))
		}
		l.addCommand(l.command("Show another example", showWitnessCommand, name, witnessOptions{Index: 1}))
		l.addDebugging(at)
		for _, other := range goals[max(0, at-nearest):min(len(goals), at+nearest+1)] {
			if other.Name != name && other.Kind == syntax.Property && other.Obstacle == "" {
				l.addCommand(l.command("Compare with "+other.Name, compareCommand, name, other.Name))
			}
		}
		l.addCommand(l.command("Translate to a nested counter system", translateCommand, "ncs", name))
	}
}

// addDebugging offers the witness, and the logs that break the goal.
func (l *actionList) addDebugging(goal int) {
	name := l.Goals()[goal].Name
	if l.Answers(l.answers)[goal].Witness != nil {
		l.addCommand(l.command("Debug the witness", debugCommand, debugTarget{Rule: name}))
	}
	for _, o := range ruleinfo.Of(l.Snapshot).LogOutcomes(l.answers) {
		if o.Rule == name && o.Violations > 0 {
			l.addCommand(l.command("Debug the first violation in "+o.Trace, debugCommand, debugTarget{Rule: name, Trace: o.Trace}))
		}
	}
}

func (l *actionList) addKeeping(goal int) {
	if l.client.appliesEdits() && l.Answers(l.answers)[goal].Witness != nil {
		l.addCommand(l.command("Keep the witness as a trace", keepWitnessCommand, l.Goals()[goal].Name))
	}
}

func (l *actionList) literals() bool {
	return l.client.can("textDocument", "codeAction", "codeActionLiteralSupport")
}

func (l *actionList) addEdit(title, kind string, edits []syntax.Edit, fixed ...protocol.Diagnostic) {
	edit := l.workspaceEdit(fileEdits{l.Root(), edits})
	// A client without literals takes only commands, and a command can edit only by asking the client to.
	switch {
	case l.literals():
		action := object{"title": title, "kind": kind, "edit": edit}
		if len(fixed) > 0 {
			action["diagnostics"] = fixed
		}
		l.actions = append(l.actions, action)
	case l.client.appliesEdits():
		l.addCommand(l.command(title, applyEditCommand, edit))
	}
}

func (l *actionList) addCommand(c command) {
	if l.literals() {
		l.actions = append(l.actions, object{"title": c.Title, "kind": rewrite, "command": c})
	} else {
		l.actions = append(l.actions, c)
	}
}
