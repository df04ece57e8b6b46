package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// warnOfRepeats makes each flag that takes one value say so when a second one replaces the first.
func (a *app) warnOfRepeats(command *cobra.Command) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		switch flag.Value.Type() {
		case "string", "int", "duration":
			flag.Value = &singleValue{Value: flag.Value, name: flag.Name, warnings: a.err}
		}
	})
}

type singleValue struct {
	pflag.Value
	name     string
	warnings *terminal
	earlier  *string
}

func (v *singleValue) Set(value string) error {
	if v.earlier != nil && *v.earlier != value {
		v.warnings.printf("fltl: --%s takes one value, so %q replaces %q\n", v.name, value, *v.earlier)
		_ = v.warnings.Flush()
	}
	v.earlier = &value
	return v.Value.Set(value)
}
