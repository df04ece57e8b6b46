package mine

import (
	"context"
	"runtime"
	"slices"

	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// reach is how many events on each side of an edit are looked at, in a long group.
const reach = 100

// drawEdits takes whole rounds, as many as the rules can be tried on in about a second.
func drawEdits(e *editor, candidates []*Candidate) (edits []edit) {
	const leastRounds, mostRounds = 4, 24
	const mostWork = 1_000_000_000 // rules times events; most rules are not concerned by an edit
	rules := map[*scope]int{}
	for _, c := range candidates {
		rules[c.scope]++
	}
	for round, work := 0, 0; round < leastRounds || round < mostRounds && work < mostWork; round++ {
		for _, edit := range e.round() {
			edits = append(edits, edit)
			for _, s := range e.scopes {
				for _, group := range s.editedGroups(edit) {
					work += rules[s] * min(len(s.groups[group]), 2*reach)
				}
			}
		}
	}
	return edits
}

func (s *scope) editedGroups(e edit) []int32 {
	const most = 4 // of an event with a large set
	if e.fault == inserted && !e.kind.has(s.kinds|s.rare) {
		return nil
	}
	groups := s.groupsAt(e.row)
	return groups[:min(len(groups), most)]
}

// catch finds the edits that each candidate notices.
func catch(ctx context.Context, scopes []*scope, candidates []*Candidate, edits []edit) {
	const wordSize = 64 // each worker takes whole words of the bit sets
	byScope := map[*scope][]*Candidate{}
	for _, c := range candidates {
		c.Catches = tabular.NewBits(len(edits))
		byScope[c.scope] = append(byScope[c.scope], c)
	}
	var workers bug.Group
	count := runtime.GOMAXPROCS(0)
	for worker := range count {
		workers.Go(func() {
			var t trial
			for i, e := range edits {
				if i/wordSize%count != worker || ctx.Err() != nil {
					continue
				}
				for _, s := range scopes {
					for _, group := range s.editedGroups(e) {
						t.run(s, s.groups[group], e, i, byScope[s])
					}
				}
			}
		})
	}
	workers.Wait()
}

// trial has the buffers of one worker.
type trial struct {
	original, edited []step
	broken           []int32
}

// run credits the rules that have more violations in a group after an edit than before it.
func (t *trial) run(s *scope, rows []int32, e edit, number int, candidates []*Candidate) {
	at, _ := slices.BinarySearch(rows, e.row)
	if len(rows) > 2*reach {
		from := max(0, at-reach)
		rows, at = rows[from:min(len(rows), at+reach)], at-from
	}
	t.original = s.appendSteps(t.original[:0], rows)
	t.edited = e.apply(t.edited[:0], t.original, at)
	moved, present := e.moved(t.original, at), kindsOf(t.edited)
	for _, c := range candidates {
		if !c.traits.trigger.has(present) || !e.concerns(&c.traits, moved) {
			continue
		}
		// Other rules would catch a rare event only here and there.
		if _, isCommon := c.pattern.(*common); e.kind.has(s.rare) && !isCommon {
			continue
		}
		t.broken = c.pattern.appendBroken(t.broken[:0], t.edited)
		after := len(t.broken)
		if after > 0 {
			t.broken = c.pattern.appendBroken(t.broken[:0], t.original)
		}
		if after > len(t.broken) {
			c.Catches.Set(number)
		}
	}
}
