package ide

import "github.com/fltl-lang/fltl/syntax"

var operatorMeanings = map[syntax.Kind]string{
	syntax.True:       "`true` holds at every position.",
	syntax.False:      "`false` holds at no position.",
	syntax.Check:      "`check x` holds where `x`, and all that it depends on, has the values that the nearest enclosing `freeze` stored.",
	syntax.Freeze:     "`freeze x a` stores the current values of `x` and all that it depends on, for the checks in `a`. Its body runs over `U`, `R` and `W`, and stops at `&`.",
	syntax.Not:        "Not: `!a` holds where `a` does not.",
	syntax.Next:       "Next: `X a` holds if there is a next position and `a` holds there. Traces are finite, so it is false at the last position.",
	syntax.WeakNext:   "Weak next: `WX a` holds if `a` holds at the next position, or if this is the last position.",
	syntax.Eventually: "Eventually: `F a` holds if `a` holds now or later, before the trace ends.",
	syntax.Always:     "Always: `G a` holds if `a` holds now and at every later position, up to the end of the trace.",
	syntax.Until:      "Until: `a U b` holds if `b` holds now or later, before the trace ends, and `a` holds at every position before that.",
	syntax.Release:    "Release: `a R b` holds if `b` holds up to and including a position where `a` does, or up to the end of the trace.",
	syntax.WeakUntil:  "Weak until: `a W b` holds if `a` holds at every position before `b` does, or up to the end of the trace if `b` never comes.",
	syntax.And:        "And: `a & b` holds where both do. A position carries exactly one event, so two events never hold together.",
	syntax.Or:         "Or: `a | b` holds where at least one does.",
	syntax.Implies:    "Implies: `a -> b` holds where `b` does, and wherever `a` does not. It groups to the right.",
	syntax.Iff:        "Equivalent: `a <-> b` holds where both do or neither does.",
}

var keywordMeanings = map[string]string{
	"events":    "Every position carries exactly one event.",
	"flags":     "Any number of flags can hold at a position.",
	"attribute": "Every position gives an attribute one value.",
	"let":       "An abbreviation, expanded where it is used.",
	"assume":    "A fact about the environment, added to every question.",
	"property":  "A requirement: does some trace satisfy it?",
	"assert":    "A claim: does every trace satisfy it?",
	"trace":     "An example or a log, checked like a unit test.",
	"import":    "Brings in another file's names, assumptions and systems.",
	"system":    "A nested counter system: can it cover its target?",
	"depends":   "A value of this attribute means something only together with the values of those that it depends on.",
	"satisfies": "The trace must satisfy these.",
	"violates":  "The trace must not satisfy these.",
	"from":      "Reads the trace from a CSV, TSV or JSON Lines log.",
	"with":      "Options that say how to read the log.",
	"start":     "The configuration that every run begins in.",
	"rule":      "Rewrites one path from the root. A longer right side adds nodes, and a shorter one removes a subtree.",
	"cover":     "The target: a run must reach a configuration that contains it.",
	"cp":        "Copies the content of the left path's last node to a new node at the end of the right path. Either may lose parts.",
	"min":       "Removes the left path's last node, and leaves the right path's with no more than both held.",
}
