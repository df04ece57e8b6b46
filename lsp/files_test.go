package lsp

import (
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

func TestEverySpellingOfALocalFileHasItsImports(t *testing.T) {
	prefixes := []string{"file://localhost", "file://LOCALHOST", "file://127.0.0.1", "file://" + ownHostName, "FILE://", "file:"}
	for _, prefix := range prefixes {
		e, folder := start(t, fullCapabilities), t.TempDir()
		common := e.write(folder, "a b/common.fltl", "events go")
		main := prefix + strings.TrimPrefix(e.write(folder, "a b/main.fltl", ""), "file://")
		at := e.open(main, `import "common.fltl" let f = ‸go`)
		e.wants(e.await("textDocument/publishDiagnostics"), `"`+main+`"`, `NOT "import"`, "NOT undefined-name")
		e.wants(ask[any](e, "textDocument/references", at), `"`+main+`"`, `"`+common+`"`)
	}
}

func TestOnlyTheLocalHostIsLeftOutOfAPath(t *testing.T) {
	for _, c := range []struct {
		platform      uri.Platform
		address, want string
	}{
		{uri.PlatformPOSIX, "file://localhost/a%20b/100%25.fltl", "/a b/100%.fltl"},
		{uri.PlatformPOSIX, "file://[::1]/a.fltl", "/a.fltl"},
		{uri.PlatformPOSIX, "file://other.example/a.fltl", "//other.example/a.fltl"},
		{uri.PlatformWindows, "file://localhost/C:/a.fltl", `c:\a.fltl`},
		{uri.PlatformWindows, "file://localhost/c%3A/a.fltl", `c:\a.fltl`},
		{uri.PlatformWindows, "file://localhost/share/a.fltl", `\\localhost\share\a.fltl`},
	} {
		if got := fileOn(c.platform, c.address); got != c.want {
			t.Errorf("%s is %s, want %s", c.address, got, c.want)
		}
	}
}
