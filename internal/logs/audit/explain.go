package audit

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// caseExplainer explains the violations of one rule in one trace.
type caseExplainer struct {
	monitor           *monitor.Monitor
	positions         []int
	first, everywhere *monitor.Explainer
	named             bool
}

func (a *audit) explain(order *logic.Order, monitorOf func(int32) (*monitor.Monitor, []int)) {
	explainers := map[int32]*caseExplainer{}
	done := map[bool]int{}
	for i := range a.Violations {
		v := &a.Violations[i]
		if done[v.Open] == explained {
			continue
		}
		done[v.Open]++
		e := explainers[v.Case]
		if e == nil {
			e = &caseExplainer{}
			e.monitor, e.positions = monitorOf(v.Case)
			e.first, e.everywhere = e.monitor.Explainer(a.first), e.monitor.Explainer(a.everywhere)
			explainers[v.Case] = e
		}
		v.Failure = e.explain(v.Position)
		if e.everywhere.Exhausted() && !e.named {
			e.everywhere, e.named = e.monitor.Explainer(indexable(order, a.everywhere)), true
			v.Failure = e.explain(v.Position)
		}
	}
}

func (e *caseExplainer) explain(position int32) *monitor.Failure {
	local, explainer := int(position), e.everywhere
	if e.positions != nil {
		local, _ = slices.BinarySearch(e.positions, local)
	}
	if local == 0 {
		explainer = e.first
	}
	failure, ok := explainer.Explain(local)
	if !ok {
		return nil
	}
	if failure.Started < 0 {
		failure.Started = local
	}
	relocate(&failure, e.positions)
	return &failure
}

// indexable names the frozen events. A freeze is explained by reading on to the end, a name by the indexes.
func indexable(order *logic.Order, f *logic.Formula) *logic.Formula {
	named, err := logic.UnfreezeAll(order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		return f
	}
	return named
}

// relocate turns a failure's positions within a case into those of the whole log.
func relocate(failure *monitor.Failure, positions []int) {
	for _, position := range failure.Positions() {
		*position = inLog(positions, *position)
	}
}

func inLog(positions []int, i int) int {
	if positions == nil || i < 0 || i >= len(positions) {
		return i
	}
	return positions[i]
}
