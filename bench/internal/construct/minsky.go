package construct

import (
	"fmt"
	"strconv"
	"strings"
)

// Instruction is a line of a two-counter machine. Lines count from 0, and the machine halts at the
// line after the last.
type Instruction struct {
	Counter   string // "x" or "y"
	Increment bool   // or else decrement, if the counter is not zero
	Next      int
	IfZero    int
}

// ParseMachine reads lines like "inc x 1; dec x 1 2", each with the lines to go to.
func ParseMachine(text string) (machine []Instruction, err error) {
	lines := strings.Split(text, ";")
	for _, line := range lines {
		words := strings.Fields(line)
		valid := len(words) > 2 && (words[1] == "x" || words[1] == "y") && len(words) == map[string]int{"inc": 3, "dec": 4}[words[0]]
		var targets [2]int
		for i := 0; valid && i+2 < len(words); i++ {
			targets[i], err = strconv.Atoi(words[i+2])
			valid = err == nil && 0 <= targets[i] && targets[i] <= len(lines)
		}
		if !valid {
			return nil, fmt.Errorf("%q is not like \"inc x NEXT\" or \"dec y NEXT IFZERO\", with lines from 0 to %d", line, len(lines))
		}
		machine = append(machine, Instruction{words[1], words[0] == "inc", targets[0], targets[1]})
	}
	return machine, nil
}

// Minsky is coverable exactly when the machine halts with the sum of its counters never above H^α(n).
// It computes that budget, runs the machine with resets for zero tests, and then computes backwards.
// A wrong zero test loses tokens, and then the start cannot be rebuilt.
func Minsky(machine []Instruction, ordinal Ordinal, n int) *Program {
	p := &Program{Start: HardyConfiguration("main", ordinal, n), Cover: HardyConfiguration("back", ordinal, n)}
	p.AddForward("main", ordinal.height())
	p.add("main.s -> boot1", "boot1 -> boot2.x", "boot2 -> line0.y")
	for i, instruction := range machine {
		replacer := strings.NewReplacer("%", fmt.Sprint("line", i), "C", instruction.Counter,
			"NEXT", fmt.Sprint("line", instruction.Next), "ZERO", fmt.Sprint("line", instruction.IfZero))
		rules := []string{"%.C.one -> %a.C", "%a.c -> NEXT.c.one", "%.C -> %z", "%z -> ZERO.C"}
		if instruction.Increment {
			rules = []string{"%.c.one -> %a.c", "%a.C -> NEXT.C.one"}
		}
		for _, rule := range rules {
			p.add(replacer.Replace(rule))
		}
	}
	halt := fmt.Sprint("line", len(machine))
	p.add(halt+".x.one -> refund.x", halt+".y.one -> refund.y", "refund.c -> "+halt+".c.one", halt+".x -> halt1", "halt1.y -> back.s")
	p.AddBackward("back", ordinal.height())
	return p
}
