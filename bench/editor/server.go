package main

import (
	"encoding/json"
	"errors"
	"log"
	"os/exec"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

type server struct {
	*lspclient.Client
	pid  int
	stop func()
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func startServer() server { return startProgram(*binary) }

func startProgram(program string) server {
	command := exec.Command(program, "lsp")
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	must(errors.Join(inputErr, outputErr, command.Start()))
	s := server{lspclient.New(output, input), command.Process.Pid, func() { must(errors.Join(input.Close(), command.Wait())) }}
	s.time("initialize", json.RawMessage(`{"capabilities": {"workspace": {"codeLens": {"refreshSupport": true}}},
		"initializationOptions": {"views": true, "solver": {"timeout": 3600}}}`))
	return s
}

func (s server) time(method string, params any) time.Duration {
	start := time.Now()
	result, err := s.Call(method, params)
	must(err)
	if string(result) == "null" {
		log.Fatalf("%s gave nothing", method)
	}
	return time.Since(start)
}

// open refuses a text that the server cannot read, since little of it would be analysed.
func (s server) open(uri, text string) time.Duration {
	start := time.Now()
	s.Open(uri, text)
	published := s.awaitVersion(uri, 1)
	elapsed := time.Since(start)
	for _, d := range published.Diagnostics {
		if d.Code == "syntax" || d.Code == "undefined-name" || d.Code == "limit" {
			log.Fatalf("%s: %s", uri, d.Message)
		}
	}
	return elapsed
}

func (s server) awaitVersion(uri string, version int) lspclient.Published {
	published, err := s.AwaitDiagnostics(func(p lspclient.Published) bool { return p.URI == uri && p.Version == version })
	must(err)
	return published
}

func (s server) awaitStatus(wanted func(pending int, current string) bool) {
	_, err := s.Await(func(m lspclient.Message) bool {
		var status struct {
			Pending int
			Current string
		}
		return m.Method == "fltl/status" && json.Unmarshal(m.Params, &status) == nil && wanted(status.Pending, status.Current)
	})
	must(err)
}

func (s server) execute(command string, arguments ...any) time.Duration {
	start := time.Now()
	_, err := s.Call("workspace/executeCommand", lspclient.Object{"command": command, "arguments": arguments})
	must(err)
	return time.Since(start)
}
