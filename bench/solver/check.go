package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// measureCheck times all the questions that `fltl check` asks of each specification in a folder.
func measureCheck(folder string) error {
	paths, err := filepath.Glob(filepath.Join(folder, "*.fltl"))
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		return fmt.Errorf("%s has no specification", folder)
	}
	for _, path := range paths {
		result, err := checkBook(path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		outcome := "settled"
		if result.TimedOut || strings.Contains(result.Output, "[undecided]") {
			outcome = "open"
		}
		fmt.Printf("%-32s %-8s %6.2f s %5.0f MiB\n", filepath.Base(path), outcome, result.Wall.Seconds(), process.Mebibytes(result.PeakBytes))
	}
	return nil
}

func checkBook(path string) (process.Result, error) {
	_, err := analyze(path)
	if err != nil {
		return process.Result{}, err
	}
	result, err := execute("", "", *binary, "check", path)
	if err != nil || result.TimedOut {
		return result, err
	}
	const clean, faulty, undecided = 0, 1, 3
	return result, result.Failure(clean, faulty, undecided)
}
