// Command suggest measures `fltl suggest`: which faults its rules catch, how many false alarms they give, and how long it takes.
package main

import (
	"flag"
	"fmt"
	"log"

	"github.com/fltl-lang/fltl/bench/internal/parts"
)

var (
	binary = flag.String("fltl", "bin/fltl", "the binary to measure")
	only   = flag.String("only", "", "measure just one part: simulated, million, shop, hdfs or sepsis")
	cases  = flag.String("cases", "", "the folder that has shop/ and real/, for the last three parts")
	seeds  = flag.Uint64("seeds", 10, "how many pairs of logs to simulate of each process")
	first  = flag.Uint64("seed", 1, "the first of those")
)

var all = []parts.Part{
	{Name: "simulated", Measure: measureSimulated},
	{Name: "million", Measure: measureMillion},
	withCases("shop", measureShop),
	withCases("hdfs", measureHDFS),
	withCases("sepsis", measureSepsis),
}

// withCases makes a part that needs the folder of the flag -cases.
func withCases(name string, measure func() error) parts.Part {
	return parts.Part{Name: name, Measure: func(string) error {
		if *cases == "" {
			fmt.Printf("%s: not measured, as no folder is named with -cases\n", name)
			return nil
		}
		return measure()
	}}
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	err := parts.Measure(all, *only)
	if err != nil {
		log.Fatal(err)
	}
}
