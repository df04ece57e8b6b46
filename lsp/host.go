package lsp

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"sync"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// host gives analysis the files of one world. A snapshot keeps its host, so a host must not lead to
// any snapshot: each would then keep all that came before it.
type host struct {
	buffers map[string]string // the open texts, by file and by identity
	folders []string
	imports *diskCache
	logs    *logVersions
}

// Resolve takes a path in an unsaved buffer as relative to the first folder.
func (h host) Resolve(from, path string) (string, error) {
	if !isPath(from) && len(h.folders) > 0 {
		from = filepath.Join(h.folders[0], "unsaved")
	}
	if !isPath(from) && !isPath(path) {
		return "", errors.New("this buffer is not saved, so there is no folder to look in")
	}
	return textfile.Disk{}.Resolve(from, path)
}

func (host) Identity(file string) string {
	if !isPath(file) {
		return file
	}
	return textfile.Disk{}.Identity(file)
}

// Text prefers the editor's contents to the disk's.
func (h host) Text(file string) (string, error) {
	text, open := h.buffers[file]
	if !open {
		text, open = h.buffers[h.Identity(file)]
	}
	switch {
	case !open:
		return h.imports.read(file)
	case len(text) > textfile.MaxSize:
		return "", textfile.ErrTooLarge
	}
	return text, nil
}

func (h host) Open(file string) (io.ReadCloser, error) {
	return textfile.OpenWritten(file, h.logs.isGrowing(file))
}

func (h host) Stamp(file string) string { return h.logs.shown(file) }

func (h host) Match(folder, pattern string) (files, folders []string) {
	return h.imports.match(folder, pattern)
}

// diskCache saves reading an import, or the folders of a pattern, again at each keystroke.
type diskCache struct{ files, matches sync.Map }

type cachedMatch struct{ files, folders, stamps []string }

func stampsOf(files []string) (stamps []string) {
	for _, file := range files {
		stamps = append(stamps, textfile.Disk{}.Stamp(file))
	}
	return stamps
}

func (c *diskCache) match(folder, pattern string) (files, folders []string) {
	key := [2]string{folder, pattern}
	stored, _ := c.matches.Load(key)
	cached, _ := stored.(cachedMatch)
	// The stamps come before the listing, so that a change in between is seen next time.
	stamps := stampsOf(cached.folders)
	if stamps == nil || !slices.Equal(stamps, cached.stamps) {
		cached.files, cached.folders = textfile.Disk{}.Match(folder, pattern)
		cached.stamps = stamps
		c.matches.Store(key, cached)
	}
	return cached.files, cached.folders
}

type cachedFile struct{ stamp, text string }

func (c *diskCache) read(file string) (string, error) {
	stamp := textfile.Disk{}.Stamp(file)
	cached, known := c.files.Load(file)
	if known && cached.(cachedFile).stamp == stamp {
		return cached.(cachedFile).text, nil
	}
	text, err := textfile.Read(file)
	if err == nil {
		c.files.Store(file, cachedFile{stamp, text})
	}
	return text, err
}

func (c *diskCache) forget() {
	c.files.Clear()
	c.matches.Clear()
}
