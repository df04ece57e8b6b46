// Package need finds the data and the programs that a test depends on, so that the test cannot pass without them.
package need

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Files returns the paths that match the patterns. It fails the test if any pattern matches nothing.
func Files(t testing.TB, patterns ...string) []string {
	t.Helper()
	var all []string
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		if err != nil {
			t.Fatalf("%s: %v", pattern, err)
		}
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		all = append(all, paths...)
	}
	return all
}

// Text returns the content of a file. It fails the test if the file is missing or blank.
func Text(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatalf("%v", err)
	}
	text := string(content)
	if strings.TrimSpace(text) == "" {
		t.Fatalf("%s is empty", path)
	}
	return text
}

// Program returns the path of the first of these programs that is installed. If there is none, it calls Missing.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		path, err := exec.LookPath(name)
		if err == nil {
			return path
		}
	}
	Missing(t, strings.Join(names, " or ")+" on PATH")
	return ""
}

// Missing skips a test that lacks something. With CI=true, where nobody would notice a skip, the test fails.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("this test needs %s, and is not skipped with CI=true", what)
	}
	t.Skipf("this test needs %s", what)
}
