package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// measureLoghub gives the share of lines whose event has just the lines of their template in loghub's labels.
func measureLoghub(string) error {
	if *loghub == "" && *only == "" {
		fmt.Println("no copy of loghub is named with -loghub")
		return nil
	}
	logs, err := filepath.Glob(filepath.Join(*loghub, "*", "*_2k.log"))
	if err != nil || len(logs) == 0 {
		return errors.Join(errors.New("name the folder of a copy of loghub with -loghub"), err)
	}
	sum := 0.0
	for _, log := range logs {
		share, err := groupingAccuracy(log)
		if err != nil {
			return fmt.Errorf("%s: %w", log, err)
		}
		fmt.Printf("%-20s %.3f\n", filepath.Base(log), share)
		sum += share
	}
	fmt.Printf("%-20s %.3f\n", "mean", sum/float64(len(logs)))
	return nil
}

func groupingAccuracy(log string) (float64, error) {
	truth, lines, err := labelledGroups(log + "_structured.csv")
	if err != nil {
		return 0, err
	}
	found, err := draftedGroups(log)
	if err != nil {
		return 0, err
	}
	right := 0
	for event, group := range found {
		slices.Sort(group)
		for _, other := range truth {
			if event != "_" && slices.Equal(group, other) {
				right += len(group)
			}
		}
	}
	return float64(right) / float64(lines), nil
}

// labelledGroups returns the lines of each template.
func labelledGroups(path string) (groups map[string][]int, lines int, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, 0, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 || !slices.Contains(rows[0], "EventTemplate") {
		return nil, 0, errors.Join(errors.New("its labels cannot be read"), err)
	}
	groups, column := map[string][]int{}, slices.Index(rows[0], "EventTemplate")
	for i, row := range rows[1:] {
		groups[row[column]] = append(groups[row[column]], i+1)
	}
	return groups, len(rows) - 1, nil
}

// draftedGroups returns the lines of each event, as the draft of init reads the log.
func draftedGroups(log string) (map[string][]int, error) {
	draft, err := process.Succeed(time.Minute, "", *binary, "init", log)
	if err != nil {
		return nil, err
	}
	read, err := process.Succeed(time.Minute, draft.Output, *binary, "read", "--json", "-")
	if err != nil {
		return nil, err
	}
	groups := map[string][]int{}
	for line := range strings.Lines(read.Output) {
		var e struct {
			Event string
			Line  int
		}
		// Notes are not JSON.
		if json.Unmarshal([]byte(line), &e) == nil {
			groups[e.Event] = append(groups[e.Event], e.Line)
		}
	}
	return groups, nil
}
