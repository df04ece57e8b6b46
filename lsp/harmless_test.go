package lsp

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
	"github.com/fltl-lang/fltl/syntax"
)

var workspaces = flag.Uint64("workspaces", 30, "how many to try every fix on; every rename is tried on a fifth")

var specifications = []string{"library.fltl", "first.fltl", "second.fltl"}

// outcomes is all that a workspace comes to, by file and name.
type outcomes struct {
	verdicts map[string]string // of the goals, and of each rule on each log
	codes    map[string]int    // of the diagnostics that need no solver, and of unreadable logs
	errors   map[string]int
	silenced map[string]string // the codes that fltl:allow names for each declaration
}

func outcomesOf(t *testing.T, answers *analysis.Answers, files testkit.Files) outcomes {
	o := outcomes{map[string]string{}, map[string]int{}, map[string]int{}, map[string]string{}}
	for _, file := range specifications {
		s := analysis.Analyze(files, file, files[file], nil)
		for _, d := range s.Diagnostics(nil) {
			o.codes[file+" "+d.Code]++
			if d.Severity == analysis.Error {
				o.errors[file+" "+d.Code]++
			}
		}
		for _, sym := range s.Symbols() {
			o.silenced[file+" "+sym.Name] = fmt.Sprint(sym.Decl.Allowed)
		}
		for i, goal := range s.Goals() {
			if verdict := s.Solve(t.Context(), answers, i).Verdict; verdict != "unknown" {
				o.verdicts[file+" "+goal.Name] = verdict
			}
		}
		o.addLogs(t, file, logs.Of(s))
	}
	return o
}

func (o outcomes) addLogs(t *testing.T, file string, spec *logs.Specification) {
	for _, trace := range spec.Traces {
		result, err := spec.Check(t.Context(), trace.Request())
		if err != nil {
			o.codes[file+" log"]++
			o.errors[file+" log"]++
			continue
		}
		for _, verdict := range result.Verdicts {
			words := fmt.Sprint(len(result.Log.Cases), " cases, ", len(verdict.Doubts), " doubts, violated at")
			for _, v := range verdict.Violations {
				words += fmt.Sprint(" ", result.Log.Line(int(v.Position)))
			}
			o.verdicts[file+" "+trace.Name+" "+verdict.Name] = words
		}
	}
}

// trial is a workspace on disk, with a server that has it open.
type trial struct {
	*editor
	t         *testing.T
	files     testkit.Files
	addresses map[string]string
	answers   *analysis.Answers
	before    outcomes
}

func eachTrial(t *testing.T, count uint64, try func(trial)) {
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			folder, files := t.TempDir(), workspaceWriter{rand.New(rand.NewPCG(seed, 19))}.workspace()
			tr := trial{start(t, fullCapabilities, folder), t, files, map[string]string{}, analysis.NewAnswers(), outcomes{}}
			tr.answers.SetBudget(20*time.Millisecond, budget.DefaultMemory)
			for name, text := range files {
				tr.addresses[name] = tr.write(folder, name, text)
			}
			tr.before = outcomesOf(t, tr.answers, files)
			try(tr)
		})
	}
}

func (tr trial) after(edit workspaceEdit) (testkit.Files, outcomes) {
	files := maps.Clone(tr.files)
	maps.Copy(files, tr.result(edit))
	return files, outcomesOf(tr.t, tr.answers, files)
}

// changed returns the verdicts that both have, and that differ. The solver may run out of time on either side.
func changed(before, after map[string]string) (differences []string) {
	for key, was := range before {
		isOfALog := strings.Contains(was, "violated")
		if now, known := after[key]; now != was && (known || isOfALog) {
			differences = append(differences, fmt.Sprintf("%s: %s, and then %s", key, was, now))
		}
	}
	return differences
}

func TestEveryRenameKeepsEveryVerdict(t *testing.T) {
	seen := map[string]int{}
	eachTrial(t, *workspaces/5, func(tr trial) {
		for _, file := range specifications {
			s := analysis.Analyze(tr.files, file, tr.files[file], nil)
			for _, sym := range s.Symbols() {
				names := []string{"fresh"}
				if sym.Decl.Keyword <= syntax.Attribute {
					names = append(names, "key", "noise", "a", "two words")
				}
				for i := 0; sym.Source == s.Root() && i < len(names); i++ {
					seen[tr.rename(file, sym, names[i])]++
				}
			}
		}
	})
	if seen["mapped"] < 100 || seen["plain"] < 100 || seen["warned"] == 0 || seen["refused"] == 0 || seen["refused"]+seen["warned"] > seen["mapped"]/4 {
		t.Errorf("the renames were %v", seen)
	}
}

// rename says how it went.
func (tr trial) rename(file string, sym analysis.Symbol, name string) string {
	at := lspclient.At(tr.addresses[file], end(tr.files[file][:sym.Start]))
	at["newName"] = name
	answer, err := tr.Call("textDocument/rename", at)
	if err != nil {
		return "refused"
	}
	if tr.warnings() != "" {
		return "warned"
	}
	var edit workspaceEdit
	must(tr.t, json.Unmarshal(answer, &edit))
	files, after := tr.after(edit)
	verdicts := map[string]string{}
	for key, verdict := range after.verdicts {
		verdicts[regexp.MustCompile(` `+name+`\b`).ReplaceAllString(key, " "+sym.Name)] = verdict
	}
	differences := append(changed(tr.before.verdicts, verdicts), cmp.Diff(tr.before.errors, after.errors))
	if text := strings.Join(differences, "\n"); text != "" || files[file] == tr.files[file] {
		tr.t.Fatalf("renaming %s to %s: %s\n%q\n%q", sym.Name, name, text, tr.files, files)
	}
	if strings.Count(fmt.Sprint(files), "map ") > strings.Count(fmt.Sprint(tr.files), "map ") {
		return "mapped"
	}
	return "plain"
}

type offeredFix struct {
	Title string
	Edit  workspaceEdit
}

func (f offeredFix) isRisky() bool { return strings.HasSuffix(f.Title, "can change a verdict") }

func TestEveryFixAddsNoErrorAndSaysIfItCanChangeAVerdict(t *testing.T) {
	seen := map[string]int{}
	eachTrial(t, *workspaces, func(tr trial) {
		for _, file := range specifications {
			text := tr.files[file]
			at := tr.open(tr.addresses[file], "‸"+text)
			for _, d := range analysis.Analyze(tr.files, file, text, nil).Diagnostics(nil) {
				at["range"], at["context"] = lspclient.Range{Start: end(text[:d.Start]), End: end(text[:d.End])}, object{"only": []string{quickFix}}
				fixes := ask[[]offeredFix](tr.editor, "textDocument/codeAction", at)
				for i, fix := range fixes {
					if i > 0 && fixes[i-1].isRisky() && !fix.isRisky() {
						tr.t.Errorf("%q comes after %q", fix.Title, fixes[i-1].Title)
					}
					seen[tr.fix(fix)]++
				}
			}
			tr.Notify("textDocument/didClose", at)
		}
	})
	if seen["safe"] < 50 || seen["changed"] < 20 {
		t.Errorf("the fixes were %v", seen)
	}
}

// fix says what it did to the verdicts.
func (tr trial) fix(fix offeredFix) string {
	files, after := tr.after(fix.Edit)
	for key, count := range after.errors {
		if count > tr.before.errors[key] {
			tr.t.Errorf("%q adds an error: %s\n%q", fix.Title, key, files)
		}
	}
	for key, codes := range after.silenced {
		if codes != "[]" && codes != tr.before.silenced[key] {
			tr.t.Errorf("%q silences %s\n%q", fix.Title, key, files)
		}
	}
	differences := changed(tr.before.verdicts, after.verdicts)
	switch {
	case !fix.isRisky() && len(differences) > 0:
		tr.t.Errorf("%q changes %s\n%q", fix.Title, slices.Min(differences), files)
	case !fix.isRisky():
		return "safe"
	case len(differences) > 0:
		return "changed"
	}
	return "risky"
}
