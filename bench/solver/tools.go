package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

type tool interface {
	fmt.Stringer
	solve(path, goal string) (run, error)
}

// analyze refuses a file with an error in its text, which would leave little or nothing to solve.
func analyze(path string) (*analysis.Snapshot, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	snapshot := analysis.Analyze(textfile.Disk{}, path, text, nil)
	for _, d := range snapshot.Diagnostics(nil) {
		harmless := d.Code == "non-tree-order" || d.Code == "trace-mismatch"
		if d.Severity == analysis.Error && !harmless {
			return nil, errors.New(d.Message)
		}
	}
	if len(snapshot.Goals()) == 0 {
		return nil, errors.New("there is no goal")
	}
	return snapshot, nil
}

type fltl struct{}

func (fltl) String() string { return "fltl" }

func (fltl) solve(path, goal string) (r run, err error) {
	text, err := textfile.Read(path)
	if err != nil {
		return r, err
	}
	if *shuffle != 0 {
		text = shuffled(text)
	}
	command := []string{*binary, "solve", "--json", "--timeout", limit.String(), "-"}
	if goal != "" {
		command = append(command, "--goal", goal)
	}
	r.Result, err = execute("", text, command...)
	if err != nil || r.TimedOut {
		return r, err
	}
	var output struct {
		Goals []struct {
			Verdict string
			Seconds float64
		}
	}
	if err := json.Unmarshal([]byte(r.Output), &output); err != nil || len(output.Goals) != 1 {
		return r, fmt.Errorf("expected the JSON of one goal, got %s", r.Excerpt())
	}
	if goal := output.Goals[0]; goal.Verdict != "unknown" {
		r.verdict, r.solving = goal.Verdict, time.Duration(goal.Seconds*float64(time.Second))
	}
	r.Output = ""
	return r, nil
}

func shuffled(text string) string {
	var edits []syntax.Edit
	for _, d := range syntax.Parse(text, nil).Decls {
		if d.Body == nil || d.Body.Bare().Op != syntax.And {
			continue
		}
		conjuncts := d.Body.Bare().Args
		for i, j := range rand.New(rand.NewPCG(*shuffle, 0)).Perm(len(conjuncts)) {
			edits = append(edits, syntax.Edit{Span: conjuncts[i].Shift(d.Offset), Text: d.Slice(conjuncts[j].Span)})
		}
	}
	return syntax.Apply(text, edits)
}

// peer is an LTLf solver that reads one formula from standard input.
type peer struct {
	name     string
	command  []string
	words    map[logic.Op]string
	maxInput int
}

var peers = []peer{
	{"aaltaf", []string{"aaltaf"}, map[logic.Op]string{logic.OpWeakNext: "N", logic.OpTrue: "true", logic.OpFalse: "false"}, 99_999},
	{"BLACK", []string{"black", "solve", "--finite", "-"}, map[logic.Op]string{
		logic.OpWeakNext: "wX", logic.OpTrue: "True", logic.OpFalse: "False", logic.OpPrevious: "Y", logic.OpWeakPrevious: "Z",
		logic.OpOnce: "O", logic.OpHistorically: "H", logic.OpSince: "S",
	}, 1 << 30},
}

var commonWords = map[logic.Op]string{
	logic.OpNot: "!", logic.OpNext: "X", logic.OpEventually: "F", logic.OpAlways: "G", logic.OpUntil: "U", logic.OpRelease: "R",
	logic.OpWeakUntil: "W", logic.OpAnd: "&", logic.OpOr: "|", logic.OpImplies: "->", logic.OpIff: "<->",
}

func (p peer) String() string { return p.name }

// solve does not run the peer on what it cannot take: events, data, systems, or too long a formula.
func (p peer) solve(path, _ string) (r run, err error) {
	snapshot, err := analyze(path)
	if err != nil {
		return r, err
	}
	rules := snapshot.Rules()
	w := peerWriter{peer: p, names: map[string]int{}}
	if len(rules) != 1 || rules[0].Formula == nil || !w.write(rules[0].Formula) || w.Len() >= p.maxInput {
		return run{notRun: true}, nil
	}
	// aaltaf leaves files where it runs.
	scratch, err := os.MkdirTemp("", "fltl-peer-")
	if err != nil {
		return r, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	r.Result, err = execute(scratch, w.String()+"\n", p.command...)
	if err != nil || r.TimedOut {
		return r, err
	}
	for word := range strings.FieldsSeq(strings.ToLower(r.Output)) {
		if word == "sat" || word == "unsat" {
			r.verdict = word
		}
	}
	if r.verdict == "" {
		r.fault = fmt.Errorf("%s ended with status %d and no verdict: %s", p, r.Status, r.Excerpt())
	}
	return r, nil
}

type peerWriter struct {
	strings.Builder
	peer  peer
	names map[string]int
}

func (w *peerWriter) write(f *logic.Formula) bool {
	word := commonWords[f.Op] + w.peer.words[f.Op]
	switch {
	case f.Op == logic.OpFlag:
		// Numbered flags avoid the peers' keywords, and keep the input short.
		if w.names[f.Name] == 0 {
			w.names[f.Name] = len(w.names) + 1
		}
		w.WriteString("p" + strconv.Itoa(w.names[f.Name]))
		return true
	case word == "" || f.Bound != nil:
		return false
	case len(f.Args) < 2:
		w.WriteString(word + " ")
		return len(f.Args) == 0 || w.write(f.Args[0])
	}
	ok := true
	w.WriteString("(")
	for i, arg := range f.Args {
		if i > 0 {
			w.WriteString(" " + word + " ")
		}
		if len(arg.Args) != 1 || arg.Op == logic.OpNot && arg.Height == 1 && (f.Op == logic.OpAnd || f.Op == logic.OpOr) {
			ok = w.write(arg) && ok
			continue
		}
		w.WriteString("(")
		ok = w.write(arg) && ok
		w.WriteString(")")
	}
	w.WriteString(")")
	return ok
}
