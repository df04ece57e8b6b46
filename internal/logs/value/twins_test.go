package value

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTwinsAreThoseOfAComparisonOfAllPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "A", "b", "B", "é", "É", "1", "0", ".0", "\xC9"}
	pairs := 0
	for range 3000 {
		var texts Texts
		for range 2 + r.IntN(12) {
			text := ""
			for range 1 + r.IntN(2) {
				text += pieces[r.IntN(len(pieces))]
			}
			texts.Number([]byte(text))
		}
		twins := texts.Twins()
		for a := range int32(texts.Len()) {
			own := texts.TwinsOf([]string{string(texts.Text(a))})[string(texts.Text(a))]
			for b := range int32(texts.Len()) {
				want := AreTwins(texts.Text(a), texts.Text(b))
				groupA, hasA := twins[a]
				groupB, hasB := twins[b]
				if got := a != b && hasA && hasB && groupA == groupB; got != want || slices.Contains(own, b) != want {
					t.Fatalf("%q and %q: got %t and %v, want %t", texts.Text(a), texts.Text(b), got, own, want)
				}
				if want {
					pairs++
				}
			}
		}
	}
	if pairs == 0 {
		t.Error("no texts were twins")
	}
}
