package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// peer is another monitor, with those of the rules that it can state.
type peer struct {
	command   string
	arguments []string
	formulas  map[string]string // by the rule's name
	// violations reads the numbers of the violating events, counted from 1, from a run that ended with status 0.
	violations func(process.Result) ([]int, error)
}

// MonPoly's formulas describe the violations. Its ONCE binds more loosely than AND and OR.
var peers = []peer{
	{"monpoly", []string{"-sig", "signature", "-formula", "formula", "-log", "log.csv"}, map[string]string{
		"earlier id":         "pay(i,u,a) AND NOT (ONCE EXISTS v,b. open(i,v,b))",
		"deadline on a pair": "open(i,u,a) AND NOT (EVENTUALLY[0,216000] EXISTS b. close(i,u,b))",
		"two keys": "(pay(i,u,a) AND NOT (ONCE EXISTS v,b. open(i,v,b))) OR " +
			"(pay(i,u,a) AND NOT (ONCE EXISTS j,b. open(j,u,b)))",
		"!=": "pay(i,u,a) AND (ONCE EXISTS b. open(i,v,b)) AND NOT u = v",
		"<=": "pay(i,u,a) AND (ONCE EXISTS v. open(i,v,b)) AND a > b",
	}, monpolyViolations},
	{"dejavu", []string{"formula", "log.csv", "20"}, map[string]string{
		"earlier id": "prop p : Forall i . Forall u . pay(i,u) -> P Exists v . open(i,v)",
		"two keys":   "prop p : Forall i . Forall u . pay(i,u) -> ((P Exists v . open(i,v)) & (P Exists j . open(j,u)))",
	}, dejavuViolations},
}

const signature = "open(string,string,int)\npay(string,string,int)\nuse(string,string,int)\nclose(string,string,int)\n"

// errPeerOutOfTime is a result of the measurement, where any other error of a peer spoils it.
var errPeerOutOfTime = errors.New("did not finish in a minute")

// run checks the log that is in the folder against the peer's formula for a rule.
func (p peer) run(folder string, r rule) (result process.Result, violations []int, err error) {
	for name, text := range map[string]string{"signature": signature, "formula": p.formulas[r.name]} {
		err = os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644)
		if err != nil {
			return result, nil, err
		}
	}
	result, err = process.RunIn(folder, time.Minute, "", append([]string{p.command}, p.arguments...)...)
	switch {
	case err != nil:
		return result, nil, err
	case result.TimedOut:
		return result, nil, errPeerOutOfTime
	case result.Status != 0:
		return result, nil, result.Failure(0)
	}
	violations, err = p.violations(result)
	return result, violations, err
}

var monpolyViolation = regexp.MustCompile(`^@\S+ \(time point (\d+)\):`)

// monpolyViolations takes any other output for a rejection, since MonPoly exits with 0 on a formula that it cannot monitor.
func monpolyViolations(result process.Result) (events []int, err error) {
	for line := range strings.Lines(result.Errors + result.Output) {
		match := monpolyViolation.FindStringSubmatch(line)
		if match == nil {
			return nil, fmt.Errorf("rejected: %s", result.Excerpt())
		}
		timePoint, err := strconv.Atoi(match[1])
		if err != nil {
			return nil, err
		}
		events = append(events, timePoint+1)
	}
	return events, nil
}

var dejavuViolation = regexp.MustCompile(`violated on event number (\d+)`)

// dejavuViolations looks for the line that follows the last event, since DejaVu's script goes on after a step has failed.
func dejavuViolations(result process.Result) (events []int, err error) {
	if !strings.Contains(result.Output, "errors detected!") {
		return nil, fmt.Errorf("stopped before the end of the log: %s", result.Excerpt())
	}
	for _, match := range dejavuViolation.FindAllStringSubmatch(result.Output, -1) {
		event, err := strconv.Atoi(match[1])
		if err != nil {
			return nil, err
		}
		events = append(events, event)
	}
	return events, nil
}
