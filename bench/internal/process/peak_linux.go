package process

import (
	"os"
	"syscall"
)

// Linux counts the parent's size at the fork too, so a benchmark keeps itself small.
func peakBytes(state *os.ProcessState) int64 {
	return state.SysUsage().(*syscall.Rusage).Maxrss << 10
}
