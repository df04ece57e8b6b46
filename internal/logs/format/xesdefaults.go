package format

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/value"
)

// xesDefaults are the values in <global>, for the events and traces that lack their own.
type xesDefaults struct {
	areForTraces bool // those of the present <global>
	pairs        []pair
}

// placeholders are what writers put in <global> for an attribute that is always given. To take one would make different events equal.
var placeholders = []string{"", "__invalid__", "unknown", "default", "string", "name", "resource"}

func (r *xesReader) addDefault(start *tag) {
	key, defaults := string(start.key), &r.defaults
	word := strings.ToLower(string(start.value))
	// A default date is as a rule 1970, and would set the clock back.
	isPlaceholder := start.name == "date" || word == strings.ToLower(key) || slices.Contains(placeholders, word)
	if isPlaceholder || key == "" || len(defaults.pairs) > mostInherited || r.IsSurvey {
		return
	}
	if defaults.areForTraces {
		defaults.pairs = r.keep(defaults.pairs, "case:"+key, start.value, start.isNumber())
	}
	if !defaults.areForTraces || key != xesName {
		defaults.pairs = r.keep(defaults.pairs, key, start.value, start.isNumber())
	}
}

func (r *xesReader) offerDefaults() {
	for _, p := range r.defaults.pairs {
		if r.offer(p) {
			r.Remarks.NoteLine(r.record.Line, "takes "+value.Quote(p.use.path)+" from the defaults in <global>")
		}
	}
}
