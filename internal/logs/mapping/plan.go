package mapping

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// ColumnPlan says which columns are looked for, and what each is for.
type ColumnPlan struct {
	Columns   *columns.Set
	Texts     []TextTarget // and sets
	Flags     []Target
	Numbers   []NumberTarget // and times
	Clock     int            // its column, or columns.None
	SortKeys  []string       // the names of the Numbers that order the rows
	Spellings Spellings

	cases      []int
	templating *templating // if there are templates
	derivations
}

// Target is an attribute or a flag with its column.
type Target struct {
	Name   string
	Column int
	Strict bool // a value that cannot be read is an error, and not just missing
}

// TextTarget is a target whose values are stored as texts.
type TextTarget struct {
	Target
	Sets *value.SetReader // if it is a set

	isDoubted bool
}

// NumberTarget is a target whose texts have to be read as numbers or times.
type NumberTarget struct {
	Target
	Title  string // what messages call it
	Reader value.Reader
}

// SortKey names a target that only orders the rows. No attribute can have that name.
func SortKey(rank int) string { return fmt.Sprint("\nsort ", rank) }

// planner turns a vocabulary and options into a plan.
type planner struct {
	*ColumnPlan
	Options
	vocabulary *logic.Vocabulary
	format     *format.Format
	own        map[string]string // the columns that the format brings
	unclaimed  map[string]string // maps
}

func newColumnPlan(vocabulary *logic.Vocabulary, rules []*logic.Formula, options Options, f *format.Format) (*ColumnPlan, error) {
	if len(options.alternatives) > 0 && !options.OneOfSeveral {
		return nil, mappedTwice(slices.Min(slices.Collect(maps.Keys(options.alternatives))))
	}
	p := planner{
		ColumnPlan: &ColumnPlan{Columns: &columns.Set{Event: columns.None}, Clock: columns.None},
		Options:    options, vocabulary: vocabulary, format: f, unclaimed: maps.Clone(options.sources),
		own: map[string]string{vocabulary.Order.Clock: f.Clock, "event": f.Event},
	}
	// Each file may have a notation of its own.
	p.Values.MayNotFit = options.OneOfSeveral
	p.wantVocabulary(rules)
	if err := p.spellEvents(); err != nil {
		return nil, err
	}
	if len(p.unclaimed) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(p.unclaimed)))
		return nil, fault.At(0, "the option `map` names %s, which is not `event`, an attribute or a flag, "+
			"nor one of these after a declared event and a dot, nor a declared event", value.Quote(first))
	}
	p.wantCasesAndFilters()
	p.wantSortKeys()
	if p.templating != nil {
		p.wantHoles()
	}
	p.Columns.Time = p.Columns.Derive(columns.Column{})
	return p.ColumnPlan, p.checkSets()
}

func (p *planner) wantVocabulary(rules []*logic.Formula) {
	order := p.vocabulary.Order
	if p.Templates != nil {
		p.Columns.Event = p.wantMessage()
	} else if p.sources["event"] != "" || !slices.Equal(p.vocabulary.Events, []string{logic.Unnamed}) {
		p.Columns.Event = p.columnOf("event", true, false)
	}
	needed := logic.NamesRead(order, logic.And(rules...))
	for _, attribute := range order.Attributes {
		p.wantAttribute(attribute, needed[attribute.Name])
	}
	optional := logic.NamesRead(order, logic.And(p.Optional...))
	for _, flag := range p.vocabulary.Flags {
		strict := needed[flag] || p.isMapped(flag)
		if strict || optional[flag] {
			t := Target{flag, p.columnByEvent(flag, strict, false), strict}
			p.Flags = append(p.Flags, t)
			p.Columns.Flags = append(p.Columns.Flags, t.Column)
		}
	}
}

func (p *planner) wantAttribute(attribute logic.Attribute, needed bool) {
	name := attribute.Name
	t := Target{Name: name, Column: p.columnByEvent(name, needed, attribute.Type == logic.TextType)}
	t.Strict = needed || attribute.Type == logic.ClockType || slices.Contains(p.Sort, name)
	switch attribute.Type {
	case logic.TextType:
		p.Texts = append(p.Texts, TextTarget{Target: t})
	case logic.SetType:
		p.Texts = append(p.Texts, TextTarget{Target: t, Sets: p.setReader(t)})
	case logic.NumberType:
		p.Numbers = append(p.Numbers, NumberTarget{t, name, value.NewNumberReader(name, p.Values)})
	case logic.TimeType:
		p.Numbers = append(p.Numbers, NumberTarget{t, name, value.NewTimeReader(name, p.Values)})
	case logic.ClockType:
		p.Numbers = append(p.Numbers, NumberTarget{t, name, value.NewTimeReader(name, p.clockOptions(p.sources[name]))})
		p.Clock = t.Column
	}
}

// clockOptions keeps the option time-format from a clock that the format writes itself.
func (p *planner) clockOptions(source string) value.Options {
	options := p.Values
	if p.format.IsUnordered && (source == "" || source == p.format.Clock || p.OneOfSeveral) {
		options.TimeFormat = value.TimeFormat{}
	}
	return options
}

func (p *planner) wantCasesAndFilters() {
	for _, name := range p.Options.cases {
		p.ColumnPlan.cases = append(p.ColumnPlan.cases, p.columnOrMapped(name, "case"))
	}
	for _, name := range slices.Sorted(maps.Keys(p.filters)) {
		c := condition{name: name, column: p.columnOrMapped(name, "where"), filter: p.filters[name]}
		if p.format.Canonical != nil {
			c.filter = c.respelled(p.format.Canonical)
		}
		p.conditions = append(p.conditions, c)
	}
}

func (p *planner) wantSortKeys() {
	names := p.Sort
	if names == nil && p.format.IsUnordered {
		names = []string{p.format.Clock}
	}
	for rank, name := range names {
		p.SortKeys = append(p.SortKeys, p.wantSortKey(rank, name))
	}
}

// wantSortKey returns the name of its target. The first key is an attribute's own target if it can be, so that the two agree.
func (p *planner) wantSortKey(rank int, name string) string {
	t := Target{Name: SortKey(rank), Strict: true}
	index := slices.IndexFunc(p.Numbers, func(t NumberTarget) bool { return t.Name == name && p.Sort != nil })
	if index >= 0 {
		t.Column = p.Numbers[index].Column
		p.Columns.All[t.Column].Needed = true
	} else {
		t.Column = p.columnOrMapped(name, "sort")
	}
	switch {
	case rank == 0 && index >= 0:
		return name
	case rank == 0 && t.Column == p.Clock:
		return p.vocabulary.Order.Clock
	}
	p.Numbers = append(p.Numbers, NumberTarget{t, name, value.NewSortKeyReader(name, p.clockOptions(name))})
	return t.Name
}

func (p *planner) isMapped(name string) bool { return p.sources[name] != "" || p.isMappedByEvent(name) }

func (p *planner) isMappedByEvent(name string) bool {
	return slices.ContainsFunc(p.vocabulary.Events, func(event string) bool { return p.sources[event+"."+name] != "" })
}

// columnOf wants the column that a map names for something, or else the one of its own name.
func (p *planner) columnOf(name string, needed, isID bool) int {
	mapped, isMapped := p.sources[name]
	delete(p.unclaimed, name)
	unmapped := columns.Column{Name: cmp.Or(p.own[name], name), Needed: needed, Purpose: name, Option: "map"}
	if !isMapped {
		return p.Columns.Want(unmapped)
	}
	wanted := columns.Column{Name: mapped, Needed: !p.OneOfSeveral, Purpose: name, Option: "map"}
	if !p.OneOfSeveral {
		return p.source(wanted, isID)
	}
	// Files name their columns differently, so a map applies to each file that has its column.
	unmapped.Needed = false
	first, rest := p.source(wanted, isID), p.Columns.Want(unmapped)
	for _, alternative := range slices.Backward(p.alternatives[name]) {
		wanted.Name = alternative
		rest = p.either(p.source(wanted, isID), rest, false)
	}
	return p.either(first, rest, needed)
}

// columnByEvent is columnOf for something that may be mapped for single events.
func (p *planner) columnByEvent(name string, needed, isID bool) int {
	isClock := name == p.vocabulary.Order.Clock
	needed = needed && (isClock || !p.OneOfSeveral)
	c := choice{byEvent: map[int32]int{}}
	var sources []int
	for index, event := range p.vocabulary.Events {
		key := event + "." + name
		if p.sources[key] == "" || p.vocabulary.Order.Level(key) != nil {
			continue
		}
		delete(p.unclaimed, key)
		source := p.source(columns.Column{Name: p.sources[key], Needed: !p.OneOfSeveral, Purpose: key, Option: "map"}, isID)
		c.byEvent[int32(index)] = source
		sources = append(sources, source)
	}
	if sources == nil {
		return p.columnOf(name, needed, isID)
	}
	c.otherwise = p.columnOf(name, false, isID)
	c.into = p.Columns.Derive(columns.Column{AnyOf: append(sources, c.otherwise)})
	p.choices = append(p.choices, c)
	return c.into
}

// columnOrMapped wants the column of an option by its own name or, if the log has none such, the one that is read for that name.
func (p *planner) columnOrMapped(name, option string) int {
	isID := option == "case"
	index := slices.IndexFunc(p.Texts, func(t TextTarget) bool { return t.Name == name })
	if index >= 0 && isID && slices.ContainsFunc(p.choices, func(c choice) bool { return c.into == p.Texts[index].Column }) {
		return p.Texts[index].Column
	}
	own := columns.Column{Name: name, Option: option}
	// A column that is mapped to itself in small letters is meant so everywhere.
	if lowers(p.sources[name]) {
		return p.columnOf(name, true, isID)
	}
	if parts, isLowered := PartsOf(name); isLowered && p.sources[parts[0]] != "" && !p.isMappedByEvent(parts[0]) {
		return p.lowered(p.columnOrMapped(parts[0], option))
	}
	if p.OneOfSeveral && p.sources[name] != "" {
		return p.either(p.Columns.Want(own), p.columnOf(name, false, isID), true)
	}
	mapped := cmp.Or(p.sources[name], p.own[name])
	if mapped == "" || mapped == name {
		own.Needed = true
		return p.source(own, isID)
	}
	return p.either(p.Columns.Want(own), p.source(columns.Column{Name: mapped}, isID), true)
}
