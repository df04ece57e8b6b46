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
	// Its name is absolute, and has no link but in its last part, so that it is the same however a run spells it. Its title is as spelt.
	name, title string
	info        os.FileInfo
	rotation    textfile.Rotation
	isNamed     bool
	content     content // once it is opened
	isTaken     bool
}

// listing is the candidates at one moment, each once.
type listing struct {
	candidates                  []*candidate
	folders                     []string
	names                       map[string]bool
	namedStems                  map[string]bool
	hasVanished                 bool // some file, between reading its folder and looking at it
	byInode                     map[uint64][]*candidate
	realFolders                 map[string]string
	rotations, earlierRotations map[string]textfile.Rotation
	entries                     map[string][]os.DirEntry // by folder
}

func (s *Set) list() *listing {
	l := &listing{names: map[string]bool{}, entries: map[string][]os.DirEntry{}, byInode: map[uint64][]*candidate{}}
	l.namedStems = map[string]bool{}
	l.realFolders, l.rotations, l.earlierRotations = map[string]string{}, map[string]textfile.Rotation{}, s.rotations
	s.rotations = l.rotations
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
		stems = append(stems, f.Rotation().Stem)
	}
	l.addRotated(stems)
	for _, f := range s.files {
		if f.content.File == nil && f.inode != 0 && l.byInode[f.inode] == nil {
			l.addByInode(f)
		}
	}
	// An archive beside its original is still being written.
	l.candidates = slices.DeleteFunc(l.candidates, func(c *candidate) bool {
		c.isTaken = isPacked(c.name) && l.names[strings.TrimSuffix(c.name, filepath.Ext(c.name))]
		return c.isTaken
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

func (l *listing) add(title string, isNamed bool) {
	name := l.canonical(title)
	if l.names[name] {
		return
	}
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() {
		return
	}
	l.names[name] = true
	if isNamed {
		l.namedStems[l.rotationOf(name).Stem] = true
	}
	if l.find(info) == nil {
		c := &candidate{name: name, title: title, info: info, rotation: l.rotationOf(name), isNamed: isNamed}
		l.candidates, l.byInode[inodeOf(info)] = append(l.candidates, c), append(l.byInode[inodeOf(info)], c)
	}
}

func (l *listing) canonical(title string) string {
	folder, base := filepath.Split(title)
	if l.realFolders[folder] == "" {
		l.realFolders[folder] = textfile.Disk{}.Identity(folder + ".")
	}
	return filepath.Join(l.realFolders[folder], base)
}

// rotationOf remembers its answers from one listing to the next, as a folder may have thousands of files.
func (l *listing) rotationOf(name string) textfile.Rotation {
	rotation, isKnown := l.earlierRotations[name]
	if !isKnown {
		rotation = textfile.RotationOf(name)
	}
	l.rotations[name] = rotation
	return rotation
}

// find takes nil too.
func (l *listing) find(info os.FileInfo) *candidate {
	if info == nil {
		return nil
	}
	for _, c := range l.byInode[inodeOf(info)] {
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
		isStem[l.canonical(stem)] = true
	}
	for _, stem := range stems {
		folder := filepath.Dir(l.canonical(stem))
		if isDone[folder] {
			continue
		}
		isDone[folder] = true
		for _, title := range l.beside(stem) {
			name := l.canonical(title)
			if own := l.rotationOf(name).Stem; own != name && isStem[own] {
				l.add(title, false)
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
