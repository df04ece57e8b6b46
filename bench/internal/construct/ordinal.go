package construct

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/ncs"
)

// Ordinal is a sum of powers of ω in Cantor normal form, given by their exponents, largest first.
type Ordinal []Ordinal

// ParseOrdinal reads sums such as "w^w", "w^2+w*3+1" or "w^(w+1)".
func ParseOrdinal(text string) (Ordinal, error) {
	p := ordinalParser{rest: strings.ReplaceAll(text, " ", "")}
	ordinal := p.sum()
	if p.failed || p.rest != "" {
		return nil, fmt.Errorf("%q is no ordinal like w^2+w*3+1, with the largest term first and numbers up to 100", text)
	}
	return ordinal, nil
}

type ordinalParser struct {
	rest   string
	failed bool
}

func (p *ordinalParser) accept(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *ordinalParser) sum() (sum Ordinal) {
	for more := true; more && !p.failed; more = p.accept("+") {
		term := p.power()
		if p.accept("*") {
			term = slices.Repeat(term, p.number())
		}
		sum = append(sum, term...)
	}
	p.failed = p.failed || !slices.IsSortedFunc(sum, func(a, b Ordinal) int { return compare(b, a) })
	return sum
}

func (p *ordinalParser) power() Ordinal {
	switch {
	case p.accept("("):
		sum := p.sum()
		p.failed = !p.accept(")") || p.failed
		return sum
	case p.accept("w^"):
		return Ordinal{p.power()}
	case p.accept("w"):
		return Ordinal{{{}}}
	}
	return make(Ordinal, p.number())
}

func (p *ordinalParser) number() int {
	rest := strings.TrimLeft(p.rest, "0123456789")
	n, err := strconv.Atoi(p.rest[:len(p.rest)-len(rest)])
	p.rest = rest
	if err != nil || n > 100 {
		p.failed, n = true, 0
	}
	return n
}

func compare(a, b Ordinal) int { return slices.CompareFunc(a, b, compare) }

func (o Ordinal) height() (height int) {
	for _, exponent := range o {
		height = max(height, 1+exponent.height())
	}
	return height
}

func (o Ordinal) node(state string) *ncs.Configuration {
	node := ncs.Node(state)
	for _, exponent := range o {
		node.Children = append(node.Children, exponent.node("w"))
	}
	return node
}

// Hardy returns H^o(n), or false if that is past limit.
func (o Ordinal) Hardy(n, limit int) (int, bool) {
	for len(o) > 0 && n <= limit && len(o) <= limit {
		if last := len(o) - 1; len(o[last]) == 0 {
			o, n = o[:last], n+1
		} else {
			o = o.approximant(n)
		}
	}
	return n, len(o) == 0 && n <= limit
}

// approximant is the nth member of a limit ordinal's fundamental sequence.
func (o Ordinal) approximant(n int) Ordinal {
	rest, exponent := o[:len(o)-1], o[len(o)-1]
	if last := len(exponent) - 1; len(exponent[last]) == 0 {
		return slices.Concat(rest, slices.Repeat(Ordinal{exponent[:last]}, n))
	}
	return slices.Concat(rest, Ordinal{exponent.approximant(n)})
}
