package read

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// Options say how to read a log. The zero value detects what it can.
type Options struct {
	// Optional is formulas whose columns are read if they can be. See [Log.Lacks].
	Optional []*logic.Formula

	sources    map[string]string // by event, attribute or flag
	columns    []string
	cases      []string
	format     string
	delimiter  byte
	encoding   encoding.Encoding
	decimal    byte
	timeFormat timeFormat
	pattern    *regexp.Regexp
	filters    map[string]filter // by column
	sort       string
	separator  *string
	given      map[string]string // the options that take one value

	alternatives map[string][]string // further columns for a name, in other files; nil unless that is allowed
	oneOfSeveral bool                // files, so that this one need not have every column
	survey       *Survey
}

// Option is both a flag of `fltl eval` and an option of a trace declaration.
type Option struct {
	Name, Help string
	repeatable bool
	set        func(o *Options, value string) error
}

// All lists the options.
var All = []Option{
	{"map", "read `NAME=COLUMN`: the event, an attribute or a flag from a column, a nested key (a.b) or joined columns (a+b); " +
		"EVENT.NAME=COLUMN is for one event, and EVENT=WORD says how the log spells an event", true, (*Options).setMap},
	{"columns", "the `NAMES` of the columns, separated by commas, for a log without a header", false, (*Options).setColumns},
	{"case", "split the log into one trace for each value of this `COLUMN`; repeat it for combinations", true, (*Options).setCase},
	{"format", "the `FORMAT`, if it is not detected: csv, tsv, jsonl, json, xes, otlp, logfmt or w3c", false, (*Options).setFormat},
	{"pattern", "a regular `EXPRESSION` whose named groups are the columns of a plain text log", false, (*Options).setPattern},
	{"where", "keep only the rows with `COLUMN=VALUE`, or with COLUMN!=VALUE; may be repeated", true, (*Options).setFilter},
	{"sort", "order the rows by this `COLUMN` of times or numbers", false, (*Options).setSort},
	{"separator", "the `LINE` that ends one trace and starts the next", false, (*Options).setSeparator},
	{"delimiter", "the `CHARACTER` between fields, or \"tab\", if it is not detected", false, (*Options).setDelimiter},
	{"encoding", "the `CODEPAGE`, such as windows-1251, of a log that is not Unicode", false, (*Options).setEncoding},
	{"time-format", "how times are written: in strftime `NOTATION`, or s, ms, us or ns since 1970", false, (*Options).setTimeFormat},
	{"decimal", "the decimal `MARK` of numbers, . or , if no row shows it", false, (*Options).setDecimal},
}

// ForFiles returns options that may map a name to several columns, as the files of one log may differ.
func ForFiles() Options { return Options{alternatives: map[string][]string{}} }

func mappedTwice(name string) error { return fmt.Errorf("%q is mapped twice", name) }

// Set applies one option.
func (o *Options) Set(name, value string) error {
	var names []string
	for _, option := range All {
		if option.Name == name {
			return o.apply(option, value)
		}
		names = append(names, option.Name)
	}
	return fmt.Errorf("there is no option %q; the options are %s", name, strings.Join(names, ", "))
}

func (o *Options) apply(option Option, value string) error {
	earlier, twice := o.given[option.Name]
	if twice && !option.repeatable && earlier != value {
		return fmt.Errorf("`%s` is given twice, as %q and as %q, and takes only one value", option.Name, earlier, value)
	}
	if o.given == nil {
		o.given = map[string]string{}
	}
	o.given[option.Name] = value
	return option.set(o, value)
}

func (o *Options) setCase(value string) error {
	if value != "" && !slices.Contains(o.cases, value) {
		o.cases = append(o.cases, value)
	}
	return nil
}

func (o *Options) setMap(value string) error {
	name, source, found := strings.Cut(value, "=")
	name, source = strings.TrimSpace(strings.ReplaceAll(name, "`", "")), strings.TrimSpace(source)
	if !found || name == "" || source == "" {
		return fmt.Errorf("%q is not of the form NAME=COLUMN", value)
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

func (o *Options) setColumns(value string) error {
	o.columns = strings.Split(value, ",")
	return nil
}

func (o *Options) setFormat(value string) error {
	if _, known := formatNamed(value); !known {
		return fmt.Errorf("the format is csv, tsv, jsonl, json, xes, otlp, logfmt or w3c, not %q", value)
	}
	o.format = value
	if value == "tsv" && o.delimiter == 0 {
		o.delimiter = '\t'
	}
	return nil
}

func (o *Options) setDelimiter(value string) error {
	if value == "tab" || value == `\t` {
		value = "\t"
	}
	if len(value) != 1 || strings.ContainsAny(value, "\"\r\n") {
		return fmt.Errorf("the delimiter is one ASCII character or \"tab\", not %q", value)
	}
	o.delimiter = value[0]
	return nil
}

func (o *Options) setEncoding(value string) error {
	if o.encoding, _ = htmlindex.Get(value); o.encoding == nil {
		o.encoding, _ = ianaindex.IANA.Encoding(value)
	}
	if o.encoding == nil {
		return fmt.Errorf("the encoding %q is not known", value)
	}
	return nil
}

func (o *Options) setTimeFormat(value string) (err error) {
	if value == "%s" {
		value = "s"
	}
	if slices.Contains(epochUnits, value) {
		o.timeFormat.unit = value
		return nil
	}
	o.timeFormat.layout, err = dates.NewLayout(value)
	return err
}

func (o *Options) setDecimal(value string) error {
	if value != "." && value != "," {
		return fmt.Errorf("the decimal mark is . or , and not %q", value)
	}
	o.decimal = value[0]
	return nil
}

func (o *Options) setPattern(value string) (err error) {
	o.pattern, err = regexp.Compile(value)
	if err == nil && strings.Join(o.pattern.SubexpNames(), "") == "" {
		return errors.New("the pattern has no named group, such as (?P<event>\\w+)")
	}
	return err
}

func (o *Options) setFilter(value string) error {
	name, text, found := strings.Cut(value, "=")
	name, negated := strings.CutSuffix(name, "!")
	name, text = strings.TrimSpace(name), strings.TrimSpace(text)
	if !found || name == "" || strings.HasPrefix(text, "=") || strings.ContainsAny(name[len(name)-1:], "<>") {
		return fmt.Errorf("%q is not of the form COLUMN=VALUE or COLUMN!=VALUE", value)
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

func (o *Options) setSort(value string) error {
	o.sort = strings.TrimSpace(value)
	if o.sort == "" {
		return errors.New("the option `sort` needs the name of a column")
	}
	return nil
}

func (o *Options) setSeparator(value string) error {
	value = strings.TrimSpace(value)
	o.separator = &value
	return nil
}
