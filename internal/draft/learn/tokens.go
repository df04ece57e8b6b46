package learn

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/prose"
)

// token is a word, a value or a mark of a message.
type token struct {
	text     []byte
	kind     tokenKind
	isSpaced bool // white space stands before it
}

type tokenKind uint8

const (
	word tokenKind = iota
	mark
	unit  // of the number before it
	datum // a value
	when  // a value that is part of a date or a time
	rest  // all that is not looked at
)

func (t token) isValue() bool { return t.kind >= datum }

func (t token) is(text string) bool { return string(t.text) == text }

// mostTokens tell any two messages apart. A longer template would be read by no one.
const mostTokens = 100

// What the bytes of a token are.
const (
	hasDigit uint8 = 1 << iota
	hasCapital
	hasDot
	hasSlash
	hasColon
	isForeign // beyond ASCII, or a control character
	ends      // white space or a mark
)

var byteTraits = func() (traits [256]uint8) {
	for c := range traits {
		switch b := byte(c); {
		case template.IsSpace(b) || strings.IndexByte(",;=()[]{}<>\"'`|#*!?", b) >= 0:
			traits[c] = ends
		case b-'0' <= 9 || b == '@':
			traits[c] = hasDigit
		case b-'A' < 26:
			traits[c] = hasCapital
		case b < ' ' || b > '~':
			traits[c] = isForeign
		}
	}
	traits['.'], traits['/'], traits['\\'], traits[':'] = hasDot, hasSlash, hasSlash, hasColon
	return traits
}()

// tokenizer cuts up one message after another.
type tokenizer struct {
	tokens     []token
	isSpaced   bool
	isInQuotes bool // whose text is cut up like any other
	isInJSON   bool // or after its beginning
}

// cut returns the tokens of a text, which are valid until the next call.
func (z *tokenizer) cut(text []byte) []token {
	*z = tokenizer{tokens: z.tokens[:0]}
	for at := 0; at < len(text); {
		c := text[at]
		switch {
		case c == '\n' && len(z.tokens) > 0 && len(bytes.TrimSpace(text[at:])) > 0:
			z.isSpaced = true
			z.add(text[at+1:], rest)
			return z.tokens
		case template.IsSpace(c):
			z.isSpaced = len(z.tokens) > 0
			at++
		case len(z.tokens) >= mostTokens:
			z.add(text[at:], rest)
			return z.tokens
		case c == '"':
			at += z.addQuoted(text[at:])
		case c == '{' && bracedProse.Match(text[at:]):
			end := at + bytes.IndexByte(text[at:], '}')
			z.add(text[at:at+1], mark)
			z.add(text[at+1:end], datum)
			at = end
		case byteTraits[c] == ends:
			z.add(text[at:at+1], mark)
			z.isInJSON = z.isInJSON || c == '{'
			at++
		default:
			end, traits := endOfRun(text, at)
			z.addRun(text[at:end], traits, text[end:])
			at = end
		}
	}
	return z.tokens
}

// addQuoted takes what stands in double quotes for a value, unless it is a key of JSON or a request. It returns how much it has taken.
func (z *tokenizer) addQuoted(text []byte) (length int) {
	inside, after, isClosed := bytes.Cut(text[1:], []byte(`"`))
	isOpening := !z.isInQuotes && isClosed && !bytes.Contains(inside, []byte("\n"))
	z.add(text[:1], mark)
	if !isOpening || len(inside) == 0 || request.Match(inside) {
		z.isInQuotes = isOpening
		return 1
	}
	kind := datum
	if isKey := bytes.HasPrefix(after, []byte(":")) && z.isInJSON; isKey && !bytes.ContainsFunc(inside, isOdd) {
		kind = word
	}
	z.add(inside, kind)
	z.add(text[:1], mark)
	return len(text) - len(after)
}

var (
	request = regexp.MustCompile(`^[A-Z]{3,7} /`)
	// bracedProse is one value, unlike an object, which has keys.
	bracedProse = regexp.MustCompile(`^\{[^{}"'=\s:]+ [^{}"'=\n]{1,300}\}`)
)

// isOdd is a character that a specification should not hold.
func isOdd(r rune) bool { return r == utf8.RuneError || prose.IsControl(r) }

func endOfRun(text []byte, at int) (end int, traits uint8) {
	for end = at; end < len(text); end++ {
		c := text[end]
		if byteTraits[c] != ends {
			traits |= byteTraits[c]
			continue
		}
		isApostrophe := c == '\'' && end+1 < len(text) && isSmall(text[end-1]) && isSmall(text[end+1])
		// The query of an address is part of it.
		isInAddress := traits&hasSlash != 0 && (c == '?' || c == '=' && bytes.IndexByte(text[at:end], '?') >= 0)
		// Of 5,620.50, a hole must not get just the 5.
		isInNumber := (c == ',' || c == '\'') && end+1 < len(text) && isDigit(text[end+1]) && isNumeral(text[at:end])
		if !isApostrophe && !isInAddress && !isInNumber {
			break
		}
	}
	return end, traits
}

func isNumeral(text []byte) bool {
	return isDigit(text[len(text)-1]) && len(bytes.TrimLeft(text, "0123456789,.'$-")) == 0
}

func isSmall(c byte) bool { return c-'a' < 26 }
func isDigit(c byte) bool { return c-'0' <= 9 }

func (z *tokenizer) add(text []byte, kind tokenKind) {
	z.tokens = append(z.tokens, token{text, kind, z.isSpaced})
	z.isSpaced = false
}

// addRun takes apart a stretch without spaces and marks, given the text after it.
func (z *tokenizer) addRun(run []byte, traits uint8, after []byte) {
	if traits&^(hasCapital|hasDigit) == 0 {
		z.add(run, z.kindOf(run, traits, after))
		return
	}
	core := bytes.TrimRight(run, ".:")
	// A machine's address may have a slash in front, and an amount its currency.
	if len(core) > 1 && (core[0] == '/' && isDigit(core[1]) && bytes.IndexByte(core[1:], '/') < 0 || core[0] == '$') {
		z.add(core[:1], mark)
		run, core = run[1:], core[1:]
	}
	switch {
	case len(core) == 0:
	case traits&isForeign != 0:
		z.addForeign(core, after)
	case bytes.Contains(core, leader) && traits&hasSlash == 0:
		z.addAroundDots(core, after)
	case bytes.IndexByte(core, ':') < 0 || bytes.Contains(core, []byte(":/")) || bytes.Contains(core, []byte(`:\`)):
		z.addPart(core, run[len(core):], after)
	case isDigit(core[0]) && bytes.Count(core, []byte(":")) > 1 && isTime(core):
		z.add(core, when)
	case bytes.Count(core, []byte(":")) > 1 && len(bytes.Trim(core, "0123456789abcdefABCDEF:.")) == 0:
		// As in fe80::1.
		z.add(core, datum)
	default:
		z.addBetweenColons(core, after)
	}
	for i := len(core); i < len(run); i++ {
		z.add(run[i:i+1], mark)
	}
}

// leader is the least of the dots that may stand between a name and its value.
var leader = []byte("...")

func (z *tokenizer) addAroundDots(text, after []byte) {
	name, _, _ := bytes.Cut(text, leader)
	value := bytes.TrimLeft(text[len(name):], ".")
	if len(name) > 0 {
		z.addPart(name, leader, nil)
	}
	z.add(text[len(name):len(text)-len(value)], mark)
	z.addPart(value, nil, after)
}

func isTime(text []byte) bool {
	_, isTime := dates.Parse(text)
	return isTime
}

func (z *tokenizer) addBetweenColons(text, after []byte) {
	for {
		colon := bytes.IndexByte(text, ':')
		if colon < 0 {
			z.addPart(text, nil, after)
			return
		}
		if colon > 0 {
			z.addPart(text[:colon], text[colon:], nil)
		}
		z.add(text[colon:colon+1], mark)
		text = text[colon+1:]
	}
}

// addForeign sets the scripts that have no spaces apart from the values between them.
func (z *tokenizer) addForeign(text, after []byte) {
	const firstWideScript = 0x0E00
	isWide := func(r rune) bool { return r >= firstWideScript }
	if bytes.ContainsFunc(text, isOdd) {
		z.add(text, datum)
		return
	}
	for len(text) > 0 {
		first, _ := utf8.DecodeRune(text)
		end := bytes.IndexFunc(text, func(r rune) bool { return isWide(r) != isWide(first) })
		if end < 0 {
			end = len(text)
		}
		z.addPart(text[:end], text[end:], after)
		text = text[end:]
	}
}

// addPart is given what follows the text: in its run, and else beyond that.
func (z *tokenizer) addPart(text, inRun, after []byte) {
	var traits uint8
	for _, c := range text {
		traits |= byteTraits[c]
	}
	if len(inRun) > 0 {
		after = inRun
	}
	z.add(text, z.kindOf(text, traits, after))
}

func (z *tokenizer) kindOf(text []byte, traits uint8, after []byte) tokenKind {
	var before token
	if len(z.tokens) > 0 {
		before = z.tokens[len(z.tokens)-1]
	}
	var next [2]byte
	copy(next[:], after)
	isName := !isDigit(text[0]) && traits&hasSlash == 0
	isFunction := isName && next[0] == '(' && (next[1] == ')' || traits&hasDigit == 0)
	isError := bytes.HasSuffix(text, []byte("Exception")) || bytes.HasSuffix(text, []byte("Error"))
	isClass := isName && next[0] == ':' && traits == hasDot|hasCapital && (isError || bytes.Count(text, []byte(".")) == 1)
	last := text[bytes.LastIndexByte(text, '.')+1:]
	isNamedConstant := traits == hasDot|hasCapital && len(last) > len("TXT") && !slices.ContainsFunc(last, isSmall)
	switch {
	case (isFunction || isClass || isNamedConstant) && bytes.ContainsFunc(text, isASCIILetter):
		return word
	case traits&hasDigit != 0 || traits&hasSlash != 0 && isPath(text) || traits&hasDot != 0 && len(text) > len("e.g"):
		return datum
	case traits&isForeign == 0 && !isSmall(text[0]|' ') && !bytes.ContainsFunc(text, isASCIILetter):
		return mark
	case before.kind == datum && isDigit(before.text[0]) && isUnit(text):
		return unit
	case traits == hasCapital && (dates.IsMonth(text) || dates.IsWeekday(text)) && next[0] != 0 && len(text) == 3,
		before.kind == when && dates.IsZoneName(text):
		return when
	case before.kind == mark && !z.isSpaced && isQuote(before.text[0]) && next[0] == before.text[0] && next[1] != ':', isHex(text):
		return datum
	case before.kind == mark && (before.is("=") || before.is(":")) && isConstant(text):
		return datum
	}
	return word
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && isSmall(byte(r)|' ') }

func isQuote(c byte) bool { return c == '"' || c == '\'' || c == '`' }

// isPath leaves out words such as I/O.
func isPath(text []byte) bool {
	slashes := bytes.Count(text, []byte("/")) + bytes.Count(text, []byte(`\`))
	return len(text) > 1 && (slashes > 1 || byteTraits[text[0]] == hasSlash || byteTraits[text[len(text)-1]] == hasSlash)
}

func isHex(text []byte) bool {
	const shortest = 8 // fewer may spell a word
	return len(text) >= shortest && len(bytes.Trim(text, "abcdefABCDEF")) == 0
}

func isUnit(text []byte) bool {
	switch string(text) {
	case "B", "KB", "kB", "MB", "GB", "TB", "KiB", "MiB", "GiB", "byte", "bytes",
		"ns", "us", "ms", "s", "sec", "secs", "second", "seconds", "min", "minute", "minutes", "hour", "hours":
		return true
	}
	return false
}

func isConstant(text []byte) bool {
	switch string(text) {
	case "true", "false", "True", "False", "null", "nil", "None":
		return true
	}
	return false
}
