package value

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/prose"
)

var codePages = []encoding.Encoding{
	charmap.Windows1250, charmap.Windows1251, charmap.Windows1253, charmap.Windows1254, charmap.Windows1255,
	charmap.Windows1256, charmap.Windows1257, charmap.ISO8859_2, charmap.ISO8859_15, charmap.KOI8R, charmap.Macintosh,
	charmap.CodePage437, charmap.CodePage850, charmap.CodePage866, charmap.Windows874,
	japanese.ShiftJIS, japanese.EUCJP, simplifiedchinese.GBK, traditionalchinese.Big5, korean.EUCKR,
}

// Readings returns what a name could say. If it is not UTF-8, the declared names decide among the code pages.
func Readings(name []byte) []string {
	all := []string{strings.TrimSpace(norm.NFC.String(Displayed(name)))}
	for i := 0; !utf8.Valid(name) && i < len(codePages); i++ {
		if text, err := codePages[i].NewDecoder().Bytes(name); err == nil && !slices.Contains(all, string(text)) {
			all = append(all, string(text))
		}
	}
	return all
}

// Displayed reads bytes that are not UTF-8 as Windows-1252, and keeps different texts different.
func Displayed(text []byte) string {
	if utf8.Valid(text) {
		return string(text)
	}
	runes := make([]rune, len(text))
	for i, b := range text {
		runes[i] = charmap.Windows1252.DecodeByte(b)
		if runes[i] == utf8.RuneError {
			runes[i] = rune(b)
		}
	}
	return string(runes)
}

// These keep a message to a few lines.
const longestQuoted, mostQuoted = 60, 20

// Quote shows text from a log, with control characters escaped.
func Quote(text string) string {
	return strconv.Quote(prose.Clipped(Displayed([]byte(text)), longestQuoted))
}

// QuoteAll lists the first of some names.
func QuoteAll(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), mostQuoted)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > mostQuoted {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
