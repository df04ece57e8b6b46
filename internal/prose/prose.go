// Package prose helps to word messages. It knows nothing of specifications; `render` does.
package prose

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Join puts commas and a last "and" between phrases.
func Join(parts []string) string { return join(parts, " and ") }

// Alternatives is Join with a last "or".
func Alternatives(parts []string) string { return join(parts, " or ") }

func join(parts []string, last string) string {
	if len(parts) < 2 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:len(parts)-1], ", ") + last + parts[len(parts)-1]
}

// Count writes a number with a noun whose plural ends in s.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Duration writes a time as a person would say it.
func Duration(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return "<1 ms"
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", d.Seconds()), ".0") + " s"
}

// IsControl reports whether a character could steer a terminal, or break or reorder a line.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && (unicode.Is(unicode.Bidi_Control, r) || r == '\u2028' || r == '\u2029')
}

// Harmless escapes control characters.
func Harmless(text string) string {
	var out strings.Builder
	for _, r := range text {
		if IsControl(r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Clipped ends a text with "…" after so many characters, if it has more.
func Clipped(text string, longest int) string {
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// OneLine is Clipped for a user's text that may span lines, or may not be UTF-8.
func OneLine(text string, longest int) string {
	valid := string([]rune(text))
	return Clipped(strings.Join(strings.Fields(valid), " "), longest)
}
