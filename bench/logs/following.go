package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/churn"
)

// measureDelay times each line from its write until its breach has been read from the pipe.
func measureDelay(folder string) error {
	for _, flags := range []string{"", "--state " + filepath.Join(folder, "delay.state")} {
		delays, err := delaysOf(folder, strings.Fields(flags))
		if err != nil {
			return err
		}
		slices.Sort(delays)
		fmt.Printf("from a line to its breach, with state %v: median %v, 99th percentile %v, of %d\n",
			flags != "", delays[len(delays)/2].Round(time.Microsecond), delays[len(delays)*99/100].Round(time.Microsecond), len(delays))
	}
	return nil
}

func delaysOf(folder string, flags []string) (delays []time.Duration, err error) {
	const lines, longestPause = 300, 30 * time.Millisecond
	log, err := os.Create(filepath.Join(folder, "delay.csv"))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, log.Close()) }()
	command := exec.Command(*binary, slices.Concat([]string{"watch", "--json"}, flags, []string{"-", log.Name()})...)
	command.Stdin = strings.NewReader(liveVocabulary + "property p: " + liveRules[1].formula)
	pipe, err := command.StdoutPipe()
	if err := errors.Join(err, command.Start()); err != nil {
		return nil, err
	}
	watchdog := time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() })
	defer func() { _, _, _ = watchdog.Stop(), command.Process.Kill(), command.Wait() }()
	findings := bufio.NewScanner(pipe)
	_, _ = log.WriteString("event,id,user,at\n")
	for n := range lines + 1 {
		time.Sleep(rand.N(longestPause))
		began := time.Now()
		_, _ = fmt.Fprintf(log, sessionsCSV, "use", n, 0, 1_790_000_000+n)
		if !findings.Scan() || !strings.Contains(findings.Text(), fmt.Sprintf(`"id":"s%d"`, n)) {
			return nil, fmt.Errorf("line %d got %q, and not its breach", n, findings.Text())
		}
		delays = append(delays, time.Since(began))
	}
	// The first also waits for the start.
	return delays[1:], nil
}

func measureKills(folder string) error {
	const times = 100
	result, err := churn.Run(folder, *binary, times, *seed)
	if err != nil {
		return err
	}
	fmt.Printf("%d kills and %d rotations in %d events: all %d findings came, %d of them twice or more, and no other\n",
		result.Kills, result.Rotations, result.Events, result.Findings, result.Repeated)
	return nil
}
