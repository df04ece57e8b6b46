package monitor

// These bound the work of explaining.
const (
	explainedPerPoll = 1 << 20 // steps between looks for a cancellation
	// A lower claim is worked out again sooner than it is looked up.
	lowestRememberedTemporal, lowestRemembered = 6, 12
	mostRemembered                             = 1 << 12 // results of one claim, which then stay in the cache
	stepsPerRemembered                         = 10      // what storing one costs
)

// fails returns the position at which a claim about position i is known to be false, or never.
// Under a freeze, storedAt is its position; under a name, it tells this binding from all others.
func (e *Explainer) fails(c *claim, i, storedAt int) int {
	e.left--
	if e.left%explainedPerPoll == 0 && e.stopped() {
		e.left = 0
	}
	switch {
	case e.left <= 0, c.holds != nil && c.holds(i) == c.positive, c.kind == checkClaim && c.matches(storedAt, i) == c.positive:
		return never
	case c.kind == checkClaim, c.holds != nil && !c.formula.Ahead:
		return i
	case c.temporal && !c.scanned && c.formula.Height < lowestRememberedTemporal,
		!c.temporal && c.formula.Height < lowestRemembered:
		when, _, _ := e.decisive(c, i, storedAt)
		return when
	}
	// Shared subformulas would be exponential without a memory; it need not outlast the neighbourhood.
	if c.known == nil || len(c.known) > mostRemembered {
		c.known = map[[2]int]int{}
	}
	when, known := c.known[[2]int{i, storedAt}]
	if !known {
		e.left -= stepsPerRemembered
		when, _, _ = e.decisive(c, i, storedAt)
		c.known[[2]int{i, storedAt}] = when
	}
	return when
}

// decisive returns when a compound claim fails, and the argument and position that decide it.
// There is no such argument if it is the end of the log that does.
func (e *Explainer) decisive(c *claim, i, storedAt int) (when int, cause *claim, at int) {
	switch c.kind {
	case freezeClaim:
		return e.fails(c.args[0], i, i), c.args[0], i
	case bindClaim:
		position := e.positionOf(c.formula.Name)
		outer := *position
		when = e.fails(c.args[0], i, e.enter(c, i))
		*position = outer
		e.bindings++
		return when, c.args[0], i
	case everyClaim:
		when = never
		c.choice.any(i, func() bool {
			when = min(when, e.fails(c.args[0], i, e.bindings))
			return when == i
		})
		return when, c.args[0], i
	case someClaim:
		when = i
		c.choice.any(i, func() bool {
			when = max(when, e.fails(c.args[0], i, e.bindings))
			return when == never
		})
		// No one member is to blame.
		return when, nil, i
	case totalsClaim:
		return e.settled(c, i, storedAt), nil, i
	case nextClaim:
		if next := i + c.window.step; 0 <= next && next < e.log.Len() {
			return max(i, e.fails(c.args[0], next, storedAt)), c.args[0], next
		}
		return e.atEnd(c, i, i, true), nil, i
	case allClaim:
		when = never
		for n := 0; n < len(c.args) && when > i; n++ {
			if t := e.fails(c.args[n], i, storedAt); t < when {
				when, cause = t, c.args[n]
			}
		}
		return when, cause, i
	case anyClaim:
		for n := 0; n < len(c.args) && when != never; n++ {
			if t := e.fails(c.args[n], i, storedAt); t >= when {
				when, cause = t, c.args[n]
			}
		}
		return when, cause, i
	default:
		return e.decisiveOverTime(c, i, storedAt)
	}
}

// decisiveOverTime is decisive for an until or a release.
func (e *Explainer) decisiveOverTime(c *claim, i, storedAt int) (when int, cause *claim, at int) {
	switch {
	case c.plain != nil:
		when, cause, at = e.lookUp(c, i)
	case c.kind == untilClaim:
		when, cause, at = e.until(c, i, storedAt)
	default:
		when, cause, at = e.release(c, i, storedAt)
	}
	return max(i, when), cause, at
}

// enter stores or names a position, and returns what stands for that in fails.
func (e *Explainer) enter(c *claim, i int) (storedAt int) {
	if c.kind == freezeClaim {
		return i
	}
	*e.positionOf(c.formula.Name) = i
	e.bindings++
	return e.bindings
}

// atEnd returns when a claim about i fails for having run out of positions.
func (e *Explainer) atEnd(c *claim, i, far int, cutShort bool) int {
	switch {
	case !c.strong:
		return never
	case c.window.step < 0:
		return i
	case cutShort:
		return e.log.Len()
	}
	return far + 1
}

// settled returns when it is known of each position whether some aggregates count it.
func (e *Explainer) settled(c *claim, i, storedAt int) int {
	when := i
	for n, w := range c.windows {
		last, first, _ := w.around(i)
		for k := first; k <= last && when < e.log.Len(); k++ {
			when = max(when, min(e.fails(c.args[2*n], k, storedAt), e.fails(c.args[2*n+1], k, storedAt)))
		}
	}
	return when
}

// lookUp asks the indexes why a claim is false whose operands do not look ahead.
func (e *Explainer) lookUp(c *claim, i int) (when int, cause *claim, at int) {
	w := c.plain
	near, far, cutShort := w.around(i)
	if c.kind == releaseClaim {
		at = w.goal.seek(near, far, w.step)
		if at != nowhere {
			return at, c.args[len(c.args)-1], at
		}
	} else if w.stop != nil {
		// What never came is a better story than what came in between.
		at = w.stop.seek(i, far, w.step)
		if at != nowhere && (w.step > 0 || w.goal.seek(near, far, w.step) != nowhere) {
			return at, c.args[0], at
		}
	}
	return e.atEnd(c, i, far, cutShort), nil, i
}

// until fails once every position that could be its goal has failed.
func (e *Explainer) until(c *claim, i, storedAt int) (when int, cause *claim, at int) {
	waitFails, lastHope := never, 0
	near, far, cutShort := c.window.around(i)
	step := c.window.step
	// Nothing can be known later than at the end of the log.
	if c.hopes != nil && e.atEnd(c, i, far, cutShort) == e.log.Len() {
		return e.log.Len(), nil, i
	}
	for k := i; (far-k)*step >= 0 && max(i, k) <= waitFails; k += step {
		// The positions between fail at once, which is before the until does.
		if c.hopes != nil {
			k = c.hopes.seek(k, far, step)
			if k == nowhere {
				break
			}
		}
		if (k-near)*step >= 0 {
			lastHope = max(lastHope, min(waitFails, e.fails(c.args[len(c.args)-1], k, storedAt)))
		}
		if lastHope == never {
			return never, nil, i
		}
		if len(c.args) == 2 {
			if t := e.fails(c.args[0], k, storedAt); t < waitFails {
				waitFails, cause, at = t, c.args[0], k
			}
		}
	}
	when = max(lastHope, min(waitFails, e.atEnd(c, i, far, cutShort)))
	if when != waitFails {
		return when, nil, i
	}
	return when, cause, at
}

// release fails once its right side has failed somewhere, and every release before that.
func (e *Explainer) release(c *claim, i, storedAt int) (when int, cause *claim, at int) {
	when, releasesFail, right := never, 0, c.args[len(c.args)-1]
	near, far, cutShort := c.window.around(i)
	step := c.window.step
	for k := i; (far-k)*step >= 0 && max(i, k, releasesFail) < when; k += step {
		if c.faults != nil {
			k = c.faults.seek(k, far, step)
			if k == nowhere {
				break
			}
		}
		if (k-near)*step >= 0 {
			if t := max(releasesFail, e.fails(right, k, storedAt)); t < when {
				when, cause, at = t, right, k
			}
		}
		if len(c.args) == 2 {
			releasesFail = max(releasesFail, e.fails(c.args[0], k, storedAt))
		}
	}
	if end := max(releasesFail, e.atEnd(c, i, far, cutShort)); end < when {
		return end, nil, i
	}
	return when, cause, at
}
