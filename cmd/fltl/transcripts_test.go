package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	solvingTime  = regexp.MustCompile(`, <?[0-9.]+ m?s\)`)
)

func TestTheCommandsOfTheFirstPagesPrintWhatTheyShow(t *testing.T) {
	for _, name := range []string{"README.md", "docs/tutorial.md", "docs/suggest.md"} {
		t.Run(name, func(t *testing.T) {
			page, clone := need.Text(t, "../../"+name), t.TempDir()
			must(t, os.CopyFS(clone+"/examples", os.DirFS("../../examples")))
			t.Chdir(clone)
			commands := 0
			for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
				for _, step := range strings.Split("\n"+block[1], "\n$ ")[1:] {
					command, shown, _ := strings.Cut(step, "\n")
					printed := solvingTime.ReplaceAllString(shell(t, strings.Fields(command)), ")")
					wantIn(t, printed, strings.Split(solvingTime.ReplaceAllString(shown, ")"), "…\n")...)
					commands++
				}
			}
			if commands == 0 {
				t.Error("no command was found")
			}
		})
	}
}

func TestTheFirstCommandOfTheReadmeSucceeds(t *testing.T) {
	_, command, _ := strings.Cut(need.Text(t, "../../README.md"), "go run ./cmd/fltl ")
	command, _, _ = strings.Cut(command, "#")
	t.Chdir("../..")
	status, stdout, _ := fltl(t, strings.Fields(command)...)
	if status != exitOK || !strings.Contains(stdout, "That contradicts") {
		t.Errorf("status %d:\n%s", status, stdout)
	}
}

// shell knows cd, cat, fltl and redirection, and returns what a terminal would show.
func shell(t *testing.T, words []string) string {
	switch {
	case words[0] == "cd":
		t.Chdir(words[1])
		return ""
	case words[0] == "cat":
		return need.Text(t, words[1])
	case words[1] == "watch":
		words = append(words, "--until-end")
	}
	redirection := slices.IndexFunc(words, func(word string) bool { return word == ">" || word == ">>" })
	if redirection < 0 {
		_, stdout, stderr := fltl(t, words[1:]...)
		return stdout + stderr
	}
	_, stdout, stderr := fltl(t, words[1:redirection]...)
	if words[redirection] == ">>" {
		stdout = need.Text(t, words[redirection+1]) + stdout
	}
	writeFile(t, words[redirection+1], stdout)
	return stderr
}
