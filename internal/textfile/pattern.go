package textfile

import (
	"cmp"
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const wildcards = "*?["

// Path is a file, or with a pattern the folder that this starts from.
type Path struct{ Name, Pattern string }

// PathOf takes a path that may have wildcards.
func PathOf(written string) Path {
	name, pattern := CutPattern(written)
	return Path{name, pattern}
}

func (p Path) String() string {
	if p.Pattern == "" {
		return p.Name
	}
	return within(p.Name, filepath.FromSlash(p.Pattern))
}

// ErrNoMatch is the error for a pattern that leads nowhere.
var ErrNoMatch = errors.New("no file fits this pattern")

// Check returns why a path leads to no file that can be read, or nil.
func (p Path) Check() error {
	if p.Pattern == "" {
		file, err := Open(p.Name)
		if err != nil {
			return err
		}
		return file.Close()
	}
	if files, _ := (Disk{}).Match(p.Name, p.Pattern); files == nil {
		return ErrNoMatch
	}
	return nil
}

// CutPattern splits a path into the folder before its first wildcard, and the rest. The rest is empty if there is none.
func CutPattern(written string) (folder, pattern string) {
	wildcard := strings.IndexAny(written, wildcards)
	if wildcard < 0 {
		return written, ""
	}
	start := strings.LastIndexAny(written[:wildcard], `/\`) + 1
	return written[:start] + ".", strings.ReplaceAll(written[start:], `\`, "/")
}

// Match returns the files below a folder that fit a pattern, the older files of a rotated log first, and the folders on
// whose entries that depends. A file that has the pattern itself for its name is the only one that fits.
func (Disk) Match(folder, pattern string) (files, folders []string) {
	m := matching{}
	m.walk(folder, strings.FieldsFunc(pattern, func(r rune) bool { return r == '/' }))
	if literal := within(folder, filepath.FromSlash(pattern)); isFile(literal) {
		return []string{literal}, append(m.folders, filepath.Dir(literal))
	}
	rotations := make(map[string]Rotation, len(m.files))
	for _, name := range m.files {
		rotations[name] = RotationOf(name)
	}
	slices.SortFunc(m.files, func(a, b string) int { return cmp.Or(rotations[a].Compare(rotations[b]), cmp.Compare(a, b)) })
	return slices.Compact(m.files), m.folders
}

// within keeps a `..` that follows a link, which filepath.Join would take out.
func within(folder, name string) string { return Clean(folder + separator + name) }

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

type matching struct{ files, folders []string }

func (m *matching) walk(at string, steps []string) {
	if len(steps) == 0 {
		if isFile(at) {
			m.files = append(m.files, at)
		}
		return
	}
	if isFile(at) {
		return
	}
	m.folders = append(m.folders, at)
	step, rest := steps[0], steps[1:]
	if !strings.ContainsAny(step, wildcards) {
		m.walk(within(at, step), rest)
		return
	}
	isDeep := step == "**"
	if isDeep && len(rest) == 0 {
		rest = []string{"*"}
	}
	if isDeep {
		m.walk(at, rest)
	}
	// A folder that cannot be read has no files that could be.
	entries, _ := os.ReadDir(at)
	for _, entry := range entries {
		// Shells write [!a] where Go has [^a].
		fits, _ := path.Match(strings.ReplaceAll(step, "[!", "[^"), entry.Name())
		switch isHidden := strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(step, "."); {
		case isHidden:
		case isDeep && entry.IsDir():
			m.walk(within(at, entry.Name()), steps)
		case !isDeep && fits:
			m.walk(within(at, entry.Name()), rest)
		}
	}
}
