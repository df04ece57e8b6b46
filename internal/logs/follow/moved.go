package follow

import (
	"cmp"
	"path/filepath"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// These find where the bytes of a file have gone.

// followFolder is for a file of an earlier run whose folder has been moved or copied since. It reports whether it has renamed the files.
func (s *scan) followFolder(f *File) bool {
	if f.info != nil || f.isLost || !f.known.hasRows() || s.namedStems[f.rotation.Stem] {
		return false
	}
	for c := range s.open {
		if !s.namedStems[c.rotation.Stem] || filepath.Base(c.rotation.Stem) != filepath.Base(f.rotation.Stem) || !c.content.continues(&f.known) {
			continue
		}
		from := filepath.Dir(f.Name)
		for _, other := range s.files {
			if other.info == nil && filepath.Dir(other.Name) == from {
				name := filepath.Join(filepath.Dir(c.name), filepath.Base(other.Name))
				other.setName(name, name)
			}
		}
		return true
	}
	return false
}

// findByInode is for a file of an earlier run. If its inode has other bytes now, a copy may still have its own.
func (s *scan) findByInode(f *File) {
	for _, c := range s.byInode[f.inode] {
		isSame := !c.isTaken && c.content.File != nil && (f.inode != 0 || c.name == f.Name)
		if f.content.File == nil && !f.isLost && isSame && s.trustsInode(f, c) && c.content.continues(&f.known) {
			f.attach(c, false)
			s.wasIntact[f] = true
		}
	}
}

// findArchive is for a file that is still open, though it has been packed and removed.
func (s *scan) findArchive(f *File) {
	if f.content.File == nil || f.isListed {
		return
	}
	for c := range s.open {
		if f.archive == nil && c.content.isPacked && f.mayHold(c) && c.content.hasAllOf(f.content) && f.content.hasAllOf(c.content) {
			f.archive, c.isTaken = c.info, true
		}
	}
}

// findReplacement is for a file that is nowhere, while another of its name has all its rows: it was saved anew, or moved to another disk.
func (s *scan) findReplacement(f *File) {
	if f.isListed || f.isLost || f.archive != nil || !f.known.hasRows() || f.info != nil && isLinked(f.content.File) {
		return
	}
	for c := range s.open {
		if c.name == f.Name && c.isNamed && !c.rotation.IsCounted() && c.content.continues(&f.known) && !s.hasCopy(f, c) {
			s.Notes = append(s.Notes, c.title+" is another file now, but begins with all that was read. So it is read on from there.")
			f.attach(c, false)
			s.wasIntact[f] = true
			return
		}
	}
}

// hasCopy reports whether a rotated file other than some candidate has the bytes of a file.
func (s *scan) hasCopy(f *File, beside *candidate) bool {
	for c := range s.open {
		if c != beside && f.mayHold(c) && c.content.continues(&f.known) {
			return true
		}
	}
	return false
}

// trustsInode allows for inodes that are reused. Where the content says little, the names of rotated files say more.
func (s *scan) trustsInode(f *File, c *candidate) bool {
	switch {
	case c.name == f.Name || c.name == f.target:
		return !f.known.isWeak() || !c.rotation.IsCounted()
	case c.rotation.Stem == f.rotation.Stem:
		return !f.known.isWeak()
	}
	return f.known.hasRows() && !s.hasCopy(f, c)
}

// mayHold reports whether a rotation may have moved the bytes of a file to a candidate.
func (f *File) mayHold(c *candidate) bool {
	for _, own := range [...]textfile.Rotation{f.rotation, f.targetRotation} {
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
		s.Doubts = append(s.Doubts, f.Title+" was truncated, and is read from its start. There is no copy, so its last lines before that may be lost.")
	case f.Name != f.rotation.Stem && !f.known.hasRows():
		// It was rotated away with no more than a header, and one such file stands for another.
	case f.known.length > 0:
		s.Doubts = append(s.Doubts, f.Title+" is not the file that the last run read, and no rotated file is. Lines that were added to that one are lost.")
	}
	f.detach()
	f.isLost, f.isListed, f.isNamed = true, false, false
}
