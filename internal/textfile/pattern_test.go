package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPatternsFitFilesOldestFirst(t *testing.T) {
	root := filepath.Join(t.TempDir(), "[x]")
	for name := range strings.FieldsSeq("app.log app.log.1 app.log.2.gz app.log.10 .app.log b-20260302 b b-20260301.gz " +
		"d/e/x.csv d/y.csv d/.git/z.csv dir.csv/in r[1].csv r1.csv") {
		path := filepath.Join(root, name)
		if os.MkdirAll(filepath.Dir(path), 0o755) != nil || os.WriteFile(path, nil, 0o644) != nil {
			t.Fatal("cannot write ", path)
		}
	}
	for written, want := range map[string]string{
		"app.log*": "app.log.10 app.log.2.gz app.log.1 app.log", "*.log": "app.log", ".*": ".app.log", "b*": "b-20260301.gz b-20260302 b",
		"app.log.?": "app.log.1", "app.log.[!1]*": "app.log.2.gz", "r[1].csv": "r[1].csv", "r[0-9].csv": "r1.csv", "[": "",
		"*/*.csv": "d/y.csv", `d\*\x.csv`: "d/e/x.csv", "d/**/*.csv": "d/e/x.csv d/y.csv", "d/**": "d/e/x.csv d/y.csv", "d*.csv": "", "none/*": "",
	} {
		folder, pattern := CutPattern(written)
		folder, _ = Disk{}.Resolve(root+separator, folder)
		files, folders := Disk{}.Match(folder, pattern)
		got := filepath.ToSlash(strings.ReplaceAll(strings.Join(files, " "), root+separator, ""))
		if got != want || len(folders) == 0 {
			t.Errorf("%s: got %q in %q, want %q", written, got, folders, want)
		}
	}
}
