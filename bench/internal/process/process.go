// Package process runs and measures whole processes for the benchmarks.
package process

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// Result is what a process printed and used.
type Result struct {
	Output    string
	Wall, CPU time.Duration
	PeakBytes int64 // 0 where it cannot be measured
	TimedOut  bool
	Failed    bool // its exit status is not 0
}

// Run runs a command to its end or its time limit, whatever its exit status.
func Run(limit time.Duration, input string, command ...string) (Result, error) {
	return RunIn("", limit, input, command...)
}

// RunIn is Run in another working folder.
func RunIn(folder string, limit time.Duration, input string, command ...string) (Result, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout = folder, strings.NewReader(input), &output
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return Result{}, err
	}
	_ = cmd.Wait()
	state := cmd.ProcessState
	return Result{
		output.String(),
		time.Since(start),
		state.UserTime() + state.SystemTime(),
		peakBytes(state),
		ctx.Err() != nil,
		!state.Success(),
	}, nil
}

// ResidentBytes returns the memory of a running process, on Linux.
func ResidentBytes(pid int) int64 {
	statm, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/statm")
	fields := strings.Fields(string(statm))
	if len(fields) < 2 {
		return 0
	}
	pages, _ := strconv.ParseInt(fields[1], 10, 64)
	return pages * int64(os.Getpagesize())
}

// Mebibytes converts for printing.
func Mebibytes(bytes int64) float64 { return float64(bytes) / (1 << 20) }
