package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/internal/draft/declare"
)

func (a *app) translateCommand() *cobra.Command {
	var to, from, goal string
	targets := []string{"linear", "ncs", "formula"}
	command := &cobra.Command{
		Use:   "translate (--to linear|ncs|formula | --from decl) [flags] FILE",
		Short: "Apply one of the paper's reductions, or read a Declare model",
		Long: `Translate prints a .fltl file whose goals have the same names and the same answers.

  linear   a tree order becomes a chain of the same depth
  ncs      each property or assert becomes a system that is coverable exactly when it has a witness
  formula  each system becomes a property that is satisfiable exactly when it is coverable

With --from decl it reads a Declare model, and prints one property for each constraint.`,
		Example:           "  fltl translate --to ncs --goal exclusive locks.fltl | fltl solve -",
		Args:              takes(1, 1, "one file"),
		ValidArgsFunction: completeSpecifications,
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("from") {
				return a.translateDeclare(command, from, args[0])
			}
			if !slices.Contains(targets, to) {
				return usageError(command, "--to must be linear, ncs or formula")
			}
			snapshot, err := analyze(args[0])
			if err != nil || len(a.obstacles(snapshot)) > 0 {
				return err
			}
			if goal != "" {
				chosen, err := chooseGoals(snapshot, []string{goal})
				if err != nil {
					return err
				}
				if chosen[0] == whole {
					return usageError(command, "leave out --goal to translate every goal")
				}
			}
			text, err := snapshot.Translate(command.Context(), to, goal)
			if err != nil {
				a.err.lines("", "fltl: "+err.Error())
				a.raise(exitFault)
			}
			a.out.source(text)
			return nil
		},
	}
	command.Flags().StringVar(&to, "to", "", "the `TARGET`: linear, ncs or formula")
	command.Flags().StringVar(&goal, "goal", "", "translate only the goal `NAME`")
	command.Flags().StringVar(&from, "from", "", "the `FORM` of the file, if it is no specification: decl")
	command.MarkFlagsMutuallyExclusive("from", "to")
	command.MarkFlagsMutuallyExclusive("from", "goal")
	_ = command.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(targets, cobra.ShellCompDirectiveNoFileComp))
	return command
}

func (a *app) translateDeclare(command *cobra.Command, from, path string) error {
	if from != "decl" {
		return usageError(command, "--from must be decl")
	}
	model, _, err := readText(path)
	if err != nil {
		return err
	}
	text, err := declare.Specification(model)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	a.out.source(text)
	return nil
}
