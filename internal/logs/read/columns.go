package read

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// column is something that a format looks for in a file: a column, a key, or a path of keys.
type column struct {
	name, folded string
	needed       bool
	found        bool
	purpose      string // the event, attribute or flag that it is read for; empty for an option's
	option       string // that can name another
}

// none stands for no column.
const none = -1

// wishes says which columns are looked for, and what each is for. Rows have a value for each.
type wishes struct {
	columns      []*column
	event, clock int
	attributes   []target // the texts
	typed        []typedTarget
	flags        []target
	cases        []caseColumn
	time         int // the column that is plainly the time, once one has shown; it has no name until then
}

// target is an attribute or a flag with its column.
type target struct {
	name   string
	column int
}

// caseColumn is a column by its own name or, if the log has none such, the one mapped to that name.
type caseColumn struct{ own, mapped int }

func newWishes(vocabulary *logic.Vocabulary, rules []*logic.Formula, options Options) (*wishes, error) {
	w := &wishes{event: none, clock: none}
	needed := logic.NamesRead(vocabulary.Order, logic.And(rules...))
	unclaimed := maps.Clone(options.sources)
	columnOf := func(name string, needed bool) int {
		mapped, isMapped := options.sources[name]
		delete(unclaimed, name)
		if isMapped {
			return w.want(column{name: mapped, needed: true, purpose: name, option: "map"})
		}
		return w.want(column{name: name, needed: needed, purpose: name, option: "map"})
	}
	if options.sources["event"] != "" || !slices.Equal(vocabulary.Events, []string{logic.Unnamed}) {
		w.event = columnOf("event", true)
	}
	for _, attribute := range vocabulary.Order.Attributes {
		t := target{attribute.Name, columnOf(attribute.Name, needed[attribute.Name])}
		if attribute.Type == logic.TextType {
			w.attributes = append(w.attributes, t)
			continue
		}
		strict := needed[attribute.Name] || attribute.Type == logic.ClockType
		w.typed = append(w.typed, typedTarget{t, newTypedColumn(attribute.Name, attribute.Type, options), strict})
		if attribute.Type == logic.ClockType {
			w.clock = t.column
		}
	}
	for _, flag := range vocabulary.Flags {
		if needed[flag] || options.sources[flag] != "" {
			w.flags = append(w.flags, target{flag, columnOf(flag, true)})
		}
	}
	if len(unclaimed) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(unclaimed)))
		return nil, errorAt(0, "the option `map` names %s, which is not `event`, an attribute or a flag", quote(first))
	}
	for _, name := range options.cases {
		mapped, isMapped := options.sources[name]
		c := caseColumn{w.want(column{name: name, needed: !isMapped, option: "case"}), none}
		if isMapped {
			c.mapped = w.want(column{name: mapped})
		}
		w.cases = append(w.cases, c)
	}
	w.time = len(w.columns)
	w.columns = append(w.columns, &column{})
	return w, nil
}

func (w *wishes) want(c column) int {
	index := slices.IndexFunc(w.columns, func(other *column) bool { return other.name == c.name })
	if index < 0 {
		c.folded = fold(c.name)
		w.columns = append(w.columns, &c)
		return len(w.columns) - 1
	}
	w.columns[index].needed = w.columns[index].needed || c.needed
	return index
}

// matches reports whether a name in a file is a column's, exactly or as people vary it.
func (w *wishes) matches(c *column, name []byte) bool {
	if c.name == string(name) {
		return c.name != ""
	}
	isAnothers := slices.ContainsFunc(w.columns, func(other *column) bool { return other.name == string(name) })
	return c.isNamedBy(name) && !isAnothers
}

func (c *column) isNamedBy(name []byte) bool {
	isReading := func(reading string) bool { return fold(reading) == c.folded }
	return c.name != "" && len(name) < 1000 && slices.ContainsFunc(readings(name), isReading)
}

// eventNames are what logs call the event, the likeliest first.
var eventNames = strings.Fields("event eventname eventtype activity concept:name activityname action operation op type kind " +
	"task step verb method syscall name status state message msg")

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
