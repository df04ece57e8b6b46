package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

// measureDebugger opens the debugger on violations all over a log that the log view has loaded.
func measureDebugger() {
	const events, openings = 1_000_000, 20
	const text = "events ask, reply, cancel attribute id attribute at: clock\n" +
		"property answered: G (ask as a -> F[<= 5s] (reply & id = a.id))\ntrace year from \"year.csv\" satisfies answered\n"
	folder, err := os.MkdirTemp("", "fltl-bench-")
	must(err)
	defer func() { must(os.RemoveAll(folder)) }()
	var rows strings.Builder
	rows.WriteString("event,id,at\n")
	for i := range events / 2 {
		fmt.Fprintf(&rows, "ask,q%[1]d,%[1]d\n%[2]s,q%[1]d,%[1]d\n", i, map[bool]string{true: "cancel", false: "reply"}[i%5 == 0])
	}
	must(os.WriteFile(filepath.Join(folder, "year.csv"), []byte(rows.String()), 0o600))

	s, uri := startServer(), "file://"+filepath.ToSlash(filepath.Join(folder, "year.fltl"))
	defer s.stop()
	s.open(uri, text)
	s.awaitStatus(func(pending int, _ string) bool { return pending == 0 })
	checking := s.execute("fltl.investigate", uri, "year")
	var times []time.Duration
	for n := range openings {
		query := lspclient.Object{"at": n * events / openings}
		times = append(times, s.execute("fltl.debug", uri, lspclient.Object{"rule": "answered", "trace": "year", "query": query}))
	}
	median := percentile(times, 50)
	fmt.Printf("the debugger in a million events: median %v (%.2f of checking the log)\n", round(median), float64(median)/float64(checking))
}
