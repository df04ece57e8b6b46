// Package follow reads files as they grow, through rotation by renaming, by truncation, and by repointing a link. It can go on where
// an earlier run stopped, also if the files were rotated and packed in between.
package follow

import (
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/fltl-lang/fltl/internal/statefile"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// Set is the files that some paths lead to, over time. It is for one goroutine.
type Set struct {
	// Changed hears when a file may have grown. Nothing relies on that: it only saves waiting for the next poll.
	Changed <-chan fsnotify.Event
	// Doubts are reasons to think that lines were lost, and Notes other things to say. The caller takes them away.
	Doubts, Notes []string

	paths   []textfile.Path
	files   []*File
	retired []retired
	lastID  int
	titles  map[int]string // by ID, at the last scan
	// lastScan is zero before the first, unless an earlier run made that.
	lastScan    time.Time
	linger      time.Duration
	hasAttached bool // some file to new bytes, since the last scan
	isStale     bool
	isFinished  bool   // the files are read once, and not followed
	buffer      []byte // for one read
	watcher     *fsnotify.Watcher
	rotations   map[string]textfile.Rotation // of the last listing
	scanTook    time.Duration
	watched     map[string]bool
	refused     map[string]bool // the names that could not be opened
}

// NewSet looks at no file yet. With follows, it listens for changes. It must be closed.
func NewSet(paths []textfile.Path, follows bool) *Set {
	s := &Set{paths: paths, isFinished: !follows, isStale: true, linger: linger, watched: map[string]bool{}, refused: map[string]bool{}}
	if !follows || len(paths) == 0 {
		return s
	}
	watcher, err := fsnotify.NewWatcher()
	if err == nil {
		s.watcher, s.Changed = watcher, watcher.Events
		go func() {
			// An overflow loses only news that the next poll brings too.
			for isOpen := true; isOpen; {
				_, isOpen = <-watcher.Errors
			}
		}()
	}
	return s
}

// Close closes all files.
func (s *Set) Close() {
	if s.watcher != nil {
		_ = s.watcher.Close()
	}
	for _, f := range s.files {
		f.detach()
	}
}

// Files returns those that have not been closed, in the order in which they were found, but the older ones of a rotated log first.
func (s *Set) Files() []*File {
	s.files = slices.DeleteFunc(s.files, func(f *File) bool { return f.hasEnded })
	return s.files
}

// TitleOf returns the name that a file has come to have by its rotations, unless it is gone.
func (s *Set) TitleOf(id int) (title string, exists bool) {
	title, exists = s.titles[id]
	return title, exists
}

// Hear takes what [Set.Changed] has said.
func (s *Set) Hear(event fsnotify.Event) {
	s.isStale = s.isStale || event.Op&(fsnotify.Create|fsnotify.Rename|fsnotify.Remove) != 0
}

// Refresh scans if something has changed, and now and then in any case.
func (s *Set) Refresh() {
	// With thousands of files it takes longer, but never more than a small share of the time.
	const usualInterval, share = 250 * time.Millisecond, 30
	if s.isStale || !s.isFinished && time.Since(s.lastScan).Abs() > max(usualInterval, share*s.scanTook) {
		s.Scan()
	}
}

func (s *Set) watch(folders []string) {
	if s.watcher == nil {
		return
	}
	for _, folder := range folders {
		if !s.watched[folder] {
			s.watched[folder] = s.watcher.Add(folder) == nil
		}
	}
}

// hasSuccessor reports whether the name that a file was written under now has another file, with something in it.
func (s *Set) hasSuccessor(f *File) bool {
	return slices.ContainsFunc(s.files, func(other *File) bool {
		return other != f && other.isNamed && other.known.length > 0 && (other.Title == f.Title || other.Name == f.rotation.Stem)
	})
}

// Save writes how to recognise the files. How far each has been used is the caller's to save, by its ID.
func (s *Set) Save(w *statefile.Writer) {
	w.Int(s.lastID)
	w.Bool(!s.lastScan.IsZero())
	w.Int(int(s.lastScan.Unix()))
	w.Int(len(s.Files()))
	for _, f := range s.files {
		w.Int(f.ID)
		w.Texts([]string{f.Name, f.Title, f.target, string(f.known.head), string(f.known.tail)})
		w.Int(int(f.known.length))
		if f.info != nil {
			f.inode = inodeOf(f.info)
		}
		w.Int(int(f.inode))
	}
	w.Int(len(s.retired))
	for _, r := range s.retired {
		w.Int(r.id)
		w.Text(string(r.head))
		w.Int(int(r.length))
		w.Int(int(r.inode))
	}
}

// Restore reads what [Set.Save] wrote. Each file is then read from its start again.
func (s *Set) Restore(r *statefile.Reader) {
	s.lastID = r.Int()
	if hasScanned, seconds := r.Bool(), r.Int(); hasScanned {
		s.lastScan = time.Unix(int64(seconds), 0)
	}
	for range r.Int() {
		id, texts := r.Int(), r.Texts()
		f := &File{set: s, ID: id, Title: texts[1]}
		f.setName(texts[0], texts[2])
		f.known, f.inode = mark{[]byte(texts[3]), []byte(texts[4]), int64(r.Int())}, uint64(r.Int())
		s.files = append(s.files, f)
	}
	for range r.Int() {
		s.retired = append(s.retired, retired{id: r.Int(), head: []byte(r.Text()), length: int64(r.Int()), inode: uint64(r.Int())})
	}
}
