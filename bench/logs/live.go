package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

const liveVocabulary = "events open, use, close\nattribute id, user\nattribute at: clock\n"

// liveRules have MonPoly's formulas for their violations. Its count is of different tuples, so each event has a number there.
var liveRules = []struct{ name, formula, monpoly string }{
	{"a deadline", "G (open as o -> F[<= 10m] (close & id = o.id))", "open(i,u,n) AND NOT (EVENTUALLY[0,600] EXISTS v,m. close(i,v,m))"},
	{"S under a key", "G (use as u -> !(close & id = u.id) S (open & id = u.id))",
		"use(i,u,n) AND NOT ((NOT EXISTS v,m. close(i,v,m)) SINCE (EXISTS v,m. open(i,v,m)))"},
	{"a count in a window", "G (use as u -> count[<= 1m](use & user = u.user) <= 9)",
		"use(i,u,n) AND (c <- CNT m; u ONCE[0,60] EXISTS j. use(j,u,m)) AND c > 9"},
}

// writeSessions keeps 100 ids open, at ten events a second. A few are closed too late, or used after that.
func writeSessions(path, layout string, events int) (err error) {
	const open, users, perSecond, rarely = 100, 100, 10, 50_000
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 25))
	defer func() { err = errors.Join(out.Flush(), file.Close()) }()
	if strings.Contains(layout, ",%[4]d\n") {
		_, _ = out.WriteString("event,id,user,at\n")
	}
	var ids, notBefore [open]int
	written := 0
	write := func(event string, id int) {
		_, _ = fmt.Fprintf(out, layout, event, id, random.IntN(users), 1_790_000_000+written/perSecond, written)
		written++
	}
	for written < events {
		switch slot := random.IntN(open); {
		case ids[slot] == 0:
			ids[slot] = written + 1
			write("open", ids[slot])
		case random.IntN(rarely) == 0:
			notBefore[slot] = written + 11*60*perSecond
			write("use", -ids[slot])
		case random.IntN(2) == 0 || written < notBefore[slot]:
			write("use", ids[slot])
		default:
			write("close", ids[slot])
			ids[slot] = 0
		}
	}
	for _, id := range slices.DeleteFunc(ids[:], func(id int) bool { return id == 0 }) {
		write("close", id)
	}
	return nil
}

const sessionsCSV, sessionsMonPoly = "%[1]s,s%[2]d,u%[3]d,%[4]d\n", "@%[4]d %[1]s(s%[2]d,u%[3]d,%[5]d)\n"

// liveRun is the median of some runs, and the events that they found violating, counted from 1.
type liveRun struct {
	process.Result
	events []int
}

// runOurs takes turns with the commands, so that a slow moment of the machine hits each alike.
func runOurs(spec, log string, commands ...string) (runs []liveRun, err error) {
	const rounds, violated = 5, 1
	all := make([][]process.Result, len(commands))
	for range rounds {
		for n, command := range commands {
			result, err := process.Run(time.Minute, spec, slices.Concat([]string{*binary}, strings.Fields(command), []string{"--json", "-", log})...)
			if err := cmp.Or(err, result.Failure(violated)); err != nil {
				return nil, err
			}
			all[n] = append(all[n], result)
		}
	}
	for _, results := range all {
		slices.SortFunc(results, func(a, b process.Result) int { return cmp.Compare(a.CPU, b.CPU) })
		run := liveRun{Result: results[rounds/2]}
		run.events, err = eventsIn(run.Output)
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	return runs, nil
}

// eventsIn reads the JSON of eval, or of watch.
func eventsIn(output string) (events []int, err error) {
	type violation struct {
		Line   int
		Status string
	}
	const headerLines = 1
	for line := range strings.Lines(output) {
		var value struct {
			violation
			Properties []struct{ Violations []violation }
		}
		if err := json.Unmarshal([]byte(line), &value); err != nil {
			return nil, err
		}
		violations := []violation{value.violation}
		for _, property := range value.Properties {
			violations = append(violations, property.Violations...)
		}
		for _, v := range violations {
			if v.Status != "" {
				events = append(events, v.Line-headerLines)
			}
		}
	}
	slices.Sort(events)
	return events, nil
}

func measureLive(folder string) error {
	const long = 10 * short
	shortLog, longLog := filepath.Join(folder, "short.csv"), filepath.Join(folder, "long.csv")
	err := errors.Join(writeSessions(shortLog, sessionsCSV, short), writeSessions(longLog, sessionsCSV, long))
	_, lacksPeer := exec.LookPath("monpoly")
	if lacksPeer == nil {
		err = errors.Join(err, writeSessions(filepath.Join(folder, "log.csv"), sessionsMonPoly, short))
	} else {
		fmt.Println("monpoly is not on PATH")
	}
	if err != nil {
		return err
	}
	fmt.Println("watch, with 100 open ids")
	for _, r := range liveRules {
		spec := liveVocabulary + "property p: " + r.formula
		few, err := watchBesideEval(spec, shortLog)
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		many, err := watchBesideEval(spec, longLog)
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		fmt.Printf("  %-20s 1M: %.2f s of CPU, %.2f of eval's; %.1f MiB. 10M: %.2f of eval's; %.1f MiB, %.2f of that for 1M (eval %.0f MiB)\n", r.name,
			few[0].CPU.Seconds(), ratio(few[0].CPU, few[1].CPU), process.Mebibytes(few[0].PeakBytes), ratio(many[0].CPU, many[1].CPU),
			process.Mebibytes(many[0].PeakBytes), float64(many[0].PeakBytes)/float64(few[0].PeakBytes), process.Mebibytes(many[1].PeakBytes))
		if lacksPeer != nil {
			continue
		}
		if err := besideMonPoly(folder, spec, shortLog, r.monpoly, few[0]); err != nil {
			return fmt.Errorf("monpoly on %s: %w", r.name, err)
		}
	}
	return nil
}

func watchBesideEval(spec, log string) ([]liveRun, error) {
	runs, err := runOurs(spec, log, "watch --until-end", "eval")
	if err == nil && !slices.Equal(runs[0].events, runs[1].events) {
		err = fmt.Errorf("watch finds %d violations, and eval %d, or other ones", len(runs[0].events), len(runs[1].events))
	}
	return runs, err
}

func besideMonPoly(folder, spec, log, formula string, ours liveRun) error {
	monpoly := peers[0]
	monpoly.formulas = map[string]string{"": formula}
	theirs, events, err := monpoly.run(folder, rule{})
	if err != nil {
		return err
	}
	if !slices.Equal(events, ours.events) {
		return fmt.Errorf("it finds %d violations, and fltl %d, or other ones", len(events), len(ours.events))
	}
	ourOwn, err := process.PrivateBytes("", spec, *binary, "watch", "--until-end", "-", log)
	if err != nil {
		return err
	}
	theirOwn, err := process.PrivateBytes(folder, "", append([]string{monpoly.command}, monpoly.arguments...)...)
	if err != nil {
		return err
	}
	fmt.Printf("  %-20s the same %d violations as MonPoly, in %.2f of its CPU time (%.1f s) and %.2f of its memory (%.1f MiB)\n", "", len(events),
		ratio(ours.CPU, theirs.CPU), theirs.CPU.Seconds(), float64(ours.PeakBytes)/float64(theirs.PeakBytes), process.Mebibytes(theirs.PeakBytes))
	fmt.Printf("  %-20s without the pages of the programs: %.1f MiB, %.2f of MonPoly's\n", "",
		process.Mebibytes(ourOwn), float64(ourOwn)/float64(theirOwn))
	return nil
}
