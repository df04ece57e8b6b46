package ide

// The meanings of operators are in their table.
var keywordMeanings = map[string]string{
	"events":    "Every position carries exactly one event.",
	"flags":     "Any number of flags can hold at a position.",
	"attribute": "Every position gives an attribute one value.",
	"let":       "An abbreviation, expanded where it is used.",
	"assume":    "A fact about the environment, added to every question.",
	"property":  "A requirement: does some trace satisfy it?",
	"assert":    "A claim: does every trace satisfy it?",
	"trace":     "An example or a log, checked like a unit test; with `where`, a scenario to look for.",
	"import":    "Brings in another file's names, assumptions and systems.",
	"system":    "A nested counter system: can it cover its target?",
	"depends": "A value of this attribute means something only together with the values of those that it depends on. " +
		"That matters to `freeze` and `check` alone.",
	"text": "Compared as written, by `=` and `!=`: `7` and `07` differ. `like`, `matches`, `within` and `in` test it. " +
		"An attribute without a type is a text.",
	"number": "An exact decimal: `7` equals `7.0`. It can be ordered, added, subtracted, and multiplied by a constant.",
	"time":   "A number of seconds. A trace or a log may write it as a date.",
	"clock":  "The time of the event itself, in seconds, which bounds such as `[<= 5s]` measure. It never decreases.",
	"set": "A finite set of texts, read with `in`, `size`, `every` and `some`. A missing set is empty. " +
		"In a trace it is `{a, b}`; in a log, an array, or a cell cut by the option `split`.",
	"where":     "A scenario: does some trace satisfy this, the assumptions and all properties?",
	allWord:     "`all` is the conjunction of the properties of this file and its imports.",
	"satisfies": "The trace must satisfy these.",
	"violates":  "The trace must not satisfy these.",
	"from":      "Reads the trace from a log: one file, or several that are merged by their clock. A path may be a pattern, as in `\"old/*.log\"`.",
	"with":      "Options that say how to read the log.",
	"start":     "The configuration that every run begins in.",
	"rule":      "Rewrites one path from the root. A longer right side adds nodes, and a shorter one removes a subtree.",
	"cover":     "The target: a run must reach a configuration that contains it.",
	"cp":        "Copies the content of the left path's last node to a new node at the end of the right path. Either may lose parts.",
	"min":       "Removes the left path's last node, and leaves the right path's with no more than both held.",
}

const boundMeaning = "A bound: only positions whose clock differs from this one's by that much count. " +
	"It is `[<= d]`, `[< d]`, `[>= d]`, `[> d]` or `[d1, d2]`, ends included, with the units `ms`, `s`, `m`, `h` and `d`."
