package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fltl": main}) }

func TestScripts(t *testing.T) {
	commands := map[string]func(*testscript.TestScript, bool, []string){"status": status, "resave": resave, "append": appendOutput}
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: commands})
}

// append FILE adds the last command's output to a file.
func appendOutput(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(ts.ReadFile(args[0])+ts.ReadFile("stdout")), 0o644))
}

// status N ARGS runs fltl and expects that exit status.
func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated {
		ts.Fatalf("status cannot be negated")
	}
	got := 0
	err := ts.Exec("fltl", args[1:]...)
	exit, exited := errors.AsType[*exec.ExitError](err)
	if exited {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d", got)
	}
}

// resave FROM TO FORMS writes a file again as other editors would.
func resave(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	for _, form := range args[2:] {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		saved, known := map[string]string{
			"bom": "\uFEFF" + text, "utf16": wide, "crlf": strings.ReplaceAll(text, "\n", "\r\n"), "cr": strings.ReplaceAll(text, "\n", "\r"),
			"unended": strings.TrimSuffix(text, "\n"), "nbsp": strings.ReplaceAll(text, " ", "\u00A0"), "latin1": strings.ReplaceAll(text, "é", "\xE9"),
			"decomposed": strings.Replace(text, "é", norm.NFD.String("é"), 1), "escape": strings.ReplaceAll(text, "ESC", "\x1b"),
		}[form]
		if !known || saved == text {
			ts.Fatalf("the form %s is unknown or changes nothing", form)
		}
		text = saved
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(text), 0o644))
}
