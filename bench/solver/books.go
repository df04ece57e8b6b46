package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// measureBooks times all the questions that `fltl check` asks of each specification in a folder.
func measureBooks(folder string) error {
	paths, err := filepath.Glob(filepath.Join(folder, "*.fltl"))
	if err != nil {
		return err
	}
	for _, path := range paths {
		result, err := execute("", "", *binary, "check", path)
		if err != nil {
			return err
		}
		outcome := "settled"
		if result.TimedOut || strings.Contains(result.Output, "[undecided]") {
			outcome = "open"
		}
		fmt.Printf("%-32s %-8s %6.2f s %5.0f MiB\n", filepath.Base(path), outcome, result.Wall.Seconds(), process.Mebibytes(result.PeakBytes))
	}
	return nil
}
