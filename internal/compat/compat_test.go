// Package compat holds the promises of a release. What the release did is stored as facts, one a line,
// and each must still be true. New facts may join them.
package compat

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var record = flag.String("record", "", "add the facts of the checkout in this `folder` to the stored ones")

// checkout is the source tree under test.
func checkout() string {
	if *record != "" {
		return *record
	}
	return "../.."
}

type facts map[string]bool

func (f facts) add(words ...string) { f[strings.Join(words, " ")] = true }

// without returns the facts that others lacks, in order.
func (f facts) without(others facts) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f)), func(fact string) bool { return others[fact] })
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func stored(t *testing.T, name string) facts {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if *record == "" {
		must(t, err)
	}
	released := facts{}
	for line := range strings.Lines(string(text)) {
		released.add(strings.TrimSuffix(line, "\n"))
	}
	return released
}

// hold fails for each stored fact that is no longer true. Recording never drops one.
func hold(t *testing.T, name string, now facts) {
	released := stored(t, name)
	if len(released) == 0 && *record == "" {
		t.Fatalf("%s promises nothing", name)
	}
	for _, fact := range released.without(now) {
		t.Errorf("no longer true: %s", fact)
	}
	if *record != "" && !t.Failed() {
		text := strings.Join(now.without(nil), "\n") + "\n"
		must(t, os.WriteFile(filepath.Join("testdata", name), []byte(text), 0o644))
	}
}
