package render

import (
	"strings"
	"unicode"
)

// Identifier makes a name in lower case of any text, with underscores between its words.
func Identifier(text string) string {
	var spaced []rune
	previous := ' '
	for _, r := range text {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced = append(spaced, ' ')
		}
		spaced, previous = append(spaced, unicode.ToLower(r)), r
	}
	name := strings.Join(strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
	if name == "" || unicode.IsDigit([]rune(name)[0]) {
		return "x" + name
	}
	return name
}

// Wrapped joins items with a separator, in lines of about a hundred characters.
func Wrapped(items []string, separator string) string {
	const width = 100
	var text strings.Builder
	lineStart := 0
	for i, item := range items {
		switch {
		case i == 0:
		case text.Len()-lineStart+len(item) > width:
			text.WriteString(separator + "\n  ")
			lineStart = text.Len()
		default:
			text.WriteString(separator + " ")
		}
		text.WriteString(item)
	}
	return text.String()
}
