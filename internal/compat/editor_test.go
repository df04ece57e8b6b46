package compat

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

type object = lspclient.Object

func serverFacts(t *testing.T, program string) facts {
	server := exec.Command(program, "lsp", "--stdio", "--clientProcessId", "0")
	input, _ := server.StdinPipe()
	output, _ := server.StdoutPipe()
	must(t, server.Start())
	defer func() {
		_ = input.Close()
		_ = server.Wait()
	}()
	client, found := lspclient.New(output, input), facts{}
	folder, _ := filepath.Abs(inputs)
	call := func(subject, method string, params object) {
		result, err := client.Call(method, params)
		if err != nil {
			t.Fatalf("%s: %v", subject, err)
		}
		found.add(subject, "succeeds")
		found.addJSON(t, subject, bytes.ReplaceAll(result, []byte(folder), nil))
	}
	execute := func(command string, arguments ...any) {
		subject := fmt.Sprint(command, arguments[min(1, len(arguments)):])
		call(subject, "workspace/executeCommand", object{"command": command, "arguments": arguments})
	}
	open := func(name string) string {
		path := filepath.Join(folder, name)
		text, err := os.ReadFile(path)
		must(t, err)
		client.Open(string(uri.File(path)), string(text))
		return string(uri.File(path))
	}

	options := object{"views": true, "solver": object{"timeout": 600, "memory": 512}}
	call("initialize", "initialize", object{"capabilities": object{}, "initializationOptions": options})
	spec := open("editor.fltl")
	execute("fltl.showWitness", spec, "closed")
	execute("fltl.showWitness", spec, "closed", object{"violating": true, "index": 1})
	execute("fltl.showWitness", spec, "sample")
	execute("fltl.showWitness", spec, "pool")
	execute("fltl.compare", spec, "closed", "once")
	execute("fltl.showHierarchy", spec)
	execute("fltl.translate", spec, "linear")
	execute("fltl.translate", spec, "ncs", "closed")
	execute("fltl.translate", spec, "formula", "pool")
	execute("fltl.openLog", spec, "day")
	execute("fltl.tryLonger", spec, "closed")
	execute("fltl.applyEdit", spec, object{"changes": object{}})
	execute("fltl.cancel")

	wider := open("v2/editor.fltl")
	execute("fltl.showWitness", wider, "timely", object{"shortest": true})
	execute("fltl.showWitness", wider, "all", object{"whole": true})
	execute("fltl.showWitness", wider, "answered")
	execute("fltl.showWitness", wider, "unanswered")
	execute("fltl.keepWitness", wider, "timely")
	execute("fltl.investigate", wider, "day")
	document := object{"textDocument": object{"uri": wider}}
	call("fltl/violations", "fltl/violations", object{"id": 1, "query": object{"rule": 0, "offset": 0, "filter": ""}})
	call("fltl/isInvestigationCurrent", "fltl/isInvestigationCurrent", document)
	call("fltl/endInvestigation", "fltl/endInvestigation", object{"id": 1})
	call("fltl/tests", "fltl/tests", object{"textDocument": object{"uri": open("v2/unclaimed.fltl")}})

	// Each setting shows in why a hard goal is given up.
	hard := open("hard.fltl")
	for _, reason := range []string{"50 ms", "memory"} {
		solver := object{"timeout": 0.05}
		if reason == "memory" {
			solver = object{"timeout": 60, "memory": 1}
		}
		client.Notify("workspace/didChangeConfiguration", object{"settings": object{"fltl": object{"solver": solver}}})
		witness := object{"command": "fltl.showWitness", "arguments": []string{hard, "hard"}}
		result, _ := client.Call("workspace/executeCommand", witness)
		if !strings.Contains(string(result), reason) {
			t.Errorf("the settings %v gave %s", solver, result)
		}
	}
	_, err := client.Call("shutdown", nil)
	must(t, err)
	for _, message := range client.Drain() {
		if message.Method == "fltl/status" || message.Method == "fltl/changed" {
			found.addJSON(t, message.Method, message.Params)
		}
	}
	return found
}

func TestExtension(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(checkout(), "editors/vscode/package.json"))
	must(t, err)
	var manifest struct {
		Contributes struct{ Commands, Configuration json.RawMessage }
	}
	must(t, json.Unmarshal(data, &manifest))
	found := facts{}
	found.addJSON(t, "commands", manifest.Contributes.Commands)
	found.addJSON(t, "settings", manifest.Contributes.Configuration)
	hold(t, "extension.txt", found)
}
