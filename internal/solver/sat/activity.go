package sat

// VSIDS, over only those variables that took part in a conflict of the current query.

type score struct {
	value     float64
	slot      int32 // in the heap, counted from 1
	candidate bool
}

type activity struct {
	scores     []score
	heap       []int32
	candidates []int32
	increment  float64
}

// decay makes a conflict count half after ten more.
const decay = 0.93

// largestScore is where all scores are scaled down, long before they overflow.
const largestScore = 1e100

func (a *activity) bump(v int32) {
	score := &a.scores[v]
	score.value += a.increment
	if score.value > largestScore {
		for i := range a.scores {
			a.scores[i].value *= 1 / largestScore
		}
		a.increment *= 1 / largestScore
	}
	if !score.candidate {
		score.candidate = true
		a.candidates = append(a.candidates, v)
	}
	if score.slot != 0 {
		a.siftUp(v, int(score.slot-1))
	}
}

func (a *activity) requeue(v int32) {
	if score := a.scores[v]; score.candidate && score.slot == 0 {
		a.heap = append(a.heap, v)
		a.siftUp(v, len(a.heap)-1)
	}
}

func (a *activity) forgetCandidates() {
	for _, v := range a.candidates {
		a.scores[v].candidate, a.scores[v].slot = false, 0
	}
	a.candidates, a.heap = a.candidates[:0], a.heap[:0]
}

func (s *Solver) mostActive() (Lit, bool) {
	for len(s.heap) > 0 {
		v := s.pop()
		s.meter.Spend(4)
		if lit := Lit(v << 1); s.values[lit] == unset {
			if !s.vars[v].phase {
				lit = lit.Not()
			}
			return lit, true
		}
	}
	return True, false
}

func (a *activity) siftUp(v int32, at int) {
	for at > 0 && a.scores[a.heap[(at-1)/2]].value < a.scores[v].value {
		a.place(a.heap[(at-1)/2], at)
		at = (at - 1) / 2
	}
	a.place(v, at)
}

func (a *activity) pop() int32 {
	top, last := a.heap[0], a.heap[len(a.heap)-1]
	a.heap = a.heap[:len(a.heap)-1]
	at := 0
	for child := 1; child < len(a.heap); child = 2*at + 1 {
		if child+1 < len(a.heap) && a.scores[a.heap[child+1]].value > a.scores[a.heap[child]].value {
			child++
		}
		if a.scores[a.heap[child]].value <= a.scores[last].value {
			break
		}
		a.place(a.heap[child], at)
		at = child
	}
	if top != last {
		a.place(last, at)
	}
	a.scores[top].slot = 0
	return top
}

func (a *activity) place(v int32, at int) {
	a.heap[at] = v
	a.scores[v].slot = int32(at + 1)
}
