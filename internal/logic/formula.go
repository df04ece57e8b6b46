// Package logic defines formulas, attribute orders and traces, and what it means for a trace to
// satisfy a formula.
package logic

import (
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"slices"
)

// Digest identifies a value by its content. It stands in for a hash-consing table, which would
// grow for as long as the server runs.
type Digest [16]byte

// DigestOf combines a label and other digests.
func DigestOf(label string, parts ...Digest) Digest {
	var room [128]byte
	bytes := append(binary.AppendUvarint(room[:0], uint64(len(label))), label...)
	for _, part := range parts {
		bytes = append(bytes, part[:]...)
	}
	sum := sha256.Sum256(bytes)
	return Digest(sum[:len(Digest{})])
}

// Formula is an immutable node of a formula or a term. Nodes are shared, so a walk must remember digests.
type Formula struct {
	Op     Op
	Open   bool // it has a check that no freeze in it binds
	Wide   bool // it is in the extended language, beyond the paper's logic; the name is released
	Ahead  bool // it has an operator that looks at later positions
	Height int32
	Name   string // of the event, flag, attribute, named event or member that it binds; or a constant as it was written
	Args   []*Formula
	Digest Digest

	Names  []string // the named events and members that it reads and does not bind, sorted
	Bound  *Bound
	Number *big.Rat
}

// Unnamed is the name of the event that stands for all others.
const Unnamed = ""

// The constants.
var (
	True  = New(OpTrue, "")
	False = New(OpFalse, "")
)

// New builds a node exactly as given.
func New(op Op, name string, args ...*Formula) *Formula {
	return finish(&Formula{Op: op, Name: name, Args: args})
}

// Within builds a node with a bound in time, or with nil without one.
func Within(bound *Bound, op Op, name string, args ...*Formula) *Formula {
	return finish(&Formula{Op: op, Name: name, Args: args, Bound: bound})
}

// finish derives the other fields from the operator, the name, the bound and the arguments.
func finish(f *Formula) *Formula {
	f.Open, f.Wide, f.Ahead = f.Op == OpCheck, IsExtension(f.Op) || f.Bound != nil, f.Op.looksAhead()
	parts := make([]Digest, 1, 4)
	parts[0][0] = byte(f.Op)
	if f.Op == OpField || f.Op == OpMember {
		parts = append(parts, DigestOf(f.Names[0]))
	}
	for _, arg := range f.Args {
		parts = append(parts, arg.Digest)
		f.Height = max(f.Height, arg.Height+1)
		f.Open = f.Open || arg.Open && f.Op != OpFreeze
		f.Wide, f.Ahead = f.Wide || arg.Wide, f.Ahead || arg.Ahead
		f.Names = union(f.Names, arg.Names)
	}
	if f.Op.GivesName() {
		f.Names = slices.DeleteFunc(slices.Clone(f.Names), func(name string) bool { return name == f.Name })
	}
	if f.Bound != nil {
		parts = append(parts, f.Bound.digest())
	}
	f.Digest = DigestOf(f.Name, parts...)
	return f
}

func (op Op) looksAhead() bool { return Operators[op].Looks == Future }

func union(a, b []string) []string {
	if len(b) == 0 || slices.Equal(a, b) {
		return a
	}
	if len(a) == 0 {
		return b
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

// With returns the same operator on other arguments.
func (f *Formula) With(args ...*Formula) *Formula {
	switch {
	case slices.Equal(f.Args, args):
		return f
	case f.Op == OpBind:
		return Bind(f.Name, args[0])
	}
	return Within(f.Bound, f.Op, f.Name, args...)
}

// Map returns the same operator on changed arguments.
func (f *Formula) Map(change func(*Formula) *Formula) *Formula {
	args := make([]*Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = change(arg)
	}
	return f.With(args...)
}

// Event holds where the position carries that event.
func Event(name string) *Formula { return New(OpEvent, name) }

// Flag holds where that flag is set.
func Flag(name string) *Formula { return New(OpFlag, name) }

// Check compares the attribute with the register.
func Check(attribute string) *Formula { return New(OpCheck, attribute) }

// Freeze stores the attribute's closure in the register.
func Freeze(attribute string, body *Formula) *Formula { return New(OpFreeze, attribute, body) }

// Not is negation.
func Not(f *Formula) *Formula { return New(OpNot, "", f) }

// Next is the strong next.
func Next(f *Formula) *Formula { return New(OpNext, "", f) }

// WeakNext also holds at the last position.
func WeakNext(f *Formula) *Formula { return New(OpWeakNext, "", f) }

// Eventually is F.
func Eventually(f *Formula) *Formula { return New(OpEventually, "", f) }

// Always is G.
func Always(f *Formula) *Formula { return New(OpAlways, "", f) }

// Until is U.
func Until(a, b *Formula) *Formula { return New(OpUntil, "", a, b) }

// WeakUntil is W.
func WeakUntil(a, b *Formula) *Formula { return New(OpWeakUntil, "", a, b) }

// Previous is the strong previous.
func Previous(f *Formula) *Formula { return New(OpPrevious, "", f) }

// Once is O.
func Once(f *Formula) *Formula { return New(OpOnce, "", f) }

// Since is S.
func Since(a, b *Formula) *Formula { return New(OpSince, "", a, b) }

// Truth is a constant.
func Truth(value bool) *Formula {
	if value {
		return True
	}
	return False
}

// Signed is a formula, or its negation.
func Signed(f *Formula, positive bool) *Formula {
	switch {
	case positive:
		return f
	case f.Op == OpNot:
		return f.Args[0]
	case isTruth(f):
		return Truth(f.Op == OpFalse)
	}
	return Not(f)
}

func isTruth(f *Formula) bool { return f.Op == OpTrue || f.Op == OpFalse }

// Implies is implication.
func Implies(a, b *Formula) *Formula { return New(OpImplies, "", a, b) }

// Iff is equivalence.
func Iff(a, b *Formula) *Formula { return New(OpIff, "", a, b) }

// And is the conjunction of any number of formulas.
func And(fs ...*Formula) *Formula { return junction(OpAnd, True, fs) }

// Or is the disjunction of any number of formulas.
func Or(fs ...*Formula) *Formula { return junction(OpOr, False, fs) }

func junction(op Op, neutral *Formula, fs []*Formula) *Formula {
	args := make([]*Formula, 0, len(fs))
	for _, f := range fs {
		if f.Op != neutral.Op {
			args = append(args, f)
		}
	}
	switch len(args) {
	case 0:
		return neutral
	case 1:
		return args[0]
	}
	return New(op, "", args...)
}

// Visit calls visit once for each distinct node, parents first, and skips the inside of those for
// which it returns false.
func Visit(f *Formula, visit func(*Formula) bool) {
	seen := map[Digest]bool{}
	var walk func(*Formula)
	walk = func(f *Formula) {
		if seen[f.Digest] {
			return
		}
		seen[f.Digest] = true
		if visit(f) {
			for _, arg := range f.Args {
				walk(arg)
			}
		}
	}
	walk(f)
}

// Contains reports whether f or any part of it matches.
func Contains(f *Formula, matches func(part *Formula) bool) (found bool) {
	Visit(f, func(part *Formula) bool {
		found = found || matches(part)
		return !found
	})
	return found
}

// Rewrite rebuilds f from the leaves up. Rebuild gets each distinct node and its rewritten arguments.
func Rewrite(f *Formula, rebuild func(f *Formula, args []*Formula) *Formula) *Formula {
	done := map[Digest]*Formula{}
	var walk func(*Formula) *Formula
	walk = func(f *Formula) *Formula {
		if result, ok := done[f.Digest]; ok {
			return result
		}
		args := make([]*Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = walk(arg)
		}
		done[f.Digest] = rebuild(f, args)
		return done[f.Digest]
	}
	return walk(f)
}

// Conjuncts returns the distinct members of nested conjunctions.
func Conjuncts(f *Formula) (conjuncts []*Formula) {
	Visit(f, func(g *Formula) bool {
		if g.Op != OpAnd {
			conjuncts = append(conjuncts, g)
		}
		return g.Op == OpAnd
	})
	return conjuncts
}

// IsInvariant reports whether f is G φ: a demand on every position.
func (f *Formula) IsInvariant() bool { return f.Op == OpAlways && f.Bound == nil }

// Demands splits a rule into what must hold at the first position, and what at each later one. A violation is a position that fails its demand.
func Demands(rule *Formula) (first, everywhere *Formula) {
	var always, once []*Formula
	for _, conjunct := range Conjuncts(rule) {
		if conjunct.IsInvariant() {
			always = append(always, conjunct.Args[0])
		} else {
			once = append(once, conjunct)
		}
	}
	everywhere = And(always...)
	return And(append(once, everywhere)...), everywhere
}

// IsSimple reports whether f is an atom, or one operator on atoms that looks at no other position.
func IsSimple(f *Formula) bool { return f.Height <= 1 && !f.Op.IsTemporal() }
