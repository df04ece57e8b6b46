package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// Each phrase is said of each thing, which makes 50 templates. Five begin with each word, or one in five with a hole.
var (
	things  = strings.Fields("order invoice parcel ticket session upload report backup lease refund")
	phrases = []struct{ verb, text string }{
		{"created", "THING {id} created by {user}"},
		{"charged", "THING {id} charged {amount} to the account of {user}"},
		{"failed", "THING {id} failed for {user} after {amount} attempts, giving up"},
		{"closed", "THING {id} closed (owner={user})"},
		{"opened", "{user} opened_THING THING {id}"},
	}
)

// rawHeaders are ways to write the time and all else before a message.
var rawHeaders = []struct{ format, timeLayout, rest string }{
	{"text", "2006-01-02 15:04:05,000", " INFO  [pool-1-thread-4] com.shop.Flow - "},
	{"syslog", time.Stamp, " host4 shop[4147]: "},
}

// measureTemplates reads the same events from raw text and from CSV, and then finds the templates.
func measureTemplates(folder string) error {
	var events, options []string
	for _, thing := range things {
		for _, p := range phrases {
			events = append(events, thing+"_"+p.verb)
			options = append(options, fmt.Sprintf("template %q", thing+"_"+p.verb+"="+strings.ReplaceAll(p.text, "THING", thing)))
		}
	}
	// The rule reads every column, and holds.
	rules := "events " + strings.Join(events, ", ") + "\nattribute id, user\nattribute amount: number\nattribute at: clock\n" +
		"property read: G (id != user & !(amount < 0))\n"
	raw, table := filepath.Join(folder, "raw.log"), filepath.Join(folder, "raw.csv")
	for _, h := range rawHeaders {
		if err := writeRaw(raw, table, h.timeLayout, h.rest); err != nil {
			return err
		}
		ofRaw := rules + fmt.Sprintf("trace t from %q with %s satisfies all\n", raw, strings.Join(options, ", "))
		ofTable := rules + fmt.Sprintf("trace t from %q satisfies all\n", table)
		if err := compareReading(h.format, ofRaw, ofTable); err != nil {
			return err
		}
		if err := compareLearning(raw, len(h.timeLayout)+len(h.rest), len(events)); err != nil {
			return err
		}
	}
	return nil
}

// writeRaw spells the times of the table as the text does.
func writeRaw(rawPath, tablePath, timeLayout, rest string) error {
	rawFile, err := os.Create(rawPath)
	if err != nil {
		return err
	}
	tableFile, err := os.Create(tablePath)
	if err != nil {
		return errors.Join(err, rawFile.Close())
	}
	raw, table, random := bufio.NewWriter(rawFile), bufio.NewWriter(tableFile), rand.New(rand.NewPCG(1, 1))
	_, _ = table.WriteString("at,event,id,user,amount\n")
	for i := range short {
		at := time.Unix(1772323200, 0).UTC().Add(time.Duration(i) * 50 * time.Millisecond).Format(timeLayout)
		thing, p := things[random.IntN(len(things))], phrases[random.IntN(len(phrases))]
		id, user, amount := fmt.Sprint("k", i/5+random.IntN(100)), fmt.Sprint("u", random.IntN(1000)), ""
		if strings.Contains(p.text, "{amount}") {
			amount = fmt.Sprint(random.IntN(5000))
		}
		message := strings.NewReplacer("THING", thing, "{id}", id, "{user}", user, "{amount}", amount).Replace(p.text)
		_, _ = fmt.Fprintln(raw, at+rest+message)
		_, _ = fmt.Fprintf(table, "%s,%s_%s,%s,%s,%s\n", strings.Replace(at, ",", ".", 1), thing, p.verb, id, user, amount)
	}
	// Writing them out would take a core from the runs that follow.
	return errors.Join(raw.Flush(), table.Flush(), rawFile.Sync(), tableFile.Sync(), rawFile.Close(), tableFile.Close())
}

func compareEvents(format, ofRaw, ofTable string) error {
	var tables [2]string
	for i, specification := range []string{ofRaw, ofTable} {
		result, err := process.Succeed(time.Minute, specification, *binary, "read", "--json", "-")
		if err != nil {
			return err
		}
		tables[i] = withoutPlaces(result.Output)
	}
	if tables[0] != tables[1] || strings.Count(tables[0], "\n") != short {
		return fmt.Errorf("%s and CSV do not give the same %d events", format, short)
	}
	return nil
}

func compareReading(format, ofRaw, ofTable string) error {
	if err := compareEvents(format, ofRaw, ofTable); err != nil {
		return err
	}
	// Freeing those events later would take a core from the runs.
	debug.FreeOSMemory()
	var runs [2][]process.Result
	const repeats = 5
	for range repeats {
		for i, specification := range []string{ofRaw, ofTable} {
			result, err := process.Succeed(time.Minute, specification, *binary, "eval", "-")
			if err != nil {
				return err
			}
			runs[i] = append(runs[i], result)
		}
	}
	raw, table := process.Median(runs[0]), process.Median(runs[1])
	fmt.Printf("%s with 50 templates: %.2f s, %.1f times CSV (%.1f times in CPU)\n",
		format, raw.Wall.Seconds(), ratio(raw.Wall, table.Wall), ratio(raw.CPU, table.CPU))
	return nil
}

// withoutPlaces keeps the events and the values of what `fltl read --json` has printed.
func withoutPlaces(output string) string {
	var kept strings.Builder
	for line := range strings.Lines(output) {
		_, rest, _ := strings.Cut(line, `"event":`)
		kept.WriteString(rest)
	}
	return kept.String()
}

// drain3 is told where the messages begin, which init has to find out. It prints the sizes of its groups.
const drain3 = `
import sys
from drain3 import TemplateMiner
from drain3.template_miner_config import TemplateMinerConfig
miner, start = TemplateMiner(config=TemplateMinerConfig()), int(sys.argv[2])
for line in open(sys.argv[1]):
    miner.add_log_message(line[start:].rstrip())
for cluster in miner.drain.clusters:
    print("//", cluster.size, "lines")
`

func compareLearning(log string, headerLength, templates int) error {
	var runs []process.Result
	for range 5 {
		result, err := process.Succeed(time.Minute, "", *binary, "init", log)
		if err != nil {
			return err
		}
		runs = append(runs, result)
	}
	ours := process.Median(runs)
	if found := len(groupSizes(ours.Output)); found != templates {
		return fmt.Errorf("init finds %d templates, and not %d", found, templates)
	}
	fmt.Printf("  init: %.2f s (CPU %.2f s)\n", ours.Wall.Seconds(), ours.CPU.Seconds())
	if _, err := process.Succeed(time.Minute, "", "python3", "-c", "import drain3"); err != nil {
		fmt.Println("  the python3 on PATH has no drain3")
		return nil
	}
	theirs, err := process.Succeed(10*time.Minute, "", "python3", "-c", drain3, log, fmt.Sprint(headerLength))
	if err != nil {
		return err
	}
	if sizes := groupSizes(theirs.Output); !slices.Equal(sizes, groupSizes(ours.Output)) {
		return fmt.Errorf("the groups of Drain3 have other sizes than those of init: %v", sizes)
	}
	fmt.Printf("  Drain3: %.2f s, which is %.1f times as long (%.1f times in CPU)\n",
		theirs.Wall.Seconds(), ratio(theirs.Wall, ours.Wall), ratio(theirs.CPU, ours.CPU))
	return nil
}

func groupSizes(output string) (sizes []int) {
	for line := range strings.Lines(output) {
		var size int
		if _, err := fmt.Sscanf(strings.TrimSpace(line), "// %d lines", &size); err == nil {
			sizes = append(sizes, size)
		}
	}
	slices.Sort(sizes)
	return sizes
}
