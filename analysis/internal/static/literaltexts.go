package static

import (
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// These find characters that mean only themselves, where they look as if more was meant.

// escapes are the pairs that begin with a backslash in a string as it is written.
var escapes = regexp.MustCompile(`\\.`)

func hasControlEscape(written string) bool {
	return slices.ContainsFunc(escapes.FindAllString(written, -1), func(pair string) bool { return pair == `\n` || pair == `\t` })
}

// checkLiteralTexts is for a comparison.
func (x *expander) checkLiteralTexts(comparison *syntax.Expr) {
	for i := 0; i < 2 && logic.TakesTexts(opOf(comparison)); i++ {
		x.checkLiteralText(comparison.Args[i], comparison)
	}
}

// checkLiteralText reports a text that looks like a pattern. Without a comparison it is in a list, and has no fix.
func (x *expander) checkLiteralText(text, comparison *syntax.Expr) {
	if text.Op != syntax.String {
		return
	}
	if text.Name.Text == "" {
		x.report(NewFinding(x.at(text.Span), "literal-text", "In a log an empty text is a missing value, which equals nothing. Test for that with `has`."))
		return
	}
	test, message := testMeant(text.Name.Text, x.Slice(text.Span))
	if test == "" {
		return
	}
	f, d := NewFinding(x.at(text.Span), "literal-text", "%s", message), x.Decl
	f.MayBeMeant = true
	if comparison != nil {
		subject := comparison.Args[1-slices.Index(comparison.Args, text)]
		test = d.Slice(subject.Span) + " " + test
		if !logic.WantsEqual(opOf(comparison)) {
			test = "!(" + test + ")"
		}
		f = f.FixedBy(func(s *Snapshot) []Fix {
			return []Fix{{Title: "Change to " + Shortened(test), Edits: s.replaceCode(d, comparison.Span, test)}}
		})
	}
	x.report(f)
}

// testMeant returns the test that a compared text looks like, if any, and why.
func testMeant(text, written string) (test, message string) {
	network, badNetwork := netip.ParsePrefix(text)
	switch {
	case hasControlEscape(written):
		return "matches " + render.Quoted(asExpression(written)),
			"Here `\\n` and `\\t` are only a backslash and a letter. For a line end or a tab, use `matches`."
	case strings.HasPrefix(text, "^") && strings.Contains(text, "*") && isExpression(text):
		return "matches " + written, "Here `^` and `*` are only themselves. For a regular expression, use `matches`."
	case strings.Contains(text, "*"):
		return "like " + quotedPattern(starsAsWildcards(text)), "Here `*` is only a star. For any run of characters, use `like`."
	case badNetwork == nil && network == network.Masked():
		return "within " + written, "Here this is only a text, which no address equals. For the addresses of a network, use `within`."
	}
	return "", ""
}

func isExpression(text string) bool {
	_, err := regexp.Compile(text)
	return err == nil
}

// quotedPattern writes `\?` as people do, unless other backslashes could be mistaken for that.
func quotedPattern(source string) string {
	if strings.Count(source, `\`) > strings.Count(source, `\?`) {
		return render.Quoted(source)
	}
	return strings.ReplaceAll(render.Quoted(source), `\\?`, `\?`)
}

func starsAsWildcards(text string) string {
	parts := strings.Split(text, "*")
	for i, part := range parts[:len(parts)-1] {
		parts[i] = strings.TrimSuffix(pattern.Escaped(part+"*"), `\*`)
	}
	parts[len(parts)-1] = pattern.Escaped(parts[len(parts)-1])
	return strings.Join(parts, "*")
}

var pieces = regexp.MustCompile(`\\.|.`)

// asExpression matches all of a string as it is written, with its `\n`, `\t` and `*` read as elsewhere.
func asExpression(written string) string {
	return "^" + pieces.ReplaceAllStringFunc(written[1:len(written)-1], func(piece string) string {
		switch piece {
		case `\n`, `\t`, `\r`, `\\`:
			return piece
		case `\"`:
			return `"`
		case "*":
			return ".*"
		}
		return regexp.QuoteMeta(piece)
	}) + "$"
}

var shellChoice = regexp.MustCompile(`\{[\w.]+(,[\w.]+)+\}|\[\w-\w\]`)

// checkForeignWildcards reports a pattern of `like` that is written as in SQL or a shell, or as a regular expression.
func (x *expander) checkForeignWildcards(text *syntax.Expr) {
	source, at := text.Name.Text, x.at(text.Span)
	var f Finding
	switch {
	case strings.HasPrefix(source, "^"):
		f = NewFinding(at, "literal-text", "Here `^` is only itself, as `like` always tests the whole text. For a regular expression, use `matches`.")
	case hasControlEscape(x.Slice(text.Span)), shellChoice.MatchString(source):
		f = NewFinding(at, "literal-text", "In a pattern of `like`, only `*` and `?` are special. For a choice, a range or a tab, use `matches`.")
	case !strings.Contains(source, "*") && (strings.HasPrefix(source, "%") || strings.HasSuffix(source, "%")):
		instead := strings.ReplaceAll(x.Slice(text.Span), "%", "*")
		f = NewFinding(at, "literal-text", "Here `%%` is only a percent sign. For any run of characters, write `*`.").
			FixedBy(func(s *Snapshot) []Fix {
				return []Fix{{Title: "Change to " + Shortened(instead), Edits: s.Replace(at, instead)}}
			})
	default:
		return
	}
	f.MayBeMeant = true
	x.report(f)
}

var escapedByAccident = regexp.MustCompile(`[^\\](\\\\)[*?]`)

// checkEscapedWildcard reports "C:\\logs\\*", whose last backslash makes the star plain.
func (x *expander) checkEscapedWildcard(text *syntax.Expr) {
	found := escapedByAccident.FindStringSubmatchIndex(x.Slice(text.Span))
	if found == nil {
		return
	}
	at := x.at(syntax.Span{Start: found[2], End: found[1]}.Shift(text.Start))
	wildcard := x.Text[at.Span.End-1 : at.Span.End]
	f := NewFinding(at, "literal-text", "In a string `\\\\` is one backslash, so this matches only a plain `%[1]s`. "+
		"For a backslash and then a wildcard, write `\\\\\\\\%[1]s`.", wildcard)
	f.MayBeMeant = true
	x.report(f.FixedBy(func(s *Snapshot) []Fix {
		return []Fix{{Title: "Match a backslash and a wildcard", Edits: s.Replace(at, `\\\\`+wildcard)}}
	}))
}
