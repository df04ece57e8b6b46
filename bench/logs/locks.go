package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

func measureLocks(folder string) error {
	path, turn := filepath.Join(folder, "locks.csv"), 0
	inTurn := func(*rand.Rand) int {
		turn++
		return turn % held
	}
	atRandom := func(random *rand.Rand) int { return random.IntN(held) }
	return errors.Join(measure(path, "in turn", inTurn), measure(path, "at random", atRandom))
}

// chooser picks the resource of the next event. Its order decides how often the cache misses.
type chooser func(*rand.Rand) int

func measure(path, order string, choose chooser) error {
	fmt.Println("Resources", order)
	var first process.Result
	for _, events := range []int{short, 10 * short} {
		if err := writeLog(path, events, choose); err != nil {
			return err
		}
		var results []process.Result
		var readings []time.Duration
		for range 5 {
			result, err := process.Succeed(10*time.Minute, "", *binary, "eval", "examples/locks.fltl", path)
			if err != nil {
				return fmt.Errorf("the property should hold: %w", err)
			}
			if !strings.Contains(result.Output, "exclusive: holds") {
				return fmt.Errorf("the property was not checked: %s", result.Excerpt())
			}
			reading, err := onlyRead(path)
			if err != nil {
				return err
			}
			results, readings = append(results, result), append(readings, reading)
		}
		slices.Sort(readings)
		median := process.Median(results)
		fmt.Printf("%8d events: %.2f s (CPU %.2f s), %.1f million a second, %.1f times encoding/csv, %.0f bytes an event in all\n",
			events, median.Wall.Seconds(), median.CPU.Seconds(), float64(events)/median.Wall.Seconds()/1e6,
			float64(median.Wall)/float64(readings[2]), float64(median.PeakBytes)/float64(events))
		if events == short {
			first = median
			continue
		}
		fmt.Printf("  %.1f times the time of the short log, and %.0f bytes for each further event\n",
			float64(median.Wall)/float64(first.Wall), float64(median.PeakBytes-first.PeakBytes)/float64(events-short))
	}
	return nil
}

// writeLog takes all the locks, then uses and passes them on, and releases them.
func writeLog(path string, events int, choose chooser) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random, owners := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 1)), make([]int, held)
	write := func(event string, resource int) {
		_, _ = fmt.Fprintf(out, "%s,r%d,p%d\n", event, resource, owners[resource])
		events--
	}
	lock := func(resource int) {
		owners[resource] = random.IntN(1000)
		write("lock", resource)
	}
	_, _ = out.WriteString("event,res,pid\n")
	for resource := range held {
		lock(resource)
	}
	for events > held {
		if resource := choose(random); random.IntN(4) > 0 {
			write("use", resource)
		} else {
			write("unlock", resource)
			lock(resource)
		}
	}
	for resource := range held {
		write("unlock", resource)
	}
	return errors.Join(out.Flush(), file.Close())
}

func onlyRead(path string) (time.Duration, error) {
	start := time.Now()
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	reader := csv.NewReader(file)
	for reader.ReuseRecord = true; err == nil; {
		_, err = reader.Read()
	}
	if !errors.Is(err, io.EOF) {
		return 0, errors.Join(err, file.Close())
	}
	return time.Since(start), file.Close()
}
