package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/prose"
)

type checkFlags struct {
	budgetFlags
	json, sarif, strict bool
	junit               string
}

func (a *app) checkCommand() *cobra.Command {
	var flags checkFlags
	command := &cobra.Command{
		Use:   "check [flags] PATH...",
		Short: "Report all diagnostics, the solver's too",
		Long: `Check reports what the editor would: errors in the text, checks that cannot match, properties
that no trace satisfies or that conflict, asserts that fail, and traces that belie their claims.
A folder stands for the .fltl files in it.`,
		Example:           "  fltl check locks.fltl\n  fltl check --sarif specs/ > fltl.sarif",
		Args:              takes(1, -1, "one or more files or folders"),
		ValidArgsFunction: completeSpecifications,
		RunE:              func(command *cobra.Command, paths []string) error { return a.check(command.Context(), paths, flags) },
	}
	flags.addTo(command)
	command.Flags().BoolVar(&flags.json, "json", false, "print JSON")
	command.Flags().BoolVar(&flags.sarif, "sarif", false, "print SARIF 2.1.0, for code scanning")
	command.Flags().BoolVar(&flags.strict, "strict", false, strictHelp)
	command.Flags().StringVar(&flags.junit, "junit", "", junitHelp)
	command.MarkFlagsMutuallyExclusive("json", "sarif")
	return command
}

func (a *app) check(ctx context.Context, paths []string, flags checkFlags) error {
	answers, err := flags.answers()
	if err != nil {
		return err
	}
	if err := prepareReports(paths, flags.junit); err != nil {
		return err
	}
	a.junit = junitReport{path: flags.junit, strict: flags.strict}
	all, counts, files := []diagnosticJSON{}, map[analysis.Severity]int{}, 0
	for _, path := range a.specifications(paths) {
		snapshot, err := analyze(path)
		if err != nil {
			a.complain(err)
			continue
		}
		if err := answers.Complete(ctx, snapshot); err != nil {
			a.complain(err)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		diagnostics := snapshot.Diagnostics(answers)
		a.junit.addSpecification(snapshot, answers)
		answers.Retain()
		files++
		for _, d := range diagnostics {
			counts[d.Severity]++
			switch {
			case d.Code == "internal":
				a.raise(exitInternal)
			case d.Severity == analysis.Error:
				a.raise(exitFault)
			case d.Code == "undecided", d.Code == "doubt" && flags.strict:
				a.raise(exitUndecided)
			}
		}
		if flags.json || flags.sarif {
			all = append(all, toJSON(snapshot, diagnostics)...)
		} else {
			a.out.diagnostics(snapshot, diagnostics)
			_ = a.out.Flush()
		}
	}
	switch {
	case flags.json:
		a.out.jsonLine(map[string]any{"diagnostics": all})
	case flags.sarif:
		a.out.jsonLine(sarif(all, a.status != exitUsage && a.status != exitInternal))
	case files > 0:
		a.out.printf("%s: %s, %s.\n", prose.Count(files, "file"), prose.Count(counts[analysis.Error], "error"),
			prose.Count(counts[analysis.Warning], "warning"))
	}
	return nil
}
