package construct

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/textfile"
)

func ordinal(t *testing.T, text string) Ordinal {
	o, err := ParseOrdinal(text)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func coverable(t *testing.T, p *Program) bool {
	system, _ := ncs.Expand(p.Start, p.Cover, p.Rules)
	result := ncs.Solve(t.Context(), system, budget.DefaultMemory)
	if result.Cause != nil {
		t.Fatal(result.Cause)
	}
	return result.Run != nil
}

func TestHardyValuesAreReachedAndNeverExceeded(t *testing.T) {
	for _, c := range []struct {
		ordinal  string
		n, value int
	}{{"3", 2, 5}, {"w", 2, 4}, {"w", 3, 6}, {"w+1", 2, 6}, {"w*2", 2, 8}, {"w^2", 2, 8}, {"w^w", 2, 8}} {
		t.Run(fmt.Sprint(c.ordinal, " at ", c.n), func(t *testing.T) {
			o := ordinal(t, c.ordinal)
			if value, _ := o.Hardy(c.n, 100); value != c.value {
				t.Errorf("by the definition it is %d", value)
			}
			p := Hardy(o, c.n, c.value)
			if !coverable(t, p) {
				t.Error("the value is not reached")
			}
			p.Start, p.Cover = p.Cover, p.Start
			if !coverable(t, p) {
				t.Error("there is no way back")
			}
			p.Start = HardyConfiguration("main", nil, c.value-1)
			if coverable(t, p) {
				t.Error("there is a way back from a smaller value")
			}
			if coverable(t, Hardy(o, c.n, c.value+1)) {
				t.Error("the value is exceeded")
			}
		})
	}
}

func haltsWithin(machine []Instruction, budget int) bool {
	counters := map[string]int{}
	for line, steps := 0, 0; line < len(machine); steps++ {
		switch i := machine[line]; {
		case i.Increment:
			counters[i.Counter]++
			line = i.Next
		case counters[i.Counter] > 0:
			counters[i.Counter]--
			line = i.Next
		default:
			line = i.IfZero
		}
		if steps > 1000 || counters["x"]+counters["y"] > budget {
			return false
		}
	}
	return true
}

func TestMinskyMachinesHaltWithinTheirBudget(t *testing.T) {
	counts := map[bool]int{}
	for seed := range uint64(60) {
		r := testkit.New(seed, true)
		machine := make([]Instruction, 3+r.IntN(6))
		for i := range machine {
			machine[i] = Instruction{testkit.Pick(r.Rand, []string{"x", "y"}), r.IntN(3) > 0, i + 1, r.IntN(len(machine) + 1)}
			if !machine[i].Increment && r.IntN(2) == 0 {
				machine[i].Next = r.IntN(len(machine))
			}
		}
		want := haltsWithin(machine, 4)
		counts[want]++
		if coverable(t, Minsky(machine, ordinal(t, "w"), 2)) != want {
			t.Errorf("seed %d: %v should halt: %v", seed, machine, want)
		}
	}
	if min(counts[true], counts[false]) < 10 {
		t.Errorf("too few of one kind: %v", counts)
	}
}

func correspondenceOf(t *testing.T, tiles []Tile) (*logic.Vocabulary, *logic.Formula) {
	text, err := Correspondence(tiles)
	if err != nil {
		t.Fatal(err)
	}
	snapshot := analysis.Analyze(textfile.Disk{}, "pcp.fltl", text, nil)
	return snapshot.Vocabulary(), snapshot.Rules()[0].Formula
}

func rows(trace logic.Trace) (top, bottom string) {
	for _, position := range trace {
		if letter, isTop := strings.CutPrefix(position.Event, "top_"); isTop {
			top += letter
		} else {
			bottom += strings.TrimPrefix(letter, "bottom_")
		}
	}
	return top, bottom
}

func TestSolverFindsOnlyRealSolutions(t *testing.T) {
	solved := 0
	for seed := range uint64(40) {
		r := testkit.New(seed, true)
		word := func(least int) (w string) {
			for range least + r.IntN(2) {
				w += testkit.Pick(r.Rand, []string{"a", "a", "b"})
			}
			return w
		}
		tiles := []Tile{{"ab", "aba"}, {word(2), word(1)}, {word(1), word(0)}}
		vocabulary, f := correspondenceOf(t, tiles)
		ctx, cancel := budget.ForTurns(t.Context(), 600)
		result := solver.Solve(ctx, vocabulary, f, solver.Options{})
		cancel()
		if top, bottom := rows(result.Witness); top != bottom {
			t.Fatalf("%v: %s is not %s", tiles, top, bottom)
		}
		if result.Verdict == solver.Sat {
			solved++
		}
	}
	if solved < 5 {
		t.Errorf("only %d were solved", solved)
	}
}

func TestLongSolutionIsAcceptedAndCorruptionsAreNot(t *testing.T) {
	tiles := []Tile{{"ab", "abc"}, {"cc", "cc"}, {"cca", "ca"}}
	vocabulary, f := correspondenceOf(t, tiles)
	encode := func(sequence []int) (trace logic.Trace) {
		counts := map[byte]int{}
		for _, tile := range sequence {
			for _, event := range Events(tiles[tile]) {
				counts[event[0]]++
				place := counts[event[0]]
				trace = append(trace, logic.Position{Event: event, Flags: []string{"odd"}[:place%2],
					Data: map[string]string{"x": fmt.Sprint("x", (place+1)/2), "y": fmt.Sprint("y", place/2), "z": "0"}})
			}
			trace[len(trace)-1].Flags = append(trace[len(trace)-1].Flags, "end")
		}
		return trace
	}
	accepts := func(trace logic.Trace) bool {
		holds, _ := logic.Satisfies(context.Background(), vocabulary.Order, trace, f)
		return holds
	}
	sequence := slices.Concat([]int{0}, slices.Repeat([]int{1}, 20), []int{2})
	if !accepts(encode(sequence)) {
		t.Fatal("the solution is rejected")
	}
	if accepts(encode(sequence[:len(sequence)-1])) || accepts(encode(append(sequence, 2))) {
		t.Error("a sequence that is no solution is accepted")
	}
	for i := range len(encode(sequence)) {
		corrupted := encode(sequence)
		corrupted[i].Data["x"] = "other"
		if accepts(corrupted) {
			t.Errorf("a changed value at position %d is accepted", i)
		}
	}
}
