package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// rule is a formula with one number in it, which varies among the hundred.
type rule struct{ name, attributes, formula string }

var rules = []rule{
	{"earlier id", "id", "G (pay as p -> O[<= %dh] (open & id = p.id))"},
	{"deadline on a pair", "id user at", "G (open as o -> F[<= %dh] (close & id = o.id & user = o.user))"},
	{"two keys", "id user at", "G (pay as p -> O[<= %dh] (open & id = p.id) & O[<= %[1]dh] (open & user = p.user))"},
	{"!=", "id user at", "G (open as o -> G[<= %dh] !(pay & id = o.id & user != o.user))"},
	{"<=", "id amount at", "G (open as o -> G[<= %dh] (pay & id = o.id -> amount <= o.amount))"},
	{"count in a window", "user at", "G (pay as p -> count[<= %ds](pay & user = p.user) <= 100000)"},
	{"running sum", "id amount", "G (pay as p -> sum(amount, pay & id = p.id) <= %d00000000)"},
}

// alone leaves out the bounds that only serve to make the hundred rules differ.
func (r rule) alone() (attributes, formula string) {
	formula = fmt.Sprintf(r.formula, 60)
	if r.name == "deadline on a pair" || r.name == "count in a window" {
		return r.attributes, formula
	}
	return strings.TrimSuffix(r.attributes, " at"), strings.ReplaceAll(formula, "[<= 60h]", "")
}

const allAttributes = "id user amount at"

var types = map[string]string{"amount": "number", "begins": "number", "ends": "number", "ttl": "time", "at": "clock", "roles": "set"}

func specification(attributes string, formulas ...string) string {
	var text strings.Builder
	text.WriteString("events open, approve, pay, close\n")
	for attribute := range strings.FieldsSeq(attributes) {
		text.WriteString("attribute " + attribute + ": " + cmp.Or(types[attribute], "text") + "\n")
	}
	for i, formula := range formulas {
		_, _ = fmt.Fprintf(&text, "property p%d: %s\n", i, formula)
	}
	return text.String()
}

// onlyReading looks at each attribute at the first event alone.
func onlyReading(attributes string) string {
	var parts []string
	for attribute := range strings.FieldsSeq(attributes) {
		if types[attribute] == "set" {
			attribute = "size(" + attribute + ")"
		}
		parts = append(parts, attribute+" != 123456789")
	}
	return specification(attributes, strings.Join(parts, " & "))
}

// medians runs the specifications in turn, so that a busy machine slows all of them alike.
func medians(log string, runs int, specifications ...string) ([]process.Result, error) {
	results := make([][]process.Result, len(specifications))
	for range runs {
		for i, text := range specifications {
			result, err := process.Succeed(10*time.Minute, text, *binary, "eval", "-", log)
			if err != nil {
				return nil, fmt.Errorf("the rules should hold: %w", err)
			}
			if !strings.Contains(result.Output, ": holds") {
				return nil, fmt.Errorf("no rule was checked: %s", result.Excerpt())
			}
			results[i] = append(results[i], result)
		}
	}
	var middle []process.Result
	for _, all := range results {
		middle = append(middle, process.Median(all))
	}
	return middle, nil
}

func ratio[T time.Duration | int64](a, b T) float64 { return float64(a) / float64(b) }

func printAgainstReading(name string, reading, checking process.Result) {
	fmt.Printf("  %-20s %.2f s, %.1f times the reading, %.0f MiB\n", name, checking.Wall.Seconds(), ratio(checking.Wall, reading.Wall),
		process.Mebibytes(checking.PeakBytes))
}

func measureRules(folder string) error {
	path := filepath.Join(folder, "traffic.csv")
	var hundred []string
	for i := range 100 {
		hundred = append(hundred, fmt.Sprintf(rules[i%len(rules)].formula, 60+i))
	}
	for _, skewed := range []bool{false, true} {
		fmt.Println("A million events; one key has half of them:", skewed)
		if err := writeTraffic(path, layouts["csv"], short, skewed); err != nil {
			return err
		}
		compare := func(name, attributes string, formulas ...string) error {
			r, err := medians(path, 5, onlyReading(attributes), specification(attributes, formulas...))
			if err == nil {
				printAgainstReading(name, r[0], r[1])
			}
			return err
		}
		for _, r := range rules {
			attributes, formula := r.alone()
			if err := compare(r.name, attributes, formula); err != nil {
				return err
			}
		}
		if err := compare("100 rules", allAttributes, hundred...); err != nil {
			return err
		}
	}
	return nil
}

func measureGrowth(folder string) error {
	var texts []string
	for _, r := range rules {
		texts = append(texts, specification(r.alone()))
	}
	for _, skewed := range []bool{false, true} {
		fmt.Println("Ten times the log; one key has half of the events:", skewed)
		var results [2][]process.Result
		for i, events := range []int{short, 10 * short} {
			path := filepath.Join(folder, "traffic.csv")
			err := writeTraffic(path, layouts["csv"], events, skewed)
			if err == nil {
				results[i], err = medians(path, 3-2*i, texts...)
			}
			if err != nil {
				return err
			}
		}
		for i, r := range rules {
			small, large := results[0][i], results[1][i]
			fmt.Printf("  %-20s %.1f times the time, %.1f times the memory\n", r.name, ratio(large.Wall, small.Wall),
				ratio(large.PeakBytes, small.PeakBytes))
		}
	}
	return nil
}

func measureFormats(folder string) error {
	fmt.Println("Reading a million events")
	var csv time.Duration
	for _, format := range []string{"csv", "jsonl", "json", "log", "xes"} {
		path := filepath.Join(folder, "traffic."+format)
		if err := writeTraffic(path, layouts[format], short, false); err != nil {
			return err
		}
		r, err := medians(path, 3, onlyReading(allAttributes), specification(rules[1].alone()))
		if err != nil {
			return err
		}
		csv = cmp.Or(csv, r[0].Wall)
		fmt.Printf("  %-6s %.2f s, %.1f times CSV; the deadline takes %.1f times that\n", format, r[0].Wall.Seconds(), ratio(r[0].Wall, csv),
			ratio(r[1].Wall, r[0].Wall))
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	return nil
}
