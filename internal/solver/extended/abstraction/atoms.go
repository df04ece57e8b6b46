package abstraction

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// atoms makes a flag of each comparison of values and constants.
type atoms struct {
	*points
	all      []*atom
	byDigest map[logic.Digest]*atom
	inFlags  map[logic.Digest]*logic.Formula
	learnt   []*logic.Formula // laws about constants, from conflicts
	derivation
}

// atom is an equality of texts, or an inequality whose first factor is positive.
type atom struct {
	flag  *logic.Formula
	texts []*logic.Formula // two, or none
	inequality
	rigid bool // it is about constants alone
}

func newAtoms(p *points) *atoms {
	return &atoms{points: p, byDigest: map[logic.Digest]*atom{}, inFlags: map[logic.Digest]*logic.Formula{}}
}

func (a *atoms) flags() (names []string) {
	for _, known := range a.all {
		names = append(names, known.flag.Name)
	}
	return names
}

func (a *atoms) flagged(f *logic.Formula) *logic.Formula {
	if !f.Wide {
		return f
	}
	if a.inFlags[f.Digest] != nil {
		return a.inFlags[f.Digest]
	}
	var made *logic.Formula
	switch {
	case !f.Op.IsComparison():
		made = f.Map(a.flagged)
	case a.isText(f.Args[0]):
		made = logic.Signed(a.equality(f.Args[0], f.Args[1]), logic.WantsEqual(f.Op))
	default:
		made = byInequalities(f, a.inequality)
	}
	a.inFlags[f.Digest] = made
	return made
}

func (a *atoms) intern(key logic.Digest, made *atom) *logic.Formula {
	if a.byDigest[key] == nil {
		made.flag = logic.Flag("atom\r" + strconv.Itoa(len(a.all)))
		a.byDigest[key], a.all = made, append(a.all, made)
	}
	return a.byDigest[key].flag
}

func (a *atoms) equality(left, right *logic.Formula) *logic.Formula {
	if left.Digest == right.Digest || left.Op == logic.OpText && right.Op == logic.OpText {
		return logic.Truth(left.Digest == right.Digest)
	}
	if slices.Compare(left.Digest[:], right.Digest[:]) > 0 {
		left, right = right, left
	}
	made := &atom{texts: []*logic.Formula{left, right}, rigid: isConstant(left) && isConstant(right)}
	return a.intern(logic.Equal(left, right).Digest, made)
}

// inequality returns a flag, its negation, or a constant.
func (a *atoms) inequality(q inequality) *logic.Formula {
	switch {
	case len(q.Terms) == 0:
		return q.formula()
	case q.Terms[0].Factor < 0:
		return logic.Not(a.inequality(q.negated()))
	}
	key := logic.DigestOf(q.direction() + q.Constant.String() + q.op().Spelling())
	return a.intern(key, &atom{inequality: q, rigid: isConstant(q.Terms[0].Term)})
}

// isThreshold reports whether an atom compares one number of the position with constants.
func (a *atom) isThreshold() bool {
	return a.texts == nil && !a.rigid && (len(a.Terms) == 1 || isConstant(a.Terms[1].Term))
}
