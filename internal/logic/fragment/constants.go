package fragment

import (
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// constants turns comparisons with constants into flags. The constants cut an attribute's values
// into regions: each of them, and the stretches between.
type constants struct {
	order *logic.Order
	of    map[string][]*logic.Formula // by attribute; numbers in rising order, once they are shared
	flags []string
}

// flagsFor returns a comparison of one attribute or none with a constant, in flags; or nil for any other.
func (c *constants) flagsFor(f *logic.Formula) *logic.Formula {
	left, right := f.Args[0], f.Args[1]
	if c.order.ComparesText(f) {
		if left.Op == logic.OpText {
			left, right = right, left
		}
		switch {
		case left.Digest == right.Digest, left.Op == logic.OpText:
			return logic.Truth((left.Digest == right.Digest) == logic.WantsEqual(f.Op))
		case right.Op != logic.OpText:
			return nil
		}
		c.note(left.Name, right)
		return logic.Signed(c.is(left.Name, right), logic.WantsEqual(f.Op))
	}
	sum := logic.Difference(f)
	if !slices.ContainsFunc(sum.Terms, func(m logic.Multiple) bool { return m.Factor != 0 }) {
		return logic.Truth(f.Op.Accepts(sum.Constant.Sign()))
	}
	value, op, number, ok := logic.Threshold(f)
	if !ok {
		return nil
	}
	constant := logic.Constant(number)
	c.note(value.Name, constant)
	relation := logic.RelationOf(op)
	switch {
	case !relation.IsOneSided():
		return logic.Normal(c.is(value.Name, constant), relation.Has(logic.Same))
	case relation.Has(logic.Same) == relation.Has(logic.Less):
		return logic.Signed(c.flag(value.Name, logic.OpAtMost, constant), relation.Has(logic.Less))
	}
	return logic.Signed(c.flag(value.Name, logic.OpLess, constant), relation.Has(logic.Less))
}

func (c *constants) note(attribute string, constant *logic.Formula) {
	if c.of == nil {
		c.of = map[string][]*logic.Formula{}
	}
	if !slices.ContainsFunc(c.of[attribute], func(known *logic.Formula) bool { return known.Digest == constant.Digest }) {
		c.of[attribute] = append(c.of[attribute], constant)
	}
}

// flag has a name with a line end, which no declared one has.
func (c *constants) flag(attribute string, op logic.Op, constant *logic.Formula) *logic.Formula {
	return logic.Flag(attribute + "\r" + op.Spelling() + "\r" + constant.Name)
}

func (c *constants) is(attribute string, constant *logic.Formula) *logic.Formula {
	if constant.Op == logic.OpText {
		return c.flag(attribute, logic.OpEqual, constant)
	}
	return logic.And(c.flag(attribute, logic.OpAtMost, constant), logic.Not(c.flag(attribute, logic.OpLess, constant)))
}

// flagsOf returns an attribute's flags. Of a number, each implies the next.
func (c *constants) flagsOf(attribute string) (flags []*logic.Formula) {
	for _, constant := range c.of[attribute] {
		if constant.Op == logic.OpText {
			flags = append(flags, c.is(attribute, constant))
		} else {
			flags = append(flags, c.flag(attribute, logic.OpLess, constant), c.flag(attribute, logic.OpAtMost, constant))
		}
	}
	return flags
}

// share gives attributes that are compared, however indirectly, the same constants. It returns those of each such sort.
func (c *constants) share(groups map[string]group) (sorts [][]string) {
	sortOf := map[string][]string{}
	for attribute := range c.of {
		sortOf[attribute] = []string{attribute}
	}
	for _, g := range groups {
		for _, p := range g {
			joined := slices.Compact(slices.Sorted(slices.Values(slices.Concat(sortOf[p.here], sortOf[p.stored], []string{p.here, p.stored}))))
			for _, attribute := range joined {
				sortOf[attribute] = joined
			}
		}
	}
	for _, first := range slices.Sorted(maps.Keys(sortOf)) {
		if sortOf[first][0] != first {
			continue
		}
		sorts = append(sorts, sortOf[first])
		for _, attribute := range sortOf[first] {
			for _, constant := range c.of[attribute] {
				c.note(first, constant)
			}
		}
		if c.order.Type(first) != logic.TextType {
			slices.SortFunc(c.of[first], func(a, b *logic.Formula) int { return a.Number.Cmp(b.Number) })
		}
		for i := 1; i < len(sortOf[first]) && c.of[first] != nil; i++ {
			c.of[sortOf[first][i]] = c.of[first]
		}
	}
	return sorts
}

// laws makes the flags of one attribute describe one value, and the clock's a time that passes.
func (c *constants) laws(attribute string, reversed bool) (laws []*logic.Formula) {
	flags := c.flagsOf(attribute)
	for i, flag := range flags {
		c.flags = append(c.flags, flag.Name)
		switch {
		case i == 0:
		case c.order.Type(attribute) == logic.TextType:
			laws = append(laws, logic.Implies(flag, logic.Not(logic.Or(flags[:i]...))))
		default:
			laws = append(laws, logic.Implies(flags[i-1], flag))
		}
		if attribute == c.order.Clock {
			lasting := logic.Signed(flag, reversed)
			laws = append(laws, logic.Implies(lasting, logic.WeakNext(lasting)))
		}
	}
	return laws
}

// linkingLaws makes equal values lie in one region, and values that are the same constant equal.
func (c *constants) linkingLaws(t tree, stored, checked string) (laws []*logic.Formula) {
	later := func(condition, consequence *logic.Formula) {
		laws = append(laws, logic.Implies(condition, logic.Freeze(stored, logic.Always(consequence))))
	}
	same, theirs := logic.Check(checked), c.flagsOf(checked)
	for i, flag := range c.flagsOf(stored) {
		later(flag, logic.Implies(same, theirs[i]))
		later(logic.Not(flag), logic.Implies(same, logic.Not(theirs[i])))
	}
	sameParent := logic.True
	if parent := t.parent[checked]; parent != "" {
		sameParent = logic.Check(parent)
	}
	for _, constant := range c.of[stored] {
		later(c.is(stored, constant), logic.Implies(logic.And(sameParent, c.is(checked, constant)), same))
	}
	return laws
}

// chooser gives values to the attributes of one sort: different ones for different abstract values of a region.
type chooser struct {
	*constants
	chosen map[[2]string]string // by region and abstract value
	taken  map[string]bool
}

func (c chooser) value(attribute string, abstract logic.Position) string {
	holds := func(flag *logic.Formula) bool { return slices.Contains(abstract.Flags, flag.Name) }
	constants, region := c.of[attribute], slices.IndexFunc(c.flagsOf(attribute), holds)
	var low, high *big.Rat
	switch isText := c.order.Type(attribute) == logic.TextType; {
	case isText && region >= 0:
		return constants[region].Name
	case isText:
	case region < 0 && len(constants) > 0:
		low = constants[len(constants)-1].Number
	case region%2 == 1:
		return constants[region/2].Name
	case region > 0:
		low, high = constants[region/2-1].Number, constants[region/2].Number
	case region == 0:
		high = constants[0].Number
	}
	key := [2]string{strconv.Itoa(region), abstract.Data[attribute]}
	for n := 0; c.chosen[key] == ""; n++ {
		text := logic.Constant(nthBetween(low, high, n, attribute == c.order.Clock)).Name
		isConstant := slices.ContainsFunc(constants, func(constant *logic.Formula) bool { return constant.Name == text })
		if !c.taken[text] && !isConstant {
			c.chosen[key], c.taken[text] = text, true
		}
	}
	return c.chosen[key]
}

// nthBetween lists the numbers strictly between two ends, which may be nil: small whole ones first.
func nthBetween(low, high *big.Rat, n int, fromZero bool) *big.Rat {
	inside := func(x *big.Rat) bool { return (low == nil || x.Cmp(low) > 0) && (high == nil || x.Cmp(high) < 0) }
	start := big.NewRat(1, 1)
	if fromZero {
		start.SetInt64(0)
	}
	switch {
	case inside(start) && (high == nil || low != nil || inside(big.NewRat(int64(n+1), 1))):
	case low != nil:
		start.SetInt(new(big.Int).Div(low.Num(), low.Denom())).Add(start, big.NewRat(1, 1))
	default:
		start.SetInt(new(big.Int).Div(high.Num(), high.Denom()))
		if !inside(start) {
			start.Sub(start, big.NewRat(1, 1))
		}
		return start.Sub(start, big.NewRat(int64(n), 1))
	}
	if whole := start.Add(start, big.NewRat(int64(n), 1)); inside(whole) {
		return whole
	}
	share := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(2), uint(n)))
	return share.Add(low, share.Mul(share, new(big.Rat).Sub(high, low)))
}
