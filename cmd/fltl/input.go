package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/textfile"
)

const standardInput = "-"

// open takes a regular file, or a stream that the shell has opened.
func open(path string) (io.ReadCloser, error) {
	switch {
	case path == standardInput || path == "/dev/stdin":
		return io.NopCloser(os.Stdin), nil
	case strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/"):
		return os.Open(path)
	}
	return textfile.Disk{}.Open(path)
}

func readText(path string) (string, textfile.Encoding, error) {
	input, err := open(path)
	if err != nil {
		return "", textfile.Encoding{}, cannotRead(path, err)
	}
	defer func() { _ = input.Close() }()
	text, encoding, err := textfile.Decode(input)
	if err != nil {
		err = cannotRead(path, err)
	}
	return text, encoding, err
}

func cannotRead(path string, err error) error { return fmt.Errorf("cannot read %s: %w", path, err) }

func analyze(path string) (*analysis.Snapshot, error) {
	text, _, err := readText(path)
	// Analysis reports a file that is too large, as it does any other limit.
	if err != nil && !errors.Is(err, textfile.ErrTooLarge) {
		return nil, err
	}
	return analysis.Analyze(textfile.Disk{}, path, text, nil), nil
}

// specifications replaces each folder by the .fltl files in it.
func (a *app) specifications(paths []string) (files []string) {
	for _, path := range paths {
		if info, err := os.Stat(path); path == standardInput || err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		before := len(files)
		textfile.WalkSpecifications(path, func(file string, err error) error {
			if err != nil {
				a.complain(cannotRead(file, err))
			} else {
				files = append(files, file)
			}
			return nil
		})
		if len(files) == before {
			a.complain(fmt.Errorf("there is no .fltl file in %s", path))
		}
	}
	return files
}

// budgetFlags are those of every command that runs the solver.
type budgetFlags struct {
	timeout time.Duration
	memory  int
}

func (b *budgetFlags) addTo(command *cobra.Command) {
	command.Flags().DurationVar(&b.timeout, "timeout", analysis.DefaultTimeout, "the solver's time for each goal, such as 500ms or 2m")
	command.Flags().IntVar(&b.memory, "memory", budget.DefaultMemory>>20, "the solver's memory, in `MiB`")
}

func (b *budgetFlags) answers() (*analysis.Answers, error) {
	if b.timeout <= 0 || b.memory <= 0 || b.memory > budget.MostMebibytes {
		return nil, fmt.Errorf("--timeout must be positive, and --memory between 1 and %d", budget.MostMebibytes)
	}
	// Collect rarely while memory is plentiful, and often near the limit.
	const gcPercent = 400
	const leastMebibytes = 256 // which the rest of the program may need
	limit := int64(max(b.memory, leastMebibytes)) << 20
	debug.SetGCPercent(gcPercent)
	const untrackedShare = 8 // an eighth is left for what the collector does not see
	debug.SetMemoryLimit(limit - limit/untrackedShare)
	answers := analysis.NewAnswers()
	answers.SetBudget(b.timeout, b.memory<<20)
	return answers, nil
}

func completeSpecifications(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"fltl"}, cobra.ShellCompDirectiveFilterFileExt
}
