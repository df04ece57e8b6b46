package mine

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// rate bounds how often an event that carries no id occurs in a window of time.
type rate struct {
	*scope
	trigger       kinds
	window, limit float64
}

func (r *rate) traits() traits { return traits{trigger: r.trigger, reads: r.trigger} }

func (r *rate) appendBroken(rows []int32, group []step) []int32 {
	r.counts(group, func(row int32, count float64) {
		if count > r.limit {
			rows = append(rows, row)
		}
	})
	return rows
}

func (r *rate) counts(group []step, found func(row int32, count float64)) {
	oldest, count := 0, 0.0
	for _, s := range group {
		if s.kind != r.trigger {
			continue
		}
		for count++; s.time-group[oldest].time > r.window; oldest++ {
			if group[oldest].kind == r.trigger {
				count--
			}
		}
		found(s.row, count)
	}
}

func (r *rate) formula(n namer) *logic.Formula {
	count := logic.Within(&logic.Bound{High: duration(r.window)}, logic.OpCount, "", r.matching(n, r.trigger))
	return r.whenever(n, r.trigger, logic.Compare(logic.OpAtMost, count, number(r.limit)))
}

func (r *rate) name() []string {
	return []string{r.words(r.trigger), "at most", figure(r.limit), "times in", duration(r.window).Name}
}

// proposeRate takes the longest window that the log has many of, and in which the limit stays low.
func (p *proposer) proposeRate(trigger kinds) {
	group := p.sample[0]
	for _, window := range []float64{hour, minute, 1} {
		if window < p.tick || group[len(group)-1].time-group[0].time < StreamSupport*window {
			continue
		}
		r := rate{scope: p.scope, trigger: trigger, window: window}
		var counts []float64
		r.counts(group, func(_ int32, count float64) { counts = append(counts, count) })
		slices.Sort(counts)
		const chanceBurst = 3 // more events than ever before, which a low count reaches by chance
		limits := limitsOf(counts, p.tolerance(len(counts)), func(count float64) float64 { return roundNumber(count + chanceBurst) })
		limits = slices.DeleteFunc(limits, func(limit float64) bool { return limit > highestCount })
		for _, limit := range limits {
			r := r
			r.limit = limit
			p.add(&r, intricate)
		}
		if len(limits) > 0 {
			return
		}
	}
}
