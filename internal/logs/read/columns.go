package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/render"
)

// column is something that a format looks for in a file: a column, a key, or a path of keys.
type column struct {
	name, folded string
	needed       bool
	found        bool
	purpose      string // the event, attribute or flag that it is read for; empty for an option's
	option       string // that can name another
	from, parts  []int  // of a derived one: any of the former will do, or all of the latter
}

// none stands for no column.
const none = -1

func (w *wishes) want(c column) int {
	index := slices.IndexFunc(w.columns, func(other *column) bool { return other.name == c.name })
	if index < 0 {
		c.folded = fold(c.name)
		w.columns = append(w.columns, &c)
		return len(w.columns) - 1
	}
	w.columns[index].option = cmp.Or(w.columns[index].option, c.option)
	w.columns[index].needed = w.columns[index].needed || c.needed
	return index
}

// matches reports whether a name in a file is a column's, exactly or as people vary it.
func (w *wishes) matches(c *column, name []byte) bool {
	if c.name == string(name) {
		return c.name != ""
	}
	// An option may name the column of an attribute, however that is spelled.
	isAnothers := c.purpose != "" && slices.ContainsFunc(w.columns, func(other *column) bool {
		return other.name == string(name) && other.purpose != ""
	})
	return c.isNamedBy(name) && !isAnothers
}

func (c *column) isNamedBy(name []byte) bool {
	isReading := func(reading string) bool { return fold(reading) == c.folded }
	return c.name != "" && len(name) < 1000 && slices.ContainsFunc(readings(name), isReading)
}

// eventNames are what logs call the event, the likeliest first.
var eventNames = strings.Fields("event eventname eventtype activity concept:name activityname action operation op type kind " +
	"task step verb method csmethod syscall name status state message msg")

// remedy says how to name another column, with the likeliest of those that the log has.
func (c *column) remedy(available []string) string {
	if c.option != "map" {
		return "Name another with the option `" + c.option + "`"
	}
	guess := likeliest(c.purpose, available)
	if guess == "" {
		guess = "COLUMN"
	}
	mapping := quote(c.purpose + "=" + guess)
	return fmt.Sprintf("Name another with the option `map`, as in --map %s, or in a trace: with map %[1]s", mapping)
}

func likeliest(purpose string, available []string) string {
	if purpose == "event" {
		return firstAmong(eventNames, available)
	}
	if slices.Contains(timeNames, purpose) {
		return firstAmong(timeNames, available)
	}
	for _, name := range available {
		if render.Similar(name, purpose) {
			return name
		}
	}
	return ""
}

// firstAmong returns the name that comes first in a list of folded ones, or nothing.
func firstAmong(ranked, names []string) string {
	for _, wanted := range ranked {
		for _, name := range names {
			if fold(name) == wanted {
				return name
			}
		}
	}
	return ""
}

func quoteAll(names []string) string {
	const most = 20
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
