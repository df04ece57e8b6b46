package lsp

import (
	"fmt"
	"testing"
)

func TestOnlyUTF8IsTaken(t *testing.T) {
	const body = `{"jsonrpc": "2.0", "id": 99, "method": "workspace/symbol", "params": {"query": ""}}`
	e := start(t, "{}")
	for parameters, want := range map[string]string{
		"": "<nil>", "; charset=utf-8": "<nil>", "; charset=utf8": "<nil>", `;charset="UTF-8"`: "<nil>", "; charset=utf-16": "-32600",
	} {
		const frame = "Content-Type: application/vscode-jsonrpc%s\r\nContent-Length: %d\r\n\r\n%s"
		_, err := fmt.Fprintf(e.input, frame, parameters, len(body), body)
		must(t, err)
		_, err = e.Finish(99)
		e.wants(fmt.Sprint(err), want)
	}
}
