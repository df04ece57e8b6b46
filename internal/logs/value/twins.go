package value

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// Two texts are *twins* if they differ only in their letter case, or by the ".0" that a program adds to a whole number.

// Lower appends a text in small letters. Bytes that are not UTF-8 stay as they are.
func Lower(into, text []byte) []byte {
	if slices.ContainsFunc(text, func(c byte) bool { return c >= utf8.RuneSelf }) && utf8.Valid(text) {
		return append(into, bytes.ToLower(text)...)
	}
	for _, c := range text {
		if c-'A' < letters {
			c += 'a' - 'A'
		}
		into = append(into, c)
	}
	return into
}

const letters = 26

// withoutZeros returns 17 for 17.0, and any other text as it is.
func withoutZeros(text []byte) []byte {
	whole := bytes.TrimRight(text, "0")
	if len(whole) < 2 || len(whole) == len(text) {
		return text
	}
	point, digits := whole[len(whole)-1], bytes.TrimPrefix(whole[:len(whole)-1], []byte("-"))
	if (point == '.' || point == ',') && len(bytes.Trim(digits, "0123456789")) == 0 {
		return whole[:len(whole)-1]
	}
	return text
}

// AreTwins reports whether two texts are twins.
func AreTwins(a, b []byte) bool {
	if len(a) == 0 || len(b) == 0 || startOf(a[0]) != startOf(b[0]) || bytes.Equal(a, b) {
		return false
	}
	var roomA, roomB [64]byte // saves an allocation for most
	return len(a) == len(b) && bytes.Equal(Lower(roomA[:0], a), Lower(roomB[:0], b)) || bytes.Equal(withoutZeros(a), withoutZeros(b))
}

// TwinsOf returns the numbers of the twins of each of some texts.
func (t *Texts) TwinsOf(wanted []string) map[string][]int32 {
	var byFirstByte [256][]string
	for _, text := range wanted {
		if text != "" {
			first := startOf(text[0])
			byFirstByte[first] = append(byFirstByte[first], text)
		}
	}
	twins := map[string][]int32{}
	for number := int32(0); len(wanted) > 0 && int(number) < t.Len(); number++ {
		text := t.Text(number)
		if len(text) == 0 {
			continue
		}
		for _, other := range byFirstByte[startOf(text[0])] {
			mayBe := len(text) == len(other) || text[len(text)-1] == '0' || other[len(other)-1] == '0'
			if mayBe && AreTwins(text, []byte(other)) {
				twins[other] = append(twins[other], number)
			}
		}
	}
	return twins
}

// startOf is the same for the first bytes of twins.
func startOf(first byte) byte { return min(first|('a'-'A'), utf8.RuneSelf) }

// Twins returns, for each text that has a twin, the number of one that stands for them all.
func (t *Texts) Twins() map[int32]int32 {
	twins := map[int32]int32{}
	var plains Texts   // the plain forms that the table does not have itself
	var firsts []int32 // by those
	var plain []byte
	var smalls *letterSets
	for number := range int32(t.Len()) {
		text := t.Text(number)
		switch last := len(text) - 1; {
		case last < 0 || t.isSet(number):
			continue
		case text[last] == '0' && len(withoutZeros(text)) < len(text):
			plain = append(plain[:0], withoutZeros(text)...)
		case !slices.ContainsFunc(text, mayBeCapital):
			continue
		default:
			if smalls == nil {
				smalls = t.smallLetters()
			}
			if !smalls.hasAnyCapitalOf(text) {
				continue
			}
			plain = Lower(plain[:0], text)
		}
		other := t.Find(plain)
		if other == NoText {
			index := plains.Number(plain)
			if int(index) == len(firsts) {
				firsts = append(firsts, number)
			}
			other = firsts[index]
		}
		if other != number {
			twins[number], twins[other] = other, other
		}
	}
	t.addCapitalTwins(twins, &plains, firsts, smalls)
	return twins
}

func mayBeCapital(c byte) bool { return c-'A' < letters || c >= utf8.RuneSelf }

// letterSets has, for each offset in a text, a bit for each letter. It saves looking up a million ids that are all in capitals.
type letterSets [64]uint32

func (t *Texts) smallLetters() *letterSets {
	var sets letterSets
	for number := range int32(t.Len()) {
		for i, c := range t.Text(number) {
			if c-'a' < letters {
				sets[i%len(sets)] |= 1 << (c - 'a')
			}
		}
	}
	return &sets
}

func (s *letterSets) hasAnyCapitalOf(text []byte) bool {
	for i, c := range text {
		if c >= utf8.RuneSelf || c-'A' < letters && s[i%len(s)]&(1<<(c-'A')) != 0 {
			return true
		}
	}
	return false
}

// addCapitalTwins finds the twins that were passed over, as no text has a small letter where they have a capital: Ab beside AB.
func (t *Texts) addCapitalTwins(twins map[int32]int32, plains *Texts, firsts []int32, smalls *letterSets) {
	var plain []byte
	for number := int32(0); smalls != nil && plains.Len() > 0 && int(number) < t.Len(); number++ {
		text := t.Text(number)
		if !slices.ContainsFunc(text, mayBeCapital) || smalls.hasAnyCapitalOf(text) {
			continue
		}
		plain = Lower(plain[:0], text)
		if index := plains.Find(plain); index != NoText {
			twins[number], twins[firsts[index]] = firsts[index], firsts[index]
		}
	}
}

// MayHaveTwin is false for a text in its plain form. Of two twins, at most one is.
func MayHaveTwin(text []byte) bool {
	return slices.ContainsFunc(text, mayBeCapital) || len(withoutZeros(text)) < len(text)
}
