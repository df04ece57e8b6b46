package fragment

import (
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Pasts replaces past operators that read no name by flags. Each flag may be set only where its
// operator held one position earlier, which is all that a normal form needs.
type Pasts struct {
	Flags []string
	Laws  []*logic.Formula
	made  map[logic.Digest]*logic.Formula
}

// Without returns a normal form with flags for its past operators. It says the same, given the laws.
func (p *Pasts) Without(f *logic.Formula) *logic.Formula {
	if !f.Wide {
		return f
	}
	if p.made == nil {
		p.made = map[logic.Digest]*logic.Formula{}
	}
	if p.made[f.Digest] == nil {
		made := f.Map(p.Without)
		if f.Op.Row().Looks == logic.Past {
			made = p.flagged(made)
		}
		p.made[f.Digest] = made
	}
	return p.made[f.Digest]
}

func (p *Pasts) flagged(f *logic.Formula) *logic.Formula {
	p.Flags = append(p.Flags, "before\r"+strconv.Itoa(len(p.Flags)+1))
	before, last := logic.Flag(p.Flags[len(p.Flags)-1]), f.Args[len(f.Args)-1]
	now, remembered := before, last
	switch f.Op {
	case logic.OpOnce:
		now = logic.Or(last, before)
	case logic.OpHistorically:
		now = logic.And(last, before)
	case logic.OpSince:
		now = logic.Or(last, logic.And(f.Args[0], before))
	case logic.OpPrevious, logic.OpWeakPrevious:
	default:
		panic(logic.Unexpected(f.Op))
	}
	if !f.Op.IsStep() {
		remembered = now
	}
	if !f.Op.Row().Weak {
		p.Laws = append(p.Laws, logic.Not(before))
	}
	p.Laws = append(p.Laws, logic.Always(logic.Or(remembered, logic.WeakNext(logic.Not(before)))))
	return now
}
