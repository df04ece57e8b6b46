package logic

import (
	"math/big"
	"slices"
)

// Linear is a sum of whole multiples of values, fields, sizes and aggregates, and a constant.
type Linear struct {
	Terms    []Multiple
	Constant *big.Rat
}

// Multiple is a part of a sum. Its factor may be 0, as a value that cancels out must still be there.
type Multiple struct {
	Factor int
	Term   *Formula
}

// LargestFactor bounds the factors of a sum once they are made whole, and leaves a machine word room to add them up.
const LargestFactor = 1_000_000_000_000_000

// Difference returns a positive multiple of the left side of a numeric comparison less its right.
func Difference(comparison *Formula) Linear {
	return LinearOf(New(OpMinus, "", comparison.Args...))
}

// LinearOf collects a positive multiple of a numeric term: the term itself, unless it has a factor that is not whole.
func LinearOf(term *Formula) Linear {
	sum, _, _ := Scaled(term)
	return sum
}

// Scaled is LinearOf, with the number that the term was multiplied by. It reports whether all factors are within [LargestFactor].
func Scaled(term *Formula) (sum Linear, scale *big.Int, fits bool) {
	exact := exactSum{constant: new(big.Rat)}
	exact.add(term, big.NewRat(1, 1))
	scale, fits = big.NewInt(1), true
	for _, factor := range exact.factors {
		if !factor.IsInt() {
			scale.Mul(scale, new(big.Rat).Mul(factor, new(big.Rat).SetInt(scale)).Denom())
		}
	}
	times := new(big.Rat).SetInt(scale)
	for i, factor := range exact.factors {
		whole := factor.Mul(factor, times).Num()
		fits = fits && whole.CmpAbs(big.NewInt(LargestFactor)) <= 0
		sum.Terms = append(sum.Terms, Multiple{int(whole.Int64()), exact.terms[i]})
	}
	sum.Constant = exact.constant.Mul(exact.constant, times)
	return sum, scale, fits
}

type exactSum struct {
	terms    []*Formula
	factors  []*big.Rat
	constant *big.Rat
	index    map[Digest]int
}

func (s *exactSum) add(term *Formula, factor *big.Rat) {
	switch {
	case term.Op == OpNumber:
		s.constant.Add(s.constant, new(big.Rat).Mul(term.Number, factor))
	case term.Op == OpPlus:
		s.add(term.Args[0], factor)
		s.add(term.Args[1], factor)
	case term.Op == OpMinus:
		s.add(term.Args[0], factor)
		s.add(term.Args[1], new(big.Rat).Neg(factor))
	case term.Op == OpTimes && slices.ContainsFunc(term.Args, IsConstant):
		fixed := slices.IndexFunc(term.Args, IsConstant)
		s.add(term.Args[1-fixed], new(big.Rat).Mul(factor, LinearOf(term.Args[fixed]).Constant))
	default: // any other term is a variable of the sum
		s.addVariable(term, factor)
	}
}

func (s *exactSum) addVariable(term *Formula, factor *big.Rat) {
	if s.index == nil {
		s.index = map[Digest]int{}
	}
	if _, known := s.index[term.Digest]; !known {
		s.index[term.Digest] = len(s.terms)
		s.terms, s.factors = append(s.terms, term), append(s.factors, new(big.Rat))
	}
	total := s.factors[s.index[term.Digest]]
	total.Add(total, factor)
}

// IsConstant reports whether a term is made of numbers alone.
func IsConstant(term *Formula) bool {
	isVariable := func(arg *Formula) bool { return !IsConstant(arg) }
	return term.Op == OpNumber || term.Op.IsArithmetic() && !slices.ContainsFunc(term.Args, isVariable)
}
