package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// logFlags are those of every command that reads logs by a specification.
type logFlags struct {
	trace    string
	settings []logs.Setting
}

func (f *logFlags) addTo(command *cobra.Command) {
	command.Flags().StringVar(&f.trace, "trace", "", "use the options of the trace of this `NAME`, and without LOG its log")
	options := mapping.ForFiles()
	for _, option := range mapping.AllOptions {
		command.Flags().Func(option.Name, option.Help, func(value string) error {
			f.settings = append(f.settings, logs.Setting{Name: option.Name, Value: value})
			return options.Set(option.Name, value)
		})
	}
}

// input is a log with the way to read it.
type input struct {
	logs.Request
	trace      string // whose options it has, if any
	isTraceOwn bool   // it is that trace's log, and was not named
	owner      string // a trace that reads the same file with options, which this does not
}

// expanded puts the files in place of a pattern that the shell has left alone, as that of Windows does.
func expanded(paths []string) (all []string) {
	for _, path := range paths {
		var files []string
		if folder, pattern := textfile.CutPattern(path); pattern != "" {
			files, _ = textfile.Disk{}.Match(folder, pattern)
		}
		if files == nil {
			files = []string{path}
		}
		all = append(all, files...)
	}
	return all
}

func analyzeForLogs(specPath string, logPaths []string) (*analysis.Snapshot, error) {
	for i, path := range logPaths {
		if slices.Contains(logPaths[:i], path) {
			return nil, fmt.Errorf("%s is given twice, which would double its events", path)
		}
	}
	if specPath == standardInput && slices.Contains(logPaths, standardInput) {
		return nil, errors.New("the specification and the log cannot both be standard input")
	}
	return analyze(specPath)
}

// inputs returns the log that the paths make up, or else those of the specification's traces.
func (f *logFlags) inputs(snapshot *analysis.Snapshot, paths []string) (inputs []input, err error) {
	spec, specPath := logs.Of(snapshot), snapshot.Root().Name
	traces := spec.Traces
	switch chosen := spec.Trace(f.trace); {
	case f.trace != "" && chosen == nil:
		return nil, noSuchTrace(specPath, f.trace, traces)
	case f.trace != "":
		traces = []logs.Trace{*chosen}
	case len(paths) > 0:
		return []input{f.byFlagsAlone(spec, paths)}, nil
	case len(traces) == 0:
		return nil, fmt.Errorf("%s has no `trace … from` that names a log, so give one after it", specPath)
	}
	for _, trace := range traces {
		in := input{Request: trace.Request(), trace: trace.Name, isTraceOwn: len(paths) == 0}
		in.Trace, in.Claims, in.Settings = nil, trace.Claims, logs.Override(trace.Settings, f.settings)
		if len(paths) > 0 {
			in.Files, in.MayBeSeveral, in.Notes = logFiles(paths, logFile), trace.HasPattern || len(trace.Files) > 1, nil
		}
		inputs = append(inputs, in)
	}
	return inputs, nil
}

func noSuchTrace(specPath, name string, traces []logs.Trace) error {
	var names []string
	for _, trace := range traces {
		names = append(names, trace.Name)
	}
	others := ""
	if len(names) > 0 {
		others = "; it has " + render.List(names)
	}
	return fmt.Errorf("%s has no trace %s that reads a log%s", specPath, render.Code(name), others)
}

func (f *logFlags) byFlagsAlone(spec *logs.Specification, paths []string) (in input) {
	in.Files, in.Settings = logFiles(paths, logFile), f.settings
	for _, trace := range spec.Traces {
		if len(trace.Settings) == 0 {
			continue
		}
		in.MayBorrow = true
		isLeftOut := func(setting logs.Setting) bool { return !slices.Contains(f.settings, setting) }
		isGiven := func(file eventlog.File) bool { return isSameFile(file.Name, paths[0]) }
		if in.owner == "" && slices.ContainsFunc(trace.Files, isGiven) && slices.ContainsFunc(trace.Settings, isLeftOut) {
			in.owner = trace.Name
		}
	}
	if in.MayBorrow {
		in.Files = logFiles(paths, reopenable)
	}
	return in
}

// name is what the reports call the log.
func (in input) name() string {
	var names []string
	for _, file := range in.Files {
		names = append(names, file.Name)
	}
	const mostNamed = 5 // a pattern may fit hundreds
	if len(names) > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed-1], ", "), len(names)-mostNamed+1)
	}
	return strings.Join(names, ", ")
}

// notes warns of reading a trace's log in another way than `fltl check` does.
func (in input) notes(result *logs.Result) []string {
	if in.owner == "" || result.Lender != "" {
		return nil
	}
	return []string{fmt.Sprintf("The trace %s has options for this log, which are not used here. To use them, add --trace %s.",
		render.Code(in.owner), render.Value(in.owner))}
}

func (in input) fault(err error) error {
	if ambiguous, isAmbiguous := errors.AsType[*logs.AmbiguousError](err); isAmbiguous {
		return fmt.Errorf("%w\nThe options of the traces %s can each read it: choose one with --trace", logFault(err), render.List(ambiguous.Traces))
	}
	if in.owner != "" {
		return fmt.Errorf("%w\nThe trace %s has options for this log: try --trace %s", logFault(err), render.Code(in.owner), render.Value(in.owner))
	}
	return logFault(err)
}

// logFault words an error of reading with its file.
func logFault(err error) error {
	inFile, hasFile := errors.AsType[*fault.FileError](err)
	fault, isFault := errors.AsType[*fault.Error](err)
	if hasFile && (!isFault || fault.Line == 0) {
		return cannotRead(inFile.Name, inFile.Err)
	}
	return err
}

func logFiles(paths []string, fileAt func(path string) eventlog.File) (files []eventlog.File) {
	for _, path := range paths {
		files = append(files, fileAt(path))
	}
	return files
}

func logFile(path string) eventlog.File {
	return eventlog.File{Name: path, Open: func() (io.ReadCloser, error) { return open(path) }}
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == standardInput || err == nil && !info.Mode().IsRegular()
}
