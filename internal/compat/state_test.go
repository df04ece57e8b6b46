package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/statefile"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

func goOnFromStates(t *testing.T, program string) {
	for version := 1; version <= statefile.Version; version++ {
		folder := t.TempDir()
		must(t, os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "states", fmt.Sprint(version)))))
		command := exec.Command(program, "watch", "--json", "--until-end", "--lateness", "3s", "--case", "site", "--state", "state", "rules.fltl", "log.csv")
		command.Dir = folder
		output, _ := command.Output()
		var findings []string
		for line := range strings.Lines(string(output)) {
			var f struct {
				Property, Status string
				Line             int
			}
			must(t, json.Unmarshal([]byte(line), &f))
			if f.Status != "" {
				findings = append(findings, fmt.Sprintln(f.Property, f.Line, f.Status))
			}
		}
		slices.Sort(findings)
		if got, want := strings.Join(findings, ""), need.Text(t, filepath.Join(folder, "expected.txt")); got != want {
			t.Errorf("from version %d:\n%s\nwant\n%s", version, got, want)
		}
	}
}
