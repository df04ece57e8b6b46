package main

import (
	"fmt"
	"slices"
	"testing"
)

// Each event is a breach, so that watch shows them all as it has read them.
const shownSpec = truthSpec + "property shown: G !step\n"

func TestWatchGivesTheTruthOfUntidyLogsOrSaysWhyNot(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "truth.fltl", shownSpec)
	read := 0
	for seed := range *untidyLogs {
		u := newUntidyLog(seed)
		for i, name := range u.names {
			writeFile(t, name, u.texts[i])
		}
		status, stdout, stderr := fltl(t, slices.Concat([]string{"watch", "--json", "--until-end"}, u.options, []string{"truth.fltl"}, u.names)...)
		if status == exitUsage || hasDoubt(t, stdout) {
			continue
		}
		var events []readEvent
		for _, v := range violationsOfWatch(t, stdout) {
			if v.Property == "shown" {
				events = append(events, readEvent{Data: map[string]string{"id": fmt.Sprint(v.Data["id"]), "at": fmt.Sprint(v.Data["at"])}})
			}
		}
		if untruth := u.untruth(events); untruth != "" {
			t.Errorf("seed %d: %s, with no word: %q\n%.900s%.300s", seed, untruth, u.options, u, stderr)
		}
		read++
	}
	if 3*read < *untidyLogs {
		t.Errorf("only %d logs are read without a word", read)
	}
	t.Log(read, "logs are read without a word")
}

func hasDoubt(t *testing.T, stdout string) bool {
	return slices.ContainsFunc(linesOfWatch(t, stdout), func(f finding) bool { return f.Kind != "" && f.Kind != "summary" })
}
