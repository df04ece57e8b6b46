package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// grammar has the ways in which people put a rule together. A word in capitals and angle brackets stands for one of its forms.
var grammar = map[string][]string{
	"<RULE>":  {"G (<EVENT> as e -> <DUTY>)"},
	"<EVENT>": {"open", "pay", "pay", "close"},
	"<DUTY>": {
		"<SEARCH>", "<SEARCH>", "<SEARCH>", "<TOTAL>", "<TOTAL>", "<NESTED>", "<SEARCH> | <SEARCH>",
		"every r in e.roles: <LOOK> (<HIT> & r in roles)",
	},
	"<SEARCH>": {
		"<LOOK> (<HIT>)", "!<LOOK> (<HIT>)", "WY H<BOUND> !(<HIT>)", "WX G<BOUND> !(<HIT>)", "G<BOUND> (<EVENT> & <KEY> -> <CONDITION>)",
		"!(<HIT>) S (<HIT>)", "!(<HIT>) U (<HIT>)",
	},
	"<NESTED>": {
		"<LOOK> (<EVENT> as f & <KEY> & <LOOK> (<EVENT> & id = f.id & <CONDITION>))",
		"H (<EVENT> as f & <KEY> -> <LOOK> (<EVENT> & id = f.id & at <= e.at))",
		"<LOOK> (<EVENT> as f & id = e.id & count(<EVENT> & user = f.user & <CONDITION>) < 1000000)",
	},
	"<TOTAL>": {"count<BOUND>(<HIT>) < 1000000", "sum<BOUND>(amount, <HIT>) < 1000000000", "distinct<BOUND>(ip, <HIT>) < 1000000"},
	"<LOOK>":  {"O<BOUND>", "F<BOUND>"},
	"<BOUND>": {"", "", "[<= 1h]", "[> 10s]"},
	"<HIT>":   {"<EVENT> & <KEY>", "<EVENT> & <KEY> & <CONDITION>", "<EVENT> & <KEY> & <CONDITION>", "<EVENT> & <KEY> & <CONDITION> & <CONDITION>"},
	"<KEY>":   {"user = e.user", "user = e.user", "user = e.user", "id = e.id", "(id = e.id | ip = e.ip)"},
	"<CONDITION>": {
		"id != e.id", "ip != e.ip", "amount > e.amount", "amount = e.amount", "amount + e.amount > 2000", "2 * amount < e.amount",
		"at <= e.at + e.ttl", "at + ttl < e.at", "at > e.at", "begins < e.ends & ends > e.begins", `path like "*7"`, `!(e.ip within "10.0.0.0/24")`,
		"e.user in roles", "user in e.roles", "!(e.user in roles)", "size(roles) > size(e.roles)", "has(ip)",
		"(every s in e.roles: s in roles)", "(some s in roles: !(s in e.roles))",
	},
}

var placeholder = regexp.MustCompile(`<[A-Z]+>`)

func generate(random *rand.Rand, text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		return generate(random, grammar[name][random.IntN(len(grammar[name]))])
	})
}

// measureGenerated lists the rules that grow faster than n log n, and fails if one of them is not called slow.
func measureGenerated(folder string) error {
	const count, events, factor = 300, 50_000, 4
	const mostGrowth = 2 * factor // n log n would be 4.5, and n squared 16
	logs := []string{filepath.Join(folder, "small.csv"), filepath.Join(folder, "large.csv")}
	if err := errors.Join(writeBusyLog(logs[0], events), writeBusyLog(logs[1], factor*events)); err != nil {
		return err
	}
	fmt.Printf("%d generated rules, on %d events and on %d times as many\n", count, events, factor)
	random, steep, unwarned := rand.New(rand.NewPCG(*seed, 4)), 0, 0
	for range count {
		formula := generate(random, "<RULE>")
		small, large, err := atTwoSizes(formula, logs)
		if err != nil {
			return err
		}
		if !large.TimedOut && ratio(large.CPU, small.CPU) <= mostGrowth {
			continue
		}
		steep++
		isWarned := strings.Contains(large.Errors, "This is slow")
		if !isWarned {
			unwarned++
		}
		fmt.Printf("  %.2f s, %.2f s, warned: %-5v %s\n", small.CPU.Seconds(), large.CPU.Seconds(), isWarned, formula)
	}
	fmt.Printf("  %d grow faster than n log n, and %d of those get no warning\n", steep, unwarned)
	if unwarned > 0 {
		return errors.New("a slow rule gets no warning")
	}
	return nil
}

func atTwoSizes(formula string, logs []string) (small, large process.Result, err error) {
	const limit, holds, violated, doubted = 3 * time.Second, 0, 1, 3
	text := specification("id user ip amount ttl begins ends path roles at", formula)
	var results [2]process.Result
	for i, log := range logs {
		results[i], err = process.Run(limit, text, *binary, "eval", "-", log)
		if err == nil && !results[i].TimedOut {
			err = results[i].Failure(holds, violated, doubted)
		}
		if err != nil {
			return small, large, fmt.Errorf("%s: %w", formula, err)
		}
	}
	return results[0], results[1], nil
}
