package mine

import (
	"context"
	"math"

	"github.com/fltl-lang/fltl/internal/logic"
)

// pattern is a rule in a form that is quick to try on one group.
type pattern interface {
	traits() traits
	// appendBroken appends the rows at which a group breaks the rule.
	appendBroken(rows []int32, group []step) []int32
	formula(namer) *logic.Formula
	// name returns words that say what the rule means.
	name() []string
}

// traits tell which edits a rule could catch.
type traits struct {
	trigger    kinds // a group without one keeps the rule
	reads      kinds
	values     []*attribute
	readsTimes bool
	awaits     bool // a violation may show only at a deadline, or at the end
}

// style says how easy a pattern is to read, and to explain a violation of.
type style bool

const (
	plain     style = true
	intricate style = false
)

// proposer fills the patterns from the sample of one scope.
type proposer struct {
	*scope
	outlierShare float64
	candidates   []*Candidate

	precedences  [mostKinds][mostKinds]int // the groups in which one kind is somewhere before another
	copied       []*attribute              // from the case to each of its events
	medians      map[kinds]float64
	holding      map[waitIdentity]wait // without a barrier or a limit
	alternations map[[2]kinds]bool     // triggers of a stream, with what each needs its own of
}

type waitIdentity struct {
	trigger, goal kinds
	looks         logic.Direction
}

func (w *wait) identity() waitIdentity { return waitIdentity{w.trigger, w.goal, w.looks} }

// propose returns the rules that a scope's sample keeps. Taken has the events whose own values another scope has looked at.
func propose(ctx context.Context, s *scope, options Options, taken kinds) []*Candidate {
	// Exceptions gather at some rules, so one rule's triggers may have more than the log's share.
	const gathering = 3
	p := &proposer{scope: s, outlierShare: gathering * options.Exceptions,
		medians: map[kinds]float64{}, holding: map[waitIdentity]wait{}, alternations: map[[2]kinds]bool{}}
	if s.cut == byLink {
		p.proposeLinks()
		return p.candidates
	}
	p.countPrecedences()
	if s.cut == byCase && len(s.sample) >= Support {
		p.proposeCommon(options.IsForbidden)
		p.proposeRequired()
	}
	if !s.isStream() && len(s.sample) >= Support {
		p.proposeSteady()
	}
	for trigger := range s.supported.each() {
		if ctx.Err() == nil {
			p.proposeFor(trigger, !taken.has(trigger))
		}
	}
	return p.candidates
}

func (p *proposer) proposeFor(trigger kinds, withDomains bool) {
	p.proposeWaits(trigger)
	if !p.isStream() {
		p.proposeNevers(trigger)
		p.proposeCountLimit(trigger)
		p.proposeCounts(trigger)
		p.proposeSums(trigger)
	}
	p.proposeComparisons(trigger)
	if p.cut == uncut && p.hasClock {
		p.proposeRate(trigger)
	}
	if withDomains && p.cut != byReused {
		p.proposeDomains(trigger)
	}
}

func (p *proposer) countPrecedences() {
	for _, group := range p.sample {
		var before [mostKinds]kinds
		var seen kinds
		for _, s := range group {
			before[s.kind.index()] |= seen
			seen |= s.kind
		}
		for later := range seen.each() {
			for earlier := range before[later.index()].each() {
				p.precedences[earlier.index()][later.index()]++
			}
		}
	}
}

// tolerance is how many of so many things may be outliers. It is never half of them.
func (p *proposer) tolerance(things int) int {
	const mostShare = 0.3
	return int(min(p.outlierShare, mostShare) * float64(things))
}

// add keeps a rule if only outliers of the sample break it.
func (p *proposer) add(rule pattern, style style) (isKept bool) {
	_, isKept = p.outliers(rule)
	if isKept {
		p.keep(rule, style)
	}
	return isKept
}

func (p *proposer) keep(rule pattern, style style) {
	p.candidates = append(p.candidates, &Candidate{IsPlain: style == plain, pattern: rule, scope: p.scope, traits: rule.traits()})
}

// outliers counts the sampled groups that break a rule, or in a stream the events. It stops when they are not few.
func (p *proposer) outliers(rule pattern) (count int, areFew bool) {
	groups, support, firings := p.sample, len(p.sample), math.MaxInt32
	if trigger := rule.traits().trigger; trigger.size() == 1 {
		groups, support, firings = p.groupsWith(trigger), p.support(trigger), p.firings[trigger.index()]
	}
	const mostToAFault = 2 // violations on average; one id with very many is no outlier, but another kind of thing
	var rows []int32
	for _, group := range groups {
		before := len(rows)
		rows = rule.appendBroken(rows, group)
		if p.isStream() {
			count = len(rows)
		} else if len(rows) > before {
			count++
		}
		if count > p.tolerance(support) || len(rows) > mostToAFault*p.tolerance(firings) {
			return count, false
		}
	}
	return count, true
}
