package construct

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/ncs"
)

// The configuration main(s(α) + c(n)) stands for H^α(n). Rules can keep that value exactly, and
// whatever they lose makes it smaller. The argument stays at least 2: below that, losing part of an
// ordinal can make the value larger.

// Program is a system whose rules may be cp and min.
type Program struct {
	Start, Cover *ncs.Configuration
	Rules        []ncs.FormRule
}

// HardyConfiguration encodes an ordinal and an argument under a control state.
func HardyConfiguration(control string, ordinal Ordinal, n int) *ncs.Configuration {
	return ncs.Node(control, ordinal.node("s"), ncs.Node("c", slices.Repeat([]*ncs.Configuration{ncs.Node("one")}, n)...))
}

// add takes rules like "a.s.w -> b.s".
func (p *Program) add(rules ...string) {
	for _, rule := range rules {
		parts := strings.Fields(rule)
		p.Rules = append(p.Rules,
			ncs.FormRule{Form: ncs.Form(parts[1]), Rule: ncs.Rule{Left: strings.Split(parts[0], "."), Right: strings.Split(parts[2], ".")}})
	}
}

// level writes the rules for one depth of the ordinal. They take the multiset S apart and build T
// beside it, both under the path P. In a state, % stands for this level and @ for the next.
type level struct {
	*Program
	phase string
	depth int
}

func (l level) add(rules ...string) {
	above := strings.Repeat(".s", l.depth)
	replacer := strings.NewReplacer("%", fmt.Sprint(l.phase, l.depth, "_"), "@", fmt.Sprint(l.phase, l.depth+1, "_"),
		".S", above+".s", ".T", above+".t", ".P", above)
	for _, rule := range rules {
		l.Program.add(replacer.Replace(rule))
	}
}

// keeping copies addends to T, and leaves in `least` no more than each of them had.
func (l level) keeping() {
	l.add("%start.P -> %pick.T", "%pick.S.w -> %kept.S.least",
		"%kept.S.w -> %copy.S.next", "%copy.S.least cp %meet.T.w", "%meet.S.next min %kept.S.least",
		"%built.S -> %done.P")
}

// counting goes from one state to another in at least two rounds, and at most as many as the argument
// says. Their number is the new argument. A round gives its rules between two states.
func (l level) counting(from, to string, round func(first bool, from, to string) []string) {
	l.add(from + " -> " + from + "1.c2")
	for _, stage := range [][2]string{{"1", "2"}, {"2", "3"}, {"3", "3"}} {
		state := from + stage[0]
		l.add(state+".c.one -> "+state+"a.c", state+"a.c2 -> "+state+"b.c2.one")
		l.add(round(stage[0] == "1", state+"b", from+stage[1])...)
	}
	l.add(from+"3.c -> "+from+"4", from+"4.c2 -> "+to+".c")
}

// AddForward lets a control state evaluate H^α(n), for ordinals up to a height.
func (p *Program) AddForward(control string, height int) {
	p.add(control+".s.w -> down_tick.s", "down_tick.c -> "+control+".c.one")
	for depth := 0; depth+1 < height; depth++ {
		l := level{p, "down", depth}
		l.keeping()
		// The least addend ω^(β+1) becomes n times ω^β.
		l.add("%kept.S.least.w -> %spread.S.least")
		l.counting("%spread", "%built", func(_ bool, from, to string) []string { return []string{from + ".S.least cp " + to + ".T.w"} })
		if depth+2 < height {
			// Or its exponent is a limit, and the same is done to that.
			l.add("%kept.S.least -> @start.S.s", "@done.S.t -> %back.S.least", "%back.S.least cp %built.T.w")
		}
	}
	if height > 1 {
		p.add(control+" -> down0_start", "down0_done.t -> "+control+".s")
	}
}

// AddBackward lets a control state undo the steps of AddForward.
func (p *Program) AddBackward(control string, height int) {
	p.add(control+".c.one -> up_tick1.c", "up_tick1.c.one -> up_tick2.c.spare", "up_tick2.c.one -> up_tick3.c.one",
		"up_tick3.c.spare -> up_tick4.c.one", "up_tick4.s -> "+control+".s.w")
	for depth := 0; depth+1 < height; depth++ {
		l := level{p, "up", depth}
		l.keeping()
		l.add("%pick.P -> %fold.P.alone", "%kept.S.least cp %capped.T.w", "%capped -> %fold")
		// n times ω^β becomes ω^(β+1).
		l.counting("%fold", "%raise", func(first bool, from, to string) []string {
			if first {
				return []string{from + ".S.w -> " + to + ".S.new"}
			}
			return []string{from + ".S.w min " + to + ".S.new"}
		})
		l.add("%raise.S.new -> %cap.S.new.w")
		if depth+2 < height {
			l.add("%fold.S.w -> @start.S.s", "@done.S.t -> %cap.S.new")
		}
		// The new addend must be the least, or the value would grow.
		l.add("%cap.S.least min %place.S.new", "%cap.P.alone -> %place.P", "%place.S.new cp %built.T.w")
	}
	if height > 1 {
		p.add(control+" -> up0_start", "up0_done.t -> "+control+".s")
	}
}

// Hardy asks whether a value can be reached from H^α(n), with steps both ways.
func Hardy(ordinal Ordinal, n, value int) *Program {
	p := &Program{Start: HardyConfiguration("main", ordinal, n), Cover: HardyConfiguration("main", nil, value)}
	p.AddForward("main", ordinal.height())
	p.AddBackward("main", ordinal.height())
	return p
}
