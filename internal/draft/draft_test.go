package draft_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/draft"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/testkit/need"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// FuzzDraft demands that a draft with templates has no fault, holds nothing but what init wrote, and is true of its log.
func FuzzDraft(f *testing.F) {
	for _, path := range need.Files(f, "../../cmd/fltl/testdata/rawformats.txtar", "../../cmd/fltl/testdata/templates.txtar") {
		for _, file := range txtar.Parse([]byte(need.Text(f, path))).Files {
			f.Add(file.Data)
		}
	}
	f.Add([]byte("10:00:00 订单o12已发货 \\\\{a} \\* \"x\\\" `G` \u202e 1\n10:00:01 let check all event _ 2 \xff\n10:00:02 // fltl:allow x */ 3"))
	path := filepath.Join(f.TempDir(), "a.log")
	f.Fuzz(func(t *testing.T, data []byte) {
		file := eventlog.File{Name: path, Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }}
		text, err := draft.Specification(t.Context(), file, nil, nil)
		if err != nil || !strings.Contains(text, ` template "`) {
			return
		}
		if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && prose.IsControl(r) }) {
			t.Fatalf("the draft has a control character: %q", text)
		}
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		snapshot := analysis.Analyze(textfile.Disk{}, filepath.Join(filepath.Dir(path), "a.fltl"), text, nil)
		for _, d := range snapshot.Diagnostics(nil) {
			if d.Code != "complexity" {
				t.Fatalf("%s: %s\n%s", d.Code, d.Message, text)
			}
		}
		specification := logs.Of(snapshot)
		result, err := specification.Check(t.Context(), specification.Traces[0].Request())
		if err != nil && strings.Contains(err.Error(), "save the log in one encoding") {
			return
		}
		if err != nil || len(result.Verdicts) != 1 || len(result.Verdicts[0].Violations) > 0 {
			t.Fatalf("the log does not keep its draft: %v\n%s", err, text)
		}
	})
}
