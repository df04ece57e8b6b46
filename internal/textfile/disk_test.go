//go:build linux || darwin

package textfile

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestDotsLeaveTheTargetOfALink(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("real/specs/deep", 0o755))
	must(t, os.Symlink("real/specs", "link"))
	must(t, os.WriteFile("real/x.fltl", nil, 0o644))
	for _, c := range [][3]string{
		{"link/a.fltl", "../x.fltl", "real/x.fltl"},
		{"link/deep/a.fltl", `..\..\x.fltl`, "real/x.fltl"},
		{"a.fltl", "link/../x.fltl", "real/x.fltl"},
		{"link/../a.fltl", "x.fltl", "real/x.fltl"},
		{"link/deep/a.fltl", "../x.fltl", "link/x.fltl"},
		{"a.fltl", "../x.fltl", "../x.fltl"},
	} {
		got, _ := Disk{}.Resolve(c[0], c[1])
		if got != c[2] {
			t.Errorf("%s in %s is %s", c[1], c[0], got)
		}
	}
	var walked string
	WalkSpecifications("link/..", func(path string, _ error) error {
		walked += path
		return nil
	})
	if walked != "real/x.fltl" {
		t.Errorf("the walk found %q", walked)
	}
	want := Disk{}.Identity("real/x.fltl")
	linked, err := filepath.Abs("link")
	must(t, err)
	t.Chdir(linked)
	if got := (Disk{}).Identity("../x.fltl"); got != want {
		t.Errorf("from a linked working folder it is %s", got)
	}
}

func TestReplaceChangesOnlyTheContent(t *testing.T) {
	replace := func(t *testing.T, prepare func() error) *syscall.Stat_t {
		t.Chdir(t.TempDir())
		must(t, os.WriteFile("a", []byte("the old text"), 0o640))
		err := prepare()
		// Only root can give a file away, and not every file system has extended attributes.
		if errors.Is(err, unix.EPERM) || errors.Is(err, unix.ENOTSUP) {
			t.Skip(err)
		}
		must(t, err)
		must(t, Replace("a", []byte("new")))
		text, _ := Read("a")
		spares, _ := filepath.Glob(".fltl-*")
		info, err := os.Stat("a")
		must(t, err)
		if text != "new" || len(spares) > 0 || info.Mode() != 0o640 {
			t.Errorf("text %q, mode %v, left over %q", text, info.Mode(), spares)
		}
		return info.Sys().(*syscall.Stat_t)
	}
	t.Run("owner", func(t *testing.T) {
		stat := replace(t, func() error { return os.Chown("a", 1234, 5678) })
		if stat.Uid != 1234 || stat.Gid != 5678 {
			t.Errorf("it belongs to %d:%d", stat.Uid, stat.Gid)
		}
	})
	t.Run("hard link", func(t *testing.T) {
		replace(t, func() error { return os.Link("a", "b") })
		text, _ := Read("b")
		if text != "new" {
			t.Errorf("the other name has %q", text)
		}
	})
	t.Run("extended attribute", func(t *testing.T) {
		replace(t, func() error { return unix.Setxattr("a", "user.note", []byte("x"), 0) })
		_, err := unix.Getxattr("a", "user.note", nil)
		must(t, err)
	})
}
