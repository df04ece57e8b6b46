package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/internal/version"
)

// addVersionFlag does without cobra's flag, whose wording takes a template. With text/template in a program, the linker must keep every
// exported method, and each run pays for those in memory.
func (a *app) addVersionFlag(root *cobra.Command) {
	asked := root.Flags().BoolP("version", "v", false, "print the version")
	root.RunE = func(*cobra.Command, []string) error {
		if !*asked {
			return root.Help()
		}
		a.out.printf("fltl %s\n", version.Number)
		return nil
	}
}

// withoutWordAfterVersion lets scripts rely on `fltl --version check` printing the version.
func withoutWordAfterVersion(args []string) []string {
	if len(args) == 2 && (args[0] == "--version" || args[0] == "-v") && !strings.HasPrefix(args[1], "-") {
		return args[:1]
	}
	return args
}
