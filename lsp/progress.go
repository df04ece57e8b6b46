package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"
)

// showProgress returns a way to tell the user what a long command is doing, and one to end that.
func (r request) showProgress(title string) (report func(message string), end func()) {
	token := fmt.Sprint("fltl-", r.progressTokens.Add(1))
	isShown := r.client.can("window", "workDoneProgress")
	if isShown {
		ctx, cancel := context.WithTimeout(r.ctx, clientTimeout)
		defer cancel()
		var nothing any
		_, err := r.conn.Call(ctx, protocol.MethodWindowWorkDoneProgressCreate, object{"token": token}, &nothing)
		isShown = err == nil
	}
	send := func(value object) {
		if isShown {
			r.notify(protocol.MethodProgress, object{"token": token, "value": value})
		}
	}
	send(object{"kind": "begin", "title": title})
	report = func(message string) { send(object{"kind": "report", "message": message}) }
	return report, func() { send(object{"kind": "end"}) }
}
