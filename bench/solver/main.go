// Command solver measures `fltl solve` on a folder with an expected.tsv, beside the peers on PATH.
package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

var (
	binary  = flag.String("fltl", "bin/fltl", "the binary to measure")
	limit   = flag.Duration("timeout", time.Second, "the wall time for each process")
	oneCore = flag.Bool("one-core", false, "pin every process to one core, with taskset")
	noPeers = flag.Bool("no-peers", false, "run fltl alone")
	shuffle = flag.Uint64("shuffle", 0, "permute the conjuncts of each property with this seed")
	check   = flag.Bool("check", false, "time `fltl check` on each file of the folder instead")
	plot    = flag.String("plot", "", "write a cactus plot to this SVG file")
	slow    = flag.Duration("list", 0, "list the cases that take fltl longer than this")
)

// run is one tool on one case.
type run struct {
	process.Result
	verdict string // empty if it gave none in time
	solving time.Duration
	notRun  bool  // the tool cannot take the case
	fault   error // it crashed or rejected the case, which says nothing about its speed
}

type column struct {
	name string
	runs []run
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: go run ./bench/solver [flags] FOLDER")
	}
	measurement := measure
	if *check {
		measurement = measureCheck
	}
	if err := measurement(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func measure(folder string) (wrong error) {
	cases, err := readExpected(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		return err
	}
	tools := []tool{fltl{}}
	for _, p := range peers {
		if _, err := exec.LookPath(p.command[0]); err == nil && !*noPeers {
			tools = append(tools, p)
		}
	}
	columns := make([]column, len(tools))
	for _, c := range cases {
		path, expected := filepath.Join(folder, c.path), c.verdict
		for i, t := range tools {
			r, err := t.solve(path, c.goal)
			if err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			if r.fault != nil {
				wrong = errors.Join(wrong, fmt.Errorf("%s: %w", c.path, r.fault))
			}
			if r.verdict != "" && expected != "unknown" && r.verdict != expected {
				mistake := fmt.Errorf("%s: %s says %s, expected %s", c.path+" "+c.goal, t, r.verdict, expected)
				wrong, r.verdict = errors.Join(wrong, mistake), ""
			}
			if i == 0 && *slow > 0 && r.Wall > *slow {
				fmt.Printf("%-56s %-11s %-11s %6.3f s %5.0f MiB\n", c.path+" "+c.goal, expected, r.verdict, r.Wall.Seconds(),
					process.Mebibytes(r.PeakBytes))
			}
			columns[i].name, columns[i].runs = t.String(), append(columns[i].runs, r)
		}
	}
	columns = slices.DeleteFunc(columns, func(c column) bool { return c.notRun() == len(cases) })
	if len(columns) > 2 {
		columns = append(columns, bestOf(columns[1:]))
	}
	report(columns)
	if *plot != "" {
		return errors.Join(wrong, os.WriteFile(*plot, []byte(cactus(columns)), 0o644))
	}
	return wrong
}

// known is a row of expected.tsv. The goal may be left out if the file has just one.
type known struct{ path, goal, verdict string }

func readExpected(path string) (cases []known, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err == nil && (len(rows) < 2 || !slices.Contains(rows[0], "verdict")) {
		err = errors.New("expected a header and rows of path and verdict")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, row := range rows[1:] {
		c := known{path: row[0], verdict: row[slices.Index(rows[0], "verdict")]}
		if column := slices.Index(rows[0], "goal"); column >= 0 {
			c.goal = row[column]
		}
		cases = append(cases, c)
	}
	return cases, nil
}

func execute(folder, input string, command ...string) (process.Result, error) {
	if *oneCore {
		command = append([]string{"taskset", "-c", "0"}, command...)
	}
	return process.RunIn(folder, *limit, input, command...)
}
