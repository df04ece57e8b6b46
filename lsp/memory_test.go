package lsp

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestEditingFilesInTurnKeepsMemoryFlat(t *testing.T) {
	var lets strings.Builder
	for i := range 300 {
		fmt.Fprintf(&lets, "let f%d = G (a -> F b)\n", i)
	}
	for name, head := range map[string]string{"apart": "events a, b\n", "importing": "import \"common.fltl\"\n"} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			e := start(t, "{}")
			e.write(folder, "common.fltl", "events a, b")
			text := "//\n" + head + lets.String()
			addresses := []string{e.write(folder, "a.fltl", text), e.write(folder, "b.fltl", text)}
			for _, address := range addresses {
				e.open(address, text)
			}
			version := 1
			edit := func(count int) int {
				for range count {
					version++
					address := addresses[version%2]
					e.Change(address, version, lspclient.Replace(place{Character: 2}, place{Character: 2}, "x"))
					_, err := e.AwaitDiagnostics(func(p published) bool { return p.URI == address && p.Version == version })
					if err != nil {
						t.Fatal(err)
					}
				}
				e.Drain()
				return liveHeap()
			}
			early := edit(150)
			late := edit(750)
			t.Logf("%d KiB after 150 edits, %d KiB after 900", early>>10, late>>10)
			if late > early+2<<20 {
				t.Error("the heap grows")
			}
		})
	}
}
