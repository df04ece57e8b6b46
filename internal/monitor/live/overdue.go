package live

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// overdue says that an obligation will be a breach, unless an event that is earlier than some time is still to come.
type overdue struct {
	time       decimal.Number
	obligation *cell // nil once that is settled
}

// NoticeOverdue reports, once, each obligation that would be a breach if the clock stood at a time. It changes no verdict.
func (m *Monitor) NoticeOverdue(now decimal.Number) {
	var findings []Finding
	for c := range m.timed {
		c.isTimed = false
		for rule, t := range c.traces {
			if t != nil {
				findings = append(findings, m.machines[rule].noticeOverdue(c, now)...)
			}
		}
		if !c.isTimed {
			delete(m.timed, c)
		}
	}
	slices.SortFunc(findings, func(a, b Finding) int { return cmp.Or(a.Trigger.serial-b.Trigger.serial, a.Rule-b.Rule) })
	for _, finding := range findings {
		m.report(finding)
	}
}

// noticeOverdue keeps the case among the timed ones if it has a deadline that is still to pass.
func (m *machine) noticeOverdue(c *caseState, now decimal.Number) (findings []Finding) {
	heap := c.traces[m.rule].deadlines
	isPossible := func(part *cell) bool { return part.isPossibleAt(now) }
	var visit func(i int)
	visit = func(i int) {
		if i >= len(heap) {
			return
		}
		if !heap[i].ends.isPassedAt(now) {
			c.isTimed = true
			return
		}
		if obligation := heap[i].obligation(); obligation.overdue == nil && !isPossible(obligation) {
			obligation.overdue = &overdue{now, obligation}
			m.owner.Counts[m.rule].Overdue++
			findings = append(findings, m.storyOfWaiting(obligation, isPossible, false).finding(Overdue))
		}
		visit(2*i + 1)
		visit(2*i + 2)
	}
	visit(0)
	return findings
}

func (c *cell) isPossibleAt(now decimal.Number) bool {
	return c.holdsIf(func(wait *cell) bool { return !wait.wait.isUntil || !wait.ends.isPassedAt(now) })
}

func (c *cell) obligation() *cell {
	for c.trigger == nil {
		c = c.parent
	}
	return c
}

// forgetOverdue reports whether an obligation was overdue.
func (m *machine) forgetOverdue(obligation *cell) bool {
	if obligation.overdue == nil {
		return false
	}
	obligation.overdue.obligation, obligation.overdue = nil, nil
	m.owner.Counts[m.rule].Overdue--
	return true
}

// noteChange takes a wait that an event is about to change.
func (m *machine) noteChange(wait *cell) {
	if m.owner.Counts[m.rule].Overdue == 0 {
		return
	}
	if mark := wait.obligation().overdue; mark != nil {
		m.changed = append(m.changed, mark)
	}
}

// reconsiderOverdue withdraws what an event has met in time, though the rest of its obligation still waits.
func (m *machine) reconsiderOverdue() {
	for _, mark := range m.changed {
		if obligation := mark.obligation; obligation != nil && obligation.isPossibleAt(mark.time) {
			m.forgetOverdue(obligation)
			m.owner.report(Finding{Rule: m.rule, Status: Withdrawn, Trigger: obligation.trigger})
		}
	}
	m.changed = nil
}
