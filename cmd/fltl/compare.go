package main

import (
	"context"

	"github.com/spf13/cobra"
)

func (a *app) compareCommand() *cobra.Command {
	var budget budgetFlags
	var asJSON bool
	command := &cobra.Command{
		Use:   "compare [flags] FILE FIRST SECOND",
		Short: "Say whether one property implies another",
		Long: `Compare says, both ways round, whether every trace that satisfies the assumptions and one
property satisfies the other, and shows a trace that tells them apart. The exit status is 0 if
the first implies the second, 1 if it does not, and 3 if that is unknown.`,
		Example:           "  fltl compare locks.fltl exclusive released",
		Args:              takes(3, 3, "a file and two names"),
		ValidArgsFunction: completeSpecifications,
		RunE: func(command *cobra.Command, args []string) error {
			return a.compare(command.Context(), args, budget, asJSON)
		},
	}
	budget.addTo(command)
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

type implicationJSON struct {
	From    string         `json:"from"`
	To      string         `json:"to"`
	Verdict string         `json:"verdict"`
	Reason  string         `json:"reason,omitempty"`
	Witness []positionJSON `json:"witness,omitempty"`
}

func (a *app) compare(ctx context.Context, args []string, budget budgetFlags, asJSON bool) error {
	answers, err := budget.answers()
	if err != nil {
		return err
	}
	snapshot, err := analyze(args[0])
	if err != nil {
		return err
	}
	a.obstacles(snapshot)
	both, err := snapshot.Compare(ctx, answers, args[1], args[2])
	if err != nil || ctx.Err() != nil {
		return err
	}
	a.raise(map[string]int{"fails": exitFault, "unknown": exitUndecided}[both[0].Verdict])
	var results []implicationJSON
	for _, implication := range both {
		result := implicationJSON{implication.From, implication.To, implication.Verdict, implication.Reason, nil}
		if !asJSON {
			a.out.printf("%s\n", a.out.paint(verdictStyles[implication.Verdict], implication.String()))
		}
		if implication.Example != nil {
			result.Witness = traceJSON(snapshot.Vocabulary().Order, implication.Example.Trace)
			if !asJSON {
				a.out.example(*implication.Example)
			}
		}
		results = append(results, result)
	}
	if asJSON {
		a.out.jsonLine(object{"implications": results})
	}
	return nil
}
