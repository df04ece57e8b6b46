package pattern

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"
)

func must(t *testing.T, kind Kind, source string) *Pattern {
	t.Helper()
	p, err := Compile(kind, source)
	if err != nil {
		t.Fatalf("%q: %v", source, err)
	}
	return p
}

func runs(t *testing.T, p *Pattern, text string) bool {
	t.Helper()
	a, err := p.automaton()
	if err != nil {
		t.Fatalf("%q: %v", p.Source, err)
	}
	state := uint16(0)
	for _, r := range text {
		state = a.next[state][a.class(r)]
	}
	return a.accepts[state]
}

func joined(r *rand.Rand, most int, pieces ...string) (text string) {
	for range r.IntN(most + 1) {
		text += pieces[r.IntN(len(pieces))]
	}
	return text
}

func TestWildcards(t *testing.T) {
	for source, want := range map[string][2][]string{
		`/admin/*`: {{"/admin/", "/admin/a/b", "/admin/\n"}, {"/admin", "x/admin/", "/Admin/"}},
		`?`:        {{"é", "\n", "\xff"}, {"", "ab"}},
		`a\*`:      {{"a*"}, {"a", `a\b`}},
		`a\?`:      {{"a?"}, {"ab"}},
		`C:\x\\*`:  {{`C:\x\`, `C:\x\y`}, {`C:\x*`}},
		`\\host\a`: {{`\\host\a`}, {`\host\a`}},
		`*a?b*ab`:  {{"aabab", "aéb-ab"}, {"aab", "abab"}},
		``:         {{""}, {"a"}},
	} {
		for i, texts := range want {
			for _, text := range texts {
				if must(t, Wildcards, source).Matches(text) != (i == 0) {
					t.Errorf("%q on %q: want %v", source, text, i == 0)
				}
			}
		}
	}
}

func TestAutomataAgreeWithMatching(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	matched := 0
	for range 3000 {
		plain := joined(r, 5, "a", "é", "*", "?", `\`)
		patterns := []*Pattern{must(t, Wildcards, plain), must(t, Wildcards, Escaped(plain))}
		source := joined(r, 6, "a", "k", "é", ".", "*", "?", "+", "|", "(", ")", "(a|b)", "[^a]", "^", "$", `\b`, `\B`, `\d`, `\pL`, "(?i)", "(?m)", "(?s)", `\n`, "{2}")
		if p, err := Compile(Expression, source); err == nil {
			patterns = append(patterns, p)
		}
		if !patterns[1].Matches(plain) {
			t.Fatalf("%q does not match itself", plain)
		}
		for range 30 {
			text := joined(r, 4, "a", "a", "b", "K", "\u212a", "é", "É", "7", " ", "\n", "*", `\`)
			for _, p := range patterns {
				if runs(t, p, text) != p.Matches(text) || p == patterns[1] && p.Matches(text) != (text == plain) {
					t.Fatalf("%q on %q: matching says %v", p.Source, text, p.Matches(text))
				}
				if p.Matches(text) {
					matched++
				}
			}
		}
	}
	if matched < 10_000 {
		t.Errorf("only %d texts matched", matched)
	}
}

// spelt writes an address in one of the ways that are valid, or nearly so.
func spelt(r *rand.Rand, address netip.Addr) string {
	text := address.String()
	if b := address.AsSlice(); address.Is6() && r.IntN(3) > 0 {
		var groups []string
		for i := 0; i < len(b); i += 2 {
			groups = append(groups, fmt.Sprintf([]string{"%x", "%X", "%03x", "%04x"}[r.IntN(4)], int(b[i])<<8|int(b[i+1])))
		}
		if r.IntN(3) == 0 {
			groups = append(groups[:6], netip.AddrFrom4([4]byte(b[12:])).String())
		}
		first := r.IntN(len(groups) + 1)
		text = strings.Join(groups[:first], ":") + []string{":", "::"}[r.IntN(2)] + strings.Join(groups[first+r.IntN(len(groups)-first+1):], ":")
	}
	at := r.IntN(len(text) + 1)
	if r.IntN(4) == 0 {
		text = text[:at] + joined(r, 2, "0", "f", ":", ".", "%", "g", "\u212a") + text[min(len(text), at+r.IntN(2)):]
	}
	return text
}

func TestNetworksAgreeWithTheLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	matched := 0
	for n := range 60 {
		bytes := make([]byte, []int{4, 16}[n%2])
		vary := func(from int) netip.Addr {
			for i := from; i < len(bytes); i++ {
				bytes[i] = []byte{0, 0, 0, 0, 9, 255, byte(r.IntN(256))}[r.IntN(7)]
			}
			address, _ := netip.AddrFromSlice(bytes)
			return address
		}
		prefix := netip.PrefixFrom(vary(0), r.IntN(8*len(bytes)+1)).Masked()
		p := must(t, Network, prefix.String())
		for range 1000 {
			copy(bytes, prefix.Addr().AsSlice())
			text := spelt(r, vary(max(0, prefix.Bits()/8-1+r.IntN(3))))
			if runs(t, p, text) != p.Matches(text) {
				t.Fatalf("%s on %q: the library says %v", prefix, text, p.Matches(text))
			}
			if p.Matches(text) {
				matched++
			}
		}
	}
	if matched < 10_000 {
		t.Errorf("only %d addresses matched", matched)
	}
}

func TestLanguagesAgreeWithEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	universe := []string{""}
	for i := 0; len(universe[i]) < 4; i++ {
		universe = append(universe, universe[i]+"a", universe[i]+"b")
	}
	for range 500 {
		tests := []Test{{must(t, Expression, "^[ab]{0,4}$"), true}}
		for range r.IntN(4) {
			tests = append(tests, Test{must(t, Wildcards, joined(r, 4, "a", "b", "*", "*", "?")), r.IntN(2) == 0})
		}
		want := slices.DeleteFunc(slices.Clone(universe), func(text string) bool {
			return slices.ContainsFunc(tests, func(test Test) bool { return test.Matches(text) != test.Passes })
		})
		language, _ := NewLanguage(tests, func(int) {})
		var got []string
		for {
			text, found, _ := language.Pick(func(text string) bool { return slices.Contains(got, text) })
			if !found {
				break
			}
			got = append(got, text)
		}
		slices.Sort(want)
		if !slices.Equal(slices.Sorted(slices.Values(got)), want) || !slices.Equal(slices.Sorted(slices.Values(language.All())), want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestTextsAreReadable(t *testing.T) {
	for want, tests := range map[string][]Test{
		"1":          {{must(t, Wildcards, "*"), true}},
		"10.2.1.1":   {{must(t, Network, "10.0.0.0/8"), true}, {must(t, Network, "10.1.0.0/16"), false}},
		"/api/v2/a":  {{must(t, Expression, "^/(admin|api/v[12])/[a-z/]+$"), true}, {must(t, Wildcards, "*2*"), true}},
		"fd11::":     {{must(t, Network, "fd00::/8"), true}},
		"abcdefghij": {{must(t, Expression, `\x01|abcdefghij`), true}},
	} {
		language, _ := NewLanguage(tests, func(int) {})
		if got, _, _ := language.Pick(func(string) bool { return false }); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheLimitOnStates(t *testing.T) {
	if err := must(t, Expression, "(?s)a.{12}$").Check(); err != nil {
		t.Error(err)
	}
	large := must(t, Expression, "(?s)a.{13}$")
	if !errors.Is(large.Check(), ErrTooLarge) || !large.Matches("ba1234567890123") {
		t.Error("a large automaton must be refused, and its pattern must still match")
	}
}

func TestBadPatterns(t *testing.T) {
	for _, c := range []struct {
		kind                  Kind
		source, part, instead string
	}{
		{Expression, "a[b", "[b", ""}, {Expression, "a(?=b)", "(?=", ""}, {Expression, "*.exe", "*", ""},
		{Network, "10.1.0.0/8", "", "10.0.0.0/8"}, {Network, "::1", "", "::1/128"}, {Network, "10.0.0.0/33", "", ""},
	} {
		_, err := Compile(c.kind, c.source)
		if fault, _ := errors.AsType[*Error](err); fault == nil || fault.Part != c.part || fault.Instead != c.instead {
			t.Errorf("%q: got %#v", c.source, err)
		}
	}
}
