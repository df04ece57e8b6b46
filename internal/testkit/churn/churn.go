// Package churn writes a log while `fltl watch --state` is killed and the log is rotated, at random moments, and compares
// the findings with those of `fltl eval` on all that was written.
package churn

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Result counts what has happened.
type Result struct{ Kills, Rotations, Events, Findings, Repeated int }

const header = "event,id,n,at\n"

// Each rule is broken by a line that is lost, and by one that is read twice.
const rules = `events open, use, close
attribute id
attribute n: number
attribute at: clock
property closed: G (open as o -> F[<= 40s] (close & id = o.id))
property opened: G (use as u -> !(close & id = u.id) S (open & id = u.id))
property few: G (use as u -> count[<= 30s](use & id = u.id) <= 2)
property numbered: G (count(true) = n)
`

type run struct {
	Result
	*rand.Rand
	folder, binary, packing string
	watch                   *exec.Cmd
	log, stderr             *os.File
	whole                   strings.Builder
	unwritten               string // the rest of a line
	output                  []*bytes.Buffer
	open                    []int
}

// Run kills and rotates so many times each. The seed also chooses when rotated files are packed. It needs logrotate on PATH.
func Run(folder, binary string, times int, seed uint64) (Result, error) {
	binary, err := filepath.Abs(binary)
	r := &run{Rand: rand.New(rand.NewPCG(seed, 25)), folder: folder, binary: binary}
	r.packing = []string{"nocompress", "compress", "compress\ndelaycompress"}[seed%3]
	r.whole.WriteString(header)
	if err == nil {
		r.stderr, err = os.Create(r.path("stderr"))
	}
	err = errors.Join(err, os.WriteFile(r.path("rules.fltl"), []byte(rules), 0o644), r.reopen(), r.startAndAwaitState())
	defer func() { _, _ = r.log.Close(), r.stderr.Close() }()
	for err == nil && (r.Kills < times || r.Rotations < times) {
		const longestPause = 60 * time.Millisecond
		time.Sleep(time.Duration(r.Int64N(int64(longestPause))))
		err = r.step()
	}
	r.kill()
	if err != nil {
		return r.Result, err
	}
	err = r.compare()
	return r.Result, err
}

func (r *run) path(name string) string { return filepath.Join(r.folder, name) }

func (r *run) step() error {
	switch choice := r.IntN(10); {
	case choice < 2:
		return r.rotate()
	case choice < 5 && r.watch == nil:
		return r.start()
	case choice < 5:
		r.kill()
		r.Kills++
		if r.IntN(2) == 0 {
			return r.start()
		}
	case choice == 5:
		// Long enough for the state to be saved.
		time.Sleep(time.Duration(r.IntN(400)) * time.Millisecond)
	}
	return r.write([]int{0, 1, 3, 20, 400}[r.IntN(5)], r.IntN(3) == 0)
}

func (r *run) command(args ...string) *exec.Cmd {
	command := exec.Command(r.binary, args...)
	r.output = append(r.output, &bytes.Buffer{})
	command.Dir, command.Stdout = r.folder, r.output[len(r.output)-1]
	command.Stderr = r.stderr
	return command
}

func (r *run) start() error {
	r.watch = r.command("watch", "--json", "--state", "state", "rules.fltl", "app.log")
	return r.watch.Start()
}

// startAndAwaitState lets the first run see the log, as what is rotated away before that is no part of it.
func (r *run) startAndAwaitState() error {
	err := r.start()
	for began := time.Now(); err == nil; time.Sleep(10 * time.Millisecond) {
		if state, _ := os.ReadFile(r.path("state")); bytes.Contains(state, []byte("app.log")) {
			break
		}
		if time.Since(began) > time.Minute {
			err = errors.New("no state is saved")
		}
	}
	return err
}

func (r *run) kill() {
	if r.watch != nil {
		_, _, r.watch = r.watch.Process.Kill(), r.watch.Wait(), nil
	}
}

func (r *run) write(events int, stopsMidLine bool) error {
	start := r.whole.Len() - len(r.unwritten)
	for range events {
		r.Events++
		event, id := "use", r.IntN(r.Events)
		switch choice := r.IntN(30); {
		case choice < 9 || len(r.open) == 0:
			event, id, r.open = "open", r.Events, append(r.open, r.Events)
		case choice < 19:
			event, id, r.open = "close", r.open[0], r.open[1:]
		case choice < 29:
			id = r.open[r.IntN(len(r.open))]
		}
		fmt.Fprintf(&r.whole, "%s,s%d,%d,%d\n", event, id, r.Events, 1_790_000_000+r.Events)
	}
	text := r.whole.String()[start:]
	cut := len(text)
	if stopsMidLine {
		cut -= r.IntN(min(len(text), len(header)) + 1)
	}
	r.unwritten = text[cut:]
	_, err := r.log.WriteString(text[:cut])
	return err
}

func (r *run) reopen() (err error) {
	_ = r.log.Close()
	r.log, err = os.OpenFile(r.path("app.log"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	if err == nil && (r.Rotations == 0 || r.IntN(4) > 0) {
		_, err = r.log.WriteString(header)
	}
	return err
}

func (r *run) rotate() error {
	r.Rotations++
	mode := []string{"create", "copytruncate"}[r.IntN(2)]
	config := fmt.Sprintf("%q {\nrotate 1000\n%s\n%s\n}\n", r.path("app.log"), mode, r.packing)
	if err := errors.Join(r.write(0, false), os.WriteFile(r.path("rotation"), []byte(config), 0o644)); err != nil {
		return err
	}
	if output, err := exec.Command("logrotate", "--force", "--state", r.path("rotated"), r.path("rotation")).CombinedOutput(); err != nil {
		return fmt.Errorf("logrotate: %w: %s", err, output)
	}
	return r.reopen()
}

type violation struct {
	Property, Status string
	Data             struct{ N string }
}

func (r *run) compare() error {
	err := errors.Join(r.write(1, false), os.WriteFile(r.path("whole.csv"), []byte(r.whole.String()), 0o644))
	if err != nil {
		return err
	}
	// Both find violations, so the status says nothing.
	_ = r.command("watch", "--json", "--until-end", "--state", "state", "rules.fltl", "app.log").Run()
	got := map[violation]int{}
	for _, output := range r.output {
		for line := range strings.Lines(output.String()) {
			var v struct {
				violation
				Kind, Message string
			}
			// A kill may have cut the last line short.
			_ = json.Unmarshal([]byte(line), &v)
			switch {
			case v.Status == "breach" || v.Status == "open":
				got[v.violation]++
			case v.Kind == "late" || v.Kind == "error" || v.Kind == "lost-lines":
				return fmt.Errorf("a run says: %s", v.Message)
			}
		}
	}
	_ = r.command("eval", "--json", "rules.fltl", "whole.csv").Run()
	var want struct {
		Properties []struct {
			Name       string
			Violations []violation
		}
	}
	if err := json.Unmarshal(r.output[len(r.output)-1].Bytes(), &want); err != nil {
		return fmt.Errorf("eval: %w", err)
	}
	for _, property := range want.Properties {
		for _, v := range property.Violations {
			v.Property = property.Name
			if got[v] == 0 {
				return fmt.Errorf("a finding is lost: %+v", v)
			}
			r.Findings, r.Repeated = r.Findings+1, r.Repeated+min(1, got[v]-1)
			delete(got, v)
		}
	}
	if wrong := slices.Collect(maps.Keys(got)); wrong != nil {
		return fmt.Errorf("%d findings are not eval's, such as %+v", len(wrong), wrong[0])
	}
	return nil
}
