package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// peer is another monitor, with those of the rules that it can state.
type peer struct {
	command   string
	arguments []string
	formulas  map[string]string // by the rule's name
}

// MonPoly's formulas describe the violations.
var peers = []peer{
	{"monpoly", []string{"-sig", "signature", "-formula", "formula", "-log", "log.csv"}, map[string]string{
		"earlier id":         "pay(i,u,a) AND NOT ONCE (EXISTS v,b. open(i,v,b))",
		"deadline on a pair": "open(i,u,a) AND NOT EVENTUALLY[0,216000] (EXISTS b. close(i,u,b))",
		"two keys":           "pay(i,u,a) AND NOT ONCE (EXISTS v,b. open(i,v,b)) OR pay(i,u,a) AND NOT ONCE (EXISTS j,b. open(j,u,b))",
		"!=":                 "pay(i,u,a) AND ONCE open(i,v,b) AND NOT u = v",
		"<=":                 "pay(i,u,a) AND ONCE open(i,v,b) AND a > b",
	}},
	{"dejavu", []string{"formula", "log.csv", "20"}, map[string]string{
		"earlier id": "prop p : Forall i . Forall u . pay(i,u) -> P Exists v . open(i,v)",
		"two keys":   "prop p : Forall i . Forall u . pay(i,u) -> ((P Exists v . open(i,v)) & (P Exists j . open(j,u)))",
	}},
}

const signature = "open(string,string,int)\npay(string,string,int)\nclose(string,string,int)\n"

func measurePeers(folder string) error {
	for _, p := range peers {
		if _, err := exec.LookPath(p.command); err != nil {
			fmt.Println(p.command, "is not on PATH")
			continue
		}
		own := filepath.Join(folder, "traffic.csv")
		err := errors.Join(writeTraffic(own, layouts["csv"], short, false),
			writeTraffic(filepath.Join(folder, "log.csv"), layouts[p.command], short, false),
			os.WriteFile(filepath.Join(folder, "signature"), []byte(signature), 0o644))
		for _, r := range rules {
			if err == nil && p.formulas[r.name] != "" {
				err = p.compare(folder, own, r)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p peer) compare(folder, log string, r rule) error {
	own, err := medians(log, 1, specification(r.alone()))
	if err = errors.Join(err, os.WriteFile(filepath.Join(folder, "formula"), []byte(p.formulas[r.name]), 0o644)); err != nil {
		return err
	}
	theirs, err := process.RunIn(folder, time.Minute, "", append([]string{p.command}, p.arguments...)...)
	switch {
	case err != nil:
		return err
	case theirs.TimedOut:
		fmt.Printf("  %-20s %s did not finish in a minute; fltl took %.2f s of CPU\n", r.name, p.command, own[0].CPU.Seconds())
	case theirs.Failed:
		return fmt.Errorf("%s failed on %q: %.300s", p.command, r.name, theirs.Output)
	default:
		fmt.Printf("  %-20s %.2f of the CPU time of %s, %.1f s\n", r.name, ratio(own[0].CPU, theirs.CPU), p.command, theirs.CPU.Seconds())
	}
	return nil
}
