package suggest

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
)

// confirm has the monitor check each new rule on all the logs. From then on, the rule's exceptions are the monitor's.
func (s *search) confirm(rules []*rule) error {
	rules = slices.DeleteFunc(slices.Clone(rules), func(r *rule) bool { return r.evidence != nil })
	formulas := make([]*logic.Formula, len(rules))
	for i, r := range rules {
		formulas[i], r.evidence, r.culprits = r.formula, &Evidence{}, nil
	}
	for index, source := range s.sources {
		reports, err := audit.Scan(s.ctx, source.Mentioning(logic.TextsIn(logic.And(formulas...))), formulas)
		if err != nil {
			return err
		}
		for i, report := range reports {
			s.record(rules[i], index, report)
		}
	}
	for _, r := range rules {
		r.blame(r.culprits)
	}
	return nil
}

func (s *search) record(r *rule, index int, report audit.Report) {
	source, count := s.sources[index], report.Count()
	r.evidence.HasTrigger = count.HasTrigger
	r.evidence.Fired += count.Fired
	if !count.HasTrigger {
		r.evidence.Fired += max(1, len(source.Cases))
	}
	for _, v := range report.Violations {
		if v.Open && s.isCutShort(r, index, v) {
			r.evidence.CutShort++
			continue
		}
		place := Place{File: cmp.Or(source.File(int(v.Position)), source.Name), Line: source.Line(int(v.Position))}
		unit := r.Unit(v.Position)
		if len(source.Cases) > 0 {
			place.Case, unit = source.Cases[v.Case].Name, r.Unit(v.Case)
		} else if index == 0 {
			unit = r.UnitAt(v.Position)
		}
		r.evidence.Exceptions = append(r.evidence.Exceptions, place)
		r.culprits = append(r.culprits, culprit{index, unit})
	}
}

// isCutShort takes an open obligation. One with a deadline is open only while it has time left, unless its case has ended.
func (s *search) isCutShort(r *rule, index int, v audit.Violation) bool {
	hasDeadline := logic.Contains(r.formula, func(part *logic.Formula) bool {
		return part.Op == logic.OpEventually && part.Bound != nil && part.Bound.High != nil
	})
	return hasDeadline && len(s.sources[index].Cases) == 0 || index == 0 && r.IsCutShort(v.Position)
}
