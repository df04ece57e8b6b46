package mapping

import (
	"slices"
	"strings"
)

// PartsOf takes apart what an option reads: a+b has two parts, and lower(a+b) has one. A plain column has none.
func PartsOf(source string) (parts []string, isLowered bool) {
	depth, start := 0, 0
	for i, c := range source {
		switch {
		case c == '(' && (depth > 0 || isLower(source[start:i])):
			depth++
		case c == ')' && depth > 0:
			depth--
		case c == '+' && depth == 0:
			parts = append(parts, strings.TrimSpace(source[start:i]))
			start = i + 1
		}
	}
	last := strings.TrimSpace(source[start:])
	if parts != nil {
		parts = append(parts, last)
	} else if name, rest, isCall := strings.Cut(last, "("); isCall && isLower(name) && strings.HasSuffix(rest, ")") {
		parts, isLowered = []string{strings.TrimSpace(rest[:len(rest)-1])}, true
	}
	if slices.Contains(parts, "") {
		return nil, false
	}
	return parts, isLowered
}

func isLower(name string) bool { return strings.EqualFold(strings.TrimSpace(name), "lower") }

// ColumnsOf returns the plain columns in what an option reads.
func ColumnsOf(source string) (names []string) {
	parts, _ := PartsOf(source)
	if parts == nil {
		return []string{source}
	}
	for _, part := range parts {
		names = append(names, ColumnsOf(part)...)
	}
	return names
}

// lowers reports whether what an option reads has some part in small letters.
func lowers(source string) bool {
	parts, isLowered := PartsOf(source)
	return isLowered || slices.ContainsFunc(parts, lowers)
}
