package sat

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
)

// clauseRef is a clause's offset in the arena, where its size and glue precede its literals.
type clauseRef int32

const (
	noClause   clauseRef = 0
	headerSize           = 2
	discarded  Lit       = -1 // in place of the glue, which is 0 for a clause that was given

	firstReduction = 2000 // learnt clauses, up to which propagation stays fast
	keptGlue       = 3    // a lemma over so few levels is seldom useless
)

type watch struct {
	blocker Lit
	clause  clauseRef // negated for a binary clause, whose other literal is the blocker
}

type clauseStore struct {
	arena         []Lit
	watches       [][]watch // by the watched literal
	learnt        int
	nextReduction int
	tidiedTrail   int
}

const bytesPerWord, bytesOfWatches = 4, 24

func (s *Solver) literals(ref clauseRef) []Lit {
	return s.arena[ref+headerSize : ref+headerSize+clauseRef(s.arena[ref])]
}

func clauseBytes(size int) int { return (size+headerSize)*bytesPerWord + bytesOfWatches }

func (s *Solver) store(lits []Lit, glue int) clauseRef {
	s.meter.Hold(clauseBytes(len(lits)))
	ref := clauseRef(len(s.arena))
	s.arena = budget.Append(s.meter, s.arena, Lit(len(lits)), Lit(glue))
	s.arena = budget.Append(s.meter, s.arena, lits...)
	tagged := ref
	if len(lits) == 2 {
		tagged = -ref
	}
	s.watches[lits[0]] = append(s.watches[lits[0]], watch{lits[1], tagged})
	s.watches[lits[1]] = append(s.watches[lits[1]], watch{lits[0], tagged})
	if glue > keptGlue {
		s.learnt++
	}
	return ref
}

// propagate returns a falsified clause, if it meets one.
func (s *Solver) propagate() clauseRef {
	const longPropagation = 10_000 // work after which the meter hears of it, so that a turn can end
	values, work, conflict := s.values, 1, noClause
	for s.head < len(s.trail) && conflict == noClause {
		falsified := s.trail[s.head].Not()
		s.head++
		watches := s.watches[falsified]
		work += 2 + len(watches)/2
		kept := 0
	visit:
		for i, w := range watches {
			watches[kept] = w
			kept++
			if values[w.blocker] == yes {
				continue
			}
			ref, implied := -w.clause, w.blocker
			if w.clause > 0 {
				ref = w.clause
				lits := s.literals(ref)
				work += 1 + len(lits)/16
				implied = lits[0] ^ lits[1] ^ falsified
				watches[kept-1].blocker = implied
				if values[implied] == yes {
					continue
				}
				for k := 2; k < len(lits); k++ {
					if other := lits[k]; values[other] != no {
						lits[0], lits[1], lits[k] = implied, other, falsified
						s.watches[other] = append(s.watches[other], watch{implied, ref})
						kept--
						continue visit
					}
				}
			}
			if values[implied] == no {
				conflict = ref
				kept += copy(watches[kept:], watches[i+1:])
				break
			}
			s.assign(implied, ref)
		}
		if kept < len(watches) {
			s.watches[falsified] = watches[:kept]
		}
		if work > longPropagation {
			s.meter.Spend(work)
			work = 0
		}
	}
	s.meter.Spend(work)
	return conflict
}

func (s *Solver) wantsTidying() bool { return s.learnt >= s.nextReduction }

// tidy drops satisfied clauses and the worse half of the learnt ones. It runs at level 0.
func (s *Solver) tidy() {
	// Tidying visits every clause, so it waits for many new facts: more, the more variables there are.
	const fewFacts, variablesPerFact = 500, 8
	// Ever more lemmas are kept, or the search might not end.
	const moreLemmas, variablesPerLemma = 300, 100
	reduce := s.wantsTidying()
	if !reduce && (len(s.trail) < s.tidiedTrail+fewFacts+len(s.vars)/variablesPerFact) {
		return
	}
	if reduce {
		s.discardWorseHalf()
		s.nextReduction += moreLemmas + len(s.vars)/variablesPerLemma
	}
	old := s.arena
	s.arena, s.learnt, s.tidiedTrail = make([]Lit, 1, len(old)), 0, len(s.trail)
	for lit := range s.watches {
		s.watches[lit] = s.watches[lit][:0]
	}
	for _, lit := range s.trail {
		s.vars[lit.Var()].reason = noClause
	}
	for at := 1; at < len(old); {
		size, glue := int(old[at]), old[at+1]
		lits := old[at+headerSize : at+headerSize+size]
		at += headerSize + size
		s.meter.Hold(-clauseBytes(size))
		s.meter.Spend(2 + size/2)
		if glue != discarded && !slices.ContainsFunc(lits, func(lit Lit) bool { return s.values[lit] == yes }) {
			s.store(slices.DeleteFunc(lits, func(lit Lit) bool { return s.values[lit] == no }), int(glue))
		}
	}
}

func (s *Solver) discardWorseHalf() {
	var refs []clauseRef
	for ref := clauseRef(1); int(ref) < len(s.arena); ref += headerSize + clauseRef(s.arena[ref]) {
		if s.arena[ref+1] > keptGlue {
			refs = append(refs, ref)
		}
	}
	slices.SortFunc(refs, func(a, b clauseRef) int {
		return cmp.Or(cmp.Compare(s.arena[a+1], s.arena[b+1]), cmp.Compare(b, a))
	})
	for _, ref := range refs[len(refs)/2:] {
		s.arena[ref+1] = discarded
	}
}
