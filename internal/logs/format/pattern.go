package format

import (
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// patternFormat is not in [All], as the option `pattern` alone chooses it.
var patternFormat = Format{Title: "plain text", Open: openPattern, HasKeys: true, byLine: true}

// patternReader takes the named groups of a regular expression as the columns of each line.
type patternReader struct {
	*recordBuilder
	lines  lines
	groups []*keyUse // nil for those without a name
}

func openPattern(in *input.Buffer, request *Request) (Reader, error) {
	r := &patternReader{recordBuilder: newRecordBuilder(request), lines: newLines(in, request)}
	r.groups = r.declareGroups()
	return r, r.checkGroups()
}

func (b *recordBuilder) declareGroups() []*keyUse {
	groups := make([]*keyUse, 1+b.Pattern.NumSubexp())
	for group, name := range b.Pattern.SubexpNames() {
		if name != "" {
			groups[group] = b.declare(name)
		}
	}
	return groups
}

func (b *recordBuilder) checkGroups() error {
	if c := b.Wanted.FirstLacking(); c != nil {
		return fault.At(0, "the pattern has no group %s; its groups are %s. Write one as (?P<%s>…)",
			value.Quote(c.Name), value.QuoteAll(b.seen), c.Name)
	}
	return nil
}

func (r *patternReader) Read() (*Record, error) {
	for {
		text, line, err := r.lines.next()
		if err != nil {
			return nil, err
		}
		spans := r.Pattern.FindSubmatchIndex(text)
		if spans == nil {
			r.Remarks.Skip(line, "does not match the pattern")
			continue
		}
		r.begin(line)
		for group, use := range r.groups {
			start, end := spans[2*group], spans[2*group+1]
			if use != nil && start >= 0 {
				r.setText(use, trim(text[start:end]), false)
			}
		}
		return r.end(r.lines.trace)
	}
}
