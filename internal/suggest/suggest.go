// Package suggest proposes a few properties that a log keeps.
//
// The package mine finds the rules that the log keeps, and the planted faults that each catches. Those that catch the most are
// chosen (choice.go), the solver drops any that the rest imply (independence.go), and the monitor confirms them (confirmation.go).
package suggest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/suggest/mine"
)

// The defaults of the options.
const (
	DefaultMax        = 40
	DefaultExceptions = 0.01
)

// Options bound the result.
type Options struct {
	Max        int
	Exceptions float64           // the share of the cases or ids that may break any of the rules
	OnStage    func(what string) // may be nil
}

// Log is one to learn from.
type Log struct {
	*eventlog.Log
	Name string // of its file, if it has only one
}

// Result is the suggestions, the most telling first.
type Result struct {
	Suggestions []Suggestion
	IDs         []string // the attributes that were taken for ids
	whyNone     string
	unread      []string // the attributes that the log lacks
	lacksIDs    bool     // and cases
}

// Suggestion is a property, with what the logs say of it.
type Suggestion struct {
	Name     string
	Formula  *logic.Formula
	Sentence string
	Evidence
	source string // names the logs
}

// Evidence is what the monitor has found.
type Evidence struct {
	HasTrigger bool
	Fired      int // or without a trigger, on how many cases the rule was checked
	Exceptions []Place
	CutShort   int // the obligations that were still open at the end of a log, and are no exceptions
}

// Place is where a rule is broken.
type Place struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Case string `json:"case,omitempty"`
}

// ErrContradiction says that any rule would follow from those of the file.
var ErrContradiction = errors.New("the file's own rules contradict each other, so no rule can be added to them; `fltl check` says which")

// IsExemplary reports whether a trace with some claims is one to learn from: it is not meant to violate a rule.
func IsExemplary(claims []logs.Claim) bool {
	return !slices.ContainsFunc(claims, func(claim logs.Claim) bool { return claim.Violates })
}

// Rules learns from the longest of some logs, and holds the rules to all of them. The same input gives the same result.
func Rules(ctx context.Context, spec *logs.Specification, sources []Log, options Options) (*Result, error) {
	sources = slices.Clone(sources)
	slices.SortStableFunc(sources, func(a, b Log) int { return cmp.Compare(b.Len(), a.Len()) })
	s := &search{ctx: ctx, spec: spec, sources: sources, options: options, judge: newJudge(ctx, spec), writer: newWriter(spec)}
	if s.judge.isContradictory() {
		return nil, ErrContradiction
	}
	s.stage("looking for rules")
	found, err := mine.Candidates(ctx, sources[0].Log, mine.Options{
		Events: spec.Vocabulary.Events, Exceptions: options.Exceptions, IsForbidden: s.judge.forbids,
	})
	if err != nil {
		return nil, err
	}
	chosen, err := s.run(found)
	if err != nil {
		return nil, err
	}
	result := &Result{Suggestions: s.writer.suggestions(chosen, titleOf(sources)), IDs: found.IDs}
	result.lacksIDs = !found.IsTooSmall && len(found.IDs) == 0 && len(sources[0].Cases) == 0
	for _, attribute := range spec.Vocabulary.Order.Attributes {
		if sources[0].Lacks(attribute.Name) != "" {
			result.unread = append(result.unread, attribute.Name)
		}
	}
	if len(chosen) == 0 {
		result.whyNone = s.whyNone(found)
	}
	return result, nil
}

func titleOf(sources []Log) string {
	if len(sources) > 1 {
		return prose.Count(len(sources), "log")
	}
	if name := sources[0].Name; sources[0].File(0) == "" && name != "-" {
		return filepath.Base(name)
	}
	return "the log that it was learnt from"
}

// search is the state of one call.
type search struct {
	ctx     context.Context
	spec    *logs.Specification
	sources []Log // the longest first
	options Options
	judge   *judge
	writer  *writer
	rules   []*rule
	edits   int
}

// rule is a candidate, with what has been found out about it. That is costly, and so is done only for one that would be chosen.
type rule struct {
	*mine.Candidate
	formula  *logic.Formula // nil until it is examined
	standing standing
	culprits []culprit // the cases or ids that break it
	evidence *Evidence // nil until the monitor has checked it
}

type standing uint8

const (
	eligible standing = iota
	known             // it follows from the file's own rules, which so catch all that it does
	rejected
)

func (s *search) stage(what string) {
	if s.options.OnStage != nil {
		s.options.OnStage(what)
	}
}

func (s *search) run(found *mine.Found) ([]*rule, error) {
	const mostRefills = 3 // of the places that the solver or the monitor has emptied
	s.edits = found.Edits
	for _, candidate := range found.Candidates {
		s.rules = append(s.rules, &rule{Candidate: candidate})
	}
	s.stage("choosing among " + prose.Count(len(s.rules), "rule"))
	c := s.choose(found.Urgent)
	for refills := 0; ; refills++ {
		count := len(c.chosen)
		s.stage("looking for redundant rules")
		c.dropUnfit(s.judge.unfit(c.chosen))
		s.stage("checking " + prose.Count(len(c.chosen), "rule"))
		if err := s.confirm(c.chosen); err != nil {
			return nil, err
		}
		c.dropOverBudget()
		if err := cmp.Or(s.ctx.Err(), s.judge.err); err != nil {
			return nil, err
		}
		if len(c.chosen) == count || refills == mostRefills {
			return c.chosen, nil
		}
		c.fill()
	}
}

// examine finds out whether a rule can be added to the file, and who breaks it.
func (s *search) examine(r *rule) {
	r.formula = r.Formula(s.writer.event, s.writer.member)
	switch {
	case !s.writer.canWrite(r) || s.judge.breaksAnExample(r.formula):
		r.standing = rejected
	case s.judge.followsFromTheFile(r.formula):
		r.standing = known
	default:
		var culprits []culprit
		for _, position := range r.Exceptions() {
			culprits = append(culprits, culprit{unit: r.UnitAt(position)})
		}
		r.blame(culprits)
	}
}

func (s *search) whyNone(found *mine.Found) string {
	switch {
	case found.IsTooSmall:
		return fmt.Sprintf("The log is too small to support a rule: it has %s, and a rule needs an event that occurs for %d cases or ids, "+
			"or else %d times.", prose.Count(s.sources[0].Len(), "event"), mine.Support, mine.StreamSupport)
	case slices.ContainsFunc(s.rules, func(r *rule) bool { return r.standing == known }):
		return "The file's own rules already imply those that the log suggests."
	}
	return "The log keeps no rule of the kinds that fltl looks for."
}
