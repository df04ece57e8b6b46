package template

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func parsed(t testing.TB, written ...string) (templates []*Template) {
	t.Helper()
	for _, text := range written {
		template, err := Parse(text)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		templates = append(templates, template)
	}
	return templates
}

func joined(values [][]byte) string {
	var texts []string
	for _, value := range values {
		texts = append(texts, string(value))
	}
	return strings.Join(texts, "|")
}

const noFit = "no fit"

func valuesOf(t *Template, message string) string {
	values := make([][]byte, len(t.Holes))
	if !t.Fits([]byte(message), values) {
		return noFit
	}
	return joined(values)
}

func TestWhatTheHolesTake(t *testing.T) {
	for _, c := range [][3]string{
		{"for {user} from {ip}", "for invalid user bob from 10.0.0.1", "invalid user bob|10.0.0.1"},
		{"for {user} from {ip}", "for a from b from c", "a|b from c"},
		{"for {user} from {ip}", "for  from b", "|b"},
		{"for {user} from {ip}", "for from b", noFit},
		{"took {n} {unit}", " took \t 12  ms ", "12|ms"},
		{"{a}{b}", "xy", "|xy"},
		{"error = {why}", "error = ", ""},
		{"order {id}", "an order 1", noFit},
		{"order {id} paid", "order 1 paid twice", noFit},
		{"order {id} paid", "Order 1 paid", noFit},
		{"a*a", "a", noFit},
		{`\{"id": {id}} \* \\`, `{"id": 7} * \`, "7"},
		{`a\ b`, "a  b", noFit},
		{"(x=[{x}].+)", "(x=[\xff].+)", "\xff"},
	} {
		if got := valuesOf(parsed(t, "e="+c[0])[0], c[1]); got != c[2] {
			t.Errorf("%q on %q gives %q, not %q", c[0], c[1], got, c[2])
		}
	}
}

func TestABadTemplateSaysWhy(t *testing.T) {
	for written, want := range map[string]string{
		"Shipped {order}": "EVENT=TEXT", "=x": "EVENT=TEXT", "Paid {n} (order={order})": "EVENT=TEXT", "e= ": "no text", "e={a": "not closed",
		"e={}": "no name", `e={"a": 1}`: "no name", "e={a} {a}": "twice", `e=a\`: "backslash", "e=\xff": "UTF-8",
		"e=" + strings.Repeat("*", longest-1): "limit",
	} {
		if _, err := Parse(written); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v, which lacks %q", written, err, want)
		}
	}
	if got := valuesOf(parsed(t, `e=\ `+strings.Repeat("*", longest-4))[0], " x"); got == noFit {
		t.Error("the longest template does not fit")
	}
}

// definition reads a template of plain words, spaces and * straight into a regular expression.
func definition(text string) *regexp.Regexp {
	words := strings.Fields(text)
	for i, word := range words {
		words[i] = strings.ReplaceAll(regexp.QuoteMeta(word), `\*`, `(.*?)`)
	}
	return regexp.MustCompile(`(?s)^[\s\v]*` + strings.Join(words, `[\s\v]+`) + `[\s\v]*$`)
}

func agreesWithTheDefinition(t *testing.T, text, message string) (fits bool) {
	t.Helper()
	want := noFit
	if groups := definition(text).FindSubmatch([]byte(message)); groups != nil {
		want = joined(groups[1:])
	}
	if got := valuesOf(parsed(t, "e="+text)[0], message); got != want {
		t.Fatalf("%q on %q gives %q, not %q", text, message, got, want)
	}
	return want != noFit
}

func drawn(random *rand.Rand, alphabet string, most int) string {
	text := make([]byte, random.IntN(most+1))
	for i := range text {
		text[i] = alphabet[random.IntN(len(alphabet))]
	}
	return string(text)
}

func TestRandomTemplatesAgreeWithTheDefinition(t *testing.T) {
	random, fitting, hidden := rand.New(rand.NewPCG(26, 1)), 0, 0
	for range 20_000 {
		text, other := drawn(random, "ab  **", 6)+string("ab*"[random.IntN(3)]), drawn(random, "ab *", 5)+"a"
		message := regexp.MustCompile(`\*| `).ReplaceAllStringFunc(other, func(part string) string {
			return strings.TrimSuffix(part, "*") + drawn(random, map[string]string{"*": "ab \t", " ": " \n"}[part], 2)
		})
		fits := agreesWithTheDefinition(t, text, message)
		if fits {
			fitting++
		}
		if both := NewMatcher(parsed(t, "e="+text, "e="+other)); both.Hider(1) == 0 {
			hidden++
			if !fits {
				t.Fatalf("%q is said to hide %q, but does not fit %q", text, other, message)
			}
		}
	}
	if fitting < 1000 || hidden < 1000 {
		t.Errorf("only %d fit, and %d are hidden", fitting, hidden)
	}
}

func FuzzTemplate(f *testing.F) {
	f.Add("for * from * port *", "for  from a port 1 ")
	f.Add(`\{ {a}\ *`, "{ b  c")
	f.Fuzz(func(t *testing.T, text, message string) {
		template, err := Parse("e=" + text)
		if err != nil {
			return
		}
		valuesOf(template, message)
		isPlain := !strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r == '{' || r == '\\' })
		if isPlain {
			agreesWithTheDefinition(t, text, message)
		}
	})
}

// With backtracking, or a search that starts anew in a run of spaces, these would not end.
func TestLongMessagesThatNearlyFit(t *testing.T) {
	template := parsed(t, "e="+strings.Repeat("* a ", 30)+"* b *c")[0]
	for _, unit := range []string{"a ", " ", "a", " a  "} {
		if got := valuesOf(template, strings.Repeat(unit, 1<<19)+"c"); got != noFit {
			t.Errorf("a message of %q fits", unit)
		}
	}
}

func TestWhichTemplateCounts(t *testing.T) {
	m := NewMatcher(parsed(t, "0=Payment: declined {order}", "1=Shipped {order}", "2=Paid (order={order})", "3=Failed: {why}",
		"4=Lost * at {place}(*", "5={a} {b} done", "6=declined *", "7=* Disk: full"))
	const trace = "\nError\n\tat Shop.pay(Shop.java:1)"
	for _, c := range []struct {
		lead, text string
		index      int
		values     string
	}{
		{"", "Shipped o1", 1, "o1"}, {"", "Shipped o1" + trace, 1, "o1"}, {"", "Paid (order=o1)" + trace, 2, "o1"},
		{"", "Failed: no card" + trace, 3, "no card" + trace}, {"", "Lost o1" + trace, 4, "o1\nError|Shop.pay|Shop.java:1)"},
		{"Payment: ", "declined o1", 0, "o1"}, {"Pay: ", "declined o1", 6, "o1"}, {"shop: ", "x done", None, ""},
		{"bob.smith ", "x done", 5, "bob.smith|x"}, {"INFO ", "x done", None, ""}, {"1 Disk: ", "full", 7, "1"}, {"", "", None, ""},
	} {
		message := Message{Text: []byte(c.text), IsContinued: strings.Contains(c.text, "\n")}
		if c.lead != "" {
			message.Longer = [][]byte{[]byte(c.lead + c.text)}
		}
		if index, values := m.Fit(message); index != c.index || joined(values) != c.values {
			t.Errorf("%q fits %d with %q", c.lead+c.text, index, values)
		}
	}
}

func TestUsageFindsWhatIsHiddenAndKeepsASampleOfTheRest(t *testing.T) {
	for _, absent := range []int{0, mostIdleTried + 1} {
		m := NewMatcher(parsed(t, append([]string{"a=Got {x}", "b=* 7"}, slices.Repeat([]string{"c=Never"}, absent)...)...))
		u := NewUsage(m.Templates)
		for line, text := range append([]string{"Got 1", "Got 7"}, slices.Repeat([]string{"Other"}, mostUnfit+9)...) {
			message := Message{Text: []byte(text)}
			index, values := m.Fit(message)
			u.Count(m, message, line+1, index, values)
		}
		if first, second := u.Fits[0], u.Fits[1]; first.Count != 2 || first.Values[0] != "1" || second.Count != 0 || second.Sample.Line != 2 {
			t.Errorf("the templates have met %+v", u.Fits)
		}
		if u.Unfit.Count != mostUnfit+9 || u.Unfit.First.Line != 3 || len(u.Unfit.Messages) != mostUnfit {
			t.Errorf("%d are unfit from line %d on, and %d kept", u.Unfit.Count, u.Unfit.First.Line, len(u.Unfit.Messages))
		}
	}
}
