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
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// eventsPerProgress is often enough for a person, and too seldom to cost anything.
const eventsPerProgress = 1 << 16

// File is one of the files of a log.
type File struct {
	Name      string
	Open      func() (io.ReadCloser, error)
	IsMatched bool // a pattern has found it, so its place among the others is not the user's word
}

// ReadFiles reads what some rules need from some files, as one log: merged by their clock, or joined in order if there is
// none. Each may have a format of its own. Progress, if given, hears the number of events now and then.
func ReadFiles(
	ctx context.Context, files []File, vocabulary *logic.Vocabulary, rules []*logic.Formula,
	options mapping.Options, progress func(events int),
) (*Log, error) {
	options.OneOfSeveral = options.OneOfSeveral || len(files) > 1
	options.Format.Received = &format.Received{}
	r := reading{ctx: ctx, vocabulary: vocabulary, rules: rules, options: options, progress: progress}
	m := &merger{Log: &Log{texts: &value.Texts{}}, caseOf: map[string]int{}}
	if options.Templates != nil {
		m.Usage = template.NewUsage(options.Templates)
	}
	var parts []*part
	for _, file := range files {
		p, err := r.readFile(file)
		switch {
		case errors.Is(err, fault.ErrNoEvents) && options.OneOfSeveral:
			m.Notes = append(m.Notes, file.Name+" has no events.")
			m.addRemarks(file.Name, cmp.Or(p, &part{Log: &Log{}}).Log)
		case err != nil:
			return nil, &fault.FileError{Name: file.Name, Err: err}
		default:
			parts = append(parts, p)
		}
	}
	if parts == nil {
		return nil, fault.ErrNoEvents
	}
	log, err := r.assemble(parts, m)
	if err != nil && !options.OneOfSeveral {
		err = &fault.FileError{Name: files[0].Name, Err: err}
	}
	return log, err
}

// reading is what all the files of a log are read with.
type reading struct {
	ctx        context.Context
	vocabulary *logic.Vocabulary
	rules      []*logic.Formula
	options    mapping.Options
	progress   func(events int)
	events     int // so far
}

func (r *reading) readFile(file File) (*part, error) {
	source, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	events, err := mapping.Open(r.ctx, source, r.vocabulary, r.rules, r.options)
	if err != nil {
		return nil, err
	}
	defer events.Close()
	b := newBuilder(events, r.vocabulary)
	defer b.queue.close()
	for ; ; r.events++ {
		event, err := events.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if err := b.add(event); err != nil {
			return nil, events.Explain(err)
		}
		if r.progress != nil && r.events%eventsPerProgress == 0 {
			r.progress(r.events)
		}
	}
	p, err := b.finish(r.options.OneOfSeveral)
	if err == nil && r.options.OneOfSeveral {
		p.setName(file.Name)
		p.isMatched = file.IsMatched
	}
	return p, err
}

// assemble makes one log of the parts.
func (r *reading) assemble(parts []*part, m *merger) (*Log, error) {
	if err := settleTimes(parts, comparedTimes(r.vocabulary.Order, slices.Concat(r.rules, r.options.Optional)), r.options); err != nil {
		return nil, err
	}
	log := parts[0].Log
	if r.options.OneOfSeveral {
		log = m.Log
		parts = inMergeOrder(parts)
		m.ofNames = doubtOfNames(parts)
		for i, p := range parts {
			if err := m.add(p); err != nil {
				return nil, fault.In(p.name, err)
			}
			// A file's own table is not needed again.
			*parts[i] = part{}
		}
		if err := m.finish(r.rules, r.options); err != nil {
			return nil, err
		}
	}
	for rank := range max(1, len(r.options.Sort)) {
		delete(log.Numbers, mapping.SortKey(rank))
	}
	if log.Usage != nil && log.Usage.Unfit.Count > 0 {
		log.Notes = append(log.Notes, mapping.UnfitNote(log.Usage.Unfit))
	}
	log.doubtCases(r.options.CaseColumns())
	log.indexTexts(logic.TextsIn(logic.And(slices.Concat(r.rules, r.options.Optional)...)))
	log.spans, log.origins, log.Doubts = nil, nil, distinct(log.Doubts)
	return log, nil
}

// distinct keeps one doubt of a kind for a line, and one of those that only their places tell apart.
func distinct(doubts []fault.Doubt) (kept []fault.Doubt) {
	// The doubts for all rules come first, so that they are the ones kept.
	slices.SortStableFunc(doubts, func(a, b fault.Doubt) int { return cmp.Compare(a.Attribute, b.Attribute) })
	for _, doubt := range doubts {
		isSaid := func(other fault.Doubt) bool {
			isSamePlace := other.Kind == doubt.Kind && other.Line == doubt.Line && other.File == doubt.File && other.Attribute == ""
			return isSamePlace || other.Text == doubt.Text
		}
		if !slices.ContainsFunc(kept, isSaid) {
			kept = append(kept, doubt)
		}
	}
	return kept
}
