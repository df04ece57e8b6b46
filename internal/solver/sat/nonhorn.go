package sat

import "github.com/fltl-lang/fltl/internal/budget"

// With every unset variable read as false, propagation alone satisfies a clause that has at most one
// positive literal. Any other clause is a need. It sleeps on one of its negated variables that is not
// true, and wakes when they all are.

type needs struct {
	needLits []Lit     // each need: its size, its negative literals, then its positive ones as given
	sleepers [][]int32 // by variable
	roots    []int32   // needs that are awake in every query

	adopted      int // how much of the level-0 trail has given its needs to roots
	scanned      int // the needs of the trail before here are met
	scannedRoots int
}

func (s *Solver) recordNeed(clause []Lit) {
	positives := 0
	for _, lit := range clause {
		positives += int(1 - lit&1)
	}
	if positives < 2 {
		return
	}
	s.meter.Hold(bytesPerWord * (len(clause) + 4))
	need := int32(len(s.needLits))
	s.needLits = budget.Append(s.meter, s.needLits, Lit(len(clause)))
	for _, negative := range [...]bool{true, false} {
		for _, lit := range clause {
			if lit.Negative() == negative {
				s.needLits = budget.Append(s.meter, s.needLits, lit)
			}
		}
	}
	if !s.sleep(need) {
		s.roots = append(s.roots, need)
	}
}

func (s *Solver) needLiterals(need int32) []Lit {
	return s.needLits[need+1 : need+1+int32(s.needLits[need])]
}

// sleep reports whether the need found a variable to sleep on.
func (s *Solver) sleep(need int32) bool {
	for _, lit := range s.needLiterals(need) {
		if !lit.Negative() {
			break
		}
		if s.values[lit] != no {
			s.sleepers[lit.Var()] = append(s.sleepers[lit.Var()], need)
			return true
		}
	}
	return false
}

// wake returns the needs of a trail literal that cannot go on sleeping.
func (s *Solver) wake(lit Lit) []int32 {
	if lit.Negative() {
		return nil
	}
	sleepers, awake := s.sleepers[lit.Var()], 0
	for _, need := range sleepers {
		if !s.sleep(need) {
			sleepers[awake] = need
			awake++
		}
	}
	if awake < len(sleepers) {
		s.sleepers[lit.Var()] = sleepers[:awake]
	}
	return sleepers[:awake]
}

func (s *Solver) adoptRootNeeds() {
	for _, lit := range s.trail[s.adopted:] {
		for _, need := range s.wake(lit) {
			if _, unmet := s.choice(need); unmet {
				s.roots = append(s.roots, need)
			}
		}
	}
	s.adopted, s.scanned, s.scannedRoots = len(s.trail), len(s.trail), 0
}

// nextNeed serves what the assumptions need before the standing clauses, so that they get their first choice.
func (s *Solver) nextNeed() (lit Lit, unmet bool) {
	work := 0
	for ; s.scanned < len(s.trail); s.scanned++ {
		for _, need := range s.wake(s.trail[s.scanned]) {
			work += 2
			lit, unmet = s.choice(need)
			if unmet {
				s.meter.Spend(work)
				return lit, true
			}
		}
	}
	for ; s.scannedRoots < len(s.roots); s.scannedRoots++ {
		work++
		lit, unmet = s.choice(s.roots[s.scannedRoots])
		if unmet {
			break
		}
	}
	s.meter.Spend(work)
	return lit, unmet
}

// choice returns the literal with which to meet a need that is awake, unless it is met.
func (s *Solver) choice(need int32) (choice Lit, unmet bool) {
	for _, lit := range s.needLiterals(need) {
		if s.values[lit] == yes {
			return True, false
		}
		if !unmet && s.values[lit] == unset {
			choice, unmet = lit, true
		}
	}
	return choice, unmet
}
