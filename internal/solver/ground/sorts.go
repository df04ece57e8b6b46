package ground

import (
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// Sorts says which numeric attributes are only ever compared by differences. Shortest paths then decide them, several
// times as fast as the simplex. The zero value gives all to the simplex.
type Sorts struct {
	isOffset map[*firstorder.Attribute]bool
	grid     int64
}

// SortsOf holds for some formulas, their instances, and the laws about their aggregates.
func SortsOf(formulas []firstorder.Formula) Sorts {
	s := Sorts{isOffset: map[*firstorder.Attribute]bool{}, grid: 1}
	var differences, others []*firstorder.Predicate
	firstorder.Visit(formulas, func(p *firstorder.Predicate) {
		if isDifference(p.Terms) && isModest(p.Limit) {
			differences = append(differences, p)
			s.mark(p, true)
		} else {
			others = append(others, p)
		}
	})
	for _, p := range others {
		s.mark(p, false)
	}
	for changed := true; changed; {
		changed = false
		for _, p := range differences {
			if s.isOffset[p.Terms[0].Attribute] != s.isOffset[p.Terms[len(p.Terms)-1].Attribute] {
				s.mark(p, false)
				changed = true
			}
		}
	}
	for _, p := range differences {
		if s.isOffset[p.Terms[0].Attribute] {
			s.grid = rational.LCM(s.grid, p.Limit.Denominator())
		}
	}
	return s
}

func (s Sorts) mark(p *firstorder.Predicate, isOffset bool) {
	for _, m := range p.Terms {
		if m.Aggregate == nil {
			s.isOffset[m.Attribute] = isOffset
		} else if !m.IsWhole() {
			s.isOffset[m.Aggregate.Attribute] = isOffset
		}
	}
}

// isModest reports whether a limit, in steps of the finest grid, leaves a machine word room for long paths.
func isModest(limit rational.Number) bool {
	const finest, largest = 1_000_000, 10_000_000_000 // a microsecond, and a date in seconds
	return limit.IsSmall() && finest%limit.Denominator() == 0 && max(limit.Numerator(), -limit.Numerator())/limit.Denominator() <= largest
}

func isDifference(sum []firstorder.Multiple) bool {
	for _, m := range sum {
		if m.Aggregate != nil || m.Factor != rational.Whole(int64(m.Factor.Sign())) {
			return false
		}
	}
	return len(sum) == 1 || len(sum) == 2 && sum[0].Factor != sum[1].Factor
}

// Allow reports whether the sorts hold for another formula too.
func (s Sorts) Allow(f firstorder.Formula) bool {
	allowed := true
	firstorder.Visit([]firstorder.Formula{f}, func(p *firstorder.Predicate) {
		offsets := 0
		for _, m := range p.Terms {
			if s.isOffset[m.Attribute] || m.Aggregate != nil && !m.IsWhole() && s.isOffset[m.Aggregate.Attribute] {
				offsets++
			}
		}
		isOnGrid := isModest(p.Limit) && s.grid%p.Limit.Denominator() == 0
		allowed = allowed && (offsets == 0 || offsets == len(p.Terms) && isDifference(p.Terms) && isOnGrid)
	})
	return allowed
}
