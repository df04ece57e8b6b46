// Package mine finds rules that a log keeps, and tells which faults each of them would catch.
//
// It cuts the log into groups by its cases and ids (ids.go), fills patterns from a sample of the groups (proposer.go), plants
// faults in the sample (edits.go), and tries each rule on each fault (catches.go). The same log always gives the same result.
package mine

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// Options say what to look for.
type Options struct {
	Events      []string // those that are declared
	Exceptions  float64  // the share of the cases or ids that may break rules
	IsForbidden func(event string) bool
}

// Found is what a log has given.
type Found struct {
	Candidates []*Candidate
	Edits      int
	Urgent     tabular.Bits // the edits that count only if they are caught at once; others like them count in any case
	IDs        []string     // the attributes that rules may have as their key, as in "order and line"
	// IsTooSmall says that no event is common enough to have a rule.
	IsTooSmall bool
}

// Candidate is a rule that a sample of the log keeps.
type Candidate struct {
	Catches tabular.Bits // by edit
	IsPlain bool         // it is of a kind that is easy to read

	pattern pattern
	scope   *scope
	traits  traits
}

// Candidates returns the rules that catch some fault. The log must not be empty.
func Candidates(ctx context.Context, log *eventlog.Log, options Options) (*Found, error) {
	random := rand.New(rand.NewPCG(0, 0))
	scopes := findScopes(newTable(log, options.Events))
	assignLedgers(scopes)
	found := &Found{IsTooSmall: true}
	var taken kinds
	for _, s := range scopes {
		if s.cut == byCase {
			s.findRare(options.Exceptions)
		}
		s.drawSample(random)
		found.Candidates = append(found.Candidates, propose(ctx, s, options, taken)...)
		found.IsTooSmall = found.IsTooSmall && s.supported == 0
		if s.cut != byLink && s.cut != byReused {
			taken |= s.supported
		}
		if s.cut == byID {
			found.IDs = append(found.IDs, s.keyWords())
		}
	}
	edits := drawEdits(newEditor(scopes, found.Candidates, random), found.Candidates)
	catch(ctx, scopes, found.Candidates, edits)
	found.Edits, found.Urgent = len(edits), tabular.NewBits(len(edits))
	for i, edit := range edits {
		if edit.isUrgent {
			found.Urgent.Set(i)
		}
	}
	found.Candidates = slices.DeleteFunc(found.Candidates, func(c *Candidate) bool { return c.Catches.Count(len(edits)) == 0 })
	return found, ctx.Err()
}

func (s *scope) keyWords() string {
	names := make([]string, len(s.key))
	for i, a := range s.key {
		names[i] = a.Name
	}
	return strings.Join(names, " and ")
}

// Formula writes the rule. It may give these names to its trigger, and to a member of a set.
func (c *Candidate) Formula(event, member string) *logic.Formula {
	return c.pattern.formula(namer{event, member})
}

// Name returns words that say what the rule means, and others that tell it from the same rule by another key.
func (c *Candidate) Name() (words, key string) {
	return strings.Join(c.pattern.name(), " "), c.scope.keyWords()
}

// Exceptions returns the positions at which the whole log breaks the rule.
func (c *Candidate) Exceptions() (positions []int32) {
	for number, group := range c.scope.allSteps() {
		if c.scope.contents[number].has(c.traits.trigger) {
			positions = c.pattern.appendBroken(positions, group)
		}
	}
	return positions
}

// UnitAt returns the case or the id that an exception counts against.
func (c *Candidate) UnitAt(position int32) Unit {
	number := c.scope.ledger.unitAt(position)
	if number == noUnit {
		number = -1 - position
	}
	return Unit{c.scope.ledger, number}
}

// Unit returns one of the same share as those of UnitAt, for a caller that numbers the exceptions of another log.
func (c *Candidate) Unit(number int32) Unit { return Unit{c.scope.ledger, number} }

// IsCutShort reports whether an obligation that is still open at the end of the log may yet have been met.
func (c *Candidate) IsCutShort(position int32) bool {
	w, isWait := c.pattern.(*wait)
	return isWait && w.isCutShort(c.scope.times[position])
}
