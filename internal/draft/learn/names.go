package learn

import (
	"cmp"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/render"
)

// namer gives each event and each attribute a name of its own.
type namer struct {
	Context
	used map[string]bool
}

// guess is a name for one hole.
type guess struct {
	name string
	rank int
}

// Where a name comes from, the best last.
const (
	byNothing = iota
	byFiller
	byVerb
	byValues
	byNoun
)

const (
	// mostAttributes keeps a draft short enough to read. The holes of rarer ones are left as *.
	mostAttributes = 50
	// mostHolesJoined bounds the time, as each is compared with each.
	mostHolesJoined = 600
	// fewestToBeConstant is how many messages must agree on a value, to show that it does not vary.
	fewestToBeConstant = 10
	// longestName is in characters.
	longestName = 40
)

// nameHoles takes the commonest form first, and returns the classes that are new attributes.
func (n *namer) nameHoles(forms []*form) (named []*class) {
	var holes []*hole
	guesses := map[*hole]guess{}
	restoreWords(forms)
	for _, f := range forms {
		for i, p := range f.parts {
			if h := p.hole; h != nil && h.count > 0 && h.plain == "" && len(holes) < mostHolesJoined {
				holes, guesses[h] = append(holes, h), f.guessAt(i)
			}
		}
	}
	classes := classesOf(holes, guesses)
	slices.SortStableFunc(classes, func(a, b *class) int { return b.weight() - a.weight() })
	for _, c := range classes {
		best := c.bestGuess(guesses)
		c.name = n.existing(c, best)
		if c.name == "" && c.isOfUse(best) && len(named) < mostAttributes {
			c.name, named = n.fresh(besideEvents(best.name, c, forms)), append(named, c)
		}
		for _, h := range c.holes {
			h.name = c.name
		}
	}
	return named
}

// besideEvents leaves a name to the event that has it, as in "ask 12".
func besideEvents(name string, c *class, forms []*form) string {
	switch {
	case !slices.ContainsFunc(forms, func(f *form) bool { return f.event == name }):
		return name
	case c.holes[0].isNumeric() && len(c.holes) == 1:
		return name + "_value"
	}
	return name + "_id"
}

func (n *namer) existing(c *class, best guess) string {
	const largestByChance = 999
	first := c.holes[0]
	name := n.Existing(Hole{best.name, first.examples, first.isNumeric(), first.isTelling() || first.isNumeric() && first.least > largestByChance})
	isInForm := func(h *hole) bool {
		return slices.ContainsFunc(h.form.holes(), func(other *hole) bool { return other.name == name })
	}
	if slices.ContainsFunc(c.holes, isInForm) {
		return ""
	}
	return name
}

// restoreWords finds the holes that prove to be a word with a digit, such as ssh2.
func restoreWords(forms []*form) {
	holes, counts := map[string][]*hole{}, map[string]int{} // by that word
	for _, f := range forms {
		for i, p := range f.parts {
			if h := p.hole; h != nil && h.distinct == 1 && h.count == f.count && wordWithDigit.MatchString(h.examples[0]) && !f.announcesValue(i) {
				holes[h.examples[0]] = append(holes[h.examples[0]], h)
				counts[h.examples[0]] += h.count
			}
		}
	}
	for word, count := range counts {
		for _, h := range holes[word] {
			if count >= fewestToBeConstant {
				h.plain = word
			}
		}
	}
}

var wordWithDigit = regexp.MustCompile(`^\pL{3,}\d$`)

func (f *form) announcesValue(index int) bool {
	before := f.wordsBefore(index)
	return len(before) > 0 && (isFiller(before[0]) || isNameOfAName(before[0])) || index > 0 && f.parts[index-1].text == "="
}

// wordsBefore returns those since the last hole, the nearest first, as names.
func (f *form) wordsBefore(index int) (words []string) {
	for i := index - 1; i >= 0 && f.parts[i].hole == nil && !strings.ContainsAny(f.parts[i].text, ",;"); i-- {
		if f.parts[i].isWord {
			words = append(words, nameOf(f.parts[i].text))
		}
	}
	return words
}

// nameOf leaves out the package of a class, and the apostrophe of "can't".
func nameOf(word string) string {
	name := strings.ReplaceAll(word[strings.LastIndexByte(word, '.')+1:], "'", "")
	// A specification has its names in composed form.
	return norm.NFC.String(render.Identifier(norm.NFC.String(name)))
}

func (f *form) guessAt(index int) guess {
	before, byValue := f.wordsBefore(index), f.parts[index].hole.nameByValues()
	if len(before) > 1 && (before[0] == "is" || before[0] == "was") {
		before = before[1:]
	}
	after := f.parts[min(index+2, len(f.parts)-1)]
	isCounted := f.parts[index].hole.isNumeric() && index+2 < len(f.parts) && f.parts[index+1].text == spaceSymbol &&
		(isUnit([]byte(after.text)) || after.isWord && strings.HasSuffix(after.text, "s") && !isFiller(after.text))
	isKey := index > 0 && f.parts[index-1].text == "="
	followsHost := index > 1 && f.parts[index-1].text == ":" && f.parts[index-2].hole != nil && f.parts[index-2].hole.isHost()
	switch {
	case followsHost && f.parts[index].hole.isNumeric():
		return guess{"port", byNoun}
	case len(before) > 1 && isGeneric(before[0]) && !isKey && !isFiller(before[1]) && !isVerb(before[1]):
		return guess{before[1] + "_" + before[0], byNoun}
	case byValue == "ip" && !isKey && (len(before) == 0 || isFiller(before[0]) || isVerb(before[0])):
		return guess{byValue, byNoun}
	case len(before) > 0 && (isKey || !isFiller(before[0]) && !isVerb(before[0])):
		return guess{before[0], byNoun}
	case isCounted:
		return guess{nameOf(after.text), byValues}
	case byValue != "":
		return guess{byValue, byValues}
	case len(before) > 0 && isVerb(before[0]):
		return guess{before[0], byVerb}
	case len(before) > 1:
		return guess{before[1] + "_" + before[0], byFiller}
	case len(before) > 0:
		return guess{nameOf(f.group.words[0]) + "_" + before[0], byFiller}
	}
	return guess{"value", byNothing}
}

// isHost reports whether its values are addresses, or names such as db.example.com.
func (h *hole) isHost() bool { return len(h.examples) > 0 && strings.Count(h.examples[0], ".") > 1 }

var uuid = regexp.MustCompile(`^[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}$`)

// nameByValues returns what its values plainly are, or nothing.
func (h *hole) nameByValues() string {
	areMost := func(is func(string) bool) bool {
		others := slices.DeleteFunc(slices.Clone(h.examples), is)
		return 2*len(others) < len(h.examples)
	}
	stem := strings.TrimRight(string(h.letters), "_-")
	switch {
	case h.isNumeric() && isUnit(h.unit):
		return nameOf(string(h.unit))
	case areMost(func(text string) bool { _, err := netip.ParseAddr(text); return err == nil }):
		return "ip"
	case areMost(func(text string) bool { return strings.Contains(text, "://") }):
		return "url"
	case areMost(func(text string) bool { return strings.Contains(text, "/") && !isDigit(text[0]) }):
		return "path"
	case areMost(func(text string) bool { return strings.Contains(text, "@") }):
		return "address"
	case areMost(uuid.MatchString):
		return "uuid"
	case stem != "" && !strings.ContainsFunc(stem, func(r rune) bool { return !unicode.IsLetter(r) }):
		return nameOf(stem) + "_id"
	}
	return ""
}

// bestGuess takes, among the best names, the one that most of its holes have.
func (c *class) bestGuess(guesses map[*hole]guess) (best guess) {
	votes := map[guess]int{}
	for _, h := range c.holes {
		votes[guesses[h]]++
	}
	for i, h := range c.holes {
		if g := guesses[h]; i == 0 || cmp.Or(g.rank-best.rank, votes[g]-votes[best]) > 0 {
			best = g
		}
	}
	return best
}

func (n *namer) isFree(name string) bool {
	return !n.used[name] && !n.IsTaken(name) && render.InFormula(name) == name && name != "event" && name != "all"
}

func (n *namer) fresh(stem string) string {
	if runes := []rune(stem); len(runes) > longestName {
		stem = string(runes[:longestName])
		if end := strings.LastIndexByte(stem, '_'); end > 0 {
			stem = stem[:end]
		}
	}
	name := stem
	for number := 2; !n.isFree(name); number++ {
		name = stem + "_" + strconv.Itoa(number)
	}
	n.used[name] = true
	return name
}
