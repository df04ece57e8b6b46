package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

var untidyLogs = flag.Int("logs", 1500, "how many untidy logs to generate")

const truthSpec = `events step
attribute id
attribute at: clock
property timed: G (step -> F[<= 1s] step)
`

// readEvent is a line of `fltl read --json`.
type readEvent struct {
	Line  int
	Event string
	Data  map[string]string
}

func readEvents(t *testing.T, stdout string) (events []readEvent) {
	for line := range strings.Lines(stdout) {
		var event readEvent
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			t.Fatal(err)
		}
		events = append(events, event)
	}
	return events
}

func secondsOf(moment time.Time) *big.Rat { return big.NewRat(moment.UnixNano(), 1e9) }

// untruth says how some events differ from those that were written, or nothing. Where no file and
// no option has the year, the day or the zone, only the differences of the times can be right.
func (u *untidyLog) untruth(events []readEvent) string {
	if len(events) != len(u.truth) {
		return fmt.Sprintf("%d events, want %d", len(events), len(u.truth))
	}
	shift := new(big.Rat)
	for i, event := range events {
		at, _ := new(big.Rat).SetString(event.Data["at"])
		if at == nil || event.Data["id"] != strconv.Itoa(i) {
			return fmt.Sprintf("position %d is %v", i, event.Data)
		}
		at.Sub(at, secondsOf(u.truth[i]))
		if i == 0 && !u.isAbsolute {
			shift = at
		}
		if at.Cmp(shift) != 0 {
			return fmt.Sprintf("position %d is off by %s s", i, at.Sub(at, shift).FloatString(3))
		}
	}
	return ""
}

type outcome int

const (
	refused outcome = iota
	doubted
	right
)

// try follows an error's advice to sort, which must not lead to a wrong answer either.
func (u *untidyLog) try(t *testing.T, options []string) outcome {
	args := slices.Concat(options, []string{"truth.fltl"}, u.names)
	status, stdout, stderr := fltl(t, append([]string{"read", "--json"}, args...)...)
	if status == exitUsage && strings.Contains(stderr, "--sort") && !slices.Contains(options, "--sort") {
		return u.try(t, append(slices.Clip(options), "--sort", "at"))
	}
	if status == exitUsage {
		return refused
	}
	strictStatus, _, _ := fltl(t, append([]string{"eval", "--strict"}, args...)...)
	if strictStatus == exitUndecided {
		return doubted
	}
	if untruth := u.untruth(readEvents(t, stdout)); untruth != "" || status != exitOK || strictStatus != exitOK {
		t.Errorf("seed %d: %s, with no word: %q\n%s%s", u.seed, untruth, args, u, stderr)
	}
	return right
}

func TestUntidyLogsGiveTheTruthOrSayWhyNot(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "truth.fltl", truthSpec)
	outcomes := map[string]*[right + 1]int{}
	for seed := range *untidyLogs {
		u := newUntidyLog(seed)
		for i, name := range u.names {
			writeFile(t, name, u.texts[i])
		}
		result := u.try(t, u.options)
		if result != right && u.isSettled {
			_, _, stderr := fltl(t, slices.Concat([]string{"read"}, u.options, []string{"truth.fltl"}, u.names)...)
			t.Errorf("seed %d: a log that leaves nothing open is not just read: %q\n%s%s", seed, u.options, u, stderr)
		}
		for _, trait := range append(u.traits, "all") {
			if outcomes[trait] == nil {
				outcomes[trait] = new([right + 1]int)
			}
			outcomes[trait][result]++
		}
	}
	// To refuse everything would pass the rest.
	for trait, counts := range outcomes {
		t.Logf("%-40s refused %5d, doubted %5d, right %5d", trait, counts[refused], counts[doubted], counts[right])
		if counts[right] == 0 && !strings.HasPrefix(trait, "unsettled") {
			t.Errorf("no log with the trait %q is read without a word", trait)
		}
	}
}

func writeFile(t *testing.T, name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}
