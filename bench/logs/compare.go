package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

func measurePeers(folder string) error {
	measured := false
	for _, p := range peers {
		_, err := exec.LookPath(p.command)
		if err != nil {
			fmt.Println(p.command, "is not on PATH")
			continue
		}
		measured = true
		err = p.measure(folder)
		if err != nil {
			return err
		}
	}
	if !measured && *only != "" {
		return errors.New("there is no peer to measure")
	}
	return nil
}

// measure compares answers before times. The timed log breaks no rule, so a peer that checks nothing would be right on it.
func (p peer) measure(folder string) error {
	ours, theirs := filepath.Join(folder, "traffic.csv"), filepath.Join(folder, "log.csv")
	err := errors.Join(writeFaults(ours, layouts["csv"]), writeFaults(theirs, layouts[p.command]))
	if err != nil {
		return err
	}
	err = p.eachRule(func(r rule) error { return p.compareAnswers(folder, ours, r) })
	if err != nil {
		return err
	}
	err = errors.Join(writeTraffic(ours, layouts["csv"], short, false), writeTraffic(theirs, layouts[p.command], short, false))
	if err != nil {
		return err
	}
	return p.eachRule(func(r rule) error { return p.compareTimes(folder, ours, r) })
}

func (p peer) eachRule(compare func(rule) error) error {
	var failures []error
	for _, r := range rules {
		if p.formulas[r.name] == "" {
			continue
		}
		err := compare(r)
		if err != nil {
			failures = append(failures, fmt.Errorf("%s on %q: %w", p.command, r.name, err))
		}
	}
	return errors.Join(failures...)
}

func (p peer) compareAnswers(folder, log string, r rule) error {
	ours, err := violatingEvents(log, r)
	if err != nil {
		return fmt.Errorf("fltl: %w", err)
	}
	_, theirs, err := p.run(folder, r)
	if err != nil {
		return err
	}
	if !slices.Equal(ours, theirs) {
		return fmt.Errorf("it finds violations at the events %v, and fltl at %v", theirs, ours)
	}
	return nil
}

// violatingEvents numbers fltl's violations as the peers do: by the event that breaks the rule, or that starts the missed deadline.
func violatingEvents(log string, r rule) (events []int, err error) {
	result, err := process.Run(time.Minute, specification(r.alone()), *binary, "eval", "--json", "-", log)
	if err != nil {
		return nil, err
	}
	var output struct {
		Properties []struct {
			Violations []struct {
				Line        int
				CertainLine int `json:"certain_line"`
			}
		}
	}
	const violated, headerLines = 1, 1
	err = cmp.Or(result.Failure(violated), json.Unmarshal([]byte(result.Output), &output))
	if err != nil {
		return nil, err
	}
	for _, property := range output.Properties {
		for _, v := range property.Violations {
			line := cmp.Or(v.CertainLine, v.Line)
			if r.name == "deadline on a pair" {
				line = v.Line
			}
			events = append(events, line-headerLines)
		}
	}
	if len(events) == 0 {
		return nil, fmt.Errorf("no violation to compare: %s", result.Excerpt())
	}
	slices.Sort(events)
	return events, nil
}

func (p peer) compareTimes(folder, log string, r rule) error {
	ours, err := medians(log, 1, specification(r.alone()))
	if err != nil {
		return fmt.Errorf("fltl: %w", err)
	}
	theirs, violations, err := p.run(folder, r)
	switch {
	case errors.Is(err, errPeerOutOfTime):
		fmt.Printf("  %-20s %s %v; fltl took %.2f s of CPU\n", r.name, p.command, err, ours[0].CPU.Seconds())
	case err != nil:
		return err
	case len(violations) > 0:
		return fmt.Errorf("it finds %d violations, and fltl none", len(violations))
	default:
		fmt.Printf("  %-20s %.2f of the CPU time of %s, %.1f s\n", r.name, ratio(ours[0].CPU, theirs.CPU), p.command, theirs.CPU.Seconds())
	}
	return nil
}
