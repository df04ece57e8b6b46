package bug

import (
	"strings"
	"testing"
)

func TestAPanicOnAnotherGoroutineBecomesAnError(t *testing.T) {
	err := Catch(func() {
		var group Group
		var empty []int
		group.Go(func() { empty[0]++ })
		group.Wait()
	})
	if !Is(err) || !strings.Contains(err.Error(), "a fault in fltl") || !strings.Contains(err.Error(), "bug_test.go:12") {
		t.Errorf("got %v", err)
	}
}
