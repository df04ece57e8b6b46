package value

import (
	"bytes"
	"hash/maphash"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/alloc"
)

// Texts numbers texts in the order in which they appear. Its tables hold no pointers, and it finds a short
// text with one memory access, which is most of the cost of reading a log.
type Texts struct {
	// IsSet, if given, tells the values of sets, which are neither odd nor twins: their members may be.
	IsSet func(number int32) bool

	slots []textSlot
	bytes []byte
	ends  []int
}

// textSlot's key is a short text with its length, or else a hash.
type textSlot struct {
	key           uint64
	numberPlusOne int32
}

// NoText is the number of a text that is empty or not there.
const NoText = -1

// longestInKey leaves one byte of a key for the length.
const longestInKey = 7

// fewestSlots is a power of two, like every size of the table.
const fewestSlots = 16

var hashSeed = maphash.MakeSeed()

// Number returns the number of a text, which it adds if it is new.
func (t *Texts) Number(text []byte) int32 { return t.numberByKey(text, keyOf(text)) }

func (t *Texts) numberByKey(text []byte, key uint64) int32 {
	isTwoThirdsFull := 3*len(t.ends) >= 2*len(t.slots)
	if isTwoThirdsFull {
		t.grow()
	}
	slot := t.slotOf(text, key)
	if slot.numberPlusOne == 0 {
		t.bytes = append(t.bytes, text...)
		t.ends = alloc.Push(t.ends, len(t.bytes))
		*slot = textSlot{key, int32(len(t.ends))}
	}
	return slot.numberPlusOne - 1
}

func keyOf(text []byte) uint64 {
	if len(text) > longestInKey {
		return maphash.Bytes(hashSeed, text) | 1<<63
	}
	key := uint64(len(text))
	for _, b := range text {
		key = key<<8 | uint64(b)
	}
	return key
}

func (t *Texts) slotOf(text []byte, key uint64) *textSlot {
	for at := home(key); ; at++ {
		slot := &t.slots[at&(len(t.slots)-1)]
		if slot.numberPlusOne == 0 || slot.key == key && (len(text) <= longestInKey || bytes.Equal(t.Text(slot.numberPlusOne-1), text)) {
			return slot
		}
	}
}

func (t *Texts) homeSlot(key uint64) *textSlot { return &t.slots[home(key)&(len(t.slots)-1)] }

// home is Fibonacci hashing.
func home(key uint64) int { return int((key ^ key>>32) * 0x9E3779B97F4A7C15 >> 32) }

func (t *Texts) grow() {
	old := t.slots
	size := max(fewestSlots, 2*len(old))
	t.slots = alloc.Make[textSlot](size, size)
	for _, slot := range old {
		for at := home(slot.key); slot.numberPlusOne != 0; at++ {
			if free := &t.slots[at&(len(t.slots)-1)]; free.numberPlusOne == 0 {
				*free = slot
				break
			}
		}
	}
}

// Text returns the text of a number.
func (t *Texts) Text(number int32) []byte {
	if number == 0 {
		return t.bytes[:t.ends[0]]
	}
	return t.bytes[t.ends[number-1]:t.ends[number]]
}

// InTwoEncodings finds a text that is not UTF-8, and is in the table as UTF-8 too.
func (t *Texts) InTwoEncodings() (int32, bool) {
	for number := range int32(len(t.ends)) {
		if text := t.Text(number); !utf8.Valid(text) {
			if t.Find([]byte(Displayed(text))) >= 0 {
				return number, true
			}
		}
	}
	return 0, false
}

// Find returns the number of a text, or NoText.
func (t *Texts) Find(text []byte) int32 {
	if len(t.slots) == 0 {
		return NoText
	}
	return t.slotOf(text, keyOf(text)).numberPlusOne - 1
}

// FindAnySpelling finds a text of a rule, which the log may have in another normal form or a legacy code page.
func (t *Texts) FindAnySpelling(text string) int32 {
	spellings := []string{text, norm.NFC.String(text), norm.NFD.String(text)}
	for _, page := range append([]encoding.Encoding{charmap.Windows1252}, codePages...) {
		if encoded, err := page.NewEncoder().String(text); err == nil && !utf8.ValidString(encoded) {
			spellings = append(spellings, encoded)
		}
	}
	for _, spelling := range spellings {
		if number := t.Find([]byte(spelling)); number >= 0 {
			return number
		}
	}
	return NoText
}

// Len returns how many texts there are.
func (t *Texts) Len() int { return len(t.ends) }

func (t *Texts) isSet(number int32) bool { return t.IsSet != nil && t.IsSet(number) }

// DropIndex frees the memory that only Number and Find need.
func (t *Texts) DropIndex() { t.slots = nil }
