package columns

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/prose"
)

// Fold drops what people vary in a header: case, spaces, underscores and hyphens. A leading underscore
// stays, as in the _id that databases add beside an id.
func Fold(name string) string {
	rest := strings.TrimLeft(name, "_")
	return name[:len(name)-len(rest)] + strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-#\uFEFF\u200B", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(rest))
}

// SameName reports whether an attribute finds a column without a map.
func SameName(attribute, column string) bool { return Fold(attribute) == Fold(column) }

// IsAmong reports whether an attribute finds one of some columns without a map.
func IsAmong(attribute string, columns []string) bool {
	return slices.ContainsFunc(columns, func(column string) bool { return SameName(attribute, column) })
}

// IsSpelling is SameName for keys that are met in every record.
func IsSpelling(name string, key []byte) bool {
	// Folding changes no first letter into another, and most keys differ there.
	isOther := name != "" && len(key) > 0 && isLetter(name[0]) && isLetter(key[0]) && name[0]|' ' != key[0]|' '
	return name == string(key) || !isOther && SameName(name, string(key))
}

func isLetter(c byte) bool { return 'a' <= c|' ' && c|' ' <= 'z' }

// What logs call the event, and the time of the event itself. The names are folded, and the likeliest come first.
var (
	eventNames = strings.Fields("event eventname eventtype activity concept:name activityname action operation op type kind " +
		"task step verb method csmethod syscall name status state message msg")
	messageNames = strings.Fields("message msg @m @mt @message renderedmessage shortmessage textpayload logmessage eventmessage " +
		"content body text log line description")
	timeNames = strings.Fields("timestamp @timestamp time:timestamp eventtime eventtimestamp datetime time ts at _time @t when " +
		"logtime loggedat occurredat recordedat completetimestamp timegenerated timecreated asctime utc epoch eventdate date")
)

// LikelyEvents returns those of some names that logs often keep the event under, the likeliest first. The last key of a path counts.
func LikelyEvents(names []string) []string { return ranked(eventNames, names, endsWithKey) }

// LikelyClocks is LikelyEvents for the time.
func LikelyClocks(names []string) []string { return ranked(timeNames, names, endsWithKey) }

// LikelyMessages is LikelyEvents for the message.
func LikelyMessages(names []string) []string { return ranked(messageNames, names, endsWithKey) }

// NamesAnEvent reports whether one of some names is, as a whole, one that logs keep the event under.
func NamesAnEvent(names []string) bool { return firstNamed(eventNames, names) != "" }

// ranked returns the names that fit one of the likely ones, in the order of those.
func ranked(likely, names []string, fits func(folded, likely string) bool) (found []string) {
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = Fold(name)
	}
	for _, wanted := range likely {
		for i, name := range names {
			if fits(folded[i], wanted) {
				found = append(found, name)
			}
		}
	}
	return found
}

func endsWithKey(path, key string) bool { return path == key || strings.HasSuffix(path, "."+key) }

// firstNamed returns the name that is the likeliest as a whole, or nothing.
func firstNamed(likely, names []string) string {
	return cmp.Or(ranked(likely, names, func(folded, likely string) bool { return folded == likely })...)
}

// Remedy says how to name another column, with the likeliest of those that the log has.
func (c *Column) Remedy(available []string) string {
	if c.Option != "map" {
		return "Name another with the option `" + c.Option + "`"
	}
	mapping := value.Quote(c.Purpose + "=" + cmp.Or(likeliest(c.Purpose, available), "COLUMN"))
	if c.MayBeHole {
		return fmt.Sprintf("Put {%s} in a template, or name another column with the option `map`, as in %s", c.Name, mapping)
	}
	return fmt.Sprintf("Name another with the option `map`, as in --map %s, or in a trace: with map %[1]s", mapping)
}

// LikelyMap returns the value of the option `map` that Remedy suggests, if it can name a column.
func (c *Column) LikelyMap(available []string) string {
	likely := likeliest(c.Purpose, available)
	if c.Option != "map" || likely == "" || c.Name != c.Purpose {
		return ""
	}
	return c.Purpose + "=" + likely
}

func likeliest(purpose string, available []string) string {
	if purpose == "event" {
		return firstNamed(eventNames, available)
	}
	if purpose == "message" {
		return firstNamed(messageNames, available)
	}
	if slices.Contains(timeNames, purpose) {
		return firstNamed(timeNames, available)
	}
	for _, name := range available {
		if prose.Similar(name, purpose) {
			return name
		}
	}
	return ""
}
