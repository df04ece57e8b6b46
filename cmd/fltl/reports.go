package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/investigation"
	"github.com/fltl-lang/fltl/internal/prose"
)

var inputExtensions = append(format.Extensions(), "fltl")

// prepareReports empties the files that reports will go to, so that a run that fails leaves no earlier pass behind.
// It refuses a name that is plainly a slip, as in `--html *.csv`.
func prepareReports(inputs []string, paths ...string) error {
	for i, path := range paths {
		if path == "" {
			continue
		}
		if path == standardInput {
			return errors.New("a report needs a file; standard output has the usual text")
		}
		if slices.Contains(inputExtensions, strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))) {
			return fmt.Errorf("%s is the name of a specification or a log, so no report is written to it", path)
		}
		for _, other := range append(paths[:i:i], inputs...) {
			if isSameFile(path, other) {
				return fmt.Errorf("%s is named twice, so no report is written to it", path)
			}
		}
		if err := writeReport(path, nil); err != nil {
			return err
		}
	}
	return nil
}

func isSameFile(path, other string) bool {
	first, _ := os.Stat(path)
	second, _ := os.Stat(other)
	if other == standardInput {
		second, _ = os.Stdin.Stat()
	}
	return path == other || first != nil && second != nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

func writeReport(path string, content []byte) error {
	err := os.WriteFile(path, content, 0o666)
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, fault.Err)
	}
	return err
}

// writeHTML writes the page of an evaluation, if one is wanted.
func (a *app) writeHTML(ctx context.Context, path string, e evaluation) error {
	if path == "" {
		return nil
	}
	inv := investigation.New(ctx, e.name(), e.Result)
	for _, trouble := range a.troubles {
		inv.Warn(trouble)
	}
	var page bytes.Buffer
	leftOut, err := inv.WriteHTML(ctx, &page)
	if err != nil {
		return err
	}
	if leftOut > 0 {
		a.warn(fmt.Sprintf("%s counts %s that it does not list; --json lists all", path, prose.Count(leftOut, "violation")))
	}
	return writeReport(path, page.Bytes())
}
