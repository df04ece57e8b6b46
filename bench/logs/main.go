// Command logs measures `fltl eval`: on the lock property against only reading the log with
// encoding/csv, and on each kind of rule against one that only reads the same columns.
package main

import (
	"errors"
	"flag"
	"log"
	"os"
)

var (
	binary = flag.String("fltl", "bin/fltl", "the binary to measure")
	only   = flag.String("only", "", "measure just one part: locks, rules, growth, formats or peers")
)

const held, short = 200_000, 1_000_000

func main() {
	log.SetFlags(0)
	flag.Parse()
	folder, err := os.MkdirTemp("", "fltl-bench-")
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range []struct {
		name    string
		measure func(folder string) error
	}{{"locks", measureLocks}, {"rules", measureRules}, {"growth", measureGrowth}, {"formats", measureFormats}, {"peers", measurePeers}} {
		if err == nil && (*only == "" || *only == part.name) {
			err = part.measure(folder)
		}
	}
	if err = errors.Join(err, os.RemoveAll(folder)); err != nil {
		log.Fatal(err)
	}
}
