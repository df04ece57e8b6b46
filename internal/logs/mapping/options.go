package mapping

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// Options say how to read a log, in every stage. The zero value detects what it can.
type Options struct {
	Input  input.Options
	Format format.Options
	Values value.Options
	Sort   []string // the columns that order the rows
	// Templates give the events and values of messages. The first that fits counts.
	Templates []*template.Template
	// OnMessage, if given, sees each with what [template.Matcher.Fit] returns for it.
	OnMessage func(message template.Message, index int, values [][]byte)
	// Optional is formulas whose columns are read if they can be.
	Optional []*logic.Formula
	// OneOfSeveral says that the log has other files too, so that this one need not have every column.
	OneOfSeveral bool

	sources      map[string]string   // by event, attribute or flag
	alternatives map[string][]string // further columns for a name, in other files; nil unless that is allowed
	separators   map[string]string   // by set
	cases        []string
	filters      map[string]filter // by column
	given        map[string]string // the options that take one value
}

// Option is both a flag of `fltl eval` and an option of a trace declaration.
type Option struct {
	Name, Help string
	repeatable bool
	set        func(o *Options, argument string) error
}

// AllOptions lists the options.
var AllOptions = []Option{
	{"map", "read `NAME=COLUMN`: the event, an attribute or a flag from a column, a nested key (a.b, or a[].b for a set) or joined columns (a+b), " +
		"or with lower(a) in small letters; EVENT.NAME=COLUMN is for one event, and EVENT=WORD says how the log spells an event", true, (*Options).setMap},
	{"columns", "the `NAMES` of the columns, separated by commas, for a log without a header", false, (*Options).setColumns},
	{"case", "split the log into one trace for each value of this `COLUMN`; repeat it for combinations", true, (*Options).setCase},
	{"format", "the `FORMAT`, if it is not detected: " + format.Names(), false, (*Options).setFormat},
	{"template", "read the event and its values from the message: `EVENT=TEXT`, in which {name} is a value and * anything; " +
		"may be repeated, and the first that fits counts", true, (*Options).setTemplate},
	{"pattern", "a regular `EXPRESSION` whose named groups are the columns of a plain text log", false, (*Options).setPattern},
	{"where", "keep only the rows with `COLUMN=VALUE`, or with COLUMN!=VALUE; may be repeated", true, (*Options).setFilter},
	{"sort", "order the rows by this `COLUMN` of times or numbers; repeat it to break ties", true, (*Options).setSort},
	{"split", "the `TEXT` between the members of a set in one cell, such as ; or \"space\"; NAME=TEXT is for one set, and may be repeated",
		true, (*Options).setSplit},
	{"separator", "the `LINE` that ends one trace and starts the next", false, (*Options).setSeparator},
	{"delimiter", "the `CHARACTER` between fields, or \"tab\", if it is not detected", false, (*Options).setDelimiter},
	{"encoding", "the `CODEPAGE`, such as windows-1251, of a log that is not Unicode", false, (*Options).setEncoding},
	{"time-format", "how times are written: in strftime `NOTATION`, as s, ms, us or ns since 1970, or as days, ticks or filetime",
		false, (*Options).setTimeFormat},
	{"zone", "the `ZONE` of times that have none: a name such as Europe/Berlin, or an offset such as +02:00", false, (*Options).setZone},
	{"year", "the `YEAR` of the earliest time, in a log whose times have none", false, (*Options).setYear},
	{"decimal", "the decimal `MARK` of numbers, . or , if no row shows it", false, (*Options).setDecimal},
}

// ForFiles returns options that may map a name to several columns, as the files of one log may differ.
func ForFiles() Options { return Options{alternatives: map[string][]string{}} }

func mappedTwice(name string) error { return fmt.Errorf("%q is mapped twice", name) }

// Set applies one option.
func (o *Options) Set(name, argument string) error {
	var names []string
	for _, option := range AllOptions {
		if option.Name == name {
			return o.apply(option, argument)
		}
		names = append(names, option.Name)
	}
	return fmt.Errorf("there is no option %q; the options are %s", name, strings.Join(names, ", "))
}

func (o *Options) apply(option Option, argument string) error {
	earlier, twice := o.given[option.Name]
	if twice && !option.repeatable && earlier != argument {
		return fmt.Errorf("`%s` is given twice, as %q and as %q, and takes only one value", option.Name, earlier, argument)
	}
	if o.given == nil {
		o.given = map[string]string{}
	}
	o.given[option.Name] = argument
	return option.set(o, argument)
}

// Sources returns what the option `map` says of each name.
func (o *Options) Sources() map[string]string { return o.sources }

// CaseColumns returns what the option `case` names.
func (o *Options) CaseColumns() []string { return o.cases }

// HasAlternatives reports whether a name is mapped to several columns, for different files.
func (o *Options) HasAlternatives() bool { return len(o.alternatives) > 0 }

// ForSurvey returns options that hand over every record with all its fields, whatever these map, filter or sort.
func (o *Options) ForSurvey() Options {
	survey := Options{Input: o.Input, Format: o.Format, Values: o.Values}
	survey.Format.IsSurvey = true
	return survey
}

func (o *Options) setCase(argument string) error {
	o.Format.IgnoresTraces = true
	if argument != "" && !slices.Contains(o.cases, argument) {
		o.cases = append(o.cases, argument)
	}
	return nil
}

func (o *Options) setMap(argument string) error {
	name, source, found := strings.Cut(argument, "=")
	name, source = strings.TrimSpace(strings.ReplaceAll(name, "`", "")), strings.TrimSpace(source)
	if !found || name == "" || source == "" {
		return fmt.Errorf("%q is not of the form NAME=COLUMN", argument)
	}
	_, twice := o.sources[name]
	if twice && o.alternatives == nil {
		return mappedTwice(name)
	}
	if twice {
		o.alternatives[name] = append(o.alternatives[name], source)
		return nil
	}
	if o.sources == nil {
		o.sources = map[string]string{}
	}
	o.sources[name] = source
	return nil
}

func (o *Options) setColumns(argument string) error {
	o.Format.Columns = strings.Split(argument, ",")
	return nil
}

func (o *Options) setFormat(argument string) error {
	if format.Named(argument) == nil {
		return fmt.Errorf("the format is %s, not %q", format.Names(), argument)
	}
	o.Format.Name = argument
	return nil
}

func (o *Options) setDelimiter(argument string) error {
	if argument == "tab" || argument == `\t` {
		argument = "\t"
	}
	if len(argument) != 1 || strings.ContainsAny(argument, "\"\r\n") {
		return fmt.Errorf("the delimiter is one ASCII character or \"tab\", not %q", argument)
	}
	o.Format.Delimiter = argument[0]
	return nil
}

func (o *Options) setEncoding(argument string) error {
	page, _ := htmlindex.Get(argument)
	if page == nil {
		page, _ = ianaindex.IANA.Encoding(argument)
	}
	if page == nil {
		return fmt.Errorf("the encoding %q is not known", argument)
	}
	o.Input.Encoding = page
	return nil
}

func (o *Options) setTimeFormat(argument string) (err error) {
	o.Values.TimeFormat, err = value.ParseTimeFormat(argument)
	return err
}

func (o *Options) setZone(argument string) (err error) {
	o.Values.Zone, err = timeline.ParseZone(argument)
	return err
}

func (o *Options) setYear(argument string) error {
	const earliest, latest = 1000, 9999
	year, err := strconv.Atoi(strings.TrimSpace(argument))
	if err != nil || year < earliest || year > latest {
		return fmt.Errorf("the year has four digits, as in 2026, and is not %q", argument)
	}
	o.Values.Year = year
	return nil
}

func (o *Options) setDecimal(argument string) error {
	if argument != "." && argument != "," {
		return fmt.Errorf("the decimal mark is . or , and not %q", argument)
	}
	o.Values.DecimalMark = argument[0]
	return nil
}

func (o *Options) setPattern(argument string) (err error) {
	o.Format.Pattern, err = regexp.Compile(argument)
	if err == nil && strings.Join(o.Format.Pattern.SubexpNames(), "") == "" {
		return errors.New("the pattern has no named group, such as (?P<event>\\w+)")
	}
	return err
}

func (o *Options) setFilter(argument string) error {
	name, text, found := strings.Cut(argument, "=")
	name, negated := strings.CutSuffix(name, "!")
	name, text = strings.TrimSpace(name), strings.TrimSpace(text)
	if !found || name == "" || strings.HasPrefix(text, "=") || strings.ContainsAny(name[len(name)-1:], "<>") {
		return fmt.Errorf("%q is not of the form COLUMN=VALUE or COLUMN!=VALUE", argument)
	}
	if o.filters == nil {
		o.filters = map[string]filter{}
	}
	f := o.filters[name]
	if negated {
		f.unwanted = append(f.unwanted, text)
	} else {
		f.wanted = append(f.wanted, text)
	}
	o.filters[name] = f
	return nil
}

func (o *Options) setSort(argument string) error {
	argument = strings.TrimSpace(argument)
	if argument == "" {
		return errors.New("the option `sort` needs the name of a column")
	}
	if !slices.Contains(o.Sort, argument) {
		o.Sort = append(o.Sort, argument)
	}
	return nil
}

func (o *Options) setSeparator(argument string) error {
	argument = strings.TrimSpace(argument)
	o.Format.Separator = &argument
	return nil
}
