package main

import (
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

func TestExamplesAreCurrent(t *testing.T) {
	for file, args := range map[string][]string{
		"pcp.fltl":    {"pcp", "ab/abc", "cc/ca", "a/"},
		"hardy.fltl":  {"hardy", "w", "3"},
		"minsky.fltl": {"minsky", "w", "2", "inc x 1; inc x 2; dec x 3 4; inc y 2"},
	} {
		want, err := generate(args)
		if err != nil {
			t.Fatal(err)
		}
		if need.Text(t, "../../examples/bounds/"+file) != want {
			t.Errorf("examples/bounds/%s is not what %q generates", file, args)
		}
	}
}
