package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// knownRun is a line of an expected.jsonl.
type knownRun struct {
	Run []string // the arguments
	expectation
	Or []expectation // other results that are right too
}

// expectation is what must come out of a run. What it leaves out is not compared.
type expectation struct {
	Status   *int
	Mentions []string // texts on either stream
	Omits    []string // texts on neither
	jsonExpectation
}

// jsonExpectation is the part of an expectation that needs --json.
type jsonExpectation struct {
	Lines   []int            // of all violations, in order
	Data    []map[string]any // part of each violation's data
	Doubts  []string         // kinds that must occur; if it is empty, there may be no doubt and no diagnostic
	Codes   []string
	NoCodes []string           `json:"no_codes"`
	Marks   map[string][][]int // every line and column that has the code
}

func parseKnownRun(line string) (knownRun, error) {
	var known knownRun
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&known)
	switch {
	case err != nil:
		return known, err
	case strings.TrimSpace(line[decoder.InputOffset():]) != "":
		return known, errors.New("there is text after the object")
	case len(known.Run) == 0:
		return known, errors.New("there is nothing to run")
	case known.isEmpty() || slices.ContainsFunc(known.Or, expectation.isEmpty):
		return known, errors.New("any result would pass")
	}
	return known, nil
}

func (want expectation) isEmpty() bool {
	texts := len(want.Mentions) + len(want.Omits)
	details := len(want.Data) + len(want.Codes) + len(want.NoCodes) + len(want.Marks)
	return want.Status == nil && want.Lines == nil && want.Doubts == nil && texts+details == 0
}

// faults is empty if the result is one of the right ones. Otherwise it says how it differs from the first.
func (known knownRun) faults(status int, stdout, stderr string) []string {
	for _, other := range known.Or {
		if len(other.faults(status, stdout, stderr)) == 0 {
			return nil
		}
	}
	return known.expectation.faults(status, stdout, stderr)
}

func (want expectation) faults(status int, stdout, stderr string) (faults []string) {
	if want.Status != nil && status != *want.Status {
		faults = append(faults, fmt.Sprintf("status %d, want %d", status, *want.Status))
	}
	for _, text := range want.Mentions {
		if !strings.Contains(stdout+stderr, text) {
			faults = append(faults, fmt.Sprintf("the output lacks %q", text))
		}
	}
	for _, text := range want.Omits {
		if strings.Contains(stdout+stderr, text) {
			faults = append(faults, fmt.Sprintf("the output has %q", text))
		}
	}
	if reflect.ValueOf(want.jsonExpectation).IsZero() {
		return faults
	}
	var got output
	err := json.Unmarshal([]byte(stdout), &got)
	if err != nil {
		return append(faults, "the output is not JSON: "+err.Error())
	}
	return slices.Concat(faults, want.violationFaults(got), want.doubtFaults(got), want.diagnosticFaults(got))
}

func (want jsonExpectation) violationFaults(got output) (faults []string) {
	var lines []int
	var data []map[string]any
	for _, p := range got.Properties {
		for _, v := range p.Violations {
			lines = append(lines, v.Line)
			data = append(data, v.Data)
		}
	}
	if want.Lines != nil && !slices.Equal(lines, want.Lines) {
		faults = append(faults, fmt.Sprintf("violations at lines %v, want %v", lines, want.Lines))
	}
	if len(data) < len(want.Data) {
		return append(faults, fmt.Sprintf("%d violations, want the data of %d", len(data), len(want.Data)))
	}
	for i, values := range want.Data {
		for name, value := range values {
			if data[i][name] != value {
				faults = append(faults, fmt.Sprintf("violation %d has %s=%q, want %q", i+1, name, data[i][name], value))
			}
		}
	}
	return faults
}

func (want jsonExpectation) doubtFaults(got output) (faults []string) {
	var kinds []string
	for _, p := range got.Properties {
		for _, doubt := range p.Doubts {
			kinds = append(kinds, doubt.Kind)
		}
	}
	wantsNone := want.Doubts != nil && len(want.Doubts) == 0
	if wantsNone && len(kinds)+len(got.Diagnostics) > 0 {
		faults = append(faults, fmt.Sprintf("doubts %v and diagnostics %v, want none", kinds, got.Diagnostics))
	}
	for _, kind := range want.Doubts {
		if !slices.Contains(kinds, kind) {
			faults = append(faults, "no doubt is "+kind)
		}
	}
	return faults
}

func (want jsonExpectation) diagnosticFaults(got output) (faults []string) {
	marks := map[string][][]int{}
	for _, d := range got.Diagnostics {
		marks[d.Code] = append(marks[d.Code], []int{d.Line, d.Column})
	}
	for _, code := range want.Codes {
		if marks[code] == nil {
			faults = append(faults, "no diagnostic is "+code)
		}
	}
	for _, code := range want.NoCodes {
		if marks[code] != nil {
			faults = append(faults, "a diagnostic is "+code)
		}
	}
	for code, places := range want.Marks {
		if !slices.EqualFunc(sortedPlaces(marks[code]), sortedPlaces(places), slices.Equal) {
			faults = append(faults, fmt.Sprintf("%s marks %v, want %v", code, marks[code], places))
		}
	}
	return faults
}

func sortedPlaces(places [][]int) [][]int {
	return slices.SortedFunc(slices.Values(places), slices.Compare)
}

func TestEveryKeyOfAKnownRunCanFail(t *testing.T) {
	const stdout = `{"diagnostics": [{"code": "vacuous", "line": 4, "column": 2}, {"code": "vacuous", "line": 5, "column": 1}],
		"properties": [{"doubts": [{"kind": "odd-value"}], "violations": [{"line": 2, "data": {"id": "7"}}, {"line": 3}]}]}`
	for keys, passes := range map[string]bool{
		`"status": 1`:                            true,
		`"status": 0`:                            false,
		`"lines": [2, 3]`:                        true,
		`"lines": [2]`:                           false,
		`"lines": []`:                            false,
		`"data": [{"id": "7"}]`:                  true,
		`"data": [{"id": "8"}]`:                  false,
		`"data": [{}, {}, {}]`:                   false,
		`"doubts": ["odd-value"]`:                true,
		`"doubts": ["vacuous"]`:                  false,
		`"doubts": []`:                           false,
		`"codes": ["vacuous"]`:                   true,
		`"codes": ["odd-value"]`:                 false,
		`"no_codes": ["syntax"]`:                 true,
		`"no_codes": ["vacuous"]`:                false,
		`"mentions": ["column", "note"]`:         true,
		`"mentions": ["column", "absent"]`:       false,
		`"omits": ["absent"]`:                    true,
		`"omits": ["column"]`:                    false,
		`"omits": ["note"]`:                      false,
		`"marks": {"vacuous": [[5, 1], [4, 2]]}`: true,
		`"marks": {"vacuous": [[4, 2]]}`:         false,
		`"marks": {"vacuous": [[4, 2], [5, 2]]}`: false,
		`"marks": {"vacuous": []}`:               false,

		`"status": 1, "or": [{"status": 2}]`:                             true,
		`"status": 0, "lines": [], "or": [{"status": 2}, {"status": 1}]`: true,
		`"status": 0, "or": [{"status": 1, "lines": [9]}]`:               false,
	} {
		known, err := parseKnownRun(`{"run": ["eval"], ` + keys + "}")
		if err != nil {
			t.Fatalf("%s: %v", keys, err)
		}
		faults := known.faults(1, stdout, "note")
		if passes != (len(faults) == 0) {
			t.Errorf("%s: faults %q", keys, faults)
		}
	}
}

func TestOutputThatIsNotJSONProvesNoAbsence(t *testing.T) {
	for _, want := range []jsonExpectation{{Lines: []int{}}, {Doubts: []string{}}, {NoCodes: []string{"syntax"}}} {
		faults := expectation{jsonExpectation: want}.faults(2, "", "there is no such file")
		if len(faults) == 0 {
			t.Errorf("%+v passes", want)
		}
	}
}

func TestMalformedKnownRunsAreRejected(t *testing.T) {
	for _, line := range []string{
		`{"run": ["eval"], "status": 0, "mention": ["a"]}`,
		`{"run": ["eval"], "status": 0, "or": [{"status": 1, "line": [2]}]}`,
		`{"run": ["eval"], "status": 0, "or": [{}]}`,
		`{"run": ["eval"], "mentions": []}`,
		`{"run": ["eval"], "status": 0} {"run": ["check"], "status": 0}`,
		`{"status": 0}`,
	} {
		_, err := parseKnownRun(line)
		if err == nil {
			t.Errorf("accepted: %s", line)
		}
	}
}
