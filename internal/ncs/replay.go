package ncs

import "slices"

// The plain semantics, which shares nothing with the searches and so can judge them.

// Step is a configuration of a run, and the rule that led to it; -1 for the start.
type Step struct {
	Rule          int
	Configuration *Configuration
}

// Successors returns every result of applying a rule.
func (c *Configuration) Successors(rule Rule) []*Configuration {
	return c.rewrite(rule.Left, rule.Right)
}

func (c *Configuration) rewrite(left, right []string) (results []*Configuration) {
	switch {
	case c.State != left[0]:
		return nil
	case len(left) == 1 && len(right) == 1:
		return []*Configuration{Node(right[0], c.Children...)}
	case len(left) == 1:
		return []*Configuration{Node(right[0], append(slices.Clone(c.Children), Path(right[1:]))...)}
	}
	for i, child := range c.Children {
		with := func(replacement ...*Configuration) *Configuration {
			return Node(right[0], slices.Replace(slices.Clone(c.Children), i, i+1, replacement...)...)
		}
		if len(right) > 1 {
			for _, rewritten := range child.rewrite(left[1:], right[1:]) {
				results = append(results, with(rewritten))
			}
		} else if child.Covers(Path(left[1:])) {
			results = append(results, with())
		}
	}
	return results
}

// Covers reports whether small is c with some subtrees removed.
func (c *Configuration) Covers(small *Configuration) bool {
	if c.State != small.State || len(small.Children) > len(c.Children) {
		return false
	}
	fits := make([][]int, len(small.Children))
	for i, part := range small.Children {
		for j, child := range c.Children {
			if child.Covers(part) {
				fits[i] = append(fits[i], j)
			}
		}
	}
	owner := slices.Repeat([]int{-1}, len(c.Children))
	var place func(i int, tried []bool) bool
	place = func(i int, tried []bool) bool {
		for _, j := range fits[i] {
			if !tried[j] {
				tried[j] = true
				if owner[j] < 0 || place(owner[j], tried) {
					owner[j] = i
					return true
				}
			}
		}
		return false
	}
	for i := range fits {
		if !place(i, make([]bool, len(owner))) {
			return false
		}
	}
	return true
}

// Accepts reports whether a run begins at the start, follows the rules and ends covering the target.
func (s *System) Accepts(run []Step) bool {
	for i := 1; i < len(run); i++ {
		want := run[i].Configuration.String()
		successors := run[i-1].Configuration.Successors(s.Rules[run[i].Rule])
		if !slices.ContainsFunc(successors, func(c *Configuration) bool { return c.String() == want }) {
			return false
		}
	}
	return len(run) > 0 && run[0].Configuration.String() == s.Start.String() && run[len(run)-1].Configuration.Covers(s.Cover)
}
