package firstorder

import (
	"encoding/binary"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// Builder makes formulas over one vocabulary. The variables that it binds are negative, so a caller's are not.
type Builder struct {
	Vocabulary *logic.Vocabulary
	Attributes []*Attribute // that its formulas have
	Event      *Attribute

	hasSets    bool
	meter      *budget.Meter
	attributes map[Attribute]*Attribute
	predicates map[string]*Predicate
	aggregates map[string]*Aggregate
	templates  map[template]Formula
	translated map[logic.Digest]Formula
	depth      Variable // of the quantifiers that are being built
	key        []byte
}

// NewBuilder returns one that has made no formula yet. It must be shown any that it is to translate and that has sets or `has`.
func NewBuilder(vocabulary *logic.Vocabulary, meter *budget.Meter, shown ...*logic.Formula) *Builder {
	b := &Builder{
		Vocabulary: vocabulary.ForGoal(shown...),
		hasSets:    slices.ContainsFunc(shown, logic.HasSets),
		meter:      meter,
		attributes: map[Attribute]*Attribute{},
		predicates: map[string]*Predicate{},
		aggregates: map[string]*Aggregate{},
		templates:  map[template]Formula{},
		translated: map[logic.Digest]Formula{},
	}
	b.Event = b.Attribute(EventValue, "")
	return b
}

// SetMeter has another meter hear of the work from now on.
func (b *Builder) SetMeter(meter *budget.Meter) { b.meter = meter }

// Attribute returns the one with a role and a name.
func (b *Builder) Attribute(role Role, name string) *Attribute {
	key := Attribute{Role: role, Name: name}
	if b.attributes[key] == nil {
		b.attributes[key] = &Attribute{Index: len(b.Attributes), Role: role, Name: name}
		b.Attributes = append(b.Attributes, b.attributes[key])
	}
	return b.attributes[key]
}

// Declared returns an attribute of the vocabulary.
func (b *Builder) Declared(name string) *Attribute {
	if !b.Vocabulary.Order.Type(name).IsNumeric() {
		return b.Attribute(TextValue, name)
	}
	return b.Attribute(NumberValue, name)
}

// Clock returns the clock, or nil if no formula has read it.
func (b *Builder) Clock() *Attribute {
	return b.attributes[Attribute{Role: NumberValue, Name: b.Vocabulary.Order.Clock}]
}

// parameters numbers variables in the order in which they appear.
type parameters struct {
	args  Arguments
	count int
}

func (p *parameters) number(v Variable) Variable {
	index := slices.Index(p.args[:p.count], v)
	if index >= 0 {
		return Variable(index)
	}
	if p.count == MostArguments {
		panic(ErrTooWide)
	}
	p.args[p.count] = v
	p.count++
	return Variable(p.count - 1)
}

func (p *parameters) numberAll(variables []Variable) {
	for i, v := range variables {
		variables[i] = p.number(v)
	}
}

func (b *Builder) write(numbers ...int64) {
	for _, number := range numbers {
		b.key = binary.AppendVarint(b.key, number)
	}
}

func (b *Builder) writeVariables(variables []Variable) {
	for _, v := range variables {
		b.write(int64(v))
	}
}

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}

func indexOf(a *Attribute) int64 {
	if a == nil {
		return -1
	}
	return int64(a.Index)
}

func (b *Builder) writePredicate(p *Predicate) {
	b.write(int64(p.Kind), int64(p.Arity), bit(p.Strict), bit(p.Differ), bit(p.Named), int64(p.Looks), indexOf(p.Left), indexOf(p.Right))
	b.write(int64(p.Relation))
	b.key = p.Limit.Append(b.key)
	for _, part := range p.Parts {
		b.write(int64(part.ID))
		b.writeVariables(part.Variables())
	}
	for _, m := range p.Terms {
		b.key = m.Factor.Append(b.key)
		b.write(indexOf(m.Attribute), bit(m.Exclusive))
		if m.Aggregate != nil {
			b.write(int64(m.Aggregate.ID))
		}
		b.writeVariables(m.Variables())
	}
}

// intern returns the one predicate that is like p.
func (b *Builder) intern(p Predicate, args Arguments) Formula {
	b.key = b.key[:0]
	b.writePredicate(&p)
	b.meter.Spend(20 + len(b.key))
	known := b.predicates[string(b.key)]
	if known != nil {
		return Formula{known, args}
	}
	const bytesPerPredicate, bytesPerPart = 300, 64
	b.meter.Hold(bytesPerPredicate + bytesPerPart*(len(p.Parts)+len(p.Terms)))
	known = new(Predicate)
	*known = p
	known.ID = int32(len(b.predicates))
	known.measure()
	b.predicates[string(b.key)] = known
	return Formula{known, args}
}

func (p *Predicate) measure() {
	for _, part := range p.Parts {
		p.Depth = max(p.Depth, part.Depth)
		p.Demands, p.Aggregates = p.Demands || part.Demands, p.Aggregates || part.Aggregates
	}
	for _, m := range p.Terms {
		if m.Aggregate != nil {
			p.Depth, p.Aggregates = max(p.Depth, m.Aggregate.Counted.Depth+1), true
		}
	}
	if p.IsQuantifier() {
		p.Depth++
		p.Demands = p.Demands || p.Kind == Exists
		p.Events = eventsThatMake(p.Parts[0], Variable(p.Arity), p.Kind == Exists)
	}
}

// eventsThatMake returns events of which a position must have one for a formula to have that truth, or nil.
func eventsThatMake(f Formula, v Variable, truth bool) (events []*Attribute) {
	switch {
	case f.Kind == Same && f.Right.Role == EventConstant && f.Args[0] == v && f.Differ != truth:
		return []*Attribute{f.Right}
	case f.Kind != And && f.Kind != Or, !slices.Contains(f.Variables(), v):
		return nil
	}
	needsAll := (f.Kind == And) == truth
	for _, part := range f.Members(f.Kind) {
		own := eventsThatMake(part, v, truth)
		if needsAll == (own != nil) {
			return own
		}
		for _, event := range own {
			if !slices.Contains(events, event) {
				events = append(events, event)
			}
		}
	}
	return events
}

// Truth is a constant.
func (b *Builder) Truth(holds bool) Formula {
	if holds {
		return b.intern(Predicate{Kind: And}, Arguments{})
	}
	return b.intern(Predicate{Kind: Or}, Arguments{})
}

// And is a conjunction.
func (b *Builder) And(parts ...Formula) Formula { return b.Junction(And, parts...) }

// Or is a disjunction.
func (b *Builder) Or(parts ...Formula) Formula { return b.Junction(Or, parts...) }

// Junction is a flat And or Or, without constants and repeats.
func (b *Builder) Junction(kind Kind, parts ...Formula) Formula {
	// Flattening a large shared part into each of its users would be quadratic, and so would a search for repeats.
	const largestFlattened = 100
	var members []Formula
	for _, part := range parts {
		if part.Is(kind == Or) {
			return part
		}
		own := []Formula{part}
		if len(part.Parts) <= largestFlattened {
			own = part.Members(kind)
		}
		for _, member := range own {
			// An order and its opposite settle it.
			if member.Kind == Before && len(members) <= largestFlattened && slices.Contains(members, b.Not(member)) {
				return b.Truth(kind == Or)
			}
			if len(members) > largestFlattened || !slices.Contains(members, member) {
				members = append(members, member)
			}
		}
	}
	if len(members) == 1 {
		return members[0]
	}
	var p parameters
	for i := range members {
		p.numberAll(members[i].Variables())
	}
	return b.intern(Predicate{Kind: kind, Arity: p.count, Parts: members}, p.args)
}

// Body gives the body of a quantifier for its variable.
type Body func(Variable) Formula

// ForAll says that a body holds at every position.
func (b *Builder) ForAll(looks logic.Direction, body Body) Formula {
	return b.quantify(Predicate{Kind: ForAll, Looks: looks}, body)
}

// Exists says that a body holds at some position.
func (b *Builder) Exists(looks logic.Direction, body Body) Formula {
	return b.quantify(Predicate{Kind: Exists, Looks: looks}, body)
}

// Name is Exists for a position that is worth a name.
func (b *Builder) Name(looks logic.Direction, body Body) Formula {
	return b.quantify(Predicate{Kind: Exists, Looks: looks, Named: true}, body)
}

// Scoped calls use with a variable that no formula under construction has.
func (b *Builder) Scoped(use func(Variable)) {
	b.depth++
	defer func() { b.depth-- }()
	use(-b.depth)
}

func (b *Builder) quantify(quantifier Predicate, body Body) (f Formula) {
	b.Scoped(func(bound Variable) {
		f = body(bound)
		// A trace is not empty, so a quantifier that binds nothing says just its body.
		if !slices.Contains(f.Variables(), bound) {
			return
		}
		var p parameters
		for _, v := range f.Variables() {
			if v != bound {
				p.number(v)
			}
		}
		args := p.args
		quantifier.Arity = p.count
		p.number(bound)
		p.numberAll(f.Variables())
		quantifier.Parts = []Formula{f}
		f = b.intern(quantifier, args)
	})
	return f
}

// Before says that a position is at or before another; or strictly before.
func (b *Builder) Before(first, second Variable, strict bool) Formula {
	if first == second {
		return b.Truth(!strict)
	}
	return b.intern(Predicate{Kind: Before, Arity: 2, Strict: strict}, Arguments{first, second})
}

// Equal says that two cells have the same value. Both are numbers, or neither is.
func (b *Builder) Equal(left, right Cell) Formula {
	if left.Attribute.IsConstant() {
		left, right = right, left
	}
	switch {
	case left.Attribute.IsConstant():
		return b.Truth(left.Attribute == right.Attribute)
	case left == right:
		return b.Truth(true)
	case left.Attribute.Role == NumberValue:
		return b.Compare(Difference(left.Term(), right.Term()), logic.Same, rational.Number{})
	case right.Attribute.IsConstant():
		return b.intern(Predicate{Kind: Same, Arity: 1, Left: left.Attribute, Right: right.Attribute}, Arguments{left.At})
	}
	return b.intern(Predicate{Kind: Same, Arity: 2, Left: left.Attribute, Right: right.Attribute}, Arguments{left.At, right.At})
}

// Agree says that two positions have the same value of an attribute.
func (b *Builder) Agree(attribute *Attribute, first, second Variable) Formula {
	return b.Equal(Cell{attribute, first}, Cell{attribute, second})
}

// IsEvent says that a position has an event.
func (b *Builder) IsEvent(v Variable, name string) Formula {
	return b.Equal(Cell{b.Event, v}, Cell{Attribute: b.Attribute(EventConstant, name)})
}

// IsAnyOf says that a position has one of some events. With nil it says nothing.
func (b *Builder) IsAnyOf(v Variable, events []*Attribute) Formula {
	options := []Formula{b.Truth(events == nil)}
	for _, event := range events {
		options = append(options, b.IsEvent(v, event.Name))
	}
	return b.Or(options...)
}

// Not is the negation.
func (b *Builder) Not(f Formula) Formula {
	if f.negation.Predicate == nil {
		f.negation = b.negated(f.Generic())
	}
	return f.negation.Under(&f.Args)
}

// Generic returns the predicate with its own parameters as the arguments.
func (p *Predicate) Generic() Formula {
	f := Formula{Predicate: p}
	for i := range p.Arity {
		f.Args[i] = Variable(i)
	}
	return f
}

func (b *Builder) negated(f Formula) Formula {
	switch f.Kind {
	case And, Or:
		parts := make([]Formula, len(f.Parts))
		for i, part := range f.Parts {
			parts[i] = b.Not(part)
		}
		return b.Junction(And+Or-f.Kind, parts...)
	case ForAll, Exists:
		return b.quantify(Predicate{Kind: ForAll + Exists - f.Kind, Looks: f.Looks}, func(v Variable) Formula { return b.Not(f.At(v)) })
	case Before:
		return b.Before(1, 0, !f.Strict)
	case Same:
		return b.intern(Predicate{Kind: Same, Arity: f.Arity, Left: f.Left, Right: f.Right, Differ: !f.Differ}, f.Args)
	default:
		return b.Compare(f.Terms, f.Relation.Negated(), f.Limit)
	}
}
