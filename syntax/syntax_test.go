package syntax

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	_ "github.com/fltl-lang/fltl/internal/testkit/seed"
)

func shape(e *Expr) string {
	e = e.Bare()
	parts := []string{}
	if e.Op.isLiteral() {
		return e.Name.Text
	}
	if e.Op != Identifier {
		parts = append(parts, e.Op.String())
	}
	if e.Op == Identifier || e.Name.Text != "" {
		parts = append(parts, Quote(e.Name.Text))
	}
	for _, arg := range e.Args {
		parts = append(parts, shape(arg))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestPrecedence(t *testing.T) {
	for text, want := range map[string]string{
		"!a U b & c | d -> e <-> f":                            "(<-> (-> (| (& (U (! a) b) c) d) e) f)",
		"G x = 1 as e & Y O !a S b":                            "(& (G (as e (= x 1))) (S (Y (O (! a))) b))",
		"n-1 + e.n >= -2.5ms - (k)":                            "(>= (+ (- n 1) (. n e)) (- -2.5ms k))",
		"Y S O & H as as | O(S) | Y S | freeze Y Y H":          "(| (& (S Y O) (as as H)) (O S) (Y S) (freeze Y (Y H)))",
		"a U[1s, 2s] count[< 1m](b) != \"c\"":                  "(U a (!= (count b) c))",
		"!x like \"a*\" & 2 * n + m * 0.5 in (1, 2) as e":      "(& (! (like x a*)) (as e (in (+ (* 2 n) (* m 0.5)) (, 1 2))))",
		"a & G every v in e.s: v in t -> b | c":                "(& a (G (every v (. s e) (-> (in v t) (| b c)))))",
		"f(some v in s: a, b) & (every v in s: c) | d":         "(| (& (f (some v s a) b) (every v s c)) d)",
		"in in in & like like like | some & every | has(size)": "(| (& (in in in) (like like like)) (& some every) (has size))",
		"a U b R c W d":                   "(U a (R b (W c d)))",
		"a -> b => c":                     "(-> a (-> b c))",
		"freeze x a U b & c":              "(& (freeze x (U a b)) c)",
		"!freeze x a U b":                 "(! (freeze x (U a b)))",
		"a U freeze x b U c | d":          "(| (U a (freeze x (U b c))) d)",
		"a & b && c ∧ (d & e)":            "(& a b c (& d e))",
		"↓x¬⊥ W ↑x ∨ ⊤":                   "(| (freeze x (W (! false) (check x))) true)",
		"f(x, G `check`) & start & _":     "(& (f x (G `check`)) start _)",
		"freeze x (a) /* \xff */ & Xa":    "(& (freeze x a) Xa)",
		"e\u0301te\u0301\u00a0& `Create`": "(& été Create)",
	} {
		d := Parse("property p: "+text, nil).Decls[0]
		if d.Fault != nil {
			t.Errorf("%s: %s", text, d.Fault.Message)
		} else if got := shape(d.Body); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ text, at, says, replacement string }{
		{"property p: G (a ->\nproperty q: a", "->", "Expected a formula after `->`", ""},
		{"property p: G (a\nproperty q: a", "a", "an operator or `)`", ""},
		{"property p: a\n  b", "b", "Expected an operator or the next declaration", ""},
		{"property p: a\npropety q: a", "propety", "Did you mean", "property"},
		{"events a, trace, b", "trace", "reserved word", "`trace`"},
		{"flags X", "X", "reserved word", "`X`"},
		{"attribute a depend on b", "depend", "Did you mean", "depends"},
		{"property p: []a", "[]", "Write `G`", "G "},
		{"property p: G<>a", "<>", "Write `F`", " F "},
		{"property p: always a", "always", "Write `G`", "G"},
		{"property p: wX a", "wX", "Write `WX`", "WX"},
		{"property p: x and y", "and", "Write `&`", "&"},
		{"property p: a\nand b", "and", "Write `&`", "&"},
		{"property p: a u b", "u", "Write `U`", "U"},
		{"property p: GF a", "GF", "Write `G F`", "G F"},
		{"property p = a", "=", "Expected `:`", ":"},
		{"import “a.fltl”", "“a.fltl”", "curly", `"a.fltl"`},
		{"events caf\xe9", "\xe9", "legacy code page", ""},
		{"trace t { a(x=1f3) }", "1f3", "double quotes", `"1f3"`},
		{"# a remark", "#", "begins with `//`", "//"},
		{"property p: a;", "a;", "terminator", "a"},
		{"attribute a, b: numbr", "numbr", "Did you mean", "number"},
		{"attribute http.status", ".", "`map`", ""},
		{"property p: x = 'ok'", "'ok'", "quotes", `"ok"`},
		{"property p: a ~> b", "~", "G (a -> F b)", ""},
		{"property p: X[!] a", "[", "`WX`", ""},
		{"property p: a M b", "M", "b U (a & b)", ""},
		{"property p: F[5s] a", "[5s]", "has a relation", "[<= 5s]"},
		{"property p: F[b] a", "]", "a bound such as", ""},
		{"property p: F[< 5 s] a", "5 s", "without a space", "5s"},
		{"property p: F[< 5sek] a", "5sek", "The units", ""},
		{"property p: freeze a, b X c", ",", "depend on the other", ""},
		{"property p: X[0,5] a", "[", "take a bound", ""},
		{"events dead-letter", "-", "backticks", ""},
		{"trace t { a(x=A-17) }", "-17", "double quotes", ""},
		{"property p: forall m: a", "m", "For the members of a set", ""},
		{"property p: G (a -> once b)", "once", "Write `O`", "O"},
		{"property p: a since b", "since", "Write `S`", "S"},
		{"property p: a /* b", "/*", "never closed", ""},
		{"system s { start a }", "}", "one `cover`", ""},
		{"property p: " + strings.Repeat("(", 1_000_000), "(", "limit", ""},
		{"property p: " + strings.Repeat("a -> ", 20_000) + "a", "->", "limit", ""},
	} {
		var got []string
		for _, d := range Parse(c.text, nil).Decls {
			if d.Fault != nil {
				got = append(got, d.Slice(d.Fault.Span), d.Fault.Message, d.Fault.Replacement)
			}
		}
		if len(got) != 3 || got[0] != c.at || !strings.Contains(got[1], c.says) || got[2] != c.replacement {
			t.Errorf("%.60q: got %q", c.text, got)
		}
	}
}

func TestLongFlatConjunction(t *testing.T) {
	d := Parse("property p: a"+strings.Repeat(" & a", 99_999), nil).Decls[0]
	if d.Fault != nil || len(d.Body.Args) != 100_000 {
		t.Fatalf("fault %v", d.Fault)
	}
}

var words = strings.Fields("events flags attribute let assume property assert trace import system depends on from with " +
	"satisfies violates start rule cover cp a b `c` _ ... ( ) { } , : = . + true check freeze ! X G U W & | -> <-> ↓ 1 \"s\"")

var noise = append([]string{"\n", "\r\n", " ", "/*", "*/", "//", "///", "`", "\"", "é", "\xff", "prop"}, words...)

func formulaText(t *rapid.T, depth int) string {
	gap := func() string {
		return rapid.SampledFrom([]string{" ", " ", " ", " ", " ", " ", " ", "\n", "\n\n  ", " /* c */ ", " // c\n", "\n// c\n"}).Draw(t, "gap")
	}
	pick := func(options string) string { return rapid.SampledFrom(strings.Split(options, ",")).Draw(t, "word") }
	if depth == 0 {
		return pick("a,a_rather_long_name_for_an_event,⊤,check x,↑x,`Create Order`,Y,S,e.x = 1.5s,n-1 ≤ count[< 1m](a),b as e,x != \"s\",O (a)," +
			"x like \"a*\",e.x in s,x in (1),2*size(s) > n,has(x),some,in within \"::/0\"")
	}
	switch rapid.IntRange(0, 4).Draw(t, "form") {
	case 0:
		return pick("!,¬,X,G,O[<= 5s],WY,freeze x,↓x,every v in s:,some v in e.s:") + gap() + formulaText(t, depth-1)
	case 1:
		return "(" + gap() + formulaText(t, depth-1) + gap() + ")"
	case 2:
		return "call(" + formulaText(t, depth-1) + gap() + "," + formulaText(t, depth-1) + ")"
	}
	return formulaText(t, depth-1) + gap() + pick("U,W,S,U[>1],&,∧,|,->,<->") + gap() + formulaText(t, depth-1)
}

var others = []string{
	"events a, b, ...", "flags p , q // why", "/// doc\nattribute x depends on y, z", "attribute a, b: number depends on c", "trace t where F (a)", "import \"a\"", "let f(p, q) = p",
	"trace t satisfies p, q violates r { a(x=1, busy) // one\n _ longer(x=\"a b\", y=z) b() }", "trace t { a(s={x, \"y z\", 1}, t={}) }", "let l = x in (1, \"a\", y)",
	"trace t from \"a\" with map \"b\", case \"c\" satisfies p", "/* alone */",
	"system s { start a(b + c(d)) rule n: a.b -> a /* c */ rule a.b cp a.c\n\ncover a }",
}

func fileText(t *rapid.T) string {
	var text strings.Builder
	for range rapid.IntRange(1, 4).Draw(t, "declarations") {
		if rapid.Bool().Draw(t, "formula") {
			text.WriteString("property p: " + formulaText(t, rapid.IntRange(0, 5).Draw(t, "depth")))
		} else {
			text.WriteString(rapid.SampledFrom(others).Draw(t, "other"))
		}
		text.WriteString(rapid.SampledFrom([]string{"\n", "\n\n\n", "\n  "}).Draw(t, "end"))
	}
	return text.String()
}

func mutate(t *rapid.T, text string) string {
	start := rapid.IntRange(0, len(text)).Draw(t, "start")
	end := min(len(text), start+rapid.IntRange(0, 8).Draw(t, "length"))
	return text[:start] + rapid.SampledFrom(noise).Draw(t, "insert") + text[end:]
}

func TestEditsEndAsAFreshParse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		good := fileText(t)
		file := Parse(good, nil)
		swaps := strings.Split("&,|,U,->,<->,a,X a,a & b,a | b,(a),c(x=2) d,/* c */,", ",")
		for range 24 {
			// Most edits break the text, so some go back to a good one, or swap a whole word.
			words := strings.Split(good, " ")
			words[rapid.IntRange(0, len(words)-1).Draw(t, "at")] = rapid.SampledFrom(swaps).Draw(t, "word")
			file = Parse(rapid.SampledFrom([]string{mutate(t, file.Text), good, strings.Join(words, " ")}).Draw(t, "next"), file)
			if !slices.ContainsFunc(file.Decls, func(d Placed) bool { return d.Fault != nil }) {
				good = file.Text
			}
			if diff := cmp.Diff(Parse(file.Text, nil), file, cmp.AllowUnexported(Placed{}, Token{}), cmpopts.IgnoreUnexported(Decl{})); diff != "" {
				t.Fatal(diff)
			}
		}
	})
}

func TestEditSharesOtherDeclarations(t *testing.T) {
	before := Parse("events a\nproperty p: a\nproperty q: a\n", nil)
	after := Parse("events a\nproperty p: X a\nproperty q: a\n", before)
	for i, shared := range []bool{true, false, true} {
		if (before.Decls[i].Decl == after.Decls[i].Decl) != shared {
			t.Errorf("declaration %d: shared should be %v", i, shared)
		}
	}
}

func TestRecogniserAgreesWithGrammar(t *testing.T) {
	var parser declParser
	defer parser.close()
	seen := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		for _, d := range Parse(fileText(t), nil).Decls {
			if d.Fault != nil {
				t.Fatalf("%q: %s", d.Text, d.Fault.Message)
			}
			var tokens []string
			for _, token := range d.Tokens {
				tokens = append(tokens, d.Slice(token.Span))
			}
			for i := 1; i < len(tokens); i++ {
				word := rapid.SampledFrom(strings.Fields("a ( ) , : = . + ! & -> 1 \"s\" } [ ] < - as O S 2s U X _ start flags * { in like some")).Draw(t, "word")
				text := strings.Join(slices.Replace(slices.Clone(tokens), i, i+1, word), " ")
				fault := Scan(text).Fault
				accepted := parser.parse(text, tokensOf(text), nil).Fault == nil
				seen[accepted]++
				if accepted != (fault == nil) {
					t.Fatalf("%q: grammar accepts: %v, fault: %v", text, accepted, fault)
				}
			}
		}
	})
	if len(seen) < 2 {
		t.Errorf("the grammar gave one answer only: %v", seen)
	}
}

// meaning is all of a file but its layout.
func meaning(file *File) (parts []string) {
	for _, d := range file.Decls {
		for _, span := range d.Comments {
			parts = append(parts, strings.TrimSpace(d.Slice(span)))
		}
		if d.Body != nil {
			parts = append(parts, d.Name.Text, shape(d.Body))
			continue
		}
		for _, token := range d.Tokens {
			parts = append(parts, fmt.Sprint(d.Slice(token.Span), d.Fault != nil))
		}
	}
	return parts
}

func checkFormat(t *rapid.T, text string) {
	file := Parse(text, nil)
	once := Parse(Format(file), nil)
	if diff := cmp.Diff(meaning(file), meaning(once)); diff != "" {
		t.Fatalf("%q became %q: %s", text, once.Text, diff)
	}
	if twice := Format(once); twice != once.Text {
		t.Fatalf("%q is not stable:\n%q\n%q", text, once.Text, twice)
	}
}

func TestFormatKeepsMeaningAndIsIdempotent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := fileText(t)
		for range 4 {
			checkFormat(t, text)
			text = mutate(t, text)
		}
	})
}

func TestRespellingKeepsMeaning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := Parse("property p: "+formulaText(t, 4), nil).Decls[0].Decl
		for _, unicode := range []bool{true, false} {
			next := Parse(Apply(d.Text, Respelling(d, unicode)), nil).Decls[0].Decl
			if next.Fault != nil || shape(next.Body) != shape(d.Body) || len(Respelling(next, unicode)) > 0 {
				t.Fatalf("%q became %q", d.Text, next.Text)
			}
			d = next
		}
	})
}

func TestFormatLayout(t *testing.T) {
	long := "a_rather_long_name_for_an_event"
	for text, want := range map[string]string{
		"\n\nevents a,b  flags p\n\n\n\nproperty p:G(a→↓x!a U ↑x)":                           "events a, b\nflags p\n\nproperty p: G (a → ↓x (!a U ↑x))\n",
		"events a\r\nproperty   broken : a &\r\nlet f(p)=p // c":                             "events a\r\nproperty   broken : a &\r\nlet f(p) = p // c\r\n",
		"trace t{lock(r=1,p=2) unlock(r=100,p=3,busy) halt}":                                 "trace t {\n  lock  (r=1,   p=2)\n  unlock(r=100, p=3, busy)\n  halt\n}\n",
		"attribute a,b:clock trace t where F[<=5s](a as e&count[1,2] (b)>=e.n-1&O (a)&O(b))": "attribute a, b: clock\ntrace t where F[<= 5s] (a as e & count[1, 2](b) >= e.n - 1 & O (a) & O(b))\n",
		"let l=every v in e.s:v in(\"a\",\"b\")&2*n>1 trace t{a(s={x,y})}":                   "let l = every v in e.s: v in (\"a\", \"b\") & 2 * n > 1\ntrace t {\n  a(s={x, y})\n}\n",
		"system s{start a(b+c) rule n:a.b->a cover a}":                                       "system s {\n  start a(b + c)\n  rule n: a.b -> a\n  cover a\n}\n",
		fmt.Sprintf("assert a: b & G (%[1]s -> %[1]s & %[1]s)", long): fmt.Sprintf(
			"assert a:\n  b\n  & G (\n    %[1]s\n    -> %[1]s & %[1]s\n  )\n", long),
	} {
		if diff := cmp.Diff(want, Format(Parse(text, nil))); diff != "" {
			t.Error(diff)
		}
	}
}

func TestAnEditReusesTheRestOfItsDeclaration(t *testing.T) {
	for _, size := range []int{2, costlyTokens} {
		text := "property p: (a)" + strings.Repeat(" & X b", size) + "\ntrace t {" + strings.Repeat(" a(x=1)", size)
		// A small declaration keeps its tree from its first edit on.
		before := Parse(strings.Replace(text, "b\n", "c\n", 1)+" b }", Parse(text+" }", nil))
		after := Parse(strings.Replace(text, "b\n", "(\n", 1)+" b( }", before)
		after = Parse(strings.Replace(text, "b\n", "d\n", 1)+" c }", after)
		if before.Decls[0].Body.Args[0] != after.Decls[0].Body.Args[0] ||
			&before.Decls[1].Trace.Rows[0].Fields[0] != &after.Decls[1].Trace.Rows[0].Fields[0] {
			t.Errorf("size %d: a conjunct or a row was lowered again", size)
		}
	}
}

func TestEveryTreeIsClosed(t *testing.T) {
	var file *File
	counted := false
	for i := range 100 {
		file = Parse(strings.Repeat("property p: a\n", i%20)+fmt.Sprint("property p: X", strings.Repeat(" a &", i%3*costlyTokens), " b", i), file)
		open := openTrees.Load()
		if open > mostKeptTrees {
			t.Fatalf("%d trees are open", open)
		}
		counted = counted || open > 0
	}
	if !counted {
		t.Fatal("no tree was ever counted as open")
	}
	for tries := 0; openTrees.Load() > 0; tries++ {
		if tries == 10_000 {
			t.Fatalf("%d trees outlive their declarations", openTrees.Load())
		}
		runtime.GC()
		runtime.Gosched()
	}
}
