package main

import (
	"context"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/testresults"
)

const junitHelp = "also write the results to `FILE` as JUnit XML"

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`

	path   string // empty if no report is wanted
	strict bool
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Line    int           `xml:"line,attr,omitempty"`
	Seconds string        `xml:"time,attr"`
	Failure *junitOutcome `xml:"failure"`
	Error   *junitOutcome `xml:"error"`
	Skipped *junitOutcome `xml:"skipped"`
}

type junitOutcome struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// add puts a test into the suite of that name. What is undecided is an error, as many servers show a skipped test in green.
func (r *junitReport) add(suiteName, file string, line int, result testresults.Result) {
	if len(r.Suites) == 0 || r.Suites[len(r.Suites)-1].Name != suiteName {
		r.Suites = append(r.Suites, junitSuite{Name: suiteName})
	}
	suite := &r.Suites[len(r.Suites)-1]
	test := junitCase{Name: result.Name, Class: suiteName, File: file, Line: line, Seconds: fmt.Sprintf("%.3f", result.Elapsed.Seconds())}
	var outcome *junitOutcome
	if result.State != testresults.Passed {
		outcome = &junitOutcome{string(result.State) + ": " + result.Messages[0], strings.Join(result.Messages, "\n")}
	}
	for _, counts := range []*junitCounts{&r.junitCounts, &suite.junitCounts} {
		counts.Tests++
		switch {
		case result.State == testresults.Passed:
		case result.State == testresults.Failed:
			test.Failure = outcome
			counts.Failures++
		case result.State == testresults.Doubted && !r.strict:
			test.Skipped = outcome
			counts.Skipped++
		default:
			test.Error = outcome
			counts.Errors++
		}
	}
	suite.Cases = append(suite.Cases, test)
}

func (r *junitReport) addSpecification(snapshot *analysis.Snapshot, answers *analysis.Answers) {
	if r.path == "" {
		return
	}
	root := snapshot.Root()
	for _, result := range testresults.Of(snapshot).Tests(answers) {
		r.add(root.Name, root.Name, root.Lines().At(result.Start)+1, result)
	}
}

// addEvaluation has a test for each rule, with its first violations.
func (r *junitReport) addEvaluation(snapshot *analysis.Snapshot, e evaluation) {
	const mostListed = 20 // a CI page shows no more
	for _, report := range e.Verdicts {
		rule, _ := snapshot.Lookup(report.Name)
		result := testresults.Result{Name: rule.Name, State: testresults.Passed}
		if len(report.Doubts) > 0 {
			result.State = testresults.Doubted
		}
		if count := len(report.Violations); count > 0 {
			result.State = testresults.Failed
			result.Messages = []string{prose.Count(count, "violation") + " in " + e.name()}
			for _, v := range report.Violations[:min(count, mostListed)] {
				result.Messages = append(result.Messages, audit.ForLog(e.Log).Describe(v))
			}
			if count > mostListed {
				result.Messages = append(result.Messages, fmt.Sprint("and ", count-mostListed, " more"))
			}
		}
		for _, doubt := range report.Doubts {
			result.Messages = append(result.Messages, fmt.Sprintf("%s (%s)", doubt.Message, doubt.Kind))
		}
		r.add(e.name(), rule.Source.Name, rule.Source.Lines().At(rule.Start)+1, result)
	}
	for _, doubt := range e.Doubts {
		rule, _ := snapshot.Lookup(doubt.Assert)
		result := testresults.Result{Name: rule.Name, State: testresults.Doubted, Messages: []string{fmt.Sprintf("%s (%s)", doubt.Message, doubt.Kind)}}
		r.add(e.name(), rule.Source.Name, rule.Source.Lines().At(rule.Start)+1, result)
	}
}

// writeJUnit adds what kept the command from checking something, so that no report is greener than the exit status.
func (a *app) writeJUnit(ctx context.Context) {
	r := &a.junit
	if r.path == "" {
		return
	}
	troubles := a.troubles
	if ctx.Err() != nil {
		troubles = append(troubles, "fltl was interrupted")
	}
	if len(troubles) > 0 {
		r.add("fltl", "", 0, testresults.Result{Name: "(not checked)", State: testresults.Undecided, Messages: troubles})
	}
	text, err := xml.MarshalIndent(r, "", "  ")
	if err == nil {
		err = writeReport(r.path, []byte(xml.Header+string(text)+"\n"))
	}
	if err != nil {
		a.complain(err)
	}
}
