package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// Each peer reads the log and mines it with its usual settings. It prints the cases, the events, the rules, and the seconds
// that this took without its imports.
var peers = []struct{ name, module, script string }{
	{"pm4py", "pm4py", `
import sys, time, pm4py
start = time.time()
log = pm4py.read_xes(sys.argv[1])
model = pm4py.discover_declare(log)
print("RESULT", log["case:concept:name"].nunique(), len(log), sum(len(rules) for rules in model.values()), time.time() - start)
`},
	{"Declare4Py", "Declare4Py", `
import sys, time
from Declare4Py.D4PyEventLog import D4PyEventLog
from Declare4Py.ProcessMiningTasks.Discovery.DeclareMiner import DeclareMiner
start = time.time()
log = D4PyEventLog(case_name="case:concept:name")
log.parse_xes_log(sys.argv[1])
model = DeclareMiner(log=log, consider_vacuity=False, min_support=0.8, itemsets_support=0.9, max_declare_cardinality=3).run()
print("RESULT", log.get_length(), sum(len(case) for case in log.get_log()), len(model.serialized_constraints), time.time() - start)
`},
}

func measureSepsis() error {
	log := filepath.Join(*cases, "real", "sepsis.xes.gz")
	draft, err := process.Succeed(limit, "", *binary, "init", log)
	if err != nil {
		return err
	}
	ours, err := median(draft.Output, *binary, "suggest", "-")
	if err != nil {
		return err
	}
	rules := appended(draft.Output, ours.Output)
	findings, err := rules.findings()
	if err != nil {
		return err
	}
	_, ourCases, err := rules.violations()
	if err != nil {
		return err
	}
	fmt.Printf("sepsis: %d rules in %.2f s (CPU %.2f s); check finds %q\n", rules.rules, ours.Wall.Seconds(), ours.CPU.Seconds(), findings)
	for _, peer := range peers {
		if _, err := process.Succeed(limit, "", "python3", "-c", "import "+peer.module); err != nil {
			fmt.Printf("  the python3 on PATH has no %s\n", peer.name)
			continue
		}
		theirs, err := median("", "python3", "-c", peer.script, log)
		if err != nil {
			return err
		}
		var cases, events, count int
		var working float64
		_, result, _ := strings.Cut(theirs.Output, "RESULT")
		_, err = fmt.Sscan(result, &cases, &events, &count, &working)
		if err != nil || cases != ourCases || !strings.Contains(draft.Output, fmt.Sprintf(" %d events", events)) {
			return fmt.Errorf("%s has not read the same cases and events: %s", peer.name, theirs.Excerpt())
		}
		fmt.Printf("  %s: %d rules in %.2f s, or %.2f s without its imports; we take %.2f and %.2f of that\n",
			peer.name, count, theirs.Wall.Seconds(), working, ours.Wall.Seconds()/theirs.Wall.Seconds(), ours.Wall.Seconds()/working)
	}
	return nil
}
