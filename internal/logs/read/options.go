package read

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/fltl-lang/fltl/internal/logs/read/dates"
)

// Options say how to read a log. The zero value detects what it can.
type Options struct {
	sources    map[string]string // by event, attribute or flag
	columns    []string
	cases      []string
	format     string
	delimiter  byte
	encoding   encoding.Encoding
	decimal    byte
	timeFormat timeFormat
	given      map[string]string // the options that take one value
}

// Option is both a flag of `fltl eval` and an option of a trace declaration.
type Option struct {
	Name, Help string
	repeatable bool
	set        func(o *Options, value string) error
}

// All lists the options.
var All = []Option{
	{"map", "read `NAME=COLUMN`: the event, an attribute or a flag from that column or nested key (a.b)", true, (*Options).setMap},
	{"columns", "the `NAMES` of the columns, separated by commas, for a log without a header", false, (*Options).setColumns},
	{"case", "split the log into one trace for each value of this `COLUMN`; repeat it for combinations", true, (*Options).setCase},
	{"format", "the `FORMAT`, if it is not detected: csv, tsv or jsonl", false, (*Options).setFormat},
	{"delimiter", "the `CHARACTER` between fields, or \"tab\", if it is not detected", false, (*Options).setDelimiter},
	{"encoding", "the `CODEPAGE`, such as windows-1251, of a log that is not Unicode", false, (*Options).setEncoding},
	{"time-format", "how times are written: in strftime `NOTATION`, or s, ms, us or ns since 1970", false, (*Options).setTimeFormat},
	{"decimal", "the decimal `MARK` of numbers, . or , if no row shows it", false, (*Options).setDecimal},
}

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
	name, source = strings.Trim(name, " `"), strings.TrimSpace(source)
	if !found || name == "" || source == "" {
		return fmt.Errorf("%q is not of the form NAME=COLUMN", value)
	}
	if _, twice := o.sources[name]; twice {
		return fmt.Errorf("%q is mapped twice", name)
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
	if !slices.Contains([]string{"csv", "tsv", "jsonl"}, value) {
		return fmt.Errorf("the format is csv, tsv or jsonl, not %q", value)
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
