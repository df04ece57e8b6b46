package follow

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/alloc"
)

// scan works out which bytes are now in which file.
type scan struct {
	*Set
	*listing
	isFirst bool
	kept    []retired // those that are still there
	// wasIntact is from before the listing. The copy of a file that was truncated later may not be in that.
	wasIntact map[*File]bool
}

// Scan looks for new and rotated files. It reports whether it could: in the middle of a rotation, it has to be tried again.
func (s *Set) Scan() bool {
	const mostTries = 5
	for range mostTries {
		began := time.Now()
		c := &scan{Set: s, isFirst: s.lastScan.IsZero(), wasIntact: map[*File]bool{}}
		for _, f := range s.Files() {
			c.wasIntact[f] = f.isIntact()
		}
		c.listing = s.list()
		s.watch(c.folders)
		isDone := c.run()
		c.close()
		if isDone {
			s.lastScan, s.scanTook, s.isStale = began, time.Since(began), false
			return true
		}
	}
	s.isStale = true
	return false
}

func (s *scan) run() bool {
	others := s.takeKnown()
	opened, isStable := s.openOthers()
	// A listing in the middle of a rotation may lack a file, or have one twice. That matters only if something seems new, or gone.
	isGone := others != nil || slices.ContainsFunc(s.files, func(f *File) bool { return !s.wasIntact[f] && !f.isLost })
	if !isStable || s.hasVanished || (opened || isGone) && !s.isSame(s.list()) {
		return false
	}
	if slices.ContainsFunc(s.files, s.followFolder) {
		return false
	}
	if !s.isFirst {
		slices.SortStableFunc(s.candidates, func(a, b *candidate) int { return a.rotation.Compare(b.rotation) })
	}
	others = s.takeRetired(others)
	// Many files fit a mark that knows little, so it chooses last.
	surestFirst := slices.SortedStableFunc(slices.Values(s.Files()), func(a, b *File) int { return len(b.known.head) - len(a.known.head) })
	for _, f := range surestFirst {
		s.findByInode(f)
		s.findArchive(f)
	}
	for _, f := range surestFirst {
		s.findReplacement(f)
	}
	// A file that is intact passes over all that it begins with, so the others come before it.
	sought := slices.DeleteFunc(slices.Clone(surestFirst), func(f *File) bool { return s.wasIntact[f] })
	intact := slices.DeleteFunc(surestFirst, func(f *File) bool { return !s.wasIntact[f] })
	for _, f := range append(sought, intact...) {
		if !s.findCopy(f) {
			s.retired = slices.Concat(s.kept, others)
			return false
		}
	}
	for c := range s.open {
		s.admit(c)
	}
	s.retired = s.kept
	s.noteTitles()
	if s.hasAttached && !s.isFirst {
		s.sortByAge()
	}
	s.hasAttached = false
	return true
}

// noteTitles records the name that the bytes of each file are now under.
func (s *scan) noteTitles() {
	s.titles = map[int]string{}
	for _, f := range s.files {
		switch c := cmp.Or(s.find(f.info), s.findUnchanged(f.archive)); {
		case f.isLost:
		case c != nil:
			s.titles[f.ID] = c.title
		case f.isAtTarget():
			// No listing has the file that a link has left.
			s.titles[f.ID] = f.target
		}
	}
	for _, r := range s.retired {
		if c := s.find(r.info); c != nil {
			s.titles[r.id] = c.title
		}
	}
}

// sortByAge orders the files of each rotated log among themselves. One whose name is gone keeps its place.
func (s *Set) sortByAge() {
	places := map[string][]int{}
	for index, f := range s.files {
		if f.isListed {
			places[f.rotation.Stem] = append(places[f.rotation.Stem], index)
		}
	}
	for _, indexes := range places {
		files := alloc.Pick(s.files, indexes)
		slices.SortStableFunc(files, func(a, b *File) int { return a.rotation.Compare(b.rotation) })
		for n, index := range indexes {
			s.files[index] = files[n]
		}
	}
}

// open yields the candidates that nothing has been done with yet.
func (s *scan) open(yield func(*candidate) bool) {
	for _, c := range s.candidates {
		if !c.isTaken && c.content.File != nil && !yield(c) {
			return
		}
	}
}

// takeKnown passes over the files that are open, or retired and unchanged. It returns the other retired ones.
func (s *scan) takeKnown() (others []retired) {
	for _, f := range s.Files() {
		f.isListed, f.isNamed = false, false
		if f.content.File == nil {
			continue
		}
		if c := s.find(f.info); c != nil {
			c.isTaken = true
			f.rename(c)
		}
		if f.isNamed && f.Name == f.rotation.Stem {
			f.lastActive = time.Now()
		}
		if c := s.findUnchanged(f.archive); c != nil {
			c.isTaken = true
		}
	}
	for _, r := range s.retired {
		if c := s.findUnchanged(r.info); c != nil && !c.isTaken {
			c.isTaken, s.kept = true, append(s.kept, r)
		} else {
			others = append(others, r)
		}
	}
	return others
}

func (s *scan) openOthers() (opened, isStable bool) {
	for _, c := range s.candidates {
		if c.isTaken {
			continue
		}
		file, err := os.Open(c.name)
		switch {
		case os.IsNotExist(err):
			return opened, false
		case err != nil && !s.refused[c.name] && (c.isNamed || !s.isFirst):
			s.Doubts = append(s.Doubts, fmt.Sprintf("A file of the log cannot be read: %v.", err))
		}
		s.refused[c.name] = err != nil
		if err != nil {
			continue
		}
		delete(s.refused, c.name)
		c.content, opened = content{file, isPacked(c.name)}, true
		if info, err := file.Stat(); err != nil || !os.SameFile(info, c.info) {
			return opened, false
		}
	}
	return opened, true
}

// admit takes a file that is new. One that no path names is read only if it was rotated away since the last scan.
func (s *scan) admit(c *candidate) {
	const slack = time.Minute // for the clock of another machine's disk
	isEarlierCopyOf := func(f *File) bool { return f.isListed && f.mayHold(c) && c.content.stopsShortOf(&f.known) }
	isNewRotation := !s.isFirst && c.name != c.rotation.Stem
	isJustRotated := isNewRotation && !c.info.ModTime().Before(s.lastScan.Add(-slack))
	isEarlierCopy := isNewRotation && slices.ContainsFunc(s.files, isEarlierCopyOf)
	if isEarlierCopy || !c.isNamed && !isJustRotated {
		s.kept = append(s.kept, retired{head: c.content.bytesAt(0, headSize), length: unknownLength, info: c.info, inode: inodeOf(c.info)})
		return
	}
	if !s.isFirst && s.isBeingCopied(c) {
		return
	}
	s.lastID++
	f := &File{set: s.Set, ID: s.lastID, Title: c.title}
	f.attach(c, false)
	s.files = append(s.files, f)
}

// isBeingCopied reports whether the original of a candidate is new too, and is not truncated yet.
func (s *scan) isBeingCopied(c *candidate) bool {
	for original := range s.open {
		if original != c && original.name == c.rotation.Stem && original.content.hasAllOf(c.content) {
			return true
		}
	}
	return false
}
