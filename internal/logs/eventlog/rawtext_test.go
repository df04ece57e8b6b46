package eventlog

import (
	"bytes"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/tools/txtar"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// FuzzRawText reads any bytes in each raw format, at once and as a live log that comes byte by byte.
func FuzzRawText(f *testing.F) {
	formats := []string{"", "text", "syslog", "access", "strace"}
	for _, path := range need.Files(f, "../../../cmd/fltl/testdata/rawformats.txtar", "../../../cmd/fltl/testdata/templates.txtar") {
		for _, file := range txtar.Parse([]byte(need.Text(f, path))).Files {
			for choice := range formats {
				f.Add(file.Data, uint8(choice))
			}
		}
	}
	vocabulary := logic.NewVocabulary([]string{"open", "exited", logic.Unnamed}, nil, testkit.Order("id time pid arg1 result user logger"))
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		var options mapping.Options
		name := formats[int(choice)%len(formats)]
		if name != "" {
			_ = options.Set("format", name)
		}
		_ = options.Set("template", "open=* {id} *")
		log, err := readOne(t, bytes.NewReader(data), vocabulary, nil, options)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\x1b\r\n") || strings.Contains(err.Error(), "internal error") {
				t.Fatalf("the error is %q", err)
			}
			return
		}
		for i := range log.Len() {
			if line := log.Line(i); line < 1 || line > len(data) {
				t.Fatalf("event %d is on line %d", i, line)
			}
		}
		options.Input.Live = true
		_, _ = readOne(t, iotest.OneByteReader(bytes.NewReader(data[:min(len(data), 200)])), vocabulary, nil, options)
	})
}
