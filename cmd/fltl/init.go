package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/internal/draft"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/prose"
)

func (a *app) initCommand() *cobra.Command {
	var settings []logs.Setting
	var options mapping.Options
	command := &cobra.Command{
		Use:   "init [flags] LOG",
		Short: "Print a first specification for a log",
		Long: `Init prints the events of a log, its attributes with their types, its clock, and a trace that reads
it. For lines of prose it finds a template for each kind of message. Comments say what was guessed.
The flags are those of eval, and override the guesses. The trace names the log as it is given here, so
save the result in the present folder.`,
		Example: "  fltl init day.csv > rules.fltl\n  fltl init --map event=op day.jsonl.gz",
		Args:    takes(1, 1, "one log"),
		RunE:    func(command *cobra.Command, args []string) error { return a.init(command.Context(), args[0], settings) },
	}
	for _, option := range mapping.AllOptions {
		command.Flags().Func(option.Name, option.Help, func(value string) error {
			settings = append(settings, logs.Setting{Name: option.Name, Value: value})
			return options.Set(option.Name, value)
		})
	}
	return command
}

func (a *app) init(ctx context.Context, path string, settings []logs.Setting) error {
	var events atomic.Int64
	stop := a.showProgress(func() string { return "read " + prose.Count(int(events.Load()), "event") })
	text, err := draft.Specification(ctx, rereadable(path), settings, func(count int) { events.Store(int64(count)) })
	stop()
	if err != nil {
		return logFault(err)
	}
	a.out.source(text)
	return nil
}

// rereadable keeps what comes from a stream in memory.
func rereadable(path string) eventlog.File {
	file := logFile(path)
	if !isStream(path) {
		return file
	}
	content := sync.OnceValues(func() ([]byte, error) {
		input, err := open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = input.Close() }()
		const mostKept = 512 << 20 // the table needs memory too
		data, err := io.ReadAll(io.LimitReader(input, mostKept))
		if len(data) == mostKept {
			return nil, errors.New("init reads a log twice, so give one of more than 512 MiB as a file")
		}
		return data, err
	})
	return eventlog.File{Name: standardInput, Open: func() (io.ReadCloser, error) {
		data, err := content()
		return io.NopCloser(bytes.NewReader(data)), err
	}}
}
