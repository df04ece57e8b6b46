package compat

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const inputs = "testdata/inputs"

func TestProgram(t *testing.T) {
	program := filepath.Join(t.TempDir(), "fltl.exe")
	build := exec.Command("go", "build", "-buildvcs=false", "-o", program, "./cmd/fltl")
	build.Dir, build.Stderr = checkout(), os.Stderr
	must(t, build.Run())
	t.Run("runs", func(t *testing.T) { hold(t, "runs.txt", runFacts(t, program)) })
	t.Run("flags", func(t *testing.T) { hold(t, "flags.txt", flagFacts(t, program)) })
	t.Run("states", func(t *testing.T) { goOnFromStates(t, program) })
	t.Run("server", func(t *testing.T) { hold(t, "server.txt", serverFacts(t, program)) })
}

func run(t *testing.T, program string, args ...string) (output []byte, status int) {
	command := exec.Command(program, args...)
	command.Dir = inputs
	output, err := command.Output()
	if command.ProcessState == nil {
		t.Fatal(err)
	}
	return output, command.ProcessState.ExitCode()
}

func runFacts(t *testing.T, program string) facts {
	found := facts{}
	for _, line := range stored(t, "commands.txt").without(nil) {
		args := strings.Fields(line)
		output, status := run(t, program, args...)
		found.add(line+":", "exits with", fmt.Sprint(status))
		if slices.Contains(args, "--json") || slices.Contains(args, "--sarif") {
			found.addJSON(t, line, output)
		}
	}
	return found
}

var flagLine = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(\(default .*\))?$`)

func flagFacts(t *testing.T, program string) facts {
	found := facts{}
	for _, command := range []string{"", "init", "check", "solve", "eval", "watch", "compare", "fmt", "translate", "lsp"} {
		help, _ := run(t, program, strings.Fields(command+" --help")...)
		for _, match := range flagLine.FindAllStringSubmatch(string(help), -1) {
			short, name, value, preset := match[1], strings.TrimSpace(command+" "+match[2]), match[3], match[4]
			if value == "" {
				found.add(name, "is a switch")
			} else {
				found.add(name, "takes a value")
			}
			if short != "" {
				found.add(name, "is also", short)
			}
			if preset != "" {
				found.add(name, preset)
			}
		}
	}
	return found
}
