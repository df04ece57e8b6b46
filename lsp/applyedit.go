package lsp

import (
	"errors"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"
)

func (c client) appliesEdits() bool { return c.can("workspace", "applyEdit") }

func applyEdit(r request, args arguments) (any, error) {
	var edit object
	if err := args.into(1, &edit); err != nil {
		return nil, err
	}
	changes, _ := edit["changes"].(object)
	documentChanges, _ := edit["documentChanges"].([]any)
	if len(changes)+len(documentChanges) == 0 {
		return nil, nil
	}
	return nil, r.askToApply(edit)
}

func (r request) askToApply(edit object) error {
	if !r.client.appliesEdits() {
		return errors.New("this editor does not let the server edit files")
	}
	var response protocol.ApplyWorkspaceEditResult
	_, err := r.conn.Call(r.ctx, protocol.MethodWorkspaceApplyEdit, object{"edit": edit}, &response)
	reason := "the file may have changed meanwhile"
	switch {
	case err != nil:
		// Not wrapped: the code of the client's error would pass for that of the command.
		reason = err.Error()
	case response.Applied:
		return nil
	case response.FailureReason != nil && *response.FailureReason != "":
		reason = *response.FailureReason
	}
	return fmt.Errorf("the editor did not make the edit: %s", strings.TrimSuffix(reason, "."))
}
