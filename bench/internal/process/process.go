// Package process runs and measures whole processes for the benchmarks.
package process

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Result is what a process printed and used.
type Result struct {
	Output    string
	Errors    string // its standard error
	Wall, CPU time.Duration
	PeakBytes int64 // 0 where it cannot be measured
	TimedOut  bool
	Status    int // -1 if a signal ended it
}

// Failure says why the process did not end in time with one of these exit statuses. It is nil if it did.
func (r Result) Failure(statuses ...int) error {
	switch {
	case r.TimedOut:
		return errors.New("out of time")
	case slices.Contains(statuses, r.Status):
		return nil
	}
	return fmt.Errorf("exit status %d: %s", r.Status, r.Excerpt())
}

// Excerpt is the start of what the process printed, for an error message.
func (r Result) Excerpt() string {
	return fmt.Sprintf("%.300q", strings.TrimSpace(r.Errors+r.Output))
}

// Median returns the middle one of some runs, by the wall's clock. It sorts them.
func Median(runs []Result) Result {
	slices.SortFunc(runs, func(a, b Result) int { return cmp.Compare(a.Wall, b.Wall) })
	return runs[len(runs)/2]
}

// Run runs a command to its end or its time limit, whatever its exit status.
func Run(limit time.Duration, input string, command ...string) (Result, error) {
	return RunIn("", limit, input, command...)
}

// Succeed is Run for a command that must end in time, with exit status 0.
func Succeed(limit time.Duration, input string, command ...string) (Result, error) {
	result, err := Run(limit, input, command...)
	if err != nil {
		return result, err
	}
	return result, result.Failure(0)
}

// RunIn is Run in another working folder.
func RunIn(folder string, limit time.Duration, input string, command ...string) (Result, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	var output, complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdin = folder, strings.NewReader(input)
	cmd.Stdout, cmd.Stderr = &output, &complaints
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return Result{}, err
	}
	_ = cmd.Wait()
	state := cmd.ProcessState
	return Result{
		Output:    output.String(),
		Errors:    complaints.String(),
		Wall:      time.Since(start),
		CPU:       state.UserTime() + state.SystemTime(),
		PeakBytes: peakBytes(state),
		TimedOut:  ctx.Err() != nil,
		Status:    state.ExitCode(),
	}, nil
}

// PrivateBytes runs a command, and samples its memory without the pages of files, which the system may drop or share. It works on Linux.
func PrivateBytes(folder, input string, command ...string) (peak int64, err error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stdin = folder, strings.NewReader(input)
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(ended)
	}()
	for {
		select {
		case <-ended:
			return peak, nil
		case <-time.After(5 * time.Millisecond):
			resident, shared := pagesOf(cmd.Process.Pid)
			peak = max(peak, resident-shared)
		}
	}
}

// ResidentBytes returns the memory of a running process, on Linux.
func ResidentBytes(pid int) int64 {
	resident, _ := pagesOf(pid)
	return resident
}

// pagesOf returns sizes in bytes.
func pagesOf(pid int) (resident, ofFiles int64) {
	statm, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/statm")
	var all int64
	_, _ = fmt.Sscan(string(statm), &all, &resident, &ofFiles)
	return resident * int64(os.Getpagesize()), ofFiles * int64(os.Getpagesize())
}

// Mebibytes converts for printing.
func Mebibytes(bytes int64) float64 { return float64(bytes) / (1 << 20) }
