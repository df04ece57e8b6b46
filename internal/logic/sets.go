package logic

import (
	"iter"
	"slices"
)

// Member is the text that the `every` or `some` of that name has come to.
func Member(name string) *Formula { return finish(&Formula{Op: OpMember, Names: []string{name}}) }

// Quantify builds an `every` or a `some`. The set must not read the name.
func Quantify(op Op, name string, set, body *Formula) *Formula { return New(op, name, set, body) }

// In says that a text is a member of a set.
func In(text, set *Formula) *Formula { return New(OpIn, "", text, set) }

// IsQuantifier reports whether the operator is `every` or `some`. Its arguments are a set and a formula.
func (op Op) IsQuantifier() bool { return op == OpEvery || op == OpSome }

// IsAboutSets reports whether the operator reads a set.
func (op Op) IsAboutSets() bool { return op.IsQuantifier() || op == OpIn || op == OpSize }

// ReplaceMember puts a term in place of a member.
func ReplaceMember(f *Formula, name string, term *Formula) *Formula {
	return Replace(f, func(g *Formula) *Formula {
		switch {
		case !g.Reads(name):
			return g
		case g.Op == OpMember:
			return term
		}
		return nil
	})
}

// The value of a set is one text, such as {"a", "b"}, so that traces and tables store it like any other.

// SetOf returns the value of the set of some texts.
func SetOf(members ...string) string {
	return string(AppendSet(nil, slices.Compact(slices.Sorted(slices.Values(members)))))
}

// AppendSet appends the value of a set whose members are sorted and distinct.
func AppendSet[T string | []byte](value []byte, members []T) []byte {
	value = append(value, '{')
	for n, member := range members {
		if n > 0 {
			value = append(value, ", "...)
		}
		value = append(value, '"')
		for i := range len(member) {
			if member[i] == '"' || member[i] == '\\' {
				value = append(value, '\\')
			}
			value = append(value, member[i])
		}
		value = append(value, '"')
	}
	return append(value, '}')
}

// EachMember lists the members in the value of a set. Each is valid until the next.
func EachMember(value []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		var room [64]byte
		member, isInside := room[:0], false
		for i := 0; i < len(value); i++ {
			switch {
			case value[i] == '"' && isInside && !yield(member):
				return
			case value[i] == '"':
				member, isInside = member[:0], !isInside
			case value[i] == '\\':
				i++
				member = append(member, value[i])
			case isInside:
				member = append(member, value[i])
			}
		}
	}
}

// Members returns those in the value of a set, sorted. A missing value is the empty text, and has none.
func Members(value string) []string {
	members := []string{}
	for member := range EachMember([]byte(value)) {
		members = append(members, string(member))
	}
	slices.Sort(members)
	return members
}

// Plain returns the values of a position for other programs: each as a string, and a set as the list of its members.
func Plain(order *Order, data map[string]string) map[string]any {
	plain := make(map[string]any, len(data))
	for attribute, value := range data {
		plain[attribute] = value
		if order.Type(attribute) == SetType {
			plain[attribute] = Members(value)
		}
	}
	return plain
}
