//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/bench/internal/parts"
)

// stub writes a shell script that stands in for a program.
func stub(t *testing.T, script string) string {
	path := filepath.Join(t.TempDir(), "stub")
	err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func stubFltl(t *testing.T, script string) {
	original := *binary
	t.Cleanup(func() { *binary = original })
	*binary = stub(t, script)
}

const rejection = `echo 'The formula is NOT monitorable. Use the -check or -verbose flags.'`

func TestAPeerMustGiveOurAnswers(t *testing.T) {
	stubFltl(t, `echo '{"properties": [{"violations": [{"line": 3, "certain_line": 11}]}]}'; exit 1`)
	monpoly, dejavu := peers[0], peers[1]
	for _, c := range []struct {
		peer         peer
		script, want string
	}{
		{monpoly, `echo '@4 (time point 9): ("r6","u1",50)'`, ""},
		{monpoly, `echo '@4 (time point 10): ("r6","u1",50)'`, "[11], and fltl at [10]"},
		{monpoly, `true`, "[], and fltl at [10]"},
		{monpoly, rejection, "NOT monitorable"},
		{monpoly, rejection + " >&2", "NOT monitorable"},
		{monpoly, `echo '@4 (time point 9): ("r6","u1",50)'; exit 2`, "exit status 2"},
		{dejavu, `echo '*** Property p violated on event number 10:'; echo '1 errors detected!'`, ""},
		{dejavu, `echo '0 errors detected!'`, "[], and fltl at [10]"},
		{dejavu, `echo '*** Property p violated on event number 10:'; echo 'java.lang.OutOfMemoryError'`, "stopped before the end"},
	} {
		c.peer.command = stub(t, c.script)
		checkError(t, c.script, c.peer.compareAnswers(t.TempDir(), "log.csv", rules[0]), c.want)
	}
}

func TestAgreementOnNoViolationProvesNothing(t *testing.T) {
	stubFltl(t, `echo '{"properties": []}'; exit 1`)
	monpoly := peers[0]
	monpoly.command = stub(t, "true")
	checkError(t, "no violation", monpoly.compareAnswers(t.TempDir(), "log.csv", rules[0]), "no violation to compare")
}

func TestOnlyRightRunsAreTimed(t *testing.T) {
	const holds = `echo 'property p0: holds'`
	for _, c := range []struct{ ours, theirs, want string }{
		{holds, "true", ""},
		{holds, rejection + " >&2", "NOT monitorable"},
		{holds, `echo '@4 (time point 9): true'`, "1 violations, and fltl none"},
		{holds + "; exit 4", "true", "exit status 4"},
		{"true", "true", "no rule was checked"},
	} {
		stubFltl(t, c.ours)
		monpoly := peers[0]
		monpoly.command = stub(t, c.theirs)
		checkError(t, c.ours+" and "+c.theirs, monpoly.compareTimes(t.TempDir(), "log.csv", rules[0]), c.want)
	}
}

func TestEveryFormulaOfAPeerIsCompared(t *testing.T) {
	for _, p := range peers {
		compared := 0
		err := p.eachRule(func(rule) error {
			compared++
			return nil
		})
		if err != nil || compared != len(p.formulas) {
			t.Errorf("%s: %d of %d formulas have the name of a rule (%v)", p.command, compared, len(p.formulas), err)
		}
	}
}

func TestAnUnknownPartIsRefused(t *testing.T) {
	checkError(t, "peer", parts.Measure(all, "peer"), "there is no part")
}

// checkError expects an error that has the wanted text, or none if that is empty.
func checkError(t *testing.T, name string, err error, want string) {
	t.Helper()
	right := err == nil && want == "" || err != nil && want != "" && strings.Contains(err.Error(), want)
	if !right {
		t.Errorf("%s: the error is %v, want %q", name, err, want)
	}
}
