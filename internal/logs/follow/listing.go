package follow

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// candidate is a file that a path names, or that one of those may have been rotated to.
type candidate struct {
	name     string
	info     os.FileInfo
	rotation textfile.Rotation
	isNamed  bool
	content  content // once it is opened
	isTaken  bool
}

// listing is the candidates at one moment, each once.
type listing struct {
	candidates  []*candidate
	folders     []string
	names       map[string]bool
	hasVanished bool                     // some file, between reading its folder and looking at it
	entries     map[string][]os.DirEntry // by folder
}

func (s *Set) list() *listing {
	l := &listing{names: map[string]bool{}, entries: map[string][]os.DirEntry{}}
	var stems []string
	for _, path := range s.paths {
		names := []string{path.Name}
		if path.Pattern != "" {
			var folders []string
			names, folders = textfile.Disk{}.Match(path.Name, path.Pattern)
			l.folders = append(l.folders, folders...)
		}
		for _, name := range names {
			l.add(name, true)
			stems = append(stems, name)
			if target, isLink := targetOf(name); isLink {
				stems = append(stems, target)
			}
		}
	}
	for _, f := range s.files {
		stems = append(stems, f.FirstName, f.Rotation().Stem)
	}
	l.addRotated(stems)
	for _, f := range s.files {
		if f.content.File == nil && f.inode != 0 {
			l.addByInode(f)
		}
	}
	// An archive beside its original is still being written.
	l.candidates = slices.DeleteFunc(l.candidates, func(c *candidate) bool {
		return isPacked(c.name) && l.names[strings.TrimSuffix(c.name, filepath.Ext(c.name))]
	})
	return l
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return !os.IsNotExist(err)
}

func targetOf(name string) (target string, isLink bool) {
	info, err := os.Lstat(name)
	if err != nil || info.Mode()&os.ModeSymlink == 0 {
		return "", false
	}
	return textfile.Disk{}.Identity(name), true
}

func (l *listing) add(name string, isNamed bool) {
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() || l.names[name] {
		return
	}
	l.names[name] = true
	if l.find(info) == nil {
		l.candidates = append(l.candidates, &candidate{name: name, info: info, rotation: textfile.RotationOf(name), isNamed: isNamed})
	}
}

func (l *listing) find(info os.FileInfo) *candidate {
	for _, c := range l.candidates {
		if os.SameFile(c.info, info) {
			return c
		}
	}
	return nil
}

// findUnchanged is for a file that is not open, so that its inode may have gone to another.
func (l *listing) findUnchanged(info os.FileInfo) *candidate {
	c := l.find(info)
	if c == nil || c.info.Size() != info.Size() || !c.info.ModTime().Equal(info.ModTime()) {
		return nil
	}
	return c
}

// beside returns the names of the files in the folder of one, spelt as its own is.
func (l *listing) beside(name string) (names []string) {
	folder, _ := filepath.Split(name)
	if _, isRead := l.entries[folder]; !isRead {
		l.entries[folder], _ = os.ReadDir(folder + ".")
		l.folders = append(l.folders, folder+".")
	}
	for _, entry := range l.entries[folder] {
		names = append(names, folder+entry.Name())
	}
	return names
}

func (l *listing) addRotated(stems []string) {
	isStem, isDone := map[string]bool{}, map[string]bool{}
	for _, stem := range stems {
		isStem[stem] = true
	}
	for _, stem := range stems {
		folder, _ := filepath.Split(stem)
		if isDone[folder] {
			continue
		}
		isDone[folder] = true
		for _, name := range l.beside(stem) {
			if own := textfile.RotationOf(name).Stem; own != name && isStem[own] {
				l.add(name, false)
				l.hasVanished = l.hasVanished || !l.names[name] && !exists(name)
			}
		}
	}
}

// addByInode looks for a file of an earlier run that now has any other name.
func (l *listing) addByInode(f *File) {
	for _, name := range l.beside(f.target) {
		if info, err := os.Stat(name); err == nil && inodeOf(info) == f.inode {
			l.add(name, false)
		}
	}
}

// isSame reports whether two listings have the same files under the same names.
func (l *listing) isSame(other *listing) bool {
	infos := map[string]os.FileInfo{}
	for _, c := range l.candidates {
		infos[c.name] = c.info
	}
	differs := func(c *candidate) bool { return !os.SameFile(c.info, infos[c.name]) }
	return !other.hasVanished && len(infos) == len(other.candidates) && !slices.ContainsFunc(other.candidates, differs)
}

func (l *listing) close() {
	for _, c := range l.candidates {
		if c.content.File != nil {
			_ = c.content.Close()
		}
	}
}
