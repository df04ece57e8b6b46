package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	loginput "github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/testkit/churn"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

const filesSpec = `events open, read, close, ...
attribute fd
attribute at: clock
property open_when_read: G (read as r -> !(close & fd = r.fd) S (open & fd = r.fd))
property closed_in_time: G (open as o -> F[<= 1h] (close & fd = o.fd))
`

// transcript is what a process has printed so far.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (t *transcript) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(data)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

// watching is a `fltl watch --json` in a process of its own, with the rules in r.fltl.
type watching struct {
	*exec.Cmd
	t              *testing.T
	stdin          io.WriteCloser
	stdout, stderr transcript
}

func folderWith(t *testing.T, spec string) string {
	t.Parallel()
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "r.fltl"), spec)
	return folder
}

func startWatch(t *testing.T, folder string, args ...string) *watching {
	w := &watching{Cmd: exec.Command("fltl", append([]string{"watch", "--json", "r.fltl"}, args...)...), t: t}
	w.Dir, w.Stdout, w.Stderr = folder, &w.stdout, &w.stderr
	var err error
	w.stdin, err = w.StdinPipe()
	must(t, err)
	must(t, w.Start())
	t.Cleanup(func() { _, _ = w.Process.Kill(), w.Wait() })
	return w
}

func eventually(t *testing.T, holds func() bool, describe func() string) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > 40*time.Second {
			t.Fatal(describe())
		}
	}
}

// findings returns each as its status and its line.
func (w *watching) findings() string {
	var all []string
	for line := range strings.Lines(w.stdout.String()) {
		var f finding
		if json.Unmarshal([]byte(line), &f) == nil && f.Status != "" {
			all = append(all, fmt.Sprint(f.Status, " ", f.Line))
		}
	}
	return strings.Join(all, ", ")
}

func (w *watching) await(findings string) {
	w.t.Helper()
	eventually(w.t, func() bool { return w.findings() == findings }, func() string {
		return fmt.Sprintf("found %q, want %q\n%s", w.findings(), findings, &w.stderr)
	})
}

// awaitNotice returns the groups of the expression.
func (w *watching) awaitNotice(expression string) (groups []string) {
	w.t.Helper()
	eventually(w.t, func() bool {
		groups = regexp.MustCompile(expression).FindStringSubmatch(w.stderr.String())
		return groups != nil
	}, func() string { return fmt.Sprintf("no %q in %s", expression, &w.stderr) })
	return groups
}

func (w *watching) send(text string) {
	_, err := io.WriteString(w.stdin, text)
	must(w.t, err)
}

func (w *watching) write(name, text string) {
	file, err := os.OpenFile(filepath.Join(w.Dir, name), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	must(w.t, err)
	_, err = file.WriteString(text)
	must(w.t, err)
	must(w.t, file.Close())
}

// end sends a signal, or with 0 closes standard input.
func (w *watching) end(signal syscall.Signal, status int) {
	w.t.Helper()
	if signal == 0 {
		must(w.t, w.stdin.Close())
	} else {
		must(w.t, w.Process.Signal(signal))
	}
	_ = w.Wait()
	if got := w.ProcessState.ExitCode(); got != status {
		w.t.Fatalf("exit status %d, want %d\n%s", got, status, &w.stderr)
	}
}

func TestASignalCountsWhatStillWaits(t *testing.T) {
	folder := folderWith(t, filesSpec)
	for n, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		name := fmt.Sprint(n, ".csv")
		w := startWatch(t, folder, name)
		w.awaitNotice("There is no file " + name + " yet")
		w.write(name, "event,fd,at\nopen,3,1\n"+strings.Repeat("read,4,2\n", n)+"read,5")
		w.await(strings.Repeat("breach 3", n))
		w.end(signal, n)
		w.awaitNotice(`closed_in_time: nothing found so far \(1 obligation still waiting\)`)
		w.awaitNotice("The last line of " + name + " is not whole")
		w.await(strings.Repeat("breach 3", n))
	}
}

func TestASilenceMakesOverdueAndEventsDecide(t *testing.T) {
	w := startWatch(t, folderWith(t, strings.Replace(filesSpec, "1h", "300ms", 1)), "-")
	w.send("event,fd,at\nopen,3,10\nopen,4,10\n")
	w.await("overdue 2, overdue 3")
	w.send("close,3,10.2\n")
	w.await("overdue 2, overdue 3, withdrawn 2")
	w.send("close,4,10.4\n")
	w.await("overdue 2, overdue 3, withdrawn 2, breach 3")
	w.end(0, exitFault)
}

func TestLatenessSortsAndTheWallsClockReleases(t *testing.T) {
	w := startWatch(t, folderWith(t, filesSpec), "--lateness", "1s", "-")
	w.send("event,fd,at\nread,3,11\nopen,3,10\nread,4,10.5\n")
	w.await("breach 4")
	w.send("close,3,20\nread,9,21\n")
	w.await("breach 4, breach 6")
	w.send("read,3,12\n")
	w.awaitNotice("the `read` at line 7 of - is 9s earlier")
	w.end(0, exitFault)
	w.await("breach 4, breach 6")
}

func TestABadRowDoesNotEndTheGuard(t *testing.T) {
	w := startWatch(t, folderWith(t, filesSpec), "-")
	w.send("event,fd,at\nopen,3,1\nread,3,soon\nread,3\nread,\"3\"x,2\nread,4,3\nclose,3,4\n")
	w.await("breach 6")
	w.awaitNotice(`(?s)line 3: "at" is "soon".*line 4: this row has 2 fields.*line 5: field 2`)
	w.end(0, exitUsage)
}

func TestAStrayQuoteOrAHugeLineDoesNotEndTheGuard(t *testing.T) {
	w := startWatch(t, folderWith(t, filesSpec), "-")
	w.send("event,fd,at\nopen,3,1\nopen,\"4,1\nread,5,2\n")
	w.awaitNotice("The row at line 3 of - has a quote that is not closed")
	w.send(strings.Repeat("read,3,2\n", 9))
	w.await("breach 4")
	w.send(strings.Repeat("x", loginput.MaxRow+1<<20) + "\nread,6,3\n")
	w.await("breach 4, breach 15")
	w.send("op,fd,at\n")
	w.end(0, exitUsage)
	w.awaitNotice(`line 16: there is no column "event"`)
}

func TestAWriterThatKeepsItsOffset(t *testing.T) {
	w := startWatch(t, folderWith(t, filesSpec), "app.log")
	log, err := os.Create(filepath.Join(w.Dir, "app.log"))
	must(t, err)
	defer func() { _ = log.Close() }()
	_, _ = log.WriteString(`{"event":"read","fd":1,"at":1}` + strings.Repeat(" ", 100_000) + "\n")
	w.await("breach 1")
	must(t, log.Truncate(0))
	_, _ = log.WriteString("\n" + `{"event":"read","fd":2,"at":2}` + "\n")
	w.await("breach 1, breach 2")
}

func TestAnArchiveThatIsStillBeingWritten(t *testing.T) {
	w := startWatch(t, folderWith(t, filesSpec), "*.gz")
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte("event,fd,at\nread,1,1\n"))
	must(t, writer.Flush())
	w.write("a.gz", "")
	for _, piece := range [][]byte{packed.Next(5), packed.Next(100)} {
		time.Sleep(100 * time.Millisecond)
		w.write("a.gz", string(piece))
	}
	w.await("breach 2")
	_, _ = writer.Write([]byte("read,2,2\n"))
	must(t, writer.Close())
	w.write("a.gz", packed.String())
	w.await("breach 2, breach 3")
	w.end(syscall.SIGTERM, exitFault)
}

func TestAFileThatIsRotatedInTheMiddleOfALine(t *testing.T) {
	w := startWatch(t, folderWith(t, filesSpec), "app.log")
	w.write("app.log", `{"event":"read","fd":1,"at":1}`+"\n"+`{"event":"read",`)
	w.await("breach 1")
	must(t, os.Rename(filepath.Join(w.Dir, "app.log"), filepath.Join(w.Dir, "app.log.1")))
	w.write("app.log", `"fd":2,"at":2}`+"\n\n"+`{"event":"read","fd":3,"at":3}`+"\n")
	w.await("breach 1, breach 3")
	w.awaitNotice("rotated away in the middle of a line")
}

func TestAYearAndAHeaderOutlastARotation(t *testing.T) {
	folder := folderWith(t, filesSpec)
	w := startWatch(t, folder, "--state", "s", "app.log")
	w.write("app.log", "event,fd,at\nopen,1,Dec 31 23:30:00\nopen,2,Dec 31 23:59:00\nread,0,Dec 31 23:59:00\n")
	w.await("breach 4")
	w.end(syscall.SIGTERM, exitFault)
	must(t, os.Rename(filepath.Join(folder, "app.log"), filepath.Join(folder, "app.log.1")))
	w.write("app.log", "close,2,Jan  1 00:40:00\n")
	w = startWatch(t, folder, "--state", "s", "app.log")
	w.await("breach 2")
	w.end(syscall.SIGTERM, exitFault)
	w.awaitNotice(`open_when_read: violated \(1 breached, 1 of them in earlier runs\)`)
}

func TestOnlyOneRunHasAState(t *testing.T) {
	folder := folderWith(t, filesSpec)
	startWatch(t, folder, "--state", "s", "--listen", ":0").awaitNotice("Listening")
	second := startWatch(t, folder, "--state", "s", "-")
	second.end(0, exitUsage)
	second.awaitNotice("another `fltl watch` is running")
}

func TestAtItsMemoryItStopsAndCanGoOn(t *testing.T) {
	const ids = 150_000
	folder := folderWith(t, "events pay\nattribute id\nproperty once: G (pay as p -> WX G !(pay & id = p.id))")
	var log strings.Builder
	log.WriteString("event,id\n")
	for id := range ids {
		fmt.Fprintf(&log, "pay,%d\n", id)
	}
	writeFile(t, filepath.Join(folder, "log.csv"), log.String()+"pay,7\n")
	w := startWatch(t, folder, "--state", "s", "--memory", "24", "log.csv")
	w.end(0, exitUsage)
	w.awaitNotice("(?s)The memory of `once` grows without bound.*--memory is 24 MiB.*The state is saved in s")
	if strings.Contains(w.stderr.String(), "doubt") {
		t.Errorf("rows that it has not come to yet are doubted:\n%s", &w.stderr)
	}
	w.await("")
	w = startWatch(t, folder, "--state", "s", "--until-end", "log.csv")
	w.end(0, exitFault)
	w.await("breach 9")
	w.awaitNotice(fmt.Sprint(ids+1, " events checked"))
}

func TestNoFindingIsLostToKillsAndLogrotate(t *testing.T) {
	t.Parallel()
	need.Program(t, "logrotate")
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			result, err := churn.Run(t.TempDir(), need.Program(t, "fltl"), 10, seed)
			if err != nil || result.Findings == 0 {
				t.Errorf("%+v: %v", result, err)
			}
		})
	}
}
