// Package check runs the rules of a .fltl specification inside a Go program. It is the monitor of `fltl watch`: it reports a breach at the
// event that makes it certain, and keeps only what can still matter.
//
// [Compile] the rules once, and make a [Monitor] for each stream of events. Give it the events with [Monitor.Observe], or let
// [Monitor.Handler] take them from log/slog. In a test, [Rules.Test] returns a monitor that fails the test on a violation.
//
// The package needs cgo, for the parser.
package check

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// Rules are the properties and assumptions of a specification, with those that it imports. They are safe for concurrent use.
type Rules struct {
	vocabulary *logic.Vocabulary
	names      []string
	formulas   []*logic.Formula
}

// Compile reads a specification, and those that it imports, from a file system. The error lists each fault with its file, line and column.
// The logs that its traces name need not be there.
func Compile(files fs.FS, name string) (*Rules, error) {
	text, err := host{files}.Text(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	snapshot := analysis.Analyze(host{files}, name, text, nil)
	var faults []error
	for _, d := range snapshot.Diagnostics(nil) {
		if d.Severity == analysis.Error && logs.IsObstacle(d.Code) {
			faults = append(faults, fmt.Errorf("%s: %s", placeOf(snapshot.Root(), d.Start), d.Message))
		}
	}
	if faults != nil {
		return nil, errors.Join(faults...)
	}
	spec := logs.Of(snapshot)
	rules := &Rules{vocabulary: spec.Vocabulary}
	for _, rule := range spec.Rules {
		if rule.Formula == nil {
			return nil, fmt.Errorf("%s: the rule %s has an error", name, rule.Name)
		}
		rules.names, rules.formulas = append(rules.names, rule.Name), append(rules.formulas, rule.Formula)
	}
	if rules.names == nil {
		return nil, fmt.Errorf("%s has no property or assumption to check events against", name)
	}
	return rules, nil
}

func placeOf(source *analysis.Source, offset int) string {
	column, _ := source.Lines().Column(offset)
	return fmt.Sprintf("%s:%d:%d", source.Name, source.Lines().At(offset)+1, column+1)
}

// Names returns those of the rules, in the order of their declaration.
func (r *Rules) Names() []string { return slices.Clone(r.names) }

// host lets the analysis read a file system.
type host struct{ files fs.FS }

func (host) Resolve(from, relative string) (string, error) {
	return path.Join(path.Dir(from), relative), nil
}

func (host) Identity(file string) string { return path.Clean(file) }

func (h host) Text(file string) (string, error) {
	source, err := h.Open(file)
	if err != nil {
		return "", err
	}
	defer func() { _ = source.Close() }()
	text, _, err := textfile.Decode(source)
	return text, err
}

func (h host) Open(file string) (io.ReadCloser, error) {
	source, err := h.files.Open(path.Clean(file))
	if inPath, hasPath := errors.AsType[*fs.PathError](err); hasPath {
		return nil, inPath.Err
	}
	return source, err
}

func (host) Stamp(string) string { return "" }
