package main

import (
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

var watched = flag.Uint64("watched", 200, "how many random rules and logs to watch")

// finding is a line of `watch --json`, or a violation of `eval --json`.
type finding struct {
	Property, Status, Case, Event, File, Explanation string
	Line                                             int
	CertainLine                                      int `json:"certain_line"`
	Data                                             map[string]any
	Kind, Message                                    string
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func linesOfWatch(t *testing.T, stdout string) (lines []finding) {
	for line := range strings.Lines(stdout) {
		var f finding
		must(t, json.Unmarshal([]byte(line), &f))
		lines = append(lines, f)
	}
	return lines
}

func violationsOfWatch(t *testing.T, stdout string) []finding {
	return slices.DeleteFunc(linesOfWatch(t, stdout), func(f finding) bool { return f.Status != "breach" && f.Status != "open" })
}

func violationsOfEval(t *testing.T, stdout string) (violations []finding) {
	var report struct {
		Properties []struct {
			Name       string
			Violations []finding
		}
	}
	must(t, json.Unmarshal([]byte(stdout), &report))
	for _, property := range report.Properties {
		for _, v := range property.Violations {
			v.Property = property.Name
			violations = append(violations, v)
		}
	}
	return violations
}

// differences leaves out the explanations, of which those of eval may cite later events, and where eval does not say what was certain.
func differences(got, want []finding) string {
	counts, isExplained := map[string]int{}, map[string]bool{}
	key := func(f finding) string {
		return fmt.Sprint(f.Property, " ", f.File, ":", f.Line, " ", f.Status, " ", f.Case, " ", f.Event, f.Data)
	}
	for _, f := range want {
		isExplained[key(f)] = f.CertainLine > 0
		counts[fmt.Sprint(key(f), f.CertainLine)]--
	}
	for _, f := range got {
		if !isExplained[key(f)] {
			f.CertainLine = 0
		}
		counts[fmt.Sprint(key(f), f.CertainLine)]++
		if f.Explanation == "" {
			return "no explanation: " + key(f)
		}
	}
	maps.DeleteFunc(counts, func(_ string, count int) bool { return count == 0 })
	if len(counts) == 0 {
		return ""
	}
	return fmt.Sprintf("%.600s", fmt.Sprint(counts))
}

func logText(r *testkit.Random, trace logic.Trace, asJSON bool, lineEnd string) string {
	names := []string{"event", "case"}
	for _, attribute := range r.Order.Attributes {
		names = append(names, attribute.Name)
	}
	names = append(names, r.Flags...)
	var text strings.Builder
	table := csv.NewWriter(&text)
	if !asJSON {
		_ = table.Write(names)
	}
	for _, position := range trace {
		cells := maps.Clone(position.Data)
		cells["event"], cells["case"] = position.Event, fmt.Sprint("é", r.IntN(3))
		for _, flag := range position.Flags {
			cells[flag] = "true"
		}
		var row []string
		for _, name := range names {
			row = append(row, cells[name])
			// JSON gets every key too, as a log must have each that a rule reads.
			cells[name] = row[len(row)-1]
		}
		if asJSON {
			_ = json.NewEncoder(&text).Encode(cells)
		} else {
			_ = table.Write(row)
		}
	}
	table.Flush()
	return strings.ReplaceAll(text.String(), "\n", lineEnd)
}

func pieces(r *testkit.Random, text string) (all []string) {
	for longest := 3 + len(text)/(1+r.IntN(40)); text != ""; {
		cut := min(len(text), 1+r.IntN(longest))
		all, text = append(all, text[:cut]), text[cut:]
	}
	return all
}

// randomFiles writes r.fltl and whole.log, and returns the options for them.
func randomFiles(t *testing.T, seed uint64) (r *testkit.Random, rule *logic.Formula, text string, options []string) {
	r, rule = testkit.AnyRule(seed)
	writeFile(t, "r.fltl", render.Vocabulary(r.Vocabulary)+"\nproperty rule: "+render.Formula(rule, nil))
	length := testkit.Pick(r.Rand, []int{1 + r.IntN(8), 1 + r.IntN(70), 1 + r.IntN(70), 1 + r.IntN(70)})
	if seed%50 < 3 {
		length = 511 + int(seed%50) // around the events that are read at once
	}
	text = logText(r, r.Trace(length, 2+r.IntN(3)), r.IntN(2) == 0, testkit.Pick(r.Rand, []string{"\n", "\n", "\r\n"}))
	writeFile(t, "whole.log", text)
	options = []string{"--json", "--time-format", "s"}
	if r.IntN(4) == 0 {
		options = append(options, "--case", "case")
	}
	return r, rule, text, options
}

func TestWatchGivesWhatEvalGivesFromAnyPieces(t *testing.T) {
	t.Chdir(t.TempDir())
	violated := 0
	for seed := range *watched {
		r, _, text, options := randomFiles(t, seed)
		want, stdout, _ := fltl(t, slices.Concat([]string{"eval"}, options, []string{"r.fltl", "whole.log"})...)
		if stdout == "" {
			// The rule has an error, such as a freeze that the language does not allow.
			continue
		}
		wanted := violationsOfEval(t, stdout)
		violated += min(1, len(wanted))
		watch := watchThroughAPipe
		if seed%5 == 0 {
			watch = watchInManyRuns
		}
		status, got, stderr := watch(t, pieces(r, text), options)
		for i := range got {
			got[i].File = "whole.log"
		}
		if fault := differences(got, wanted); fault != "" || status != want && seed%5 != 0 {
			t.Fatalf("seed %d: status %d, want %d: %s\n%s%s", seed, status, want, fault, need.Text(t, "r.fltl"), stderr)
		}
	}
	if 3*violated < int(*watched) {
		t.Errorf("only %d logs had a violation", violated)
	}
}

func watchThroughAPipe(t *testing.T, pieces, options []string) (status int, found []finding, stderr string) {
	reader, writer, err := os.Pipe()
	must(t, err)
	defer func() { _ = reader.Close() }()
	go func() {
		for _, piece := range pieces {
			_, _ = writer.WriteString(piece)
			// So that most pieces are read one by one.
			time.Sleep(20 * time.Microsecond)
		}
		_ = writer.Close()
	}()
	status, stdout, stderr := fltl(t, slices.Concat([]string{"watch"}, options, []string{"r.fltl", fmt.Sprint("/dev/fd/", reader.Fd())})...)
	return status, violationsOfWatch(t, stdout), stderr
}

// watchInManyRuns takes the breaches of every run, and what is open at the end of the last.
func watchInManyRuns(t *testing.T, pieces, options []string) (status int, found []finding, stderr string) {
	const mostRuns = 12
	if len(pieces) > mostRuns {
		pieces = append(pieces[:mostRuns:mostRuns], strings.Join(pieces[mostRuns:], ""))
	}
	_ = os.Remove("state")
	for n := range pieces {
		writeFile(t, "growing.log", strings.Join(pieces[:n+1], ""))
		var stdout string
		status, stdout, stderr = fltl(t, slices.Concat([]string{"watch", "--until-end", "--state", "state"}, options, []string{"r.fltl", "growing.log"})...)
		if status > exitFault {
			t.Fatalf("run %d: %s", n, stderr)
		}
		found = slices.DeleteFunc(found, func(f finding) bool { return f.Status == "open" })
		found = append(found, violationsOfWatch(t, stdout)...)
	}
	return status, found, stderr
}

func TestThreeWatchesGiveTheViolationsOfOne(t *testing.T) {
	t.Chdir(t.TempDir())
	violated := 0
	for seed := uint64(0); violated < 40; seed++ {
		r, rule := testkit.AnyRule(seed)
		keys, _ := live.SplitKeys(r.Order, rule)
		if keys == nil {
			continue
		}
		writeFile(t, "r.fltl", render.Vocabulary(r.Vocabulary)+"\nproperty rule: "+render.Formula(rule, nil))
		trace := r.Trace(100, 6)
		// A share would not know the time that a row without one keeps.
		trace = slices.DeleteFunc(trace, func(p logic.Position) bool { return r.Order.Clock != "" && p.Data[r.Order.Clock] == "" })
		writeFile(t, "whole.log", logText(r, trace, true, "\n"))
		_, stdout, _ := fltl(t, "eval", "--json", "--time-format", "s", "r.fltl", "whole.log")
		if stdout == "" {
			continue
		}
		var want, got []int
		for _, v := range violationsOfEval(t, stdout) {
			want = append(want, v.Line)
		}
		for share := range uint32(3) {
			// Blank lines keep the numbers of the others.
			lines := strings.SplitAfter(need.Text(t, "whole.log"), "\n")
			for i, position := range trace {
				if crc32.ChecksumIEEE([]byte(position.Data[keys[0]]))%3 != share {
					lines[i] = "\n"
				}
			}
			writeFile(t, "share.log", strings.Join(lines, ""))
			_, stdout, _ := fltl(t, "watch", "--json", "--until-end", "--time-format", "s", "r.fltl", "share.log")
			for _, v := range violationsOfWatch(t, stdout) {
				got = append(got, v.Line)
			}
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: split by %s, the lines %v, want %v", seed, keys[0], got, want)
		}
		violated += min(1, len(want))
	}
}

// Every log with a known answer gives watch the same, unless it needs a guess that only a finished file settles.
func TestWatchReadsTheKnownLogsAsEvalDoes(t *testing.T) {
	compared, refused := 0, 0
	for _, list := range need.Files(t, "../../testdata/*/expected.jsonl") {
		for line := range strings.Lines(need.Text(t, list)) {
			known, err := parseKnownRun(line)
			must(t, err)
			if known.Run[0] != "eval" {
				continue
			}
			args := append([]string{"--json"}, slices.DeleteFunc(known.Run[1:], func(arg string) bool { return arg == "--strict" })...)
			t.Run(strings.Join(args, " "), func(t *testing.T) {
				t.Chdir(filepath.Dir(list))
				want, report, _ := fltl(t, append([]string{"eval"}, args...)...)
				status, stdout, stderr := fltl(t, append([]string{"watch", "--until-end"}, args...)...)
				if status == exitUsage && want != exitUsage && strings.Contains(stderr, "with the option `") {
					refused++
					t.Log(stderr)
					return
				}
				if status != want {
					t.Fatalf("status %d, want %d: %s", status, want, stderr)
				}
				if want == exitUsage || report == "" {
					return
				}
				compared++
				if fault := differences(violationsOfWatch(t, stdout), violationsOfEval(t, report)); fault != "" {
					t.Error(fault, stderr)
				}
			})
		}
	}
	if compared < 80 || 10*refused > compared {
		t.Errorf("%d logs were compared, and %d refused", compared, refused)
	}
}
