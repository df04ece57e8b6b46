package ide

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// Escaped returns a text as it is written between quotes.
func Escaped(text string) string { return escaper.Replace(text) }

// optionPart is a name or a column in the value of a log's option.
type optionPart struct {
	syntax.Span        // in its declaration
	written     string // with its escapes
}

// within returns a part of a part, without the spaces and backticks around it.
func (p optionPart) within(d *syntax.Decl, start, end int) optionPart {
	piece := d.Text[p.Start+start : p.Start+end]
	name := strings.Trim(piece, " `")
	start = p.Start + start + strings.Index(piece, name)
	return optionPart{syntax.Span{Start: start, End: start + len(name)}, norm.NFC.String(name)}
}

// split cuts a part into at most so many, or any number for -1.
func (p optionPart) split(d *syntax.Decl, separator string, most int) (parts []optionPart) {
	offset := 0
	for _, piece := range strings.SplitN(d.Slice(p.Span), separator, most) {
		parts = append(parts, p.within(d, offset, offset+len(piece)))
		offset += len(piece) + len(separator)
	}
	return parts
}

// columnsIn returns the columns that a part joins or lowers. Of a path, it is the first step.
func (p optionPart) columnsIn(d *syntax.Decl) (columns []optionPart) {
	text, offset := d.Slice(p.Span), 0
	parts, isLowered := mapping.PartsOf(text)
	if isLowered {
		offset = strings.IndexByte(text, '(')
	}
	for _, part := range parts {
		offset += strings.Index(text[offset:], part) + len(part)
		columns = append(columns, p.within(d, offset-len(part), offset).columnsIn(d)...)
	}
	if parts != nil {
		return columns
	}
	columns = p.split(d, "+", -1)
	if strings.Contains(text, ".") {
		columns = append(columns, p.split(d, ".", 2)[0])
	}
	return columns
}

// mentions is where the options of one trace have a name.
type mentions struct {
	mapped     []optionPart // left of the `=` of a map, alone or beside a dot, or of a template
	ownMap     int          // the index of the option that maps it as a whole, or -1
	source     string       // the right side of that, as written
	defined    []optionPart // as a column that `columns`, a group of `pattern` or a hole gives its name
	read       []optionPart // as a column, right of the `=` of a map
	referenced []optionPart // by `case`, `sort`, `split` or `where`, which take a column or else a mapped name
}

var namedGroup = regexp.MustCompile(`\(\?P?<(\w+)>`)

// mentionsOf finds an event, an attribute or a flag in the options of a trace.
func mentionsOf(s *analysis.Snapshot, d *syntax.Decl, sym analysis.Symbol) mentions {
	m := mentions{ownMap: -1}
	// To the options, `event` always is the column of events.
	if d.Trace == nil || sym.Name == "event" || sym.Decl.Keyword > syntax.Attribute {
		return m
	}
	for i, option := range d.Trace.Options {
		value := optionPart{Span: syntax.Span{Start: option.Value.Start + 1, End: option.Value.End - 1}}
		switch option.Name.Text {
		case "map":
			m.addMap(s, d, sym, i, value.split(d, "=", 2))
		case "columns":
			m.defined = append(m.defined, value.split(d, ",", -1)...)
		case "pattern":
			for _, group := range namedGroup.FindAllStringSubmatchIndex(d.Slice(value.Span), -1) {
				m.defined = append(m.defined, value.within(d, group[2], group[3]))
			}
		case "where":
			m.referenced = append(m.referenced, value.split(d, "=", 2)[0].split(d, "!", 2)[0].columnsIn(d)...)
		case "split":
			if sides := value.split(d, "=", 2); len(sides) == 2 {
				m.referenced = append(m.referenced, sides[0])
			}
		case "case", "sort":
			m.referenced = append(m.referenced, value.columnsIn(d)...)
		}
	}
	m.addTemplates(d, sym)
	isOther := func(part optionPart) bool {
		return sym.Decl.Keyword == syntax.Events || !columns.SameName(part.written, Escaped(sym.Name))
	}
	for _, parts := range []*[]optionPart{&m.defined, &m.read, &m.referenced} {
		*parts = slices.DeleteFunc(*parts, isOther)
	}
	return m
}

// addTemplates comes after the maps. Where one says how the log spells an event, that word is the template's.
func (m *mentions) addTemplates(d *syntax.Decl, sym analysis.Symbol) {
	partOf := func(name syntax.Name) optionPart { return optionPart{name.Span, norm.NFC.String(d.Slice(name.Span))} }
	for _, t := range ruleinfo.TemplatesIn(d) {
		if event := partOf(t.Event); sym.Decl.Keyword == syntax.Events && event.written == Escaped(sym.Name) && m.ownMap < 0 {
			m.mapped = append(m.mapped, event)
		}
		for _, hole := range t.Holes {
			if hole.Name.Text != "" {
				m.defined = append(m.defined, partOf(hole.Name))
			}
		}
	}
}

func (m *mentions) addMap(s *analysis.Snapshot, d *syntax.Decl, sym analysis.Symbol, index int, sides []optionPart) {
	if len(sides) < 2 {
		return
	}
	left, name := sides[0], Escaped(sym.Name)
	m.read = append(m.read, sides[1].columnsIn(d)...)
	if left.written == name {
		m.mapped, m.ownMap, m.source = append(m.mapped, left), index, d.Slice(sides[1].Span)
	}
	if _, isDeclared := s.Lookup(left.written); isDeclared {
		return
	}
	for dot, r := range d.Slice(left.Span) {
		if r != '.' {
			continue
		}
		event, own := left.within(d, 0, dot), left.within(d, dot+1, left.End-left.Start)
		if sym.Decl.Keyword == syntax.Events && event.written == name {
			m.mapped = append(m.mapped, event)
		} else if sym.Decl.Keyword != syntax.Events && own.written == name {
			m.mapped = append(m.mapped, own)
		}
	}
}

// meant returns those that mean the name, as far as the options alone tell. A column counts only
// if the options give it its name: one in the log's own header stays as it is.
func (m mentions) meant() []optionPart {
	switch isMapped := m.ownMap >= 0; {
	case isMapped && len(m.defined)+len(m.read) == 0:
		return slices.Concat(m.mapped, m.referenced)
	case !isMapped && len(m.defined) > 0:
		return slices.Concat(m.mapped, m.defined, m.read, m.referenced)
	}
	return m.mapped
}

func inOptions(file view, d syntax.Placed, sym analysis.Symbol) (found []Occurrence) {
	for _, part := range mentionsOf(file.snapshot, d.Decl, sym).meant() {
		found = append(found, Occurrence{Location: analysis.Location{Source: file.Source, Span: part.Shift(d.Offset)}})
	}
	slices.SortFunc(found, func(a, b Occurrence) int { return a.Start - b.Start })
	return found
}

// targetInOptions finds the name under a cursor in the options of a trace.
func targetInOptions(s *analysis.Snapshot, d syntax.Placed, offset int) (Target, bool) {
	if d.Trace == nil || len(d.Trace.Options) == 0 {
		return Target{}, false
	}
	token := d.Slice(d.Tokens[min(len(d.Tokens)-1, d.TokenIndex(offset-d.Offset-1))].Span)
	folded := columns.Fold(token)
	for _, sym := range s.Symbols() {
		// A trace may have hundreds of templates, and as many events.
		if !strings.Contains(folded, columns.Fold(Escaped(sym.Name))) {
			continue
		}
		for _, place := range inOptions(view{s, s.Root()}, d, sym) {
			if place.Touches(offset) {
				return Target{place.Span, sym.Name, s, d, globalScope, 0}, true
			}
		}
	}
	return Target{}, false
}
