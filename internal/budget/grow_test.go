package budget

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func fullTable() []int {
	table := make([]int, 1_000_003)
	for i := range table {
		table[i] = i
	}
	return table
}

func TestAppendKeepsALargeTable(t *testing.T) {
	if got, want := Append(Unlimited(), fullTable(), -1, -2), append(fullTable(), -1, -2); !slices.Equal(got, want) {
		t.Error("the table differs from that of append")
	}
}

func TestAppendCanBeCancelledWhileItCopies(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Race(ctx, DefaultMemory, Search{Run: func(meter *Meter) bool {
		cancel()
		Append(meter, fullTable(), 0)
		return true
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}
