// Package sat is an incremental CDCL solver for many small, related queries.
//
// A variable is false unless a clause needs it to be true, and the solver decides only what some
// clause needs. A query so costs what it touches, however large the rest of the formula has grown,
// and its model makes few variables true.
package sat

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
)

// Lit is a variable or its negation.
type Lit int32

// The constants, which are literals of every solver.
const (
	True  Lit = 0
	False Lit = 1
)

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// Var returns the number of the variable; they count up from 1.
func (l Lit) Var() int { return int(l >> 1) }

// Negative reports whether l is a negated variable.
func (l Lit) Negative() bool { return l&1 == 1 }

type truth int8

const (
	unset truth = 0
	yes   truth = 1
	no    truth = -1
)

type variable struct {
	level  int32
	reason clauseRef
	mark   uint8 // during conflict analysis
	phase  bool
}

// level is where the trail and the search for needs stood when a decision was made.
type level struct{ trail, scanned, scannedRoots int }

// Solver holds a growing set of clauses.
type Solver struct {
	// NeedsOnly keeps to the clauses' needs in a hard query too. That suits long models, most of which is easy.
	NeedsOnly bool

	meter  *budget.Meter
	values []truth // by literal
	vars   []variable
	trail  []Lit
	levels []level
	head   int // of the trail's literals that await propagation
	broken bool

	theory Theory
	told   int // how much of the trail the theory has heard of

	clauseStore
	needs
	activity
	analysis

	failed  []bool // by literal
	core    []Lit
	scratch []Lit
}

// New returns a solver without clauses. All its work goes through meter, which may unwind it.
func New(meter *budget.Meter) *Solver {
	s := &Solver{meter: meter}
	s.arena = make([]Lit, 1, 256)
	s.increment, s.nextReduction = 1, firstReduction
	s.assign(s.NewLit(), noClause)
	return s
}

// NewLit returns a new variable.
func (s *Solver) NewLit() Lit {
	const bytesPerVariable = 120
	s.meter.Hold(bytesPerVariable)
	s.values = budget.Append(s.meter, s.values, unset, unset)
	s.failed = budget.Append(s.meter, s.failed, false, false)
	s.watches = budget.Append(s.meter, s.watches, nil, nil)
	s.vars = budget.Append(s.meter, s.vars, variable{})
	s.sleepers = budget.Append(s.meter, s.sleepers, nil)
	s.scores = budget.Append(s.meter, s.scores, score{})
	return Lit(len(s.values) - 2)
}

// Add adds a clause and discards the model. Where the solver has a choice, it satisfies the clause by
// leaving a variable false, or else by its earliest positive literal.
func (s *Solver) Add(lits ...Lit) {
	s.meter.Spend(8 + len(lits))
	s.backtrack(0)
	clause, satisfied := s.scratch[:0], false
	for _, lit := range lits {
		v, mark := &s.vars[lit.Var()], uint8(1+lit&1)
		switch {
		case s.values[lit] == yes, v.mark != 0 && v.mark != mark:
			satisfied = true
		case s.values[lit] == unset && v.mark == 0:
			v.mark = mark
			clause = append(clause, lit)
		}
	}
	for _, lit := range clause {
		s.vars[lit.Var()].mark = 0
	}
	s.scratch = clause
	switch {
	case satisfied:
	case len(clause) == 0:
		s.broken = true
	case len(clause) == 1:
		s.assign(clause[0], noClause)
	default:
		s.recordNeed(clause)
		s.store(clause, 0)
	}
}

// Solve reports whether the clauses and assumptions can hold together.
// Earlier assumptions are more likely to end up in a core.
func (s *Solver) Solve(assumptions ...Lit) bool { return s.SolveWhile(nil, assumptions...) == Sat }

// SolveWhile is Solve, but asks goOn after each conflict, unless that is nil, and gives up if it says no.
func (s *Solver) SolveWhile(goOn func() bool, assumptions ...Lit) Verdict {
	for _, lit := range s.core {
		s.failed[lit] = false
	}
	s.core = s.core[:0]
	s.backtrack(0)
	s.forgetCandidates()
	for conflicts, restarts, nextRestart := 0, 0, restartUnit; !s.broken; {
		conflict := s.propagateAll()
		switch {
		case s.broken, conflict != noClause && len(s.levels) == 0:
			s.broken = true
		case conflict != noClause && len(s.levels) == assumptionLevel:
			s.collectCore(s.literals(conflict))
			return Unsat
		case conflict != noClause:
			s.learn(conflict)
			conflicts++
			if goOn != nil && !goOn() {
				return Unknown
			}
		case len(s.levels) == 0:
			s.tidy()
			if !s.assume(assumptions) {
				return Unsat
			}
		case conflicts >= nextRestart:
			restarts++
			nextRestart = conflicts + restartUnit*luby(restarts+1)
			s.backtrack(assumptionLevel)
			if s.wantsTidying() {
				s.backtrack(0)
			}
		case !s.decide(restarts > 0 && !s.NeedsOnly):
			return Sat
		}
	}
	return Unsat
}

// Value returns a literal's value in the model of the last query.
func (s *Solver) Value(lit Lit) bool {
	return s.values[lit] == yes || s.values[lit] == unset && lit.Negative()
}

// InCore reports whether the refutation of the last query used this assumption.
func (s *Solver) InCore(assumption Lit) bool { return s.failed[assumption] }

// All assumptions share one decision level: there can be thousands.
const assumptionLevel = 1

func (s *Solver) assume(assumptions []Lit) bool {
	s.adoptRootNeeds()
	s.newLevel()
	for _, lit := range assumptions {
		switch s.values[lit] {
		case yes:
		case no:
			s.collectCore([]Lit{lit})
			s.addToCore(lit)
			return false
		case unset:
			s.assign(lit, noClause)
			if conflict := s.propagate(); conflict != noClause {
				s.collectCore(s.literals(conflict))
				return false
			}
		}
	}
	return true
}

// decide follows the clauses' needs. Once a query has proved hard, active variables come first.
func (s *Solver) decide(hard bool) bool {
	lit, found := True, false
	if hard {
		lit, found = s.mostActive()
	}
	if !found {
		lit, found = s.nextNeed()
	}
	if found {
		s.newLevel()
		s.assign(lit, noClause)
	}
	return found
}

func (s *Solver) newLevel() {
	s.levels = append(s.levels, level{len(s.trail), s.scanned, s.scannedRoots})
}

func (s *Solver) assign(lit Lit, reason clauseRef) {
	s.values[lit], s.values[lit.Not()] = yes, no
	v := &s.vars[lit.Var()]
	v.level, v.reason = int32(len(s.levels)), reason
	s.trail = append(s.trail, lit)
}

func (s *Solver) backtrack(to int) {
	if len(s.levels) <= to {
		return
	}
	mark := s.levels[to]
	for _, lit := range slices.Backward(s.trail[mark.trail:]) {
		s.values[lit], s.values[lit.Not()] = unset, unset
		s.vars[lit.Var()].phase = !lit.Negative()
		if len(s.candidates) > 0 {
			s.requeue(int32(lit.Var()))
		}
	}
	s.trail, s.levels, s.head = s.trail[:mark.trail], s.levels[:to], mark.trail
	s.scanned, s.scannedRoots = mark.scanned, mark.scannedRoots
	if s.told > mark.trail {
		s.told = mark.trail
		s.theory.Retract(s.told)
	}
}

// restartUnit is the number of conflicts that the Luby sequence counts as one.
const restartUnit = 50

func luby(i int) int {
	size := 1
	for size < i {
		size = 2*size + 1
	}
	if size == i {
		return (size + 1) / 2
	}
	return luby(i - size/2)
}
