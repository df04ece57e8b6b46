package main

import (
	"fmt"
	"path/filepath"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

// measureHDFS learns from normal blocks, and checks other normal ones and the abnormal ones.
func measureHDFS() error {
	part := func(name string) string { return filepath.Join(*cases, "real", "hdfs-"+name+".csv.gz") }
	draft, err := process.Succeed(limit, "", *binary, "init", "--case", "block", part("train"))
	if err != nil {
		return err
	}
	rules, err := learn(draft.Output)
	if err != nil {
		return err
	}
	fmt.Printf("hdfs: %d rules\n", rules.rules)
	for _, name := range []string{"train", "normal", "abnormal"} {
		violations, blocks, err := rules.violations("--case", "block", part(name))
		if err != nil {
			return err
		}
		flagged := map[string]bool{}
		for _, v := range violations {
			flagged[v.Case] = true
		}
		fmt.Printf("  %s: %d of %d blocks are flagged (%.2f%%)\n", name, len(flagged), blocks, 100*float64(len(flagged))/float64(blocks))
	}
	return nil
}
