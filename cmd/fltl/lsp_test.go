//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func TestSignalsLeaveNoTemporaryFolder(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGINT} {
		temporary := t.TempDir()
		server := exec.CommandContext(t.Context(), "fltl", "lsp")
		server.Env = append(os.Environ(), "TMPDIR="+temporary)
		input, _ := server.StdinPipe()
		output, _ := server.StdoutPipe()
		if err := server.Start(); err != nil {
			t.Fatal(err)
		}
		client := lspclient.New(output, input)
		window := lspclient.Object{"showDocument": lspclient.Object{"support": true}}
		_, _ = client.Call("initialize", lspclient.Object{"capabilities": lspclient.Object{"window": window}})
		client.Open("file:///a.fltl", "events a, b property p: F a")
		witness := lspclient.Object{"command": "fltl.showWitness", "arguments": []string{"file:///a.fltl", "p"}}
		_, err := client.Call("workspace/executeCommand", witness)
		before, _ := filepath.Glob(filepath.Join(temporary, "fltl-*"))
		_ = server.Process.Signal(signal)
		_ = server.Wait()
		after, _ := filepath.Glob(filepath.Join(temporary, "fltl-*"))
		if err != nil || len(before) != 1 || len(after) != 0 {
			t.Errorf("%v: %q before, %q after, error %v", signal, before, after, err)
		}
	}
}
