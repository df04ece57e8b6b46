package read

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// wishes says which columns are looked for, and what each is for. Rows have a value for each.
type wishes struct {
	columns      []*column
	event, clock int
	attributes   []target // the texts
	typed        []typedTarget
	flags        []flagTarget
	spelled      []spelledEvent
	cases        []int
	time         int // the column that is plainly the time, once one has shown; it has no name until then

	joins     []*join
	fallbacks []fallback
	choices   []choice
	filters   []filter

	survey *Survey // if all columns are of interest
}

// target is an attribute or a flag with its column.
type target struct {
	name   string
	column int
}

type flagTarget struct {
	target
	strict bool // a value that is neither true nor false is an error
}

// sortKey names the typed target that orders the rows. No attribute can have that name.
const sortKey = "\nsort"

// planner turns a vocabulary and options into wishes.
type planner struct {
	*wishes
	Options
	vocabulary *logic.Vocabulary
	own        map[string]string // the columns that the format brings
	unclaimed  map[string]string // maps
}

func newWishes(vocabulary *logic.Vocabulary, rules []*logic.Formula, options Options, f format) (*wishes, error) {
	if len(options.alternatives) > 0 && !options.oneOfSeveral {
		return nil, mappedTwice(slices.Min(slices.Collect(maps.Keys(options.alternatives))))
	}
	w := &wishes{event: none, clock: none, survey: options.survey}
	p := planner{w, options, vocabulary, map[string]string{vocabulary.Order.Clock: f.clock, "event": f.event}, maps.Clone(options.sources)}
	needed := logic.NamesRead(vocabulary.Order, logic.And(rules...))
	if options.sources["event"] != "" || !slices.Equal(vocabulary.Events, []string{logic.Unnamed}) {
		w.event = p.columnOf("event", true, false)
	}
	for _, attribute := range vocabulary.Order.Attributes {
		p.wantAttribute(attribute, needed[attribute.Name])
	}
	optional := logic.NamesRead(vocabulary.Order, logic.And(options.Optional...))
	for _, flag := range vocabulary.Flags {
		strict := needed[flag] || p.isMapped(flag)
		if strict || optional[flag] {
			w.flags = append(w.flags, flagTarget{target{flag, p.columnByEvent(flag, strict, false)}, strict})
		}
	}
	if err := p.spellEvents(); err != nil {
		return nil, err
	}
	if len(p.unclaimed) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(p.unclaimed)))
		return nil, errorAt(0, "the option `map` names %s, which is not `event`, an attribute or a flag, "+
			"nor one of these after a declared event and a dot, nor a declared event", quote(first))
	}
	for _, name := range options.cases {
		w.cases = append(w.cases, p.columnOrMapped(name, "case"))
	}
	for _, name := range slices.Sorted(maps.Keys(options.filters)) {
		f := options.filters[name]
		f.column = p.columnOrMapped(name, "where")
		w.filters = append(w.filters, f)
	}
	p.wantSortKey(f)
	w.time = w.derive()
	return w, nil
}

func (p *planner) wantAttribute(attribute logic.Attribute, needed bool) {
	t := target{attribute.Name, p.columnByEvent(attribute.Name, needed, attribute.Type == logic.TextType)}
	if attribute.Type == logic.TextType {
		p.attributes = append(p.attributes, t)
		return
	}
	strict := needed || attribute.Type == logic.ClockType || attribute.Name == p.sort
	p.typed = append(p.typed, typedTarget{t, newTypedColumn(attribute.Name, attribute.Type, p.Options), strict})
	if attribute.Type == logic.ClockType {
		p.clock = t.column
	}
}

func (p *planner) wantSortKey(f format) {
	name := p.sort
	if name == "" && f.name == "otlp" {
		// Exporters send in batches, and a span only once it has ended.
		name = otlpTime
	}
	if name == "" {
		return
	}
	index := slices.IndexFunc(p.typed, func(t typedTarget) bool { return t.name == p.sort })
	t := typedTarget{target: target{name: sortKey}, values: newSortColumn(name, p.Options), strict: true}
	if index >= 0 {
		t.column = p.typed[index].column
		p.wishes.columns[t.column].needed = true
	} else {
		t.column = p.columnOrMapped(name, "sort")
	}
	p.typed = append(p.typed, t)
}

func (p *planner) isMapped(name string) bool {
	isMappedAt := func(event string) bool { return p.sources[event+"."+name] != "" }
	return p.sources[name] != "" || slices.ContainsFunc(p.vocabulary.Events, isMappedAt)
}

func (p *planner) columnOf(name string, needed, isID bool) int {
	mapped, isMapped := p.sources[name]
	delete(p.unclaimed, name)
	c := column{name: name, needed: needed, purpose: name, option: "map"}
	if own := p.own[name]; own != "" {
		c.name = own
	}
	if !isMapped {
		return p.want(c)
	}
	wanted := column{name: mapped, needed: !p.oneOfSeveral, purpose: name, option: "map"}
	if !p.oneOfSeveral {
		return p.source(wanted, isID)
	}
	// Files name their columns differently, so a map is for those that have its column.
	c.needed = false
	first, rest := p.source(wanted, isID), p.want(c)
	for _, alternative := range slices.Backward(p.alternatives[name]) {
		wanted.name = alternative
		rest = p.either(p.source(wanted, isID), rest, false)
	}
	return p.either(first, rest, needed)
}

func (p *planner) columnByEvent(name string, needed, isID bool) int {
	isClock := name == p.vocabulary.Order.Clock
	needed = needed && (isClock || !p.oneOfSeveral)
	c := choice{byEvent: map[int32]int{}}
	var from []int
	for index, event := range p.vocabulary.Events {
		key := event + "." + name
		if p.sources[key] == "" || p.vocabulary.Order.Level(key) != nil {
			continue
		}
		delete(p.unclaimed, key)
		c.byEvent[int32(index)] = p.source(column{name: p.sources[key], needed: !p.oneOfSeveral, purpose: key, option: "map"}, isID)
		from = append(from, c.byEvent[int32(index)])
	}
	if from == nil {
		return p.columnOf(name, needed, isID)
	}
	c.otherwise = p.columnOf(name, false, isID)
	c.into = p.derive(append(from, c.otherwise)...)
	p.choices = append(p.choices, c)
	return c.into
}

// columnOrMapped wants the column of an option by its own name or, if the log has none such, the one that is read for that name.
func (p *planner) columnOrMapped(name, option string) int {
	index := slices.IndexFunc(p.attributes, func(t target) bool { return t.name == name })
	if index >= 0 && option == "case" && slices.ContainsFunc(p.choices, func(c choice) bool { return c.into == p.attributes[index].column }) {
		return p.attributes[index].column
	}
	mapped := cmp.Or(p.sources[name], p.own[name])
	if p.oneOfSeveral && p.sources[name] != "" {
		return p.either(p.want(column{name: name, option: option}), p.columnOf(name, false, option == "case"), true)
	}
	if mapped == "" || mapped == name {
		return p.source(column{name: name, needed: true, option: option}, option == "case")
	}
	return p.either(p.want(column{name: name, option: option}), p.source(column{name: mapped}, option == "case"), true)
}
