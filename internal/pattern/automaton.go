package pattern

import (
	"encoding/binary"
	"fmt"
	"regexp/syntax"
	"slices"
	"unicode"
)

// MostStates is the limit on the automaton of one pattern. That of `a.{n}$` doubles with each n.
const MostStates = 10_000

// mostSteps ends the building of an automaton with few but huge states as soon as that of one with too many.
const mostSteps = 2000 * MostStates

// ErrTooLarge says that the automaton of a pattern is past the limit.
var ErrTooLarge = fmt.Errorf("its automaton grows past the limit of %d states", MostStates)

// automaton is deterministic. It starts in state 0.
type automaton struct {
	alphabet
	next    [][]uint16 // by state and class
	accepts []bool
	// canEnd says, for rejecting and then for accepting, whether some text leads from a state to that.
	canEnd [2][]bool
}

// subset is a state while the automaton is built: the instructions that wait for a character, and the kind of the one before.
type subset struct {
	waiting  []uint32
	previous rune
	matched  bool // somewhere before, so that nothing else matters
}

const edgeOfText = -1

// determiniser is the subset construction, for a search anywhere in a text.
type determiniser struct {
	*automaton
	program *syntax.Prog
	looks   syntax.EmptyOp // all that the program asks about its place
	subsets []subset
	numbers map[string]uint16
	visited []int // by instruction: the last closure that has it
	steps   int
}

func newAutomaton(expression string) (*automaton, error) {
	parsed, err := syntax.Parse(expression, syntax.Perl)
	if err != nil {
		// The expression is valid, or one of ours, so only its size can be wrong.
		return nil, ErrTooLarge
	}
	program, err := syntax.Compile(parsed.Simplify())
	if err != nil {
		return nil, ErrTooLarge
	}
	d := determiniser{automaton: &automaton{}, program: program, numbers: map[string]uint16{}, visited: make([]int, len(program.Inst))}
	d.findAlphabet()
	d.number(subset{previous: edgeOfText})
	for state := 0; state < len(d.subsets); state++ {
		d.expand(d.subsets[state])
		if len(d.subsets) > MostStates || d.steps > mostSteps {
			return nil, ErrTooLarge
		}
	}
	d.canEnd = [2][]bool{d.leadingTo(false), d.leadingTo(true)}
	return d.automaton, nil
}

func reads(instruction *syntax.Inst) bool {
	return slices.Contains([]syntax.InstOp{syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL}, instruction.Op)
}

func (d *determiniser) findAlphabet() {
	starts := []rune{'\n', '\n' + 1, '0', '9' + 1, 'A', 'Z' + 1, '_', '_' + 1, 'a', 'z' + 1}
	var readers []*syntax.Inst
	seen := map[string]bool{}
	for i := range d.program.Inst {
		instruction := &d.program.Inst[i]
		if instruction.Op == syntax.InstEmptyWidth {
			d.looks |= syntax.EmptyOp(instruction.Arg)
		}
		if key := fmt.Sprint(instruction.Arg, instruction.Rune); reads(instruction) && !seen[key] {
			seen[key] = true
			readers, starts = append(readers, instruction), append(starts, edgesOf(instruction)...)
		}
	}
	d.alphabet = newAlphabet(starts, func(r rune) string {
		signature := []byte{byte(d.kindOf(r))}
		for i, reader := range readers {
			if reader.MatchRune(r) {
				signature = binary.AppendUvarint(signature, uint64(i))
			}
		}
		return string(signature)
	})
}

// edgesOf returns the characters at which an instruction may begin or cease to match.
func edgesOf(reader *syntax.Inst) (edges []rune) {
	if len(reader.Rune) > 1 {
		for i, r := range reader.Rune {
			edges = append(edges, r+rune(i%2))
		}
		return edges
	}
	first := reader.Rune[0]
	edges = []rune{first, first + 1}
	for r := unicode.SimpleFold(first); r != first; r = unicode.SimpleFold(r) {
		edges = append(edges, r, r+1)
	}
	return edges
}

// kindOf returns one character for all that the program's assertions treat alike.
func (d *determiniser) kindOf(r rune) rune {
	switch {
	case r == '\n' && d.looks&(syntax.EmptyBeginLine|syntax.EmptyEndLine) != 0:
		return r
	case syntax.IsWordChar(r) && d.looks&(syntax.EmptyWordBoundary|syntax.EmptyNoWordBoundary) != 0:
		return 'a'
	}
	return ' '
}

func (d *determiniser) number(s subset) uint16 {
	key := binary.AppendVarint(nil, int64(s.previous))
	for _, pc := range s.waiting {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	if s.matched {
		key = nil
	}
	if _, known := d.numbers[string(key)]; !known {
		d.numbers[string(key)] = uint16(len(d.subsets))
		d.subsets = append(d.subsets, s)
	}
	return d.numbers[string(key)]
}

func (d *determiniser) expand(s subset) {
	closures := map[rune]subset{}
	row := make([]uint16, len(d.samples))
	for class, r := range d.samples {
		kind := d.kindOf(r)
		if _, known := closures[kind]; !known {
			closures[kind] = d.closure(s, kind)
		}
		after := subset{previous: kind, matched: closures[kind].matched}
		for _, pc := range closures[kind].waiting {
			if instruction := &d.program.Inst[pc]; instruction.MatchRune(r) {
				after.waiting = append(after.waiting, instruction.Out)
			}
		}
		d.steps += 1 + len(closures[kind].waiting)
		slices.Sort(after.waiting)
		after.waiting = slices.Compact(after.waiting)
		row[class] = d.number(after)
	}
	d.next, d.accepts = append(d.next, row), append(d.accepts, d.closure(s, edgeOfText).matched)
}

// closure follows all that reads nothing, given the next character. A match may also begin here.
func (d *determiniser) closure(s subset, next rune) (closed subset) {
	d.steps++
	mark, place := d.steps, syntax.EmptyOpContext(s.previous, next)
	closed.matched = s.matched
	pending := append(slices.Clone(s.waiting), uint32(d.program.Start))
	for len(pending) > 0 && !closed.matched {
		pc := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if d.visited[pc] == mark {
			continue
		}
		d.visited[pc] = mark
		d.steps++
		switch instruction := &d.program.Inst[pc]; {
		case instruction.Op == syntax.InstMatch:
			return subset{matched: true}
		case reads(instruction):
			closed.waiting = append(closed.waiting, pc)
		case instruction.Op == syntax.InstAlt, instruction.Op == syntax.InstAltMatch:
			pending = append(pending, instruction.Out, instruction.Arg)
		case instruction.Op == syntax.InstFail:
		case instruction.Op != syntax.InstEmptyWidth || syntax.EmptyOp(instruction.Arg)&^place == 0:
			pending = append(pending, instruction.Out)
		}
	}
	return closed
}

// leadingTo marks the states from which some text ends with a verdict.
func (a *automaton) leadingTo(accepted bool) []bool {
	sources := make([][]uint16, len(a.next))
	leads := make([]bool, len(a.next))
	var pending []uint16
	for state, row := range a.next {
		for _, target := range row {
			sources[target] = append(sources[target], uint16(state))
		}
		if a.accepts[state] == accepted {
			leads[state], pending = true, append(pending, uint16(state))
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, source := range sources[pending[0]] {
			if !leads[source] {
				leads[source], pending = true, append(pending, source)
			}
		}
	}
	return leads
}

// allows reports whether some text leads from a state to a verdict.
func (a *automaton) allows(state uint16, accepted bool) bool {
	if accepted {
		return a.canEnd[1][state]
	}
	return a.canEnd[0][state]
}
