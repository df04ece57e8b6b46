package sat

import "slices"

// Conflict analysis: the first unique implication point, with the implied literals removed.

const (
	inClause uint8 = 1 + iota
	implied
	notImplied
)

type analysis struct {
	lemma      []Lit
	marked     []int32
	levelStamp []int
	stamp      int
}

func (s *Solver) learn(conflict clauseRef) {
	current := int32(len(s.levels))
	s.lemma = append(s.lemma[:0], True)
	var pivot Lit
	open, at := 0, len(s.trail)
	for {
		for _, lit := range s.literals(conflict) {
			if v := &s.vars[lit.Var()]; v.mark == 0 && v.level > 0 {
				s.setMark(lit, inClause)
				if v.level > assumptionLevel {
					s.bump(int32(lit.Var()))
				}
				if v.level == current {
					open++
				} else {
					s.lemma = append(s.lemma, lit)
				}
			}
		}
		for at--; s.vars[s.trail[at].Var()].mark == 0; {
			at--
		}
		pivot = s.trail[at]
		open--
		if open == 0 {
			break
		}
		conflict = s.vars[pivot.Var()].reason
	}
	s.lemma[0] = pivot.Not()
	s.lemma = s.lemma[:1+len(slices.DeleteFunc(s.lemma[1:], func(lit Lit) bool { return s.followsFromOthers(lit, 0) }))]
	s.clearMarks()
	s.increment /= decay

	if len(s.lemma) == 1 {
		s.backtrack(0)
		s.assign(s.lemma[0], noClause)
		return
	}
	for i := 2; i < len(s.lemma); i++ {
		if s.vars[s.lemma[i].Var()].level > s.vars[s.lemma[1].Var()].level {
			s.lemma[1], s.lemma[i] = s.lemma[i], s.lemma[1]
		}
	}
	glue := s.glue()
	s.backtrack(int(s.vars[s.lemma[1].Var()].level))
	s.assign(s.lemma[0], s.store(s.lemma, glue))
}

func (s *Solver) followsFromOthers(lit Lit, depth int) bool {
	const deepest = 100 // bounds the recursion
	reason := s.vars[lit.Var()].reason
	if reason == noClause || depth > deepest {
		return false
	}
	for _, cause := range s.literals(reason) {
		v := s.vars[cause.Var()]
		if v.level == 0 || v.mark == inClause || v.mark == implied || cause.Var() == lit.Var() {
			continue
		}
		if v.mark == notImplied {
			return false
		}
		if !s.followsFromOthers(cause, depth+1) {
			s.setMark(cause, notImplied)
			return false
		}
		s.setMark(cause, implied)
	}
	return true
}

// glue counts decision levels. Assumptions share one, but a lemma with many rarely serves another query.
func (s *Solver) glue() int {
	s.stamp++
	for len(s.levelStamp) <= len(s.levels) {
		s.levelStamp = append(s.levelStamp, 0)
	}
	const literalsPerGlue = 16 // a very long lemma is costly even if it spans few levels
	glue := len(s.lemma) / literalsPerGlue
	for _, lit := range s.lemma {
		if level := s.vars[lit.Var()].level; s.levelStamp[level] != s.stamp {
			s.levelStamp[level] = s.stamp
			glue++
		}
	}
	return glue
}

// collectCore traces false literals back to the assumptions that they follow from.
func (s *Solver) collectCore(falsified []Lit) {
	note := func(lits []Lit) {
		for _, lit := range lits {
			if v := s.vars[lit.Var()]; v.mark == 0 && v.level > 0 {
				s.setMark(lit, inClause)
			}
		}
	}
	note(falsified)
	for i := 0; i < len(s.marked); i++ {
		lit := Lit(s.marked[i] << 1)
		if reason := s.vars[lit.Var()].reason; reason != noClause {
			note(s.literals(reason))
		} else if s.values[lit] == yes {
			s.addToCore(lit)
		} else {
			s.addToCore(lit.Not())
		}
	}
	s.clearMarks()
}

func (s *Solver) addToCore(assumption Lit) {
	s.failed[assumption] = true
	s.core = append(s.core, assumption)
}

func (s *Solver) setMark(lit Lit, mark uint8) {
	s.vars[lit.Var()].mark = mark
	s.marked = append(s.marked, int32(lit.Var()))
}

func (s *Solver) clearMarks() {
	for _, v := range s.marked {
		s.vars[v].mark = 0
	}
	work := 3 * len(s.marked)
	s.marked = s.marked[:0]
	s.meter.Spend(work)
}
