package live

import (
	"encoding/binary"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// operand is a value of the present event or of a named one, a member, or a constant text.
type operand struct {
	m         *machine
	op        logic.Op
	slot      int
	index     int
	isNumeric bool
	constant  *constant
}

// constant is a text of a rule, with the other ways in which a log may spell it.
type constant struct{ spellings []string }

func spellingsOf(text string) []string {
	return slices.Compact([]string{text, norm.NFC.String(text), norm.NFD.String(text)})
}

func (m *machine) operand(term *logic.Formula) *operand {
	o := &operand{m: m, op: term.Op}
	if len(term.Names) > 0 {
		o.slot = m.slotOf(term.Names[0])
	}
	if term.IsRead() {
		o.index, o.isNumeric = m.Index(term.Name), m.Order.Type(term.Name).IsNumeric()
	}
	if term.Op == logic.OpText {
		o.constant = &constant{spellingsOf(term.Name)}
		m.constants = append(m.constants, o.constant)
	}
	return o
}

// source returns the event that a value or a field is read at.
func (o *operand) source(at *Event) *Event {
	if o.op == logic.OpField {
		return o.m.names[o.slot].event
	}
	return at
}

func (o *operand) isRead() bool { return o.op == logic.OpValue || o.op == logic.OpField }

func (o *operand) text(at *Event) string {
	switch {
	case o.isRead():
		return o.source(at).Texts[o.index]
	case o.constant != nil:
		return o.constant.spellings[0]
	}
	return o.m.names[o.slot].member
}

func (o *operand) number(at *Event) decimal.Number { return o.source(at).Number(o.index) }

func (o *operand) isMissing(at *Event) bool {
	if o.isNumeric {
		return o.number(at).IsMissing()
	}
	return o.isRead() && o.text(at) == ""
}

// No valid UTF-8 has these bytes.
const missingMark, keySeparator = 0xFF, 0xFE

// appendKey adds what is the same for equal values. A missing text equals only itself, and a missing number nothing.
func (o *operand) appendKey(key []byte, at *Event) (longer []byte, canMatch bool) {
	switch {
	case o.isNumeric:
		return o.number(at).Append(key), !o.isMissing(at)
	case o.isMissing(at):
		key = binary.AppendUvarint(append(key, missingMark), uint64(o.source(at).serial))
		return binary.AppendUvarint(key, uint64(o.index)), true
	}
	return append(append(key, o.text(at)...), keySeparator), true
}

func (m *machine) atom(f *logic.Formula, delay int) test {
	switch {
	case f.Op == logic.OpTrue || f.Op == logic.OpFalse:
		return func(*Event) bool { return f.Op == logic.OpTrue }
	case f.Op == logic.OpEvent:
		name := int32(slices.Index(m.Events, f.Name))
		return func(at *Event) bool { return at.Name == name }
	case f.Op == logic.OpFlag:
		index := m.Index(f.Name)
		return func(at *Event) bool { return at.Texts[index] != "" }
	case f.Op.IsTest():
		return m.valueTest(f)
	case f.Op.IsComparison() && m.Order.ComparesText(f):
		return signed(m.sameText(f.Args[0], f.Args[1]), logic.WantsEqual(f.Op))
	case f.Op.IsComparison():
		difference, relation := m.sum(logic.Difference(f), delay), logic.RelationOf(f.Op)
		return func(at *Event) bool { return relation.Has(outcomeOf(difference(at))) }
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func outcomeOf(difference decimal.Number) logic.Relation {
	if difference.IsMissing() {
		return logic.Unordered
	}
	return logic.OutcomeOf(difference.Sign())
}

func (m *machine) sameText(left, right *logic.Formula) test {
	if left.Op == logic.OpText {
		left, right = right, left
	}
	a, b := m.operand(left), m.operand(right)
	switch {
	case a.constant != nil:
		return func(*Event) bool { return left.Name == right.Name }
	case b.constant != nil:
		return func(at *Event) bool { return slices.Contains(b.constant.spellings, a.text(at)) && !a.isMissing(at) }
	}
	return func(at *Event) bool {
		text := a.text(at)
		switch {
		case text != b.text(at):
			return false
		case text != "" || !a.isRead() && !b.isRead():
			return true
		}
		return a.isRead() && b.isRead() && a.index == b.index && a.source(at).serial == b.source(at).serial
	}
}

func (m *machine) valueTest(f *logic.Formula) test {
	subject := m.operand(f.Args[0])
	switch f.Op {
	case logic.OpHas:
		return func(at *Event) bool { return !subject.isMissing(at) }
	case logic.OpLike, logic.OpMatches, logic.OpWithin:
		pattern := logic.PatternOf(f)
		return func(at *Event) bool { return !subject.isMissing(at) && pattern.Matches(subject.text(at)) }
	case logic.OpOneOf:
		return m.test(logic.Equalities(f), 0)
	case logic.OpIn:
		set := m.operand(f.Args[1])
		return func(at *Event) bool { return !subject.isMissing(at) && subject.isAmong(set.text(at), at) }
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func (o *operand) isAmong(set string, at *Event) bool {
	spellings := []string{o.text(at)}
	if o.constant != nil {
		spellings = o.constant.spellings
	}
	for member := range logic.EachMember([]byte(set)) {
		if slices.Contains(spellings, string(member)) {
			return true
		}
	}
	return false
}

// amount is a numeric term.
type amount func(at *Event) decimal.Number

func (m *machine) sum(sum logic.Linear, delay int) amount {
	constant, parts := decimal.FromRat(sum.Constant), make([]amount, len(sum.Terms))
	for n, multiple := range sum.Terms {
		parts[n] = m.amount(multiple.Term, delay)
	}
	return func(at *Event) decimal.Number {
		total := constant
		for n, part := range parts {
			total = total.Plus(part(at).Times(sum.Terms[n].Factor))
		}
		return total
	}
}

func (m *machine) amount(term *logic.Formula, delay int) amount {
	switch {
	case term.IsRead():
		return m.operand(term).number
	case term.Op == logic.OpSize:
		set := m.operand(term.Args[0])
		return func(at *Event) decimal.Number { return whole(len(logic.Members(set.text(at)))) }
	case term.Op.IsAggregate():
		key := nodeKey{term.Digest, true, delay}
		if m.amounts[key] == nil {
			m.amounts[key] = m.aggregate(term, delay)
		}
		return m.amounts[key]
	default:
		panic(logic.Unexpected(term.Op))
	}
}

func whole(count int) decimal.Number { return decimal.FromSeconds(int64(count), 0) }
