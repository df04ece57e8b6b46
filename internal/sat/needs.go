package sat

// With every unset variable read as false, propagation alone satisfies a clause that has at most one
// positive literal. Any other clause is a need, which wakes when all its negated variables are true.

type needs struct {
	needLits  []Lit // each need: its size, its negative literals, then its positive ones as given
	needLinks []needLink
	firstNeed []needList // by variable
	roots     []int32    // needs that are awake in every query

	adopted      int // how much of the level-0 trail has given its needs to roots
	scanned      int // the needs of the trail before here are met
	scannedRoots int
}

// Links count from 1.
type needList struct{ first, last int32 }

type needLink struct{ need, next int32 }

func (s *Solver) recordNeed(clause []Lit) {
	positives := 0
	for _, lit := range clause {
		positives += int(1 - lit&1)
	}
	if positives < 2 {
		return
	}
	s.meter.Hold(3 * bytesPerWord * len(clause))
	need := int32(len(s.needLits))
	s.needLits = append(s.needLits, Lit(len(clause)))
	for _, lit := range clause {
		if !lit.Negative() {
			continue
		}
		s.needLits = append(s.needLits, lit)
		s.needLinks = append(s.needLinks, needLink{need: need})
		list, link := &s.firstNeed[lit.Var()], int32(len(s.needLinks))
		if list.first == 0 {
			list.first = link
		} else {
			s.needLinks[list.last-1].next = link
		}
		list.last = link
	}
	for _, lit := range clause {
		if !lit.Negative() {
			s.needLits = append(s.needLits, lit)
		}
	}
	if positives == len(clause) {
		s.roots = append(s.roots, need)
	}
}

func (s *Solver) adoptRootNeeds() {
	for _, lit := range s.trail[s.adopted:] {
		for link := s.needsOf(lit); link != 0; link = s.needLinks[link-1].next {
			if _, unmet := s.choice(s.needLinks[link-1].need); unmet {
				s.roots = append(s.roots, s.needLinks[link-1].need)
			}
		}
	}
	s.adopted, s.scanned, s.scannedRoots = len(s.trail), len(s.trail), 0
}

func (s *Solver) needsOf(lit Lit) int32 {
	if lit.Negative() {
		return 0
	}
	return s.firstNeed[lit.Var()].first
}

// nextNeed serves what the assumptions need before the standing clauses, so that they get their first choice.
func (s *Solver) nextNeed() (Lit, bool) {
	work := 0
	defer func() { s.meter.Spend(work) }()
	for ; s.scanned < len(s.trail); s.scanned++ {
		for link := s.needsOf(s.trail[s.scanned]); link != 0; link = s.needLinks[link-1].next {
			work++
			if lit, unmet := s.choice(s.needLinks[link-1].need); unmet {
				return lit, true
			}
		}
	}
	for ; s.scannedRoots < len(s.roots); s.scannedRoots++ {
		work++
		if lit, unmet := s.choice(s.roots[s.scannedRoots]); unmet {
			return lit, true
		}
	}
	return True, false
}

// choice returns the literal with which to meet a need, if it is awake and unmet.
func (s *Solver) choice(need int32) (choice Lit, unmet bool) {
	for _, lit := range s.needLits[need+1 : need+1+int32(s.needLits[need])] {
		if s.Value(lit) {
			return True, false
		}
		if !unmet && s.values[lit] == unset {
			choice, unmet = lit, true
		}
	}
	return choice, unmet
}
