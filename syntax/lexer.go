package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logic"
)

// lexer finds the tokens and comments of any text, well formed or not.
type lexer struct {
	text    string
	offset  int
	newLine bool
}

func (l *lexer) next() Token {
	for l.offset < len(l.text) {
		r, size := rune(l.text[l.offset]), 1
		if r > ' ' && r < utf8.RuneSelf {
			break
		}
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRuneInString(l.text[l.offset:])
		}
		if !isSpace(r) {
			break
		}
		l.newLine = l.newLine || r == '\n' || r == '\r'
		l.offset += size
	}
	kind, length := classify(l.text[l.offset:])
	token := Token{Span: Span{l.offset, l.offset + length}, Kind: kind, startsLine: l.newLine}
	l.offset += length
	if kind != comment {
		l.newLine = false
	}
	return token
}

func (l *lexer) nextCode() Token {
	for {
		if token := l.next(); token.Kind != comment {
			return token
		}
	}
}

func classify(text string) (Kind, int) {
	if text == "" {
		return endOfText, 0
	}
	if kind := loneSymbols[text[0]]; kind != Invalid {
		return kind, 1
	}
	first := firstRune(text)
	switch {
	case first == 't' && isHyphenatedOption(text):
		return Identifier, len(hyphenatedOption)
	case startsWord(first):
		length := wordLength(text)
		if keyword := kindOf[text[:length]]; keyword != Invalid {
			return keyword, length
		}
		return Identifier, length
	case isDigit(text[0]), first == '-' && len(text) > 1 && isDigit(text[1]):
		return number(text)
	case first == '`':
		return quoted(text, Identifier, "`")
	case first == '"':
		return quoted(text, String, `"`)
	case strings.ContainsRune(curlyQuotes, first):
		_, length := quoted(text, Invalid, curlyQuotes)
		return Invalid, length
	case strings.HasPrefix(text, "//"):
		return comment, lineLength(text)
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return comment, end + 4
		}
		return Invalid, len(text)
	}
	return symbol(text)
}

// hyphenatedOption is one word before its value, where it cannot be a difference.
const hyphenatedOption = "time-format"

func isHyphenatedOption(text string) bool {
	rest, found := strings.CutPrefix(text, hyphenatedOption)
	const mostBlanks = maxLookahead - len("-format") - 1
	return found && strings.HasPrefix(strings.TrimLeft(rest[:min(len(rest), mostBlanks+1)], " \t\r\n"), `"`)
}

// loneSymbols begin no longer symbol.
var loneSymbols = [256]Kind{'(': LeftParen, ')': RightParen, ',': Comma, '{': LeftBrace, '}': RightBrace}

const curlyQuotes = "“”„‘’'"

// longestSymbol is in bytes. Operators that are words are lexed as names are.
var longestSymbol = func() (longest int) {
	for _, row := range logic.Operators {
		for _, spelling := range row.Spellings {
			if !startsWord(firstRune(spelling)) {
				longest = max(longest, len(spelling))
			}
		}
	}
	return longest
}()

func symbol(text string) (Kind, int) {
	for length := min(longestSymbol, len(text)); length > 0; length-- {
		if _, foreign := foreignSpellings[text[:length]]; foreign {
			return Invalid, length
		}
		if kind, known := kindOf[text[:length]]; known {
			return kind, length
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return Invalid, size
}

// quoted reads up to one of the closers; a token that its line does not close is invalid.
func quoted(text string, kind Kind, closers string) (Kind, int) {
	escaped := false
	for i, r := range text {
		switch {
		case i == 0:
		case r == '\n' || r == '\r':
			return Invalid, i
		case escaped:
			escaped = false
		case r == '\\' && kind == String:
			escaped = true
		case strings.ContainsRune(closers, r):
			end := i + utf8.RuneLen(r)
			if kind == Identifier && i == 1 || !isClean(text[:end]) {
				return Invalid, end
			}
			return kind, end
		}
	}
	return Invalid, len(text)
}

func isClean(text string) bool { return utf8.ValidString(text) && !strings.Contains(text, "\x00") }

func lineLength(text string) int {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return end
	}
	return len(text)
}

func wordLength(text string) int {
	for i, r := range text {
		if !startsWord(r) && !unicode.IsDigit(r) && (r < utf8.RuneSelf || !unicode.IsMark(r)) {
			return i
		}
	}
	return len(text)
}

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

func startsWord(r rune) bool { return r == '_' || unicode.IsLetter(r) }
func isDigit(b byte) bool    { return '0' <= b && b <= '9' }
func isSpace(r rune) bool    { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// number reads digits, with a fraction, an exponent and a unit if they follow.
func number(text string) (Kind, int) {
	digitAt := func(at int) bool { return at < len(text) && isDigit(text[at]) }
	afterDigits := func(at int) int {
		for digitAt(at) {
			at++
		}
		return at
	}
	whole := afterDigits(1)
	end := whole
	if digitAt(end+1) && text[end] == '.' {
		end = afterDigits(end + 1)
	}
	if end+1 < len(text) && text[end]|0x20 == 'e' {
		if digitAt(end + 1) {
			end = afterDigits(end + 1)
		} else if digitAt(end+2) && (text[end+1] == '+' || text[end+1] == '-') {
			end = afterDigits(end + 2)
		}
	}
	unit := text[end : end+wordLength(text[end:])]
	switch {
	case end == whole && unit == "":
		return Integer, end
	case logic.IsUnit(unit):
		return Number, end + len(unit)
	}
	return Invalid, end + len(unit)
}
