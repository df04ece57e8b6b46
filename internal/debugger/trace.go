package debugger

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
)

// Trace is a log or an inline trace in memory. It is safe for concurrent use.
type Trace struct {
	Name string
	Log  *eventlog.Log

	names, texts map[string]bool // that it was read for

	mu   sync.Mutex
	last violations
}

type violations struct {
	rule      logic.Digest
	positions []int
}

// Inline takes a trace that is written out.
func Inline(order *logic.Order, inline *ruleinfo.Inline) *Trace {
	return &Trace{Name: inline.Decl.Name.Text, Log: eventlog.Inline(order, inline.Positions)}
}

// Checked takes a log that has been checked, and keeps it for the rules that it has verdicts on.
func Checked(name string, result *logs.Result) *Trace {
	var rules []*logic.Formula
	for _, verdict := range result.Verdicts {
		rules = append(rules, verdict.Formula)
	}
	return readFor(name, result.Log, logic.And(rules...))
}

// Read reads the log of a request for a rule, and for what the request reads it for anyway.
func Read(ctx context.Context, spec *logs.Specification, name string, request logs.Request, rule Rule) (*Trace, error) {
	request.Also = rule.Formula
	result, err := spec.Read(ctx, request)
	if err != nil {
		return nil, err
	}
	return readFor(name, result.Log, rule.Formula), nil
}

func readFor(name string, log *eventlog.Log, rules *logic.Formula) *Trace {
	t := &Trace{Name: name, Log: log, names: logic.NamesRead(log.Order, rules), texts: map[string]bool{}}
	for _, text := range logic.TextsIn(rules) {
		t.texts[text] = true
	}
	return t
}

// Serves reports whether a log can be used for a rule without being read again. It knows only the texts
// that it was read for, and only the columns of those rules are sure to be sound.
func (t *Trace) Serves(rule Rule) bool {
	for name := range logic.NamesRead(t.Log.Order, rule.Formula) {
		if !t.names[name] {
			return false
		}
	}
	return !slices.ContainsFunc(logic.TextsIn(rule.Formula), func(text string) bool { return !t.texts[text] })
}

// Violations returns where a rule is violated, in order.
func (t *Trace) Violations(ctx context.Context, rule *logic.Formula) ([]int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.last.rule == rule.Digest {
		return t.last.positions, nil
	}
	reports, err := audit.Scan(ctx, t.Log, []*logic.Formula{rule})
	if err != nil {
		return nil, err
	}
	t.last = violations{rule: rule.Digest}
	for _, v := range reports[0].Violations {
		t.last.positions = append(t.last.positions, int(v.Position))
	}
	return t.last.positions, nil
}

var errNoViolation = errors.New("there is no other violation on that side")

// start returns the position that a query means, but for a move to a trigger, and whether that is known to be a violation.
func (t *Trace) start(ctx context.Context, rule *logic.Formula, query Query) (at int, isViolation bool, err error) {
	if query.At != nil {
		// An inline trace may have lost rows since.
		at = max(0, min(*query.At, t.Log.Len()-1))
	}
	switch query.Move {
	case "", "trigger":
		if query.At != nil {
			return at, false, nil
		}
	case "violation":
	default:
		return 0, false, fmt.Errorf("there is no move %s", render.Code(query.Move))
	}
	positions, err := t.Violations(ctx, rule)
	next, isAtOne := slices.BinarySearch(positions, at)
	switch {
	case err != nil || query.At == nil && len(positions) == 0:
		return 0, false, err
	case query.At == nil:
		next = 0
	case query.Back:
		next--
	case isAtOne:
		next++
	}
	if next < 0 || next == len(positions) {
		return 0, false, errNoViolation
	}
	return positions[next], true, nil
}

// FirstRule picks among the rules of some claims the first that the trace breaks though it should not,
// or else the first that it breaks, or else the first. It returns nothing if none is well formed.
func (t *Trace) FirstRule(ctx context.Context, claims []logs.Claim) (name string) {
	best := -1
	for _, claim := range claims {
		for _, rule := range claim.Rules {
			if rule.Formula == nil {
				continue
			}
			rank := 0
			if positions, _ := t.Violations(ctx, rule.Formula); len(positions) > 0 {
				rank = map[bool]int{true: 1, false: 2}[claim.Violates]
			}
			if rank > best {
				name, best = rule.Name, rank
			}
		}
	}
	return name
}
