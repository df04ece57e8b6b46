package watch

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// isWhole reports whether the input is finished, or is taken to be.
func (w *Watch) isWhole() bool {
	isLive := func(p Pipe) bool { return !p.IsWhole }
	return w.UntilEnd || !w.Listens && len(w.Paths) == 0 && !slices.ContainsFunc(w.Pipes, isLive)
}

func (w *Watch) hasEnded() bool {
	return !w.Listens && (w.UntilEnd || len(w.Paths) == 0) && !slices.ContainsFunc(w.feeds, (*feed).isAwaited)
}

func (w *Watch) hasSeveralSources() bool {
	return len(w.namedFiles())+len(w.Pipes) > 1 || len(w.Paths)+len(w.Pipes) > 1 || w.Listens
}

// namedFiles returns those that the paths lead to now.
func (w *Watch) namedFiles() (files []eventlog.File) {
	for _, path := range w.Paths {
		names := []string{path.Name}
		if path.Pattern != "" {
			names, _ = textfile.Disk{}.Match(path.Name, path.Pattern)
		}
		for _, name := range names {
			open := func() (io.ReadCloser, error) { return textfile.Disk{}.Open(name) }
			files = append(files, eventlog.File{Name: name, Open: open, IsMatched: path.Pattern != ""})
		}
	}
	return files
}

// checkPaths lets a log that is followed come later, but not its folder, as that is likelier a slip.
func (w *Watch) checkPaths() error {
	for _, path := range w.Paths {
		err := path.Check()
		folder := path.Name
		if path.Pattern == "" {
			folder = filepath.Dir(path.Name)
		}
		_, lacksFolder := os.Stat(folder)
		switch isAbsent := errors.Is(err, textfile.ErrNoFile) || errors.Is(err, textfile.ErrNoMatch); {
		case err == nil:
		case isAbsent && path.Pattern != "" && len(w.namedFiles()) > 0, isAbsent && lacksFolder == nil && !w.UntilEnd:
			w.note("There is no file %s yet.", path)
		default:
			return cannotRead(path.String(), err)
		}
	}
	return nil
}

// borrowOptions tries the start of the log, as eval tries all of it, and takes a trace's options if only those can read it.
func (w *Watch) borrowOptions(ctx context.Context, pipes []*pipe) error {
	if !w.Request.MayBorrow {
		return nil
	}
	request := w.Request
	request.Files = nil
	add := func(name string, start []byte) {
		start = start[:bytes.LastIndexAny(start, "\r\n")+1]
		if len(start) > 0 {
			request.Files = append(request.Files, eventlog.File{Name: name, Open: func() (io.ReadCloser, error) {
				return io.NopCloser(bytes.NewReader(start)), nil
			}})
		}
	}
	for _, file := range w.namedFiles() {
		add(file.Name, startOf(file))
	}
	for _, p := range pipes {
		add(p.name, p.peek(ctx))
	}
	result, err := w.Specification.Read(ctx, request)
	if _, isAmbiguous := errors.AsType[*logs.AmbiguousError](err); isAmbiguous {
		return err
	}
	if err == nil && result.Lender != "" {
		w.Request.Settings = logs.Override(w.Specification.Trace(result.Lender).Settings, w.Request.Settings)
		w.note("%s", result.Log.Notes[0])
	}
	return nil
}

const sampleSize = 256 << 10

func startOf(file eventlog.File) []byte {
	source, err := file.Open()
	if err != nil {
		return nil
	}
	defer func() { _ = source.Close() }()
	plain, release, err := input.Unpack(source)
	if err != nil {
		return nil
	}
	defer release()
	start, _ := io.ReadAll(io.LimitReader(plain, sampleSize))
	return start
}
