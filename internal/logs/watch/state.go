package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/statefile"
)

// save writes, in this order: what the state is of, the monitor, the events that are held, the files, and the batches.
func (w *Watch) save() error {
	if w.State == "" {
		return nil
	}
	err := statefile.Save(w.State, func(to *statefile.Writer) {
		w.saveSubject(to)
		w.monitor.Save(to)
		w.order.sorter.Save(to)
		to.Number(w.order.latest)
		to.Number(w.order.released)
		to.Bool(w.order.isKeyTheClock)
		w.saveFiles(to)
		to.Int(w.batches.records)
		to.Int(len(w.batches.digests))
		for _, digest := range w.batches.digests {
			to.Text(string(digest[:]))
		}
	})
	if err != nil {
		return fmt.Errorf("cannot save the state in %s: %w", w.State, withoutPath(err))
	}
	return nil
}

func withoutPath(err error) error {
	if inPath, hasPath := errors.AsType[*fs.PathError](err); hasPath {
		return inPath.Err
	}
	return err
}

// restore also saves at once, so that a file that cannot be written is an error at the start.
func (w *Watch) restore() (err error) {
	if w.State == "" {
		return nil
	}
	w.unlock, err = statefile.Lock(w.State)
	if err != nil {
		return fmt.Errorf("cannot use the state %s: %w", w.State, withoutPath(err))
	}
	content, err := os.ReadFile(w.State)
	if err == nil {
		err = statefile.Decode(content, w.load)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the state %s is refused, as %w. It is left as it is: to start afresh, remove it or name another", w.State, withoutPath(err))
	}
	return w.save()
}

func (w *Watch) load(from *statefile.Reader) error {
	if err := w.checkSubject(from); err != nil {
		return err
	}
	w.monitor.Restore(from)
	w.order.sorter.Restore(from, w.monitor.Layout)
	w.order.latest, w.order.released, w.order.isKeyTheClock = from.Number(), from.Number(), from.Bool()
	w.order.advanced = time.Now()
	w.loadFiles(from)
	w.batches.records = from.Int()
	for range from.Int() {
		w.batches.remember(logic.Digest([]byte(from.Text())))
	}
	return nil
}

// splitting returns the options that say what a case is. The others may change, as an error may ask for one.
func (w *Watch) splitting() string {
	isOther := func(s logs.Setting) bool { return s.Name != "case" && s.Name != "separator" }
	return logs.Written(slices.DeleteFunc(slices.Clone(w.Request.Settings), isOther))
}

func (w *Watch) saveSubject(to *statefile.Writer) {
	to.Text(string(w.plan.Digest[:]))
	to.Text(w.splitting())
	to.Int(len(w.Rules))
	for _, rule := range w.Rules {
		to.Text(rule.Name)
		to.Text(string(rule.Formula.Digest[:]))
	}
}

func (w *Watch) checkSubject(from *statefile.Reader) error {
	vocabulary, splitting := from.Text(), from.Text()
	var names, present []string
	for _, rule := range w.Rules {
		present = append(present, rule.Name)
	}
	for range from.Int() {
		name, digest := from.Text(), from.Text()
		switch index := slices.Index(present, name); {
		case index < 0:
			return fmt.Errorf("the rules have changed since it was saved: %s is gone", render.Code(name))
		case digest != string(w.Rules[index].Formula.Digest[:]):
			return fmt.Errorf("the rules have changed since it was saved: %s is not the same", render.Code(name))
		}
		names = append(names, name)
	}
	switch added := slices.IndexFunc(present, func(name string) bool { return !slices.Contains(names, name) }); {
	case added >= 0:
		return fmt.Errorf("the rules have changed since it was saved: %s is new", render.Code(present[added]))
	case !slices.Equal(names, present):
		return errors.New("the rules have changed since it was saved: they are in another order")
	case vocabulary != string(w.plan.Digest[:]):
		return errors.New("the events, attributes or flags of the rules have changed since it was saved")
	case splitting != w.splitting():
		return errors.New("the option `case` or `separator` has changed since it was saved")
	}
	return nil
}

func (w *Watch) saveFiles(to *statefile.Writer) {
	w.files.Save(to)
	saveAnchor(to, w.plan.Anchor)
	all := map[int]progress{}
	for _, file := range w.files.Files() {
		all[file.ID] = w.progress[file.ID]
	}
	for _, f := range w.feeds {
		if f.file != nil {
			all[f.file.ID] = f.progress
		}
	}
	to.Int(len(all))
	for id, p := range all {
		to.Int(id)
		to.Int(p.records)
		to.Bool(p.hasBegun)
		saveAnchor(to, p.anchor)
	}
	to.Int(len(w.headers))
	for stem, header := range w.headers {
		to.Text(stem)
		to.Texts(header.Names)
		to.Int(int(header.Delimiter))
	}
}

func (w *Watch) loadFiles(from *statefile.Reader) {
	w.files.Restore(from)
	w.plan.Anchor = loadAnchor(from)
	for range from.Int() {
		id := from.Int()
		w.progress[id] = progress{records: from.Int(), hasBegun: from.Bool(), anchor: loadAnchor(from)}
	}
	for range from.Int() {
		stem := from.Text()
		w.headers[stem] = &format.TableHeader{Names: from.Texts(), Delimiter: byte(from.Int())}
	}
}

func saveAnchor(to *statefile.Writer, a timeline.Anchor) {
	to.Int(int(a.Instant))
	to.Int(int(a.Basis))
	to.Bool(a.HasZoned)
	to.Bool(a.HasLocal)
}

func loadAnchor(from *statefile.Reader) timeline.Anchor {
	return timeline.Anchor{Instant: int64(from.Int()), Basis: timeline.Basis(from.Int()), HasZoned: from.Bool(), HasLocal: from.Bool()}
}
