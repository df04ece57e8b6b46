// Command suggest measures `fltl suggest`: which faults its rules catch, how many false alarms they give, and how long it takes.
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
	only   = flag.String("only", "", "measure just one part: simulated, million, shop, hdfs or sepsis")
	cases  = flag.String("cases", "", "the folder that has shop/ and real/, for the last three parts")
	seeds  = flag.Uint64("seeds", 10, "how many pairs of logs to simulate of each process")
	first  = flag.Uint64("seed", 1, "the first of those")
)

// part is a measurement, which keeps its files in the folder.
type part struct {
	name       string
	measure    func(folder string) error
	needsCases bool
}

var parts = []part{
	{"simulated", measureSimulated, false}, {"million", measureMillion, false},
	{"shop", measureShop, true}, {"hdfs", measureHDFS, true}, {"sepsis", measureSepsis, true},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := measureParts(*only); err != nil {
		log.Fatal(err)
	}
}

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
		if p.needsCases && *cases == "" {
			fmt.Printf("%s: not measured, as no folder is named with -cases\n", p.name)
		} else if err := p.measure(folder); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return nil
}
