package main

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

func TestKnownViolatingLines(t *testing.T) {
	for folder, extension := range map[string]string{"rule-logs": "csv", "value-logs": "jsonl"} {
		t.Run(folder, func(t *testing.T) { checkKnownLines(t, folder, extension) })
	}
}

func checkKnownLines(t *testing.T, folder, extension string) {
	t.Chdir("../../testdata/" + folder)
	want := need.Text(t, "expected.tsv")
	got := "path\tproperty\tlines\n"
	for _, path := range need.Files(t, "*.fltl") {
		_, stdout, stderr := fltl(t, "eval", "--json", path, strings.TrimSuffix(path, "fltl")+extension)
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
	wantRows, gotRows := slices.Collect(strings.Lines(want)), slices.Collect(strings.Lines(got))
	for _, row := range wantRows {
		if !slices.Contains(gotRows, row) {
			t.Errorf("missing: %.200s", row)
		}
	}
	for _, row := range gotRows {
		if !slices.Contains(wantRows, row) {
			t.Errorf("not in expected.tsv: %.200s", row)
		}
	}
}
