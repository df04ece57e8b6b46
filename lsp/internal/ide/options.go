package ide

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/syntax"
)

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// Escaped returns a text as it is written between quotes.
func Escaped(text string) string { return escaper.Replace(text) }

// optionPart is a name or a column in the value of a log's option.
type optionPart struct {
	syntax.Span
	written string
}

// partsOf cuts a value into at most so many parts, or any number for -1.
func partsOf(d *syntax.Decl, value syntax.Name, separator string, most int) (parts []optionPart) {
	written := d.Slice(value.Span)
	offset := value.Start + 1
	for _, piece := range strings.SplitN(written[1:len(written)-1], separator, most) {
		name := strings.Trim(piece, " `")
		start := offset + strings.Index(piece, name)
		parts = append(parts, optionPart{syntax.Span{Start: start, End: start + len(name)}, norm.NFC.String(name)})
		offset += len(piece) + len(separator)
	}
	return parts
}

// inOptions finds an attribute or a flag in the options of a log. A column counts only if `columns`
// gives it its name: one in the log's own header stays as it is.
func inOptions(source *analysis.Source, d syntax.Placed, name string) (found []Occurrence) {
	if d.Trace == nil || name == "event" {
		return nil
	}
	var mapped, atOneEvent, sources, columns, cases []optionPart
	for _, option := range d.Trace.Options {
		switch option.Name.Text {
		case "map":
			parts := partsOf(d.Decl, *option.Value, "=", 2)
			mapped = append(mapped, parts[0])
			if dot := strings.LastIndex(parts[0].written, "."); dot > 0 {
				own := parts[0].written[dot+1:]
				atOneEvent = append(atOneEvent, optionPart{syntax.Span{Start: parts[0].End - len(own), End: parts[0].End}, own})
			}
			sources = append(sources, parts[1:]...)
		case "columns":
			columns = append(columns, partsOf(d.Decl, *option.Value, ",", -1)...)
		case "where":
			cases = append(cases, partsOf(d.Decl, *option.Value, "=", 2)[0], partsOf(d.Decl, *option.Value, "!=", 2)[0])
		case "case", "sort":
			cases = append(cases, partsOf(d.Decl, *option.Value, ",", -1)...)
		}
	}
	isName := func(part optionPart) bool { return part.written == Escaped(name) }
	isColumn := slices.ContainsFunc(columns, isName)
	parts := mapped
	switch isMapped := slices.ContainsFunc(mapped, isName); {
	case isMapped && !isColumn && !slices.ContainsFunc(sources, isName):
		parts = slices.Concat(mapped, cases)
	case !isMapped && isColumn:
		parts = slices.Concat(columns, sources, cases)
	}
	for _, part := range slices.Concat(parts, atOneEvent) {
		if isName(part) {
			at := analysis.Location{Source: source, Span: part.Shift(d.Offset)}
			found = append(found, Occurrence{Location: at, inString: true})
		}
	}
	slices.SortFunc(found, func(a, b Occurrence) int { return a.Start - b.Start })
	return found
}
