package main

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestKnownViolatingLines(t *testing.T) {
	t.Chdir("../../testdata/rule-logs")
	want, _ := os.ReadFile("expected.tsv")
	specifications, _ := filepath.Glob("*.fltl")
	got := "path\tproperty\tlines\n"
	for _, path := range specifications {
		_, stdout, stderr := fltl(t, "eval", "--json", path, strings.TrimSuffix(path, "fltl")+"csv")
		var result output
		if err := json.Unmarshal([]byte(stdout), &result); err != nil {
			t.Fatalf("%s: %s", path, stderr)
		}
		for _, p := range result.Properties {
			var lines []string
			for _, v := range p.Violations {
				lines = append(lines, strconv.Itoa(v.Line))
			}
			got += path + "\t" + p.Name + "\t" + cmp.Or(strings.Join(lines, " "), "-") + "\n"
		}
	}
	for line := range strings.Lines(string(want)) {
		if !strings.Contains(got, line) {
			t.Errorf("missing: %.200s", line)
		}
	}
}
