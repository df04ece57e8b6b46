package lsp

import (
	"errors"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/syntax"
)

// keepWitness takes the arguments of showWitness, and adds that trace to the file, below its goal.
func keepWitness(r request, args arguments) (any, error) {
	e, err := findEvidence(r, args)
	if err != nil {
		return nil, err
	}
	if len(e.Timelines) == 0 || e.Timelines[0].Declaration == "" {
		return nil, errors.New("there is no trace to keep")
	}
	if !r.client.appliesEdits() {
		r.showMessage("This editor does not let the server edit files. Add this trace yourself:\n" + e.Timelines[0].Declaration)
		return nil, nil
	}
	file := r.Root().Syntax
	end := len(file.Text)
	if i := slices.IndexFunc(file.Decls, func(d syntax.Placed) bool { return d.Name.Text == e.Title }); i >= 0 {
		// A declaration's text has the comment at the end of its line.
		end = file.Decls[i].Offset + len(file.Decls[i].Text)
	}
	end = len(strings.TrimRight(file.Text[:end], " \t\r\n"))
	text := "\n\n" + strings.TrimSuffix(e.Timelines[0].Declaration, "\n")
	if strings.Contains(file.Text, "\r\n") {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	edit := r.workspaceEdit(fileEdits{r.Root(), []syntax.Edit{{Span: syntax.Span{Start: end, End: end}, Text: text}}})
	return nil, r.askToApply(edit)
}
