package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

func (a *app) fmtCommand() *cobra.Command {
	var check, write bool
	command := &cobra.Command{
		Use:   "fmt [flags] PATH...",
		Short: "Format specifications",
		Long: `Fmt prints files in the standard layout. It keeps comments, line ends, the encoding, and the
choice of ASCII or Unicode operators. A declaration with a syntax error stays as it is, and is
reported. A folder stands for the .fltl files in it.`,
		Example:           "  fltl fmt --write specs/\n  fltl fmt --check .",
		Args:              takes(1, -1, "one or more files or folders"),
		ValidArgsFunction: completeSpecifications,
		Run: func(command *cobra.Command, paths []string) {
			for _, path := range a.specifications(paths) {
				if command.Context().Err() != nil {
					return
				}
				if err := a.format(path, check, write); err != nil {
					a.complain(err)
				}
			}
		},
	}
	command.Flags().BoolVar(&check, "check", false, "list the files that are not formatted, and fail if there are any")
	command.Flags().BoolVarP(&write, "write", "w", false, "replace the files")
	command.MarkFlagsMutuallyExclusive("check", "write")
	return command
}

func (a *app) format(path string, check, write bool) error {
	if write && path == standardInput {
		return errors.New("--write cannot replace standard input")
	}
	text, encoding, err := readText(path)
	if err != nil {
		return err
	}
	file := syntax.Parse(text, nil)
	source := analysis.NewSource(path, file)
	for _, d := range file.Decls {
		if d.Fault != nil {
			a.raise(exitFault)
			place := placeOf(analysis.Location{Source: source, Span: d.Fault.Shift(d.Offset)})
			a.err.printf("%s left as it is: %s\n", a.err.place(place), d.Fault.Message)
		}
	}
	switch formatted := syntax.Format(file); {
	case !check && !write:
		a.out.source(formatted)
	case formatted == text:
	case check:
		a.out.printf("%s\n", path)
		a.raise(exitFault)
	default:
		data, err := encoding.Encode(formatted)
		if err == nil {
			err = textfile.Replace(path, data)
		}
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
	}
	return nil
}
