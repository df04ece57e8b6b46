package follow

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/textfile"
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
			s.lastScan, s.isStale = began, false
			return true
		}
	}
	s.isStale = true
	return false
}

func (s *scan) run() bool {
	others := s.takeKnown()
	opened, isStable := s.openOthers()
	if !isStable || opened && !s.isSame(s.list()) {
		return false
	}
	if !s.isFirst {
		slices.SortStableFunc(s.candidates, func(a, b *candidate) int { return a.rotation.Compare(b.rotation) })
	}
	s.takeRetired(others)
	// Many files fit a mark that knows little, so it chooses last.
	surestFirst := slices.SortedStableFunc(slices.Values(s.Files()), func(a, b *File) int { return len(b.known.head) - len(a.known.head) })
	for _, f := range surestFirst {
		s.findByInode(f)
		s.findArchive(f)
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
	if s.hasAttached && !s.isFirst {
		s.sortByAge()
	}
	s.hasAttached = false
	return true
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

// takeRetired recognises those that have been packed or touched, and those of an earlier run.
func (s *scan) takeRetired(others []retired) {
	for c := range s.open {
		if len(others) == 0 || c.isNamed && c.name == c.rotation.Stem {
			continue
		}
		head := c.content.bytesAt(0, headSize)
		index := slices.IndexFunc(others, func(r retired) bool { return r.isIn(c, head) })
		if index < 0 {
			continue
		}
		r := others[index]
		if r.length != unknownLength && !c.content.isPacked && c.info.Size() > r.length {
			s.Doubts = append(s.Doubts, c.name+" was written to long after it was rotated away, and those lines are not checked. "+
				"Have its writer open the log anew when it is rotated.")
			r.length = unknownLength
		}
		r.info, c.isTaken = c.info, true
		s.kept = append(s.kept, r)
		// It stands for one file only.
		others[index].head, others[index].length, others[index].info = nil, 1, nil
	}
}

func (r retired) isIn(c *candidate, head []byte) bool {
	switch {
	case r.info != nil && os.SameFile(r.info, c.info) && r.length > 0 && r.info.Name() == c.info.Name():
		return bytes.HasPrefix(head, r.head)
	case !bytes.Equal(head, r.head):
		return false
	}
	return r.length == unknownLength || r.length == 0 || len(c.content.bytesAt(r.length-1, 2)) == 1
}

// findByInode is for a file of an earlier run. If its inode has other bytes now, a copy may still have its own.
func (s *scan) findByInode(f *File) {
	for c := range s.open {
		isSame := inodeOf(c.info) == f.inode && (f.inode != 0 || c.name == f.Name)
		if f.content.File == nil && !f.isLost && isSame && f.trustsInodeOf(c) && c.content.continues(&f.known) {
			f.attach(c, false)
			s.wasIntact[f] = true
		}
	}
}

// findArchive is for a file that is still open, though it has been packed and removed.
func (s *scan) findArchive(f *File) {
	for c := range s.open {
		isWanted := f.content.File != nil && !f.isListed && f.archive == nil
		if isWanted && c.content.isPacked && f.mayHold(c) && c.content.hasAllOf(f.content) && f.content.hasAllOf(c.content) {
			f.archive, c.isTaken = c.info, true
		}
	}
}

// trustsInodeOf allows for inodes that are reused. Where the content says little, the names of rotated files say more.
func (f *File) trustsInodeOf(c *candidate) bool {
	switch {
	case !f.known.isWeak():
		return true
	case c.name == f.Name || c.name == f.target:
		return !c.rotation.IsCounted()
	}
	return f.known.length > 0 && c.rotation.Stem != f.rotation.Stem
}

// mayHold reports whether a rotation may have moved the bytes of a file to a candidate.
func (f *File) mayHold(c *candidate) bool {
	for _, name := range []string{f.Name, f.target} {
		own := textfile.RotationOf(name)
		if c.rotation.Stem == own.Stem && c.name != own.Stem && c.rotation.Compare(own) <= 0 {
			return true
		}
	}
	return false
}

// findCopy follows the bytes of a file that was truncated, or packed while no run was there. It reports false if the scan must begin
// anew: the inode now holds a new file, or the listing is out of date.
func (s *scan) findCopy(f *File) bool {
	if f.isLost || s.isFirst {
		return true
	}
	isCurrent := f.isNamed && !f.isCopy && !f.rotation.IsCounted()
	if !isCurrent && f.isIntact() {
		return true
	}
	var longer, shorter *candidate
	for c := range s.open {
		if !f.mayHold(c) {
			continue
		}
		switch {
		case isCurrent && f.content.hasAllOf(c.content):
			// The original is not truncated yet.
			c.isTaken = true
		case longer == nil && c.content.continues(&f.known):
			longer = c
		case c.content.stopsShortOf(&f.known):
			shorter = c
		}
	}
	// This comes last, so that it also sees a truncation during the comparisons.
	isIntact := f.isIntact()
	freesItsFile, copied := f.content.File != nil && f.isListed, cmp.Or(longer, shorter)
	switch {
	case longer == nil && isIntact:
		return true
	case s.wasIntact[f] && !isIntact:
		return false
	case copied != nil:
		// If it was only renamed, its writer may still have it open.
		f.attach(copied, f.content.File != nil || inodeOf(copied.info) != f.inode || copied != longer)
	default:
		s.lose(f)
	}
	return !freesItsFile
}

func (s *scan) lose(f *File) {
	switch {
	case f.content.File != nil:
		s.Doubts = append(s.Doubts, f.Name+" was truncated, and is read from its start. There is no copy, so its last lines before that may be lost.")
	case f.Name != f.rotation.Stem && bytes.Count(f.known.head, []byte("\n")) <= 1 && f.known.isWeak():
		// It was rotated away with no more than a header, and one such file stands for another.
	case f.known.length > 0:
		s.Doubts = append(s.Doubts, f.Name+" is not the file that the last run read, and no rotated file is. Lines that were added to that one are lost.")
	}
	f.detach()
	f.isLost, f.isListed, f.isNamed = true, false, false
}

// admit takes a file that is new. One that no path names is read only if it was rotated away since the last scan.
func (s *scan) admit(c *candidate) {
	const slack = time.Minute // for the clock of another machine's disk
	isStale := slices.ContainsFunc(s.files, func(f *File) bool { return f.isListed && f.mayHold(c) && c.content.stopsShortOf(&f.known) })
	isRotated := c.name != c.rotation.Stem
	if !s.isFirst && isStale || !c.isNamed && (s.isFirst || !isRotated || c.info.ModTime().Before(s.lastScan.Add(-slack))) {
		s.kept = append(s.kept, retired{c.content.bytesAt(0, headSize), unknownLength, c.info})
		return
	}
	if !s.isFirst && s.isBeingCopied(c) {
		return
	}
	s.lastID++
	f := &File{set: s.Set, ID: s.lastID, FirstName: c.name}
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
