package ide

import (
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

// optionMeanings has one for each option of a log.
var optionMeanings = map[string]string{
	"map": "`map \"NAME=COLUMN\"` reads the event, an attribute or a flag from another column. `a.b` is a nested key, `a+b` joins columns, " +
		"and `lower(a)` is a column in small letters, for ids that differ only in case.",
	"columns": "Names the columns of a table that has no header, as in `columns \"event,file,mode\"`.",
	"case":    "Splits the log into one trace for each value of a column. Repeat it for combinations.",
	"format":  "Sets the format of the log, if it is not detected.",
	"template": "`template \"EVENT=TEXT\"` gives the lines whose message fits the text an event. `{name}` is a value, `*` is anything, " +
		"and a backslash makes the next character plain. The whole message must fit, and the first template that fits counts.",
	"pattern":   "Reads a plain text log with a regular expression, whose named groups are the columns.",
	"where":     "Keeps only the rows with `COLUMN=VALUE`, or with `COLUMN!=VALUE`. Several values for one column are alternatives.",
	"sort":      "Orders the rows by a column of times or numbers. Repeat it to break ties: the first `sort` counts most.",
	"separator": "A line with this text ends one trace and starts the next.",
	"delimiter": "The character between the fields of a table, or `tab`, if it is not detected.",
	"split": "The text between the members of a set in one cell: `split \";\"` for all sets, or `split \"scopes=space\"` for one. " +
		"An array needs none.",
	"encoding": "The code page of a log that is not Unicode, such as `windows-1251`.",
	"time-format": "How times are written: in `strftime` notation such as `%d/%m/%Y %H:%M`, as `s`, `ms`, `us` or `ns` since 1970, " +
		"or as `days`, `ticks` or `filetime`.",
	"zone":    "The zone of times that have none: a name such as `Europe/Berlin`, or an offset such as `+02:00`. Without it they are in UTC.",
	"year":    "The year of the log's earliest time, for times that have none. Later ones go on into the next year by themselves.",
	"decimal": "The decimal mark of numbers, `.` or `,`, if no row shows it. Numbers in JSON keep their point.",
}

func (h *hover) option(name string) { h.add(ours, optionMeanings[name]) }

// optionValue explains a declared name in the value of an option, and elsewhere in it the option.
func (h *hover) optionValue(c cursor) (Prose, syntax.Span) {
	written, isTemplate := ruleinfo.TemplateAt(c.Decl, c.index)
	if isTemplate {
		h.template(c, written)
	}
	if target, isName := targetInOptions(h.Snapshot, c.Placed, h.offset); isName {
		h.symbol(target.Name)
		return h.Prose, target.Span
	}
	if !isTemplate {
		h.option(c.NameOf(c.Tokens[c.index-1]).Text)
	}
	return h.Prose, c.span()
}

// files lists those of a trace that may have several.
func (h *hover) files(name string) {
	const mostListed = 10
	trace := logs.Of(h.Snapshot).Trace(name)
	if trace == nil || len(trace.Files) == 1 && !trace.HasPattern || trace.IsEmpty {
		return
	}
	var names []string
	for _, title := range trace.Titles[:min(len(trace.Titles), mostListed)] {
		names = append(names, render.Code(title))
	}
	if more := len(trace.Files) - len(names); more > 0 {
		names = append(names, prose.Count(more, "other"))
	}
	h.say("%s reads %s: %s.", render.Code(name), prose.Count(len(trace.Files), "file"), prose.Join(names))
}
