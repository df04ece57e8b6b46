package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/fltl-lang/fltl/internal/testkit/processes"
)

// measureSimulated learns from a sound log of each process, and checks another that has one fault of each kind.
func measureSimulated(folder string) error {
	for _, p := range processes.All {
		for seed := *first; seed < *first+*seeds; seed++ {
			if err := measureProcess(p, seed, filepath.Join(folder, "log.csv")); err != nil {
				return err
			}
		}
	}
	return nil
}

func measureProcess(p processes.Process, seed uint64, path string) error {
	const stories = 1200
	if err := os.WriteFile(path, []byte(p.Simulate(2*seed, stories, false).Text), 0o600); err != nil {
		return err
	}
	rules, err := learn(p.Specification, path)
	if err != nil {
		return err
	}
	findings, err := rules.findings()
	if err != nil {
		return err
	}
	faulty := p.Simulate(2*seed+1, stories, true)
	if err := os.WriteFile(path, []byte(faulty.Text), 0o600); err != nil {
		return err
	}
	violations, _, err := rules.violations(path)
	var lines []int
	for _, v := range violations {
		lines = append(lines, v.Line)
	}
	missed, falseAlarms := faulty.Score(lines)
	fmt.Printf("%s, seed %d: %d rules catch %d of %d faults, and flag %d sound stories; missed %q; check finds %q\n",
		p.Name, seed, rules.rules, len(faulty.Faults)-len(missed), p.Kinds(), falseAlarms, missed, findings)
	return err
}

// measureMillion compares the time to suggest rules with the time to check them.
func measureMillion(folder string) error {
	const events, trial = 1_000_000, 2000
	path := filepath.Join(folder, "million.csv")
	for _, p := range processes.All {
		stories := 1 + events*trial/strings.Count(p.Simulate(1, trial, false).Text, "\n")
		log := p.Simulate(1, stories, false).Text
		if err := os.WriteFile(path, []byte(log), 0o600); err != nil {
			return err
		}
		suggesting, err := median(p.Specification, *binary, "suggest", "-", path)
		if err != nil {
			return err
		}
		checking, err := median(p.Specification+suggesting.Output, *binary, "eval", "-", path)
		if err != nil {
			return err
		}
		fmt.Printf("%s, %d events: suggest takes %.2f s, which is %.1f times as long as eval (%.2f s)\n",
			p.Name, strings.Count(log, "\n")-1, suggesting.Wall.Seconds(),
			suggesting.Wall.Seconds()/checking.Wall.Seconds(), checking.Wall.Seconds())
	}
	return nil
}
