package mapping

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// setSplit keeps the separator for all sets under the empty name.
func (o *Options) setSplit(argument string) error {
	name, separator, found := strings.Cut(argument, "=")
	if !found || name == "" || separator == "" {
		name, separator = "", argument
	}
	name = strings.TrimSpace(strings.ReplaceAll(name, "`", ""))
	switch separator {
	case "":
		return errors.New("the option `split` needs the text between the members of a set, as in \";\" or \"roles=;\"")
	case "tab", `\t`:
		separator = "\t"
	case "space":
		separator = " "
	}
	if earlier, twice := o.separators[name]; twice && earlier != separator {
		return errors.New("`split` is given twice for the same sets; name each, as in \"roles=;\"")
	}
	if o.separators == nil {
		o.separators = map[string]string{}
	}
	o.separators[name] = separator
	return nil
}

// Separator returns what the option `split` gives for all sets, if anything.
func (o *Options) Separator() string { return o.separators[""] }

// setReader also tells the formats that the column is one of sets.
func (p *planner) setReader(t Target) *value.SetReader {
	p.Columns.MarkAsSet(t.Column)
	for _, name := range []string{t.Name, p.sources[t.Name], ""} {
		if separator, given := p.separators[name]; given {
			return &value.SetReader{Separator: []byte(separator)}
		}
	}
	return &value.SetReader{}
}

// checkSets rejects the options that cannot do for a set what they seem to, or need one.
func (p *planner) checkSets() error {
	order := p.vocabulary.Order
	for _, name := range slices.Sorted(maps.Keys(p.separators)) {
		isMeant := func(a logic.Attribute) bool {
			return a.Type == logic.SetType && (name == "" || a.Name == name || p.sources[a.Name] == name)
		}
		switch {
		case slices.ContainsFunc(order.Attributes, isMeant):
		case name == "":
			return fault.At(0, "the option `split` cuts the cells of sets, but no attribute has the type `set`")
		default:
			return fault.At(0, "the option `split` names %s, which is no attribute of the type `set`", value.Quote(name))
		}
	}
	for n, column := range p.ColumnPlan.cases {
		if p.Columns.All[column].IsSet {
			return fault.At(0, "the option `case` needs one value for each event, but %s is a set; "+
				"leave it out, and begin the rule with `every`, as in `every v in e.s: F (v in s)`", value.Quote(p.Options.cases[n]))
		}
	}
	for _, c := range p.conditions {
		if p.Columns.All[c.column].IsSet {
			return fault.At(0, "the option `where` compares one value, but %s is a set; test it in the rule, with `in`", value.Quote(c.name))
		}
	}
	for _, c := range p.Columns.All {
		if c.IsSet && len(c.AllOf) > 1 {
			return fault.At(0, "the option `map` joins columns with + for a set; give each column a set of its own")
		}
		if !c.IsSet && strings.Contains(c.Name, columns.Elements+".") && p.format.HasKeys {
			return fault.At(0, "the path %s collects several values; %s", value.Quote(c.Name), columns.ReadAsSet)
		}
	}
	return nil
}
