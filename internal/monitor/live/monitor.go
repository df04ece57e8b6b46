// Package live checks rules on a stream of events. It reports a breach at the event that makes it certain, and keeps only what can still
// matter. Its verdicts are those of the package monitor on the events so far.
//
// The past is kept as summaries under keys (since.go, tally.go). The future is what is left of the rule for each trigger (cell.go), filed
// under the events that can change it (wait.go). A rule that fits neither keeps all its events (replay.go).
package live

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// Status is what a finding says of an obligation.
type Status string

// The statuses.
const (
	Breach    Status = "breach"    // no later event can mend it
	Open      Status = "open"      // its trace has ended first
	Overdue   Status = "overdue"   // its deadline has passed in a silence
	Withdrawn Status = "withdrawn" // it was overdue, but later events came in time
)

// Finding is news about the obligation that one event started.
type Finding struct {
	Rule    int
	Status  Status
	Trigger *Event
	Certain *Event // that made it a breach, if that is known
	// Failure says why, if that is known. Its positions are those of Story.
	Failure *monitor.Failure
	Story   []*Event
}

// Counts are the figures of one rule so far.
type Counts struct {
	Triggers, Breaches int
	Waiting            int // obligations that later events will settle
	Overdue            int // among those
}

// Monitor checks some rules on one stream. It is for one goroutine.
type Monitor struct {
	*Layout
	Counts []Counts // by rule

	rules    []*logic.Formula
	machines []*machine // by rule; nil for one that is replayed
	replays  []*replay
	report   func(Finding)
	delays   int

	events int
	cases  map[string]*caseState
	last   *caseState
	// timed has the cases in which some wait has a deadline, and behind those that have events to replay.
	timed, behind map[*caseState]bool
}

// caseState is all that is known of one trace.
type caseState struct {
	Case
	length  int
	now     decimal.Number
	recent  []*Event
	isTimed bool
	traces  []*trace // by rule; nil while it would be empty

	events   []*Event // all, if some rule is replayed
	replayed int      // of those
	progress []replayProgress
}

// trace is what one rule remembers of one case.
type trace struct {
	histories   []historyStore
	tallies     []tallyStore
	buckets     []map[string]*link
	deadlines   deadlines
	obligations cell // their parent
}

// New returns a monitor for closed formulas. It calls report for each finding, which must not call the monitor in turn.
func New(vocabulary *logic.Vocabulary, rules []*logic.Formula, report func(Finding)) *Monitor {
	m := &Monitor{Layout: NewLayout(vocabulary), Counts: make([]Counts, len(rules)), rules: rules, report: report}
	m.cases, m.timed, m.behind = map[string]*caseState{}, map[*caseState]bool{}, map[*caseState]bool{}
	for index, rule := range rules {
		compiled, err := compile(m.Layout, rule)
		if err != nil {
			m.replays = append(m.replays, newReplay(index, rule))
		} else {
			compiled.owner, compiled.rule = m, index
			m.delays = max(m.delays, compiled.delays)
		}
		m.machines = append(m.machines, compiled)
	}
	return m
}

// Respell lets each text of the rules also stand for the spelling that a format gives it.
func (m *Monitor) Respell(spell func(text string) string) {
	for _, compiled := range m.machines {
		if compiled == nil {
			continue
		}
		for _, c := range compiled.constants {
			if spelling := spell(c.spellings[0]); !slices.Contains(c.spellings, spelling) {
				c.spellings = append(c.spellings, spelling)
			}
		}
	}
	for _, r := range m.replays {
		r.spell = spell
	}
}

// Len returns how many events have been checked.
func (m *Monitor) Len() int { return m.events }

// Cases returns how many traces have begun and not ended.
func (m *Monitor) Cases() int { return len(m.cases) }

// Now returns the clock of a case, and whether that has begun.
func (m *Monitor) Now(c Case) (now decimal.Number, hasBegun bool) {
	if state := m.cases[c.Key]; state != nil {
		return state.now, true
	}
	return now, false
}

// NeverFired reports whether a rule has triggers, and it is known that none has fired.
func (m *Monitor) NeverFired(rule int) bool {
	isKnown := m.machines[rule] == nil || m.machines[rule].countsAll
	return isKnown && m.Counts[rule].Triggers == 0 && len(logic.Triggers(m.rules[rule])) > 0
}

// Observe checks the next event, which must not be changed before [Monitor.Detach]. It refuses one that is earlier than the last of its case.
func (m *Monitor) Observe(e *Event) (isInOrder bool) {
	c := m.caseOf(e)
	if e.Time.IsMissing() {
		e.Time = c.now
	}
	if c.length > 0 && e.Time.Compare(c.now) < 0 {
		return false
	}
	m.events++
	e.serial, e.Case, c.now = m.events, c.Case, e.Time
	c.length++
	if m.delays > 0 && c.Key != "" {
		// It may stay the last of its case for long.
		e = e.Keep()
	}
	copy(c.recent[1:], c.recent)
	c.recent[0] = e
	for _, compiled := range m.machines {
		if compiled != nil {
			compiled.observe(c, e)
		}
	}
	c.recent[m.delays] = nil
	if m.replays != nil {
		m.keepForReplay(c, e)
	}
	return true
}

// Detach lets the caller reuse the events that it has given so far.
func (m *Monitor) Detach() {
	whole := m.cases[""]
	for delay := 0; whole != nil && delay < m.delays && whole.recent[delay] != nil; delay++ {
		whole.recent[delay] = whole.recent[delay].Keep()
	}
}

func (m *Monitor) caseOf(e *Event) *caseState {
	if m.last == nil || m.last.Key != e.Case.Key {
		m.last = m.cases[e.Case.Key]
	}
	if m.last == nil {
		m.last = m.newCase(e.Case.clone())
	}
	return m.last
}

func (m *Monitor) newCase(c Case) *caseState {
	state := &caseState{Case: c, recent: make([]*Event, m.delays+1), traces: make([]*trace, len(m.rules))}
	state.progress = make([]replayProgress, len(m.replays))
	m.cases[c.Key] = state
	return state
}

// enter makes a case the one that the tests read.
func (m *machine) enter(c *caseState) {
	if c.traces[m.rule] == nil {
		c.traces[m.rule], m.spare = m.spare, nil
	}
	if c.traces[m.rule] == nil {
		c.traces[m.rule] = m.newTrace()
	}
	m.trace, m.recent = c.traces[m.rule], c.recent
}

func (m *machine) newTrace() *trace {
	return &trace{
		histories: make([]historyStore, len(m.histories)), tallies: make([]tallyStore, len(m.tallies)), buckets: make([]map[string]*link, m.indexes),
	}
}

func (t *trace) isEmpty() bool {
	return t.obligations.first == nil &&
		!slices.ContainsFunc(t.histories, func(s historyStore) bool { return len(s.lists) > 0 || !s.ageing.isEmpty() }) &&
		!slices.ContainsFunc(t.tallies, func(s tallyStore) bool { return len(s.totals) > 0 })
}

func (m *machine) observe(c *caseState, e *Event) {
	m.enter(c)
	for _, u := range m.updates {
		if at := c.recent[u.delay]; at != nil {
			u.apply(at)
		}
	}
	counts := &m.owner.Counts[m.rule]
	for _, t := range m.triggers {
		if (t.isAnywhere || c.length == 1) && t.fires(e) {
			counts.Triggers++
		}
	}
	if counts.Waiting > 0 {
		m.advanceAll(e)
	}
	m.demand(c, e)
	if len(m.trace.deadlines) > 0 && !c.isTimed {
		m.owner.timed[c], c.isTimed = true, true
	}
	if c.Key != "" && m.trace.isEmpty() {
		c.traces[m.rule], m.spare = nil, m.trace
	}
}

// demand starts the obligation of an event.
func (m *machine) demand(c *caseState, e *Event) {
	required := m.everywhere
	if c.length == 1 {
		required = m.first
	}
	switch result := m.open(required, e); {
	case result.pending != nil:
		result.pending.trigger = e.Keep()
		m.trace.obligations.adopt(result.pending)
		m.owner.Counts[m.rule].Waiting++
	case !result.holds:
		story := m.newStory(e.Keep(), e)
		story.blame(required, e)
		m.breach(story, e)
	}
}

// conclude takes an obligation that a wait has settled.
func (m *machine) conclude(obligation *cell, holds bool, wait *cell, at *Event) {
	m.owner.Counts[m.rule].Waiting--
	wasOverdue := m.forgetOverdue(obligation)
	switch {
	case !holds:
		story := m.newStory(obligation.trigger, at)
		story.blameWait(wait.wait, wait.from, wait.ends, at)
		m.breach(story, at)
	case wasOverdue:
		m.owner.report(Finding{Rule: m.rule, Status: Withdrawn, Trigger: obligation.trigger})
	}
}

func (m *machine) breach(s *story, at *Event) {
	m.owner.Counts[m.rule].Breaches++
	finding := s.finding(Breach)
	finding.Certain = at.Keep()
	m.owner.report(finding)
}

// End reports the obligations of a case that its end leaves unmet, and forgets it.
func (m *Monitor) End(ctx context.Context, c Case) error {
	if state := m.cases[c.Key]; state != nil {
		return m.end(ctx, state)
	}
	return nil
}

// Finish ends every case.
func (m *Monitor) Finish(ctx context.Context) error { return m.end(ctx, m.sortedCases()...) }

func (m *Monitor) sortedCases() []*caseState {
	return slices.SortedFunc(maps.Values(m.cases), func(a, b *caseState) int { return cmp.Compare(a.Key, b.Key) })
}

func (m *Monitor) end(ctx context.Context, cases ...*caseState) error {
	var unmet []unmetObligation
	for _, c := range cases {
		if err := m.replayCase(ctx, c, true); err != nil {
			return err
		}
		for rule, t := range c.traces {
			if t != nil {
				unmet = append(unmet, m.machines[rule].end(t)...)
			}
		}
		delete(m.cases, c.Key)
		delete(m.timed, c)
	}
	m.last = nil
	slices.SortFunc(unmet, func(a, b unmetObligation) int {
		return cmp.Or(a.m.rule-b.m.rule, a.trigger.serial-b.trigger.serial)
	})
	for _, u := range unmet {
		m.report(u.m.storyOfWaiting(u.cell, (*cell).holdsAtEnd, true).finding(Open))
	}
	return nil
}

type unmetObligation struct {
	m *machine
	*cell
}

func (m *machine) end(t *trace) (unmet []unmetObligation) {
	for c := t.obligations.first; c != nil; c = c.next {
		m.owner.Counts[m.rule].Waiting--
		wasOverdue := m.forgetOverdue(c)
		switch {
		case !c.holdsAtEnd():
			unmet = append(unmet, unmetObligation{m, c})
		case wasOverdue:
			m.owner.report(Finding{Rule: m.rule, Status: Withdrawn, Trigger: c.trigger})
		}
	}
	return unmet
}

func (c *cell) holdsAtEnd() bool { return c.holdsIf(func(wait *cell) bool { return wait.wait.atEnd }) }

// holdsIf returns the value of a cell, given that of each wait.
func (c *cell) holdsIf(valueOf func(wait *cell) bool) bool {
	if c.wait != nil {
		return valueOf(c)
	}
	for child := c.first; child != nil; child = child.next {
		if child.holdsIf(valueOf) != c.isAll {
			return !c.isAll
		}
	}
	return c.isAll
}
