package scripts

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/zip"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// moduleFile is a path from the working folder, with slashes.
type moduleFile string

func (f moduleFile) Path() string                 { return string(f) }
func (f moduleFile) Lstat() (fs.FileInfo, error)  { return os.Lstat(string(f)) }
func (f moduleFile) Open() (io.ReadCloser, error) { return os.Open(string(f)) }

// `go install` by URL fails if any file, even one of a test, has a name that some system forbids, such as nul.csv.
func TestTheFilesMakeAModuleZip(t *testing.T) {
	t.Chdir("..")
	checked, err := checkModule(t)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(checked.Valid, "go.mod") {
		t.Errorf("go.mod is not among the %d files", len(checked.Valid))
	}
}

func checkModule(t *testing.T) (zip.CheckedFiles, error) {
	_, err := os.Stat(".git")
	if errors.Is(err, fs.ErrNotExist) {
		return zip.CheckDir(".")
	}
	return zip.CheckFiles(filesOfNextCommit(t))
}

// filesOfNextCommit returns the tracked files as `git add --all` would leave them.
func filesOfNextCommit(t *testing.T) (files []zip.File) {
	git := exec.CommandContext(t.Context(), need.Program(t, "git"), "ls-files", "-z", "--cached", "--others", "--exclude-standard")
	git.Stderr = t.Output()
	listing, err := git.Output()
	if err != nil {
		t.Fatal(err)
	}
	for path := range strings.SplitSeq(string(listing), "\x00") {
		_, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		files = append(files, moduleFile(path))
		// Go's cache of test results cannot see what git reads. It notices a new file by the time of a folder that the test looked at.
		for folder := path; folder != "."; {
			folder = filepath.Dir(folder)
			_, _ = os.Stat(folder)
		}
	}
	return files
}
