// Package eventlog is the last stage of reading a log: it stores the events of some files in one table,
// in their order, with the place of each.
package eventlog

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// eventsPerProgress is often enough for a person, and too seldom to cost anything.
const eventsPerProgress = 1 << 16

// Read reads what some rules need from one file. Progress, if given, hears the number of events now and then.
func Read(
	ctx context.Context, source io.Reader, vocabulary *logic.Vocabulary, rules []*logic.Formula,
	options mapping.Options, progress func(events int),
) (*Log, error) {
	events, err := mapping.Open(ctx, source, vocabulary, rules, options)
	if err != nil {
		return nil, err
	}
	defer events.Close()
	b := newBuilder(events, vocabulary)
	defer b.queue.close()
	for position := 0; ; position++ {
		event, err := events.Read()
		if errors.Is(err, io.EOF) {
			return b.finish(textsIn(rules, options.Optional), options.OneOfSeveral)
		}
		if err != nil {
			return nil, err
		}
		if err := b.add(event); err != nil {
			return nil, events.Explain(err)
		}
		if progress != nil && position%eventsPerProgress == 0 {
			progress(position)
		}
	}
}

// File is one of the files of a log.
type File struct {
	Name string
	Open func() (io.ReadCloser, error)
}

// ReadFiles reads files as one log: merged by their clock, or joined in order if there is none.
// Each may have a format of its own.
func ReadFiles(
	ctx context.Context, files []File, vocabulary *logic.Vocabulary, rules []*logic.Formula,
	options mapping.Options, progress func(events int),
) (*Log, error) {
	options.OneOfSeveral = len(files) > 1
	m := merger{Log: &Log{texts: &value.Texts{}}, caseOf: map[string]int{}}
	for _, file := range files {
		source, err := file.Open()
		if err != nil {
			return nil, &fault.FileError{Name: file.Name, Err: err}
		}
		part, err := Read(ctx, source, vocabulary, rules, options, func(events int) { progress(m.Len() + events) })
		_ = source.Close()
		if errors.Is(err, fault.ErrNoEvents) && options.OneOfSeveral {
			m.Notes = append(m.Notes, file.Name+" has no events.")
			m.addRemarks(file.Name, cmp.Or(part, &Log{}))
			continue
		}
		if err == nil && !options.OneOfSeveral {
			return part, nil
		}
		if err == nil {
			err = m.add(file.Name, part)
		}
		if err != nil {
			return nil, &fault.FileError{Name: file.Name, Err: err}
		}
	}
	err := m.finish(rules, options)
	return m.Log, err
}

// textsIn returns the texts that some rules mention.
func textsIn(required, optional []*logic.Formula) (texts []string) {
	logic.Visit(logic.And(slices.Concat(required, optional)...), func(f *logic.Formula) bool {
		if f.Op == logic.OpText {
			texts = append(texts, f.Name)
		}
		return f.Wide
	})
	return texts
}
