package check

// TB is the part of [testing.TB] that [Rules.Test] needs.
type TB interface {
	Helper()
	Errorf(format string, args ...any)
	Cleanup(func())
}

// Test returns a monitor that fails a test on each breach. When the test ends it is closed, and fails the test for each obligation that is
// still open, for events that it had to refuse, for a value that a rule needs and an event lacks, and if it has seen no event at all.
func (r *Rules) Test(t TB) *Monitor {
	t.Helper()
	m := r.NewMonitor(func(v Violation) {
		if v.Status == Breach || v.Status == Open {
			t.Errorf("%v", v)
		}
	})
	t.Cleanup(func() {
		t.Helper()
		if err := m.Close(); err != nil {
			t.Errorf("%v", err)
		}
		for _, doubt := range m.Doubts() {
			if doubt.Kind == "missing-value" {
				t.Errorf("%s: %s", doubt.Property, doubt.Message)
			}
		}
		// It is closed, so nothing changes this any more.
		if m.offered == 0 {
			t.Errorf("the rules were not put to the test: the monitor has seen no event")
		}
	})
	return m
}
