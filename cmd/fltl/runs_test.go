package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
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
	status = run(t.Context(), args, streams[0], streams[1])
	out, _ := os.ReadFile(streams[0].Name())
	errs, _ := os.ReadFile(streams[1].Name())
	return status, string(out), string(errs)
}

type output struct {
	Diagnostics []struct{ Code string }
	Properties  []struct {
		Name, Verdict string
		Doubts        []struct{ Kind string }
		Triggers      []struct{ Fired int }
		Violations    []struct {
			Line                      int
			CertainLine               int `json:"certain_line"`
			Status, Case, Explanation string
			Data                      map[string]string
		}
	}
}

// knownRun is a line of an expected.jsonl. What it leaves out is not compared.
type knownRun struct {
	Run, Doubts, Codes, Mentions []string
	NoCodes                      []string `json:"no_codes"`
	Status                       *int
	Lines                        []int
	Data                         []map[string]string
}

func TestKnownRuns(t *testing.T) {
	lists, _ := filepath.Glob("../../testdata/*/expected.jsonl")
	if len(lists) == 0 {
		t.Fatal("there are no known runs")
	}
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for line := range strings.Lines(string(text)) {
			var want knownRun
			if err := json.Unmarshal([]byte(line), &want); err != nil {
				t.Fatal(err)
			}
			t.Run(strings.Join(want.Run, " "), func(t *testing.T) {
				t.Chdir(filepath.Dir(list))
				want.check(t)
			})
		}
	}
}

func (want knownRun) check(t *testing.T) {
	status, stdout, stderr := fltl(t, want.Run...)
	var got output
	_ = json.Unmarshal([]byte(stdout), &got)
	var lines []int
	var words []string
	var data []map[string]string
	for _, p := range got.Properties {
		for _, v := range p.Violations {
			lines, data = append(lines, v.Line), append(data, v.Data)
		}
		for _, doubt := range p.Doubts {
			words = append(words, doubt.Kind)
		}
	}
	for _, d := range got.Diagnostics {
		words = append(words, d.Code)
	}
	has := func(word string) bool { return slices.Contains(words, word) }
	right := (want.Status == nil || status == *want.Status) && (want.Lines == nil || slices.Equal(lines, want.Lines)) &&
		(want.Doubts == nil || len(want.Doubts) > 0 || len(words) == 0) && !slices.ContainsFunc(want.NoCodes, has)
	for _, word := range slices.Concat(want.Doubts, want.Codes) {
		right = right && has(word)
	}
	for _, text := range want.Mentions {
		right = right && strings.Contains(stdout+stderr, text)
	}
	for i, values := range want.Data {
		for name, value := range values {
			right = right && i < len(data) && data[i][name] == value
		}
	}
	if !right {
		t.Errorf("status %d\n%s%s", status, stdout, stderr)
	}
}
