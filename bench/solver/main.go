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
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

var (
	binary  = flag.String("fltl", "bin/fltl", "the binary to measure")
	limit   = flag.Duration("timeout", time.Second, "the wall time for each process")
	oneCore = flag.Bool("one-core", false, "pin every process to one core, with taskset")
	noPeers = flag.Bool("no-peers", false, "run fltl alone")
	shuffle = flag.Uint64("shuffle", 0, "permute the conjuncts of each property with this seed")
	plot    = flag.String("plot", "", "write a cactus plot to this SVG file")
	slow    = flag.Duration("list", 0, "list the cases that take fltl longer than this")
)

// run is one tool on one case.
type run struct {
	process.Result
	verdict string // empty if it gave none in time
	solving time.Duration
}

type column struct {
	name string
	runs []run
}

func main() {
	log.SetFlags(0)
	if flag.Parse(); flag.NArg() != 1 {
		log.Fatal("usage: go run ./bench/solver [flags] FOLDER")
	}
	if err := measure(flag.Arg(0)); err != nil {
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
		path, expected := filepath.Join(folder, c[0]), c[1]
		for i, t := range tools {
			r, err := t.solve(path)
			if err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			if r.verdict != "" && expected != "unknown" && r.verdict != expected {
				mistake := fmt.Errorf("%s: %s says %s, expected %s", c[0], t, r.verdict, expected)
				wrong, r.verdict = errors.Join(wrong, mistake), ""
			}
			if i == 0 && *slow > 0 && r.Wall > *slow {
				fmt.Printf("%-56s %-11s %-11s %6.3f s %5.0f MiB\n", c[0], expected, r.verdict, r.Wall.Seconds(), process.Mebibytes(r.PeakBytes))
			}
			columns[i].name, columns[i].runs = t.String(), append(columns[i].runs, r)
		}
	}
	if len(columns) > 2 {
		columns = append(columns, bestOf(columns[1:]))
	}
	report(columns)
	if *plot != "" {
		return errors.Join(wrong, os.WriteFile(*plot, []byte(cactus(columns)), 0o644))
	}
	return wrong
}

func readExpected(path string) ([][]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err == nil && (len(rows) < 2 || len(rows[0]) < 2) {
		err = errors.New("expected a header and rows of path and verdict")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows[1:], nil
}

func execute(folder, input string, command ...string) (process.Result, error) {
	if *oneCore {
		command = append([]string{"taskset", "-c", "0"}, command...)
	}
	return process.RunIn(folder, *limit, input, command...)
}
