// Package parts runs the measurements of a benchmark, all or one.
package parts

import (
	"errors"
	"fmt"
	"os"
	"slices"
)

// Part is a measurement, which keeps its files in the folder.
type Part struct {
	Name    string
	Measure func(folder string) error
}

// Measure runs the part of that name, or all of them if the name is empty.
func Measure(all []Part, name string) (err error) {
	chosen := slices.DeleteFunc(slices.Clone(all), func(p Part) bool { return name != "" && p.Name != name })
	if len(chosen) == 0 {
		return fmt.Errorf("there is no part %q", name)
	}
	folder, err := os.MkdirTemp("", "fltl-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	for _, p := range chosen {
		err = p.Measure(folder)
		if err != nil {
			return fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	return nil
}
