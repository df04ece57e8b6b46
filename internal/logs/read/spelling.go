package read

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

var codePages = []encoding.Encoding{
	charmap.Windows1250, charmap.Windows1251, charmap.Windows1253, charmap.Windows1254, charmap.Windows1255,
	charmap.Windows1256, charmap.Windows1257, charmap.ISO8859_2, charmap.ISO8859_15, charmap.KOI8R, charmap.Macintosh,
	charmap.CodePage437, charmap.CodePage850, charmap.CodePage866, charmap.Windows874,
	japanese.ShiftJIS, japanese.EUCJP, simplifiedchinese.GBK, traditionalchinese.Big5, korean.EUCKR,
}

// readings returns what a name could say. If it is not UTF-8, the declared names decide among the code pages.
func readings(name []byte) []string {
	all := []string{strings.TrimSpace(norm.NFC.String(displayed(name)))}
	for i := 0; !utf8.Valid(name) && i < len(codePages); i++ {
		if text, err := codePages[i].NewDecoder().Bytes(name); err == nil && !slices.Contains(all, string(text)) {
			all = append(all, string(text))
		}
	}
	return all
}

// numberOfAnySpelling finds a text of a rule, which the log may have in another normal form or a legacy code page.
func (t *valueTable) numberOfAnySpelling(text string) int32 {
	spellings := []string{text, norm.NFC.String(text), norm.NFD.String(text)}
	for _, page := range append([]encoding.Encoding{charmap.Windows1252}, codePages...) {
		if encoded, err := page.NewEncoder().String(text); err == nil && !utf8.ValidString(encoded) {
			spellings = append(spellings, encoded)
		}
	}
	for _, spelling := range spellings {
		if number := t.numberOf([]byte(spelling)); number >= 0 {
			return number
		}
	}
	return tabular.Missing
}

// displayed reads bytes that are not UTF-8 as Windows-1252, and keeps different texts different.
func displayed(text []byte) string {
	if utf8.Valid(text) {
		return string(text)
	}
	runes := make([]rune, len(text))
	for i, b := range text {
		if runes[i] = charmap.Windows1252.DecodeByte(b); runes[i] == utf8.RuneError {
			runes[i] = rune(b)
		}
	}
	return string(runes)
}

// fold drops what people vary in a header: case, spaces, underscores and hyphens. A leading underscore
// stays, as in the _id that databases add beside an id.
func fold(name string) string {
	rest := strings.TrimLeft(name, "_")
	return name[:len(name)-len(rest)] + strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-#\uFEFF\u200B", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(rest))
}

var truths = func() map[string]bool {
	spellings := map[string]bool{"": false}
	for word := range strings.FieldsSeq("true t yes y on 1 1.0 x ✓ wahr ja vrai oui verdadero verdadeiro vero waar sí si sim") {
		spellings[word] = true
	}
	for word := range strings.FieldsSeq("false f no n off 0 0.0 falsch nein faux non falso onwaar não") {
		spellings[word] = false
	}
	return spellings
}()

func truthOf(value []byte) (truth, known bool) {
	if truth, known = truths[string(value)]; !known {
		truth, known = truths[strings.ToLower(strings.TrimSpace(displayed(value)))]
	}
	return truth, known
}

// quote shows text from a log, with control characters escaped.
func quote(text string) string {
	const longest = 60
	if runes := []rune(displayed([]byte(text))); len(runes) > longest {
		return strconv.Quote(string(runes[:longest]) + "…")
	}
	return strconv.Quote(displayed([]byte(text)))
}
