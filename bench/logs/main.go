// Command logs measures `fltl eval`: on the lock property against only reading the log with
// encoding/csv, and on each kind of rule against one that only reads the same columns. It also measures `fltl watch`.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
)

var (
	binary = flag.String("fltl", "bin/fltl", "the binary to measure")
	only   = flag.String("only", "", "measure just one part: locks, rules, growth, texts, busy, generated, formats, "+
		"templates, loghub, peers, live, delay or kills")
	loghub = flag.String("loghub", "", "the folder of a copy of loghub, for the part of that name")
	seed   = flag.Uint64("seed", 1, "of the generated rules")
)

const held, short = 200_000, 1_000_000

// part is a measurement, which keeps its files in the folder.
type part struct {
	name    string
	measure func(folder string) error
}

var parts = []part{
	{"locks", measureLocks}, {"rules", measureRules}, {"growth", measureGrowth},
	{"texts", measureTexts}, {"busy", measureBusy}, {"generated", measureGenerated},
	{"formats", measureFormats}, {"templates", measureTemplates}, {"loghub", measureLoghub}, {"peers", measurePeers},
	{"live", measureLive}, {"delay", measureDelay}, {"kills", measureKills},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	err := measureParts(*only)
	if err != nil {
		log.Fatal(err)
	}
}

// measureParts measures the part of that name, or all of them if the name is empty.
func measureParts(name string) (err error) {
	chosen := slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return name != "" && p.name != name })
	if len(chosen) == 0 {
		return fmt.Errorf("there is no part %q", name)
	}
	folder, err := os.MkdirTemp("", "fltl-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	for _, p := range chosen {
		err = p.measure(folder)
		if err != nil {
			return err
		}
	}
	return nil
}
