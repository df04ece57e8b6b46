package watch

import (
	"bytes"
	"fmt"
	"time"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/prose"
)

// These pass on what the readers have to say, as they go.

// remarkCursor is how much of what a reader has to say has been passed on.
type remarkCursor struct {
	notes, undeclared int
	collected         time.Time // when the last bytes had come
	waitingAt         int       // the line that is said to wait
}

// collect passes on what reading a feed has brought up.
func (d *doubts) collect(f *feed) {
	f.remarks.collected = f.heard
	if f.reader == nil {
		return
	}
	d.collectFrom(f.reader, &f.remarks, func(line int) string { return fault.Place(f.name, line) })
	if f.hasEnded {
		d.retire(f.reader.Usage, f.name)
	}
	switch isCut := f.file != nil && f.file.EndsMidLine && f.reader.Format.IsByLine(); {
	case f.hasEnded && f.reader.Records == 0 || f.hasEnded && len(f.items)+f.records == 0:
		d.lastFault = &fault.FileError{Name: f.name, Err: f.reader.WhyEmpty()}
	case isCut && f.hasEnded && f.file.IsSuperseded():
		d.w.doubt(Notice{Kind: lostLines, Message: f.name + " was rotated away in the middle of a line, which is read as it stands."})
	}
}

// noticeWaiting looks for whole lines that have become no events, and at the end of a run for half a line too.
func (d *doubts) noticeWaiting(f *feed, isLast bool) {
	const patience = 2 * time.Second
	if !f.isDrained || f.began.IsZero() || len(f.items) > 0 {
		return
	}
	text, line, since := []byte("\n"), 1, f.began
	if f.reader != nil {
		text, line = f.reader.Unfinished()
		since = f.heard
	}
	hasLines := bytes.ContainsAny(text, "\r\n") && (f.reader == nil || f.reader.Format.IsByLine())
	if len(text) == 0 || f.remarks.waitingAt == line || !isLast && (!hasLines || time.Since(since) < patience) {
		return
	}
	f.remarks.waitingAt = line
	doubt := func(message string) {
		d.w.doubt(Notice{Kind: unread, Message: message, Place: live.Place{File: f.name, Line: line}})
	}
	switch {
	case f.reader == nil && (f.file == nil || !f.file.EndsMidLine || !isLast):
		doubt("Nothing in " + f.name + " can be read yet: it has no header with the columns that the rules need, nor a line that names its own values.")
	case f.reader != nil && hasLines:
		doubt("The row at " + fault.Place(f.name, line) + " has a quote that is not closed, so it and the lines after it are not checked yet.")
	case f.reader == nil || len(bytes.TrimSpace(text)) > 0:
		doubt("The last line of " + f.name + " is not whole, so it is not checked yet.")
	}
}

func (d *doubts) collectFrom(r *stream.Reader, cursor *remarkCursor, placeOf func(line int) string) {
	w, remarks := d.w, r.Remarks
	if skipped := remarks.Skipped; skipped.Count > 0 {
		message := fmt.Sprintf("Left out: %s that may hold events. The first is %s, which %s. Mend or remove such lines.",
			prose.Count(skipped.Count, "line"), placeOf(skipped.Line), skipped.Reason)
		w.tally.Skipped += skipped.Count
		w.doubt(Notice{Kind: "skipped-rows", Message: message, Place: live.Place{File: r.Name, Line: skipped.Line}})
	}
	for _, doubt := range remarks.Doubts {
		if d.concerns(doubt.Attribute) && d.isNew(doubt.Text) {
			message := fmt.Sprintf("At %s, %s.", placeOf(doubt.Line), doubt.Text)
			w.doubt(Notice{Kind: doubt.Kind, Message: message, Place: live.Place{File: r.Name, Line: doubt.Line}})
		}
	}
	remarks.Skipped, remarks.Doubts = fault.Skipped{}, nil
	for _, note := range remarks.Notes[cursor.notes:] {
		if d.isNew(note) {
			w.note("%s: %s", r.Name, note)
		}
	}
	for _, occurrence := range r.Undeclared[cursor.undeclared:] {
		if len(d.undeclared) < mostUndeclared && d.isNew("undeclared", occurrence.Text) {
			occurrence.File = r.Name
			d.undeclared = append(d.undeclared, occurrence)
		}
	}
	cursor.notes, cursor.undeclared = len(remarks.Notes), len(r.Undeclared)
	for name := range r.Shown {
		d.shown[name] = true
	}
}
