// Command logs measures `fltl eval`: on the lock property against only reading the log with
// encoding/csv, and on each kind of rule against one that only reads the same columns. It also measures `fltl watch`.
package main

import (
	"flag"
	"log"

	"github.com/fltl-lang/fltl/bench/internal/parts"
)

var (
	binary = flag.String("fltl", "bin/fltl", "the binary to measure")
	only   = flag.String("only", "", "measure just one part: locks, rules, growth, texts, busy, generated, formats, "+
		"templates, loghub, peers, live, delay or kills")
	loghub = flag.String("loghub", "", "the folder of a copy of loghub, for the part of that name")
	seed   = flag.Uint64("seed", 1, "of the generated rules")
)

const held, short = 200_000, 1_000_000

var all = []parts.Part{
	{Name: "locks", Measure: measureLocks},
	{Name: "rules", Measure: measureRules},
	{Name: "growth", Measure: measureGrowth},
	{Name: "texts", Measure: measureTexts},
	{Name: "busy", Measure: measureBusy},
	{Name: "generated", Measure: measureGenerated},
	{Name: "formats", Measure: measureFormats},
	{Name: "templates", Measure: measureTemplates},
	{Name: "loghub", Measure: measureLoghub},
	{Name: "peers", Measure: measurePeers},
	{Name: "live", Measure: measureLive},
	{Name: "delay", Measure: measureDelay},
	{Name: "kills", Measure: measureKills},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	err := parts.Measure(all, *only)
	if err != nil {
		log.Fatal(err)
	}
}
