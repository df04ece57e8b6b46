package logs

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Result is what a check has found.
type Result struct {
	Log      *eventlog.Log
	Verdicts []Verdict // a trace's claims and then the assumptions, or all in the order of their declaration
	Doubts   []Doubt   // about the log as a whole: why the file's proofs do not cover it
	Broken   []string  // the rules that were not checked, as they have an error
	Lender   string    // the trace whose options were borrowed, if any
}

// Verdict is the report on one rule.
type Verdict struct {
	Rule
	audit.Report
}

// Doubt is a reason why a log is not covered by the proofs.
type Doubt struct {
	audit.Doubt
	// Assert is set for a doubt that stands only if that assert is proved or imported.
	Assert string

	attribute string // whose value is missing
}

// Check reads a log, and checks it against the rules of the request.
func (s *Specification) Check(ctx context.Context, r Request) (*Result, error) {
	chosen := s.choose(r)
	result, err := s.read(ctx, r, chosen)
	if err != nil {
		return nil, err
	}
	log := result.Log
	if r.OnRead != nil {
		r.OnRead(log.Len())
	}
	rules := result.checkable(chosen.rules)
	reports, err := r.audit(ctx, log, formulasOf(rules))
	if err != nil {
		return nil, err
	}
	for i, report := range reports {
		result.Verdicts = append(result.Verdicts, Verdict{rules[i], report})
	}
	if len(result.Doubts) == 0 {
		result.Doubts = s.missingValues(ctx, log, s.SensitiveAsserts(), r.MayBeProved)
	}
	if r.Trace != nil {
		result.Doubts = append(result.Doubts, brokenAssumptions(log, r.Trace.unclaimed(result.Verdicts))...)
	}
	return result, ctx.Err()
}

func (r Request) audit(ctx context.Context, log *eventlog.Log, formulas []*logic.Formula) ([]audit.Report, error) {
	if r.ExplainsLater {
		return audit.Scan(ctx, log, formulas)
	}
	return audit.Check(ctx, log, formulas, func(part *logic.Formula) {
		if r.OnSlow != nil {
			r.OnSlow(audit.Slowness(part))
		}
	})
}

// checkable leaves out the rules that the log lacks a column for, and says so.
func (r *Result) checkable(chosen []selected) (rules []Rule) {
	for _, rule := range chosen {
		lack := ""
		if !rule.required {
			lack = lacking(r.Log, rule.Formula)
		}
		switch {
		case lack == "":
			rules = append(rules, rule.Rule)
		case rule.Decl.Keyword == syntax.Assume:
			message := fmt.Sprintf("The assumption %s is not checked, as %s. So no proof is known to cover this log. "+
				"Name the column with the option `map`.", render.Code(rule.Name), lack)
			r.Doubts = append(r.Doubts, Doubt{Doubt: audit.Doubt{Kind: "missing-value", Message: message}})
		default:
			r.Log.Notes = append(r.Log.Notes, fmt.Sprintf("Not checked: the imported %s, as %s.", render.Code(rule.Name), lack))
		}
	}
	return rules
}

// lacking says why a formula cannot be evaluated on a log, or nothing if it can.
func lacking(log *eventlog.Log, f *logic.Formula) string {
	for _, name := range slices.Sorted(maps.Keys(logic.NamesRead(log.Order, f))) {
		if lack := log.Lacks(name); lack != "" {
			return lack
		}
	}
	return ""
}

// unclaimed returns the verdicts on the assumptions that the trace says nothing about.
func (t *Trace) unclaimed(verdicts []Verdict) []Verdict {
	return slices.DeleteFunc(slices.Clone(verdicts), func(v Verdict) bool {
		isNamed := func(claim Claim) bool { return !claim.All && claim.Name == v.Name }
		return v.Decl.Keyword != syntax.Assume || slices.ContainsFunc(t.Claims, isNamed)
	})
}

// Concerns reports whether a doubt about the whole log is about a missing value that a rule reads.
func (r *Result) Concerns(doubt Doubt, rule Rule) bool {
	return doubt.attribute != "" && logic.NamesRead(r.Log.Order, rule.Formula)[doubt.attribute]
}

// ShareDoubts moves each doubt about a missing value to the rules that read that value, for a report that goes rule by rule.
func (r *Result) ShareDoubts() {
	r.Doubts = slices.DeleteFunc(r.Doubts, func(doubt Doubt) (moved bool) {
		for i := range r.Verdicts {
			verdict := &r.Verdicts[i]
			if r.Concerns(doubt, verdict.Rule) {
				verdict.Doubts, moved = append(verdict.Doubts, doubt.Doubt), true
			}
		}
		return moved
	})
}
