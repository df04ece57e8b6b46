package learn

import (
	"cmp"
	"slices"
)

// class is holes that hold the same thing, and become one attribute. No two are in one form.
type class struct {
	holes []*hole
	name  string
}

// link is a reason to take two holes for the same thing.
type link struct {
	a, b        *hole
	strength    float64
	isOfNumbers bool // which may agree by chance
}

// The strengths of the reasons other than shared values, which are stronger.
const (
	sameLetters = -1 - iota
	sameName
)

// classesOf keeps the order of the holes.
func classesOf(holes []*hole, guesses map[*hole]guess) (classes []*class) {
	var links []link
	for i, a := range holes {
		a.class = &class{holes: []*hole{a}}
		for _, b := range holes[:i] {
			if strength, isLinked := linkOf(a, b, guesses[a], guesses[b]); isLinked {
				links = append(links, link{b, a, strength, a.isNumeric() && b.isNumeric()})
			}
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(b.strength, a.strength) })
	for _, l := range links {
		// A hole that shares numbers with both a total and a parcel does not make those one.
		if !l.isOfNumbers || !haveOtherNouns(l.a.class, l.b.class, guesses) || isSparse(l.a) && isSparse(l.b) {
			l.a.class.absorb(l.b.class)
		}
	}
	for _, h := range holes {
		if !slices.Contains(classes, h.class) {
			classes = append(classes, h.class)
		}
	}
	return classes
}

func haveOtherNouns(a, b *class, guesses map[*hole]guess) bool {
	ofA, ofB := a.bestGuess(guesses), b.bestGuess(guesses)
	isShared := func(h *hole) bool { return guesses[h] == ofA }
	return ofA.rank == byNoun && ofB.rank == byNoun && !slices.ContainsFunc(b.holes, isShared)
}

// isSparse reports whether a hole's numbers are so few for their range that chance has little room.
func isSparse(h *hole) bool {
	const sparseness = 4
	return h.most-h.least+1 >= float64(sparseness*h.distinct)
}

func linkOf(a, b *hole, ofA, ofB guess) (strength float64, isLinked bool) {
	if a.form == b.form || a.isNumeric() && b.isNumeric() && string(a.unit) != string(b.unit) {
		return 0, false
	}
	hasOneName := ofA == ofB && (ofA.rank == byNoun || ofA.rank == byVerb)
	shared, compared := a.overlap(b)
	isMost := shared > 0 && 2*shared >= compared
	hasTwoNames := ofA.rank == byNoun && ofB.rank == byNoun
	if isMost && (hasOneName || a.isTelling() && b.isTelling() || isMoreThanChance(a, b, shared, compared, hasTwoNames)) {
		// The holes that have most in common go first, so that of two in one form the right one joins.
		likeness := float64(shared) / float64(max(a.distinct, b.distinct))
		if hasOneName {
			likeness++
		}
		return likeness, true
	}
	if len(a.letters) > 0 && len(b.letters) > 0 && isSmall(a.letters[0]|' ') {
		return sameLetters, string(a.letters) == string(b.letters) && !slices.Contains(a.letters, '/')
	}
	return sameName, hasOneName && a.isNumeric() == b.isNumeric()
}

// isMoreThanChance guards against numbers, which two holes share just because both count from one.
func isMoreThanChance(a, b *hole, shared, compared int, hasTwoNames bool) bool {
	const (
		smallestRare  = 1000 // a number that two things do not have by chance
		fewestTelling = 5    // shared values
	)
	if a.distinct > b.distinct {
		a, b = b, a
	}
	if !a.isNumeric() || !b.isNumeric() {
		return shared >= fewestTelling
	}
	isNearlyAll := 10*shared >= 9*compared
	switch {
	case isSparse(b):
		return shared >= fewestTelling && a.most-a.least >= float64(2*a.distinct) || a.least >= smallestRare
	case hasTwoNames || !isNearlyAll:
		return false
	}
	// Serial numbers: a hole that has the same ones covers about the same range.
	return a.least >= smallestRare || shared >= 2*fewestTelling && 2*(a.most-a.least) >= b.most-b.least
}

func (c *class) absorb(other *class) {
	for _, h := range other.holes {
		if slices.ContainsFunc(c.holes, func(own *hole) bool { return own.form == h.form }) {
			return
		}
	}
	c.holes = append(c.holes, other.holes...)
	for _, h := range other.holes {
		h.class = c
	}
}

func (c *class) attribute() Attribute {
	a := Attribute{Name: c.name, IsNumeric: true, IsOneWord: true}
	for _, h := range slices.SortedStableFunc(slices.Values(c.holes), func(a, b *hole) int { return a.form.group.members[0].first - b.form.group.members[0].first }) {
		a.IsNumeric, a.Distinct = a.IsNumeric && h.isNumeric(), max(a.Distinct, h.distinct)
		a.IsOneWord = a.IsOneWord && !h.hasPhrases
		a.Events = append(a.Events, h.form.event)
	}
	return a
}

// weight is how many messages have it. One that joins messages counts for more.
func (c *class) weight() (weight int) {
	for _, h := range c.holes {
		weight += h.count * len(c.holes)
	}
	return weight
}

func (c *class) varies() bool {
	return slices.ContainsFunc(c.holes, func(h *hole) bool { return h.distinct > 1 || h.examples[0] != c.holes[0].examples[0] })
}

// isOfUse reports whether a rule might read it, and a person would know what it is.
func (c *class) isOfUse(name guess) bool {
	switch name.rank {
	case byNoun:
		return true
	case byNothing:
		return len(c.holes) > 1 && slices.ContainsFunc(c.holes, func(h *hole) bool { return h.distinct >= manyVariants })
	}
	return c.varies() || name.rank == byValues && c.holes[0].count < fewestToBeConstant
}
