package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

const (
	showWitnessCommand    = "fltl.showWitness"
	compareCommand        = "fltl.compare"
	showHierarchyCommand  = "fltl.showHierarchy"
	translateCommand      = "fltl.translate"
	openLogCommand        = "fltl.openLog"
	investigateCommand    = "fltl.investigate"
	debugCommand          = "fltl.debug"
	keepWitnessCommand    = "fltl.keepWitness"
	suggestCommand        = "fltl.suggest"
	addSuggestionsCommand = "fltl.addSuggestions"
	tryLongerCommand      = "fltl.tryLonger"
	cancelCommand         = "fltl.cancel"
	applyEditCommand      = "fltl.applyEdit"
)

// A client with views has these itself.
const (
	checkLogCommand = "fltl.checkAnotherLog"
	watchLogCommand = "fltl.watchLog"
)

// Every command but cancel takes the URI of an open document first.
var commands = map[string]func(request, arguments) (any, error){
	showWitnessCommand:    showWitness,
	compareCommand:        compare,
	showHierarchyCommand:  showHierarchy,
	translateCommand:      translate,
	openLogCommand:        openLog,
	investigateCommand:    investigate,
	debugCommand:          debugRule,
	keepWitnessCommand:    keepWitness,
	suggestCommand:        suggestRules,
	addSuggestionsCommand: addSuggestions,
	tryLongerCommand:      tryLonger,
	applyEditCommand:      applyEdit,
	cancelCommand:         nil,
}

type command struct {
	Title     string `json:"title"`
	Command   string `json:"command"`
	Arguments []any  `json:"arguments"`
}

func (r request) command(title, name string, arguments ...any) command {
	return command{r.label(title), name, append([]any{r.uri}, arguments...)}
}

// label keeps a user's name in a title from being read as one of VS Code's icons.
func (r request) label(title string) string {
	if r.client.views {
		return strings.ReplaceAll(title, "$(", `\$(`)
	}
	return title
}

type arguments []protocol.LSPAny

// into decodes the arguments, of which so many are required.
func (a arguments) into(required int, targets ...any) error {
	if len(a) < required {
		return invalidParams("the command takes %s more", prose.Count(required-len(a), "argument"))
	}
	for i := range min(len(a), len(targets)) {
		if err := decode(a[i], targets[i]); err != nil {
			return err
		}
	}
	return nil
}

func executeCommand(ctx context.Context, w *world, data []byte) (any, error) {
	var params struct {
		Command   string    `json:"command"`
		Arguments arguments `json:"arguments"`
	}
	if err := decode(data, &params); err != nil {
		return nil, err
	}
	if params.Command == cancelCommand {
		w.cancelSolving()
		return nil, nil
	}
	execute, address := commands[params.Command], ""
	if execute == nil {
		return nil, invalidParams("there is no command %q", params.Command)
	}
	if err := params.Arguments.into(1, &address); err != nil {
		return nil, err
	}
	r, open := w.request(ctx, address)
	if !open {
		return nil, errNotOpen
	}
	if slices.Contains(solvingCommands, params.Command) {
		return r.cancellably(execute, params.Arguments[1:])
	}
	return execute(r, params.Arguments[1:])
}

func (r request) goal(name string) (int, error) {
	index := slices.IndexFunc(r.Goals(), func(g analysis.Goal) bool { return g.Name == name })
	if index < 0 {
		return 0, fmt.Errorf("there is no goal %s", render.Code(name))
	}
	return index, nil
}

// tryLonger takes the name of a goal or a log; without one, it is for all that is undecided.
func tryLonger(r request, args arguments) (any, error) {
	var name string
	if err := args.into(0, &name); err != nil {
		return nil, err
	}
	r.TryLonger(r.answers, name)
	r.publisher.wake()
	return nil, nil
}

func showHierarchy(r request, _ arguments) (any, error) {
	diagram := ide.Hierarchy(r.Snapshot)
	if !r.client.views {
		r.showMessage(diagram.Summary + "\n" + diagram.Text)
	}
	return diagram, nil
}

func translate(r request, args arguments) (any, error) {
	var to, goal string
	if err := args.into(1, &to, &goal); err != nil {
		return nil, err
	}
	text, err := r.Translate(r.ctx, to, goal)
	if err != nil {
		return nil, err
	}
	if !r.client.views {
		r.showText(to, text, "")
	}
	return object{"text": text}, nil
}

// openLog takes the name of a log, and perhaps of the rule whose first violation or doubt is wanted.
func openLog(r request, args arguments) (any, error) {
	var name, rule string
	if err := args.into(1, &name, &rule); err != nil {
		return nil, err
	}
	for _, log := range r.Logs(r.answers) {
		if log.Name != name {
			continue
		}
		title := ide.LogTitle(log)
		for _, o := range ruleinfo.Of(r.Snapshot).LogOutcomes(r.answers) {
			if o.Trace == name && o.Rule == rule && !o.IsPending && o.Unchecked == "" {
				log.File, log.Line, title = o.File, o.Line, strings.TrimSpace(o.Sign()+" "+rule+": "+o.Words()+". "+o.Story)
			}
		}
		at := protocol.Location{URI: r.uriOf(log.File), Range: lineRange(log.Line)}
		if !r.showDocument(at) {
			r.showMessage(fmt.Sprintf("%s:%d: %s", log.File, log.Line, title))
		}
		return at, nil
	}
	return nil, errors.New("there is no log " + render.Code(name))
}
