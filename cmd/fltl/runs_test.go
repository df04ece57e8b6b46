package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// fltl runs the command in this process.
func fltl(t *testing.T, args ...string) (status int, stdout, stderr string) {
	var streams [2]*os.File
	for i := range streams {
		file, err := os.CreateTemp("", "fltl-output-")
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _, _ = file.Close(), os.Remove(file.Name()) }()
		streams[i] = file
	}
	status = newApp(streams[0], streams[1]).run(t.Context(), args)
	var printed [2]string
	for i, stream := range streams {
		content, err := os.ReadFile(stream.Name())
		if err != nil {
			t.Fatal(err)
		}
		printed[i] = string(content)
	}
	return status, printed[0], printed[1]
}

type output struct {
	Diagnostics []struct {
		Code         string
		Line, Column int
	}
	Properties []struct {
		Name, Verdict string
		Doubts        []struct{ Kind string }
		Triggers      []struct{ Fired int }
		Violations    []struct {
			Line                      int
			CertainLine               int `json:"certain_line"`
			Status, Case, Explanation string
			Data                      map[string]any
		}
	}
}

func TestKnownRuns(t *testing.T) {
	// The folders are named too, so that the loss of one is noticed while the others remain.
	for _, folder := range []string{"faults", "formats", "claims", "misreads", "standards"} {
		need.Files(t, "../../testdata/"+folder+"/expected.jsonl")
	}
	for _, list := range need.Files(t, "../../testdata/*/expected.jsonl") {
		for line := range strings.Lines(need.Text(t, list)) {
			known, err := parseKnownRun(line)
			if err != nil {
				t.Fatalf("%s: %v: %s", list, err, line)
			}
			t.Run(strings.Join(known.Run, " "), func(t *testing.T) {
				t.Chdir(filepath.Dir(list))
				status, stdout, stderr := fltl(t, known.Run...)
				faults := known.faults(status, stdout, stderr)
				if len(faults) > 0 {
					t.Errorf("%s\n%s%s", strings.Join(faults, "\n"), stdout, stderr)
				}
			})
		}
	}
}
