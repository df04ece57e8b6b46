package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

const beforeRotation = "event,fd,at\nopen,1,0\nclose,1,1\nopen,2,2\nread,9,3\n"

// Each of these takes the log away, and says what its lines are then to be called.
var rotations = map[string]struct {
	rotate func(t *testing.T, log string)
	name   string
}{
	"renamed": {func(t *testing.T, log string) { must(t, os.Rename(log, log+".1")) }, "app.log.1"},
	"truncated": {func(t *testing.T, log string) {
		writeFile(t, log+".1", need.Text(t, log))
		must(t, os.Truncate(log, 0))
	}, "app.log.1"},
	"packed": {func(t *testing.T, log string) {
		must(t, os.Rename(log, log+".1"))
		pack(t, log+".1", log+".1.gz")
	}, "app.log.1.gz"},
	"removed": {func(t *testing.T, log string) { must(t, os.Remove(log)) }, "an earlier app.log"},
}

func pack(t *testing.T, from, to string) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write([]byte(need.Text(t, from)))
	must(t, err)
	must(t, packer.Close())
	writeFile(t, to, packed.String())
	must(t, os.Remove(from))
}

func TestAnExplanationSaysWhereARotatedLineIsNow(t *testing.T) {
	for name, r := range rotations {
		for _, when := range []string{"running", "stopped"} {
			t.Run(name+" while "+when, func(t *testing.T) {
				folder := folderWith(t, filesSpec)
				w := startWatch(t, folder, "--state", "s", "app.log")
				w.write("app.log", beforeRotation)
				w.await("breach 5")
				want := "breach 5, breach 4"
				if when == "stopped" {
					w.end(syscall.SIGTERM, exitFault)
				}
				r.rotate(t, filepath.Join(folder, "app.log"))
				w.write("app.log", "event,fd,at\nread,2,4000\n")
				if when == "stopped" {
					w, want = startWatch(t, folder, "--state", "s", "app.log"), "breach 4"
				}
				w.await(want)
				wantIn(t, w.stdout.String(), "The `open` at line 4 of "+r.name+" has no", `"certain_file":"app.log"`)
			})
		}
	}
}

func TestAFindingLeadsToItsLineAfterSeveralRotationsAndRuns(t *testing.T) {
	const log = "app.log"
	t.Chdir(t.TempDir())
	writeFile(t, "r.fltl", filesSpec)
	run := func(rows string, flags ...string) string {
		writeFile(t, log, rows)
		_, stdout, _ := fltl(t, append([]string{"watch", "--until-end", "--state", "s", "r.fltl", log}, flags...)...)
		return stdout
	}
	wantIn(t, run(beforeRotation), "app.log:4: closed_in_time", "The `open` at line 4 has no")
	must(t, os.Rename(log, log+".1"))
	wantIn(t, run("event,fd,at\nread,2,4\n"), "app.log.1:4: closed_in_time")
	pack(t, log+".1", log+".2.gz")
	must(t, os.Rename(log, log+".1"))
	wantIn(t, run("event,fd,at\nread,2,5\n"), "app.log.2.gz:4: closed_in_time")
	// A program pairs the findings of one obligation by their file and line.
	wantIn(t, run("event,fd,at\nread,2,5\nread,2,4000\n", "--json"),
		`"file":"app.log"`, `"line":4`, `"certain_file":"app.log"`, "The `open` at line 4 of app.log.2.gz has no")
}

func wantIn(t *testing.T, output string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(output, part) {
			t.Errorf("no %q in\n%s", part, output)
		}
	}
}

func TestAnExplanationNamesTheFileThatALinkHasLeft(t *testing.T) {
	for _, when := range []string{"running", "stopped"} {
		t.Run(when, func(t *testing.T) {
			folder := folderWith(t, filesSpec)
			pointAt := func(target, rows string) {
				writeFile(t, filepath.Join(folder, target), rows)
				must(t, os.Symlink(target, filepath.Join(folder, "next")))
				must(t, os.Rename(filepath.Join(folder, "next"), filepath.Join(folder, "app.log")))
			}
			pointAt("blue.csv", beforeRotation)
			w := startWatch(t, folder, "--state", "s", "app.log")
			w.await("breach 5")
			want := "breach 5, breach 4"
			if when == "stopped" {
				w.end(syscall.SIGTERM, exitFault)
			}
			pointAt("green.csv", "event,fd,at\nread,2,4000\n")
			if when == "stopped" {
				w, want = startWatch(t, folder, "--state", "s", "app.log"), "breach 4"
			}
			w.await(want)
			wantIn(t, w.stdout.String(), "blue.csv has no later")
		})
	}
}
