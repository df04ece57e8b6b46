package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/otlphttp"
	"github.com/fltl-lang/fltl/internal/logs/watch"
	"github.com/fltl-lang/fltl/internal/textfile"
)

type watchFlags struct {
	logFlags
	json, strict, untilEnd  bool
	lateness, state, listen string
	memory                  int
}

func (a *app) watchCommand() *cobra.Command {
	var flags watchFlags
	command := &cobra.Command{
		Use:   "watch [flags] SPEC [LOG...]",
		Short: "Check events as they happen",
		Long: `Watch reports each breach at the event that makes it certain, and keeps only what can still matter.
It reads logs as eval does. It follows files as they grow and are rotated, and standard input until
it ends. A LOG in quotes may be a pattern, which also takes the files that come later.

While the input is silent, a deadline that passes is reported as overdue. Later events make that a
breach, or withdraw it. A signal ends the run with a summary, and with status 1 if it found a breach.`,
		Example: `  fltl watch --state locks.state locks.fltl /var/log/locks.jsonl
  fltl watch --lateness 5s orders.fltl 'logs/*.csv'
  fltl watch --listen :4318 orders.fltl
  journalctl -f -o json | fltl watch --map event=MESSAGE units.fltl -`,
		Args: takes(1, math.MaxInt, "a specification, and logs or --listen unless that names a log"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.watch(command.Context(), args[0], args[1:], flags)
		},
	}
	set := command.Flags()
	set.BoolVar(&flags.json, "json", false, "print JSON Lines, one for each finding")
	set.BoolVar(&flags.strict, "strict", false, strictHelp)
	set.BoolVar(&flags.untilEnd, "until-end", false, "end with the files, and report what is then still open")
	set.StringVar(&flags.lateness, "lateness", "", "let events arrive up to this `DURATION` out of order, such as 500ms or 2m")
	set.StringVar(&flags.state, "state", "", "save the state in `FILE`, and go on from it if it is there")
	set.StringVar(&flags.listen, "listen", "", "take OTLP/HTTP and serve /metrics at this `ADDRESS`; :4318 is on loopback only")
	set.IntVar(&flags.memory, "memory", budget.DefaultMemory>>20, "stop, with the state saved, before using more than so many `MiB`")
	flags.addTo(command)
	return command
}

func (a *app) watch(ctx context.Context, specPath string, logPaths []string, flags watchFlags) error {
	config, err := flags.config()
	if err != nil {
		return err
	}
	snapshot, err := analyzeForLogs(specPath, logPaths)
	if err != nil {
		return err
	}
	if hasRules, err := a.hasRules(snapshot); !hasRules {
		return err
	}
	config.Specification = logs.Of(snapshot)
	inputs, err := flags.watchedInputs(snapshot, logPaths)
	if err != nil {
		return err
	}
	// From here on, a signal is the usual way to end.
	a.endsBySignal.Store(true)
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, func() { signal.Reset(os.Interrupt, syscall.SIGTERM) })
	limitMemory(config.Memory)
	for _, note := range unchecked(config.Specification) {
		a.warn(note)
	}
	var runs bug.Group
	var turn sync.Mutex
	for _, in := range inputs {
		report := &watchReport{app: a, turn: &turn, flags: flags, order: snapshot.Vocabulary().Order}
		if len(inputs) > 1 {
			report.trace = in.trace
		}
		runs.Go(func() { report.end(in.fault, report.run(ctx, config, in)) })
		if flags.untilEnd {
			runs.Wait()
		}
	}
	runs.Wait()
	return nil
}

func (f watchFlags) config() (watch.Config, error) {
	const mostMebibytes = 1 << 20 // a larger figure is likelier one in bytes
	config := watch.Config{Listens: f.listen != "", UntilEnd: f.untilEnd, State: f.state, Memory: f.memory << 20}
	lateness, isDuration := parseDuration(cmp.Or(f.lateness, "0"))
	config.Lateness = lateness
	switch {
	case !isDuration || lateness.Sign() < 0:
		return config, fmt.Errorf("--lateness takes a duration such as 500ms, 5s or 1h30m, not %q", f.lateness)
	case f.memory <= 0 || f.memory > mostMebibytes:
		return config, fmt.Errorf("--memory is in MiB, between 1 and %d", mostMebibytes)
	case config.Listens && f.untilEnd:
		return config, errors.New("--listen has no end, so it cannot be used with --until-end")
	case f.state == standardInput:
		return config, errors.New("--state needs a file")
	}
	return config, nil
}

// parseDuration takes one as a rule writes it, or as other flags do.
func parseDuration(text string) (seconds decimal.Number, isDuration bool) {
	if quantity, err := logic.ParseQuantity(text); err == nil {
		return decimal.FromRat(quantity), true
	}
	duration, err := time.ParseDuration(text)
	return decimal.FromDigits(duration.Nanoseconds(), 9), err == nil
}

// limitMemory makes the collector work harder near the limit, which a watch stops short of.
func limitMemory(bytes int) {
	const least = 32 << 20 // below it, the collector would hardly pause
	debug.SetMemoryLimit(int64(max(least, bytes-bytes/8)))
}

// watchedInput is a log with the places where it is written.
type watchedInput struct {
	input
	paths []textfile.Path
	pipes []string
}

// watchedInputs leaves the logs of the traces alone when it listens, as those are mostly samples.
func (f watchFlags) watchedInputs(snapshot *analysis.Snapshot, paths []string) (watched []watchedInput, err error) {
	spec := logs.Of(snapshot)
	isPiped := snapshot.Root().Name != standardInput && !isDevice(os.Stdin)
	switch {
	case len(paths) > 0:
	case f.listen != "" && f.trace == "":
		return []watchedInput{{input: input{Request: logs.Request{Settings: f.settings}}}}, nil
	case f.listen == "" && len(spec.Traces) == 0 && isPiped:
		paths = []string{standardInput}
	}
	inputs, err := f.inputs(snapshot, paths)
	if len(inputs) > 1 && f.state != "" {
		return nil, fmt.Errorf("--state is for one log, and %s has %d; choose one with --trace", snapshot.Root().Name, len(inputs))
	}
	for _, in := range inputs {
		one := watchedInput{input: in}
		if len(paths) == 0 && f.listen == "" {
			one.paths = spec.Trace(in.trace).Paths
		}
		for _, path := range paths {
			if isPipe(path) {
				one.pipes = append(one.pipes, path)
			} else {
				one.paths = append(one.paths, textfile.PathOf(path))
			}
		}
		watched = append(watched, one)
	}
	return watched, err
}

// isDevice is true of a terminal, and of /dev/null, which is what a service has for its standard input.
func isDevice(file *os.File) bool {
	info, err := file.Stat()
	return err != nil || info.Mode()&os.ModeCharDevice != 0
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == standardInput || path == "/dev/stdin" || strings.HasPrefix(path, "/dev/fd/") || err == nil && info.Mode()&os.ModeNamedPipe != 0
}

func pipeAt(path string) watch.Pipe {
	if path != standardInput && path != "/dev/stdin" {
		// Opening a named pipe waits for its writer, so that is left to the first read.
		return watch.Pipe{Name: path, Reader: &lazyFile{path: path}}
	}
	info, err := os.Stdin.Stat()
	return watch.Pipe{Name: path, Reader: os.Stdin, IsWhole: err == nil && info.Mode().IsRegular()}
}

type lazyFile struct {
	path string
	file *os.File
}

func (l *lazyFile) Read(into []byte) (n int, err error) {
	if l.file == nil {
		l.file, err = os.Open(l.path)
	}
	if err != nil {
		return 0, err
	}
	return l.file.Read(into)
}

func (r *watchReport) run(ctx context.Context, config watch.Config, in watchedInput) error {
	config.Request, config.Paths = in.Request, in.paths
	for _, path := range in.pipes {
		config.Pipes = append(config.Pipes, pipeAt(path))
	}
	if slices.ContainsFunc(in.paths, func(p textfile.Path) bool { return config.State != "" && isSameFile(p.Name, config.State) }) {
		return fmt.Errorf("%s is named twice, as a log and as the state", config.State)
	}
	w, err := watch.New(ctx, config, r)
	if err != nil {
		return err
	}
	defer w.Close()
	if config.Listens {
		listener, err := otlphttp.Listen(r.flags.listen)
		if err != nil {
			return err
		}
		defer otlphttp.Serve(listener, w)()
		r.Notice(watch.Notice{Kind: watch.Note, Message: fmt.Sprintf("Listening on http://%s for /v1/logs, /v1/traces and /metrics.", listener.Addr())})
	}
	err = w.Run(ctx)
	r.figures = w.Figures()
	return err
}
