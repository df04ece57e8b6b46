package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

// writeWard writes an XES log in which every second patient lacks a triage, every third is treated late, and every fifth returns.
func writeWard(t *testing.T, path string, patients int) {
	var text strings.Builder
	text.WriteString("<?xml version=\"1.0\"?>\n<log>\n")
	for patient := range patients {
		event := func(name string, hour int) {
			fmt.Fprintf(&text, `<event><string key="concept:name" value=%q/><string key="org:group" value="A"/>`, name)
			fmt.Fprintf(&text, "<date key=\"time:timestamp\" value=\"2026-03-01T%02d:00:00Z\"/></event>\n", hour)
		}
		fmt.Fprintf(&text, "<trace><string key=\"concept:name\" value=\"p%d\"/>\n", patient)
		event("Sign In", 1)
		if patient%2 != 0 {
			event("Triage", 1)
		}
		event("Treat", map[bool]int{true: 5, false: 2}[patient%3 == 0])
		if patient%5 == 0 {
			event("Return", 9)
		}
		text.WriteString("</trace>\n")
	}
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	packer := gzip.NewWriter(file)
	_, err = io.WriteString(packer, text.String()+"</log>\n")
	if err := errors.Join(err, packer.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
}

func TestFromALogToEachBrokenRule(t *testing.T) {
	t.Chdir(t.TempDir())
	writeWard(t, "ward.xes.gz", 3000)
	_, draft, _ := fltl(t, "init", "ward.xes.gz")
	draft += "property triaged: G (Treat -> O Triage)\nproperty prompt: G (`Sign In` -> F[<= 2h] Treat)\n" +
		"property cured: G (Treat -> G !Return)\n"
	if err := os.WriteFile("rules.fltl", []byte(draft), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, run := range []struct {
		command string
		status  int
		says    []string
	}{
		{"check", exitFault, []string{"`triaged`: 1500 violations", "`prompt`: 1000 violations", "`cured`: 600 violations", "3 errors",
			"the first at line 5, in case p0. The `Treat` at line 5 starts an obligation. `Return` must not hold"}},
		{"eval", exitFault, []string{"triaged: violated (1500 ", "prompt: violated (1000 ", "cured: violated (600 ", "8100 events in 3000 cases"}},
		{"read", exitOK, []string{"2026-03-01 09:00:00Z  p2995  Return   A\n"}},
	} {
		status, stdout, stderr := fltl(t, run.command, "rules.fltl")
		for _, words := range run.says {
			if status != run.status || !strings.Contains(stdout, words) {
				t.Errorf("%s: status %d, and no %q in:\n%.2000s%s", run.command, status, words, stdout, stderr)
			}
		}
	}
}
