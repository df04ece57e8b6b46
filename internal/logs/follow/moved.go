package follow

import (
	"cmp"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// These find where the bytes of a file have gone.

// findByInode is for a file of an earlier run. If its inode has other bytes now, a copy may still have its own.
func (s *scan) findByInode(f *File) {
	for c := range s.open {
		isSame := inodeOf(c.info) == f.inode && (f.inode != 0 || c.name == f.Name)
		if f.content.File == nil && !f.isLost && isSame && s.trustsInode(f, c) && c.content.continues(&f.known) {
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

// trustsInode allows for inodes that are reused. Where the content says little, the names of rotated files say more.
func (s *scan) trustsInode(f *File, c *candidate) bool {
	switch {
	case c.name == f.Name || c.name == f.target:
		return !f.known.isWeak() || !c.rotation.IsCounted()
	case c.rotation.Stem == f.rotation.Stem:
		return !f.known.isWeak()
	}
	for other := range s.open {
		if other != c && f.mayHold(other) && other.content.continues(&f.known) {
			return false
		}
	}
	return f.known.hasRows()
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
	case s.wasIntact[f] && !isIntact, longer == nil && !s.isSame(s.list()):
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
	case f.Name != f.rotation.Stem && !f.known.hasRows():
		// It was rotated away with no more than a header, and one such file stands for another.
	case f.known.length > 0:
		s.Doubts = append(s.Doubts, f.Name+" is not the file that the last run read, and no rotated file is. Lines that were added to that one are lost.")
	}
	f.detach()
	f.isLost, f.isListed, f.isNamed = true, false, false
}
