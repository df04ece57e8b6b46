package main

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

const limit = 10 * time.Minute

// book is a specification with the suggestions appended.
type book struct {
	text  string
	rules int
}

func learn(specification string, arguments ...string) (book, error) {
	result, err := process.Succeed(limit, specification, slices.Concat([]string{*binary, "suggest", "-"}, arguments)...)
	return appended(specification, result.Output), err
}

func appended(specification, suggestions string) book {
	return book{specification + suggestions, strings.Count(suggestions, "\nproperty ")}
}

type violation struct {
	Line int
	Case string
}

// violations returns those of all rules, and the number of cases.
func (b book) violations(arguments ...string) (all []violation, cases int, err error) {
	result, err := process.Run(limit, b.text, slices.Concat([]string{*binary, "eval", "--json", "-"}, arguments)...)
	var report struct {
		Cases      int
		Properties []struct{ Violations []violation }
	}
	if err := cmp.Or(err, result.Failure(0, 1), json.Unmarshal([]byte(result.Output), &report)); err != nil {
		return nil, 0, err
	}
	for _, property := range report.Properties {
		all = append(all, property.Violations...)
	}
	return all, report.Cases, nil
}

// findings returns the codes of the errors and warnings of `fltl check`, and of rules that are or may be redundant.
func (b book) findings() (codes []string, err error) {
	result, err := process.Run(limit, b.text, *binary, "check", "--json", "-")
	var report struct {
		Diagnostics []struct{ Code, Severity string }
	}
	if err := cmp.Or(err, result.Failure(0, 1, 3), json.Unmarshal([]byte(result.Output), &report)); err != nil {
		return nil, err
	}
	for _, d := range report.Diagnostics {
		isFinding := d.Severity == "error" || d.Severity == "warning" || d.Code == "redundant-property" || d.Code == "undecided"
		// The exceptions break the claim of the log that was learnt from.
		if isFinding && d.Code != "trace-mismatch" {
			codes = append(codes, d.Code)
		}
	}
	return codes, nil
}

// median runs a command five times, which may end with a violation, and returns the middle run.
func median(input string, command ...string) (process.Result, error) {
	runs := make([]process.Result, 5)
	for i := range runs {
		var err error
		runs[i], err = process.Run(limit, input, command...)
		if err := cmp.Or(err, runs[i].Failure(0, 1)); err != nil {
			return runs[i], err
		}
	}
	return process.Median(runs), nil
}
