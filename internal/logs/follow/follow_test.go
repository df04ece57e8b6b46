package follow

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/internal/statefile"
	"github.com/fltl-lang/fltl/internal/textfile"
)

var cases = flag.Uint64("cases", 150, "how many random histories of a log to follow")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// follower takes the lines of a set as a watch does: each once, also after it has been restored.
type follower struct {
	t     *testing.T
	paths []textfile.Path
	set   *Set
	lines []string
	taken map[int]int    // lines, by file
	texts map[int]string // read in this run, by file
	first map[int]string // line, by file

	saved      []byte
	savedLines int
	savedTaken map[int]int
}

const header = "event,id\n"

func follow(t *testing.T, paths ...string) *follower {
	f := &follower{t: t, taken: map[int]int{}, first: map[int]string{}}
	for _, path := range paths {
		f.paths = append(f.paths, textfile.PathOf(path))
	}
	f.start()
	t.Cleanup(func() { f.set.Close() })
	f.read(0)
	f.save()
	return f
}

func (f *follower) start() {
	f.set, f.texts = NewSet(f.paths, false), map[int]string{}
	f.set.isFinished = false
}

// read takes at most so many chunks, or with 0 all.
func (f *follower) read(chunks int) {
	f.set.Refresh()
	for index := 0; index < len(f.set.files); index++ {
		file := f.set.files[index]
		for !file.hasEnded {
			chunk := make([]byte, 3000)
			n, err := file.Read(chunk)
			f.texts[file.ID] += string(chunk[:n])
			if f.set.files[index] != file {
				// The read has brought older files to light.
				index = -1
				break
			}
			f.take(file)
			if errors.Is(err, ErrDrained) {
				break
			}
			if errors.Is(err, io.EOF) {
				file.Close()
				index = -1
				f.set.Files()
				break
			}
			must(f.t, err)
			chunks--
			if chunks == 0 {
				return
			}
		}
	}
}

func (f *follower) take(file *File) {
	lines := strings.SplitAfter(strings.TrimPrefix(f.texts[file.ID], header), "\n")
	for ; f.taken[file.ID] < len(lines)-1; f.taken[file.ID]++ {
		f.lines = append(f.lines, lines[f.taken[file.ID]])
		f.first[file.ID] = lines[0]
	}
}

// mistitled describes a file whose lines are not under the name that the set gives for them.
func (f *follower) mistitled() string {
	for id := range f.taken {
		title, _ := f.set.TitleOf(id)
		file, err := os.Open(title)
		if err != nil {
			return fmt.Sprintf("%q is in no file: %v", f.first[id], err)
		}
		start := content{file, isPacked(title)}.bytesAt(0, headSize)
		must(f.t, file.Close())
		if !strings.HasPrefix(strings.TrimPrefix(string(start), header), f.first[id]) {
			return fmt.Sprintf("%s does not begin with %q", title, f.first[id])
		}
	}
	return ""
}

func (f *follower) save() {
	var saved bytes.Buffer
	must(f.t, statefile.Encode(&saved, f.set.Save))
	f.saved, f.savedLines, f.savedTaken = saved.Bytes(), len(f.lines), maps.Clone(f.taken)
}

func (f *follower) killAndRestart() {
	f.set.Close()
	f.start()
	f.lines, f.taken = f.lines[:f.savedLines], maps.Clone(f.savedTaken)
	must(f.t, statefile.Decode(f.saved, func(r *statefile.Reader) error {
		f.set.Restore(r)
		return nil
	}))
}

func (f *follower) expect(want string, doubts int) {
	f.t.Helper()
	f.set.Scan()
	f.read(0)
	if got := strings.Join(f.lines, ""); got != want || len(f.set.Doubts) != doubts {
		f.t.Fatalf("read %q with the doubts %q, want %q", got, f.set.Doubts, want)
	}
}

func appendTo(t *testing.T, path, text string) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	must(t, err)
	_, err = file.WriteString(text)
	must(t, errors.Join(err, file.Close()))
}

// rotator does what logrotate does, and lets something else happen between any two of its steps.
type rotator struct {
	t         *testing.T
	path      string
	count     int
	packsFrom int // the first count that is packed, or 0
	between   func()
}

func (r *rotator) name(count int) string { return fmt.Sprint(r.path, ".", count) }

// copy writes in two halves.
func (r *rotator) copy(from, to string) {
	content, err := os.ReadFile(from)
	must(r.t, err)
	if isPacked(to) {
		var packed bytes.Buffer
		writer := gzip.NewWriter(&packed)
		_, _ = writer.Write(content)
		must(r.t, writer.Close())
		content = packed.Bytes()
	}
	for _, half := range [][]byte{content[:len(content)/2], content[len(content)/2:]} {
		appendTo(r.t, to, string(half))
		r.between()
	}
}

func (r *rotator) rotate(truncates bool) {
	for count := r.count; count > 0; count-- {
		for _, ending := range []string{"", ".gz"} {
			if os.Rename(r.name(count)+ending, r.name(count+1)+ending) == nil {
				r.between()
			}
		}
	}
	r.count++
	if truncates {
		r.copy(r.path, r.name(1))
		must(r.t, os.Truncate(r.path, 0))
	} else {
		must(r.t, os.Rename(r.path, r.name(1)))
		r.between()
		appendTo(r.t, r.path, "")
	}
	r.between()
	if 0 < r.packsFrom && r.packsFrom <= r.count {
		r.copy(r.name(r.packsFrom), r.name(r.packsFrom)+".gz")
		must(r.t, os.Remove(r.name(r.packsFrom)))
	}
}

func TestEachLineComesOnceAndInOrder(t *testing.T) {
	for seed := range *cases {
		t.Chdir(t.TempDir())
		random, path := rand.New(rand.NewPCG(seed, 25)), "app.log"
		appendTo(t, path, header)
		f := follow(t, []string{path, path + "*"}[seed/3%2])
		isStopped := false
		between := func() {
			if seed/6%2 == 0 {
				f.set.linger = 0
			}
			switch choice := random.IntN(16); {
			case choice == 0:
				f.killAndRestart()
				isStopped = random.IntN(2) == 0
			case choice == 1:
				isStopped = false
			case isStopped:
			case choice < 4:
				f.save()
			case choice < 7:
				f.set.Scan()
			case choice < 10:
				f.read(random.IntN(3))
			}
		}
		rotator := &rotator{t: t, path: path, packsFrom: int(seed % 3), between: between}
		var want strings.Builder
		for range 40 {
			between()
			if random.IntN(4) == 0 {
				rotator.rotate(random.IntN(2) == 0)
				// It may get the inode of a file that has just gone.
				appendTo(t, fmt.Sprint("other-", rotator.count, ".csv"), header+"other,1\n")
				between()
				appendTo(t, path, []string{header, header, ""}[random.IntN(3)])
				continue
			}
			start := want.Len()
			for range []int{1, 2, 30, 600}[random.IntN(4)] {
				fmt.Fprintf(&want, "use,%d\n", want.Len())
			}
			appendTo(t, path, want.String()[start:])
		}
		f.set.Scan()
		if !f.set.Scan() {
			t.Fatalf("seed %d: a folder at rest cannot be scanned", seed)
		}
		f.read(0)
		if got := strings.Join(f.lines, ""); got != want.String() || f.set.Doubts != nil {
			t.Fatalf("seed %d: %d bytes of %d, with the doubts %q", seed, len(got), want.Len(), f.set.Doubts)
		}
		if fault := f.mistitled(); fault != "" {
			t.Fatalf("seed %d: %s", seed, fault)
		}
		f.set.Close()
	}
}

func TestTruncationIsNoticedThoughTheFileHasGrownAgain(t *testing.T) {
	for _, isStopped := range []bool{false, true} {
		path := filepath.Join(t.TempDir(), "app.log")
		appendTo(t, path, header+"open,1\n")
		f := follow(t, path)
		must(t, os.WriteFile(path, []byte(header+"open,2\nopen,3\n"), 0o644))
		if isStopped {
			f.killAndRestart()
		}
		f.expect("open,1\nopen,2\nopen,3\n", 1)
	}
}

func TestARepointedLinkIsFollowedAfterItsOldFile(t *testing.T) {
	for _, isStopped := range []bool{false, true} {
		t.Chdir(t.TempDir())
		must(t, os.Mkdir("files", 0o755))
		appendTo(t, "files/a", "open,1\n")
		must(t, os.Symlink("files/a", "current"))
		f := follow(t, "current")
		appendTo(t, "files/a", "open,2\n")
		appendTo(t, "files/b", "open,3\n")
		must(t, errors.Join(os.Remove("current"), os.Symlink("files/b", "current")))
		if isStopped {
			f.killAndRestart()
		}
		f.expect("open,1\nopen,2\nopen,3\n", 0)
	}
}

func TestAFileIsFoundUnderAnyNewName(t *testing.T) {
	for _, isStopped := range []bool{false, true} {
		t.Chdir(t.TempDir())
		appendTo(t, "app.log", "open,1\n")
		f := follow(t, "app.log")
		must(t, os.Rename("app.log", "old"))
		appendTo(t, "old", "open,2\n")
		appendTo(t, "app.log", "open,3\n")
		if isStopped {
			f.killAndRestart()
		}
		f.expect("open,1\nopen,2\nopen,3\n", 0)
	}
}

func TestAFileThatIsSavedAnewIsReadOn(t *testing.T) {
	for _, isStopped := range []bool{false, true} {
		t.Chdir(t.TempDir())
		appendTo(t, "app.log", header+"open,1\n")
		f := follow(t, "app.log")
		appendTo(t, "new", header+"open,1\nopen,2\n")
		must(t, os.Rename("new", "app.log"))
		if isStopped {
			f.killAndRestart()
		}
		f.expect("open,1\nopen,2\n", 0)
	}
}

func TestALateWriteToARotatedFileIsReadOrSaid(t *testing.T) {
	for doubts, linger := range []time.Duration{time.Hour, 0} {
		t.Chdir(t.TempDir())
		appendTo(t, "app.log", "open,1\n")
		f := follow(t, "app.log")
		f.set.linger, f.set.files[0].lastActive = linger, time.Time{}
		f.expect("open,1\n", 0)
		must(t, os.Rename("app.log", "app.log.1"))
		appendTo(t, "app.log", "open,2\n")
		f.expect("open,1\nopen,2\n", 0)
		appendTo(t, "app.log.1", "open,3\n")
		f.expect("open,1\nopen,2\n"+strings.Repeat("open,3\n", 1-doubts), doubts)
	}
}

func TestAPathMayBeSpeltAnewAndItsFolderCopied(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("a", 0o755))
	appendTo(t, "a/app.log", header+"open,1\n")
	f := follow(t, "a/app.log")
	must(t, os.Rename("a/app.log", "a/app.log.1"))
	appendTo(t, "a/app.log", header+"open,2\n")
	absolute, _ := filepath.Abs("a/app.log")
	for _, path := range []string{absolute, "./a/../a/app.log", "b/app.log"} {
		if path == "b/app.log" {
			must(t, os.CopyFS("b", os.DirFS("a")))
		}
		f.paths = []textfile.Path{{Name: path}}
		f.killAndRestart()
		f.expect("open,1\nopen,2\n", 0)
		f.save()
	}
}

func TestWhatWasRotatedBeforeTheFirstRunIsLeftAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	appendTo(t, "app.log.1", header+"open,0\n")
	appendTo(t, "app.log", header)
	f := follow(t, "app.log")
	f.killAndRestart()
	(&rotator{t: t, path: "app.log", count: 1, packsFrom: 2, between: func() {}}).rotate(true)
	appendTo(t, "app.log", header+"open,1\n")
	f.expect("open,1\n", 0)
}

func TestAPatternTakesLaterFilesThoughTheyAreAlike(t *testing.T) {
	t.Chdir(t.TempDir())
	f := follow(t, "*.csv")
	want := ""
	for _, name := range []string{"a.csv", "b.csv", "day-2026-03-01.csv", "day-2026-03-02.csv"} {
		appendTo(t, name, header+"open,1\n")
		want += "open,1\n"
		f.expect(want, 0)
		f.save()
		f.killAndRestart()
	}
	f.expect(want, 0)
}
