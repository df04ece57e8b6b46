//go:build unix

package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"
)

// inFolder moves to a new folder with these files, in which the scripts fltl and aaltaf stand in for the programs.
func inFolder(t *testing.T, files map[string]string) {
	folder := t.TempDir()
	t.Chdir(folder)
	t.Setenv("PATH", folder)
	*binary, *limit = "fltl", time.Minute
	for name, text := range files {
		err := os.WriteFile(name, []byte(text), 0o755)
		if err != nil {
			t.Fatal(err)
		}
	}
}

const (
	script   = "#!/bin/sh\n"
	property = "flags a property p: F a"
	success  = "<nil>"
)

func TestAPeerWithoutAVerdictIsNotJustSlow(t *testing.T) {
	for peer, want := range map[string]string{
		"echo sat":                success,
		"echo unsat":              "aaltaf says unsat, expected sat",
		"echo 'syntax error' >&2": "no verdict: \"syntax error\"",
	} {
		inFolder(t, map[string]string{
			"a.fltl": property, "expected.tsv": "path\tverdict\na.fltl\tsat\n",
			"fltl": script + `echo '{"goals": [{"verdict": "sat"}]}'`, "aaltaf": script + peer,
		})
		got := fmt.Sprint(measure("."))
		if !strings.Contains(got, want) {
			t.Errorf("%s: %s, want %s", peer, got, want)
		}
	}
}

func TestOnlyABookThatWasCheckedIsSettled(t *testing.T) {
	for _, c := range []struct{ name, text, fltl, want string }{
		{"a.fltl", property, "exit 1", success},
		{"a.fltl", property, "exit 4", "exit status 4"},
		{"a.fltl", "flags a property p: F b", "exit 1", "`b`"},
		{"a.fltl", "", "exit 0", "no goal"},
		{"a.txt", property, "exit 0", "no specification"},
	} {
		inFolder(t, map[string]string{c.name: c.text, "fltl": script + c.fltl})
		got := fmt.Sprint(measureCheck("."))
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: %s", c, got)
		}
	}
}
