package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func symlink(t testing.TB, target, name string) {
	if err := os.Symlink(target, name); err != nil {
		need.Missing(t, "symbolic links: "+err.Error())
	}
}

func TestDotsBelowALinkedFolder(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities)
	const text = `import "../common.fltl" property p: F right`
	e.write(folder, "common.fltl", "events wrong")
	e.write(folder, "real/common.fltl", "events right, other")
	e.write(folder, "real/specs/a.fltl", text)
	symlink(t, "real/specs", filepath.Join(folder, "link"))
	address := e.write(folder, "link/a.fltl", text)
	e.wants(ask[any](e, "textDocument/documentLink", e.open(address, text)), "real/common.fltl")
	e.awaitCodes(address, "")
}

func TestEveryKindOfChangeOnDiskIsNoticed(t *testing.T) {
	// Each makes top/link/deep/file read as other/one/deep/file does.
	changes := map[string]func(t *testing.T, file string){
		"moved parent": func(t *testing.T, _ string) {
			must(t, os.Rename("top", "gone"))
			must(t, os.Rename("other", "top"))
		},
		"repointed link": func(t *testing.T, _ string) {
			symlink(t, "../other/one", "top/next")
			must(t, os.Rename("top/next", "top/link"))
		},
		"kept time stamp": func(t *testing.T, file string) { overwriteKeepingTime(t, "top/one/deep/"+file, file) },
		"hard link":       func(t *testing.T, file string) { overwriteKeepingTime(t, file, file) },
	}
	subjects := []struct{ file, before, after, text, codes string }{
		{"lib.fltl", "events a, b", "events c, b", `import "top/link/deep/lib.fltl" property p: F a`, "undefined-name"},
		{"log.csv", "event\na\n", "event\nb\n",
			`events a, b property p: F a trace t from "top/link/deep/log.csv" satisfies p`, "trace-mismatch"},
	}
	for name, change := range changes {
		for _, subject := range subjects {
			t.Run(name+" "+subject.file, func(t *testing.T) {
				folder := t.TempDir()
				t.Chdir(folder)
				e := start(t, fullCapabilities)
				for top, text := range map[string]string{"top": subject.before, "other": subject.after} {
					e.write(folder, top+"/one/deep/"+subject.file, text)
					must(t, os.Chtimes(top+"/one/deep/"+subject.file, longAgo, longAgo))
					symlink(t, "one", top+"/link")
				}
				must(t, os.Link("top/one/deep/"+subject.file, subject.file))
				address := e.write(t.TempDir(), "a.fltl", "")
				e.open(address, strings.Replace(subject.text, "top/", filepath.ToSlash(folder)+"/top/", 1))
				e.awaitLens(address, "✓ Consistent")
				if subject.file == "log.csv" {
					e.awaitLens(address, "✓ satisfies p")
				}
				change(t, subject.file)
				e.awaitCodes(address, subject.codes)
			})
		}
	}
}

var longAgo = time.Unix(1e9, 0)

func overwriteKeepingTime(t *testing.T, path, file string) {
	data, err := os.ReadFile("other/one/deep/" + file)
	must(t, err)
	must(t, os.WriteFile(path, data, 0o644))
	must(t, os.Chtimes(path, longAgo, longAgo))
}

func TestGrowingLogGetsVerdictsAndKeepsThem(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities)
	// It takes longer to read than the writer pauses, and always ends within a line.
	const line, head, tail = `{"event":"use","res":1,"pid":1}` + "\n", `{"event":"use",`, `"res":1,"pid":1}` + "\n"
	e.write(folder, "day.jsonl", strings.Repeat(line, 300_000)+head)
	log, err := os.OpenFile(filepath.Join(folder, "day.jsonl"), os.O_APPEND|os.O_WRONLY, 0)
	must(t, err)
	last := make(chan string)
	go func() {
		defer func() { _ = log.Close() }()
		for {
			select {
			case text := <-last:
				_, _ = log.WriteString(tail + text)
				return
			case <-time.After(5 * time.Millisecond):
				_, _ = log.WriteString(tail + head)
			}
		}
	}()
	address := e.write(folder, "a.fltl", "")
	e.open(address, locks+`trace day from "day.jsonl" satisfies exclusive`)
	first, _, _ := strings.Cut(e.awaitLens(address, "satisfies exclusive").Command.Title, " events")
	for titles := first; strings.Contains(titles, first); {
		e.await("workspace/codeLens/refresh")
		titles, _ = e.lenses(address)
		e.wants(titles, "satisfies exclusive")
	}
	// Once the writer rests, a last line counts though it has no end.
	last <- `{"event":"lock","res":1,"pid":1}`
	e.awaitCodes(address, "trace-mismatch")
}
