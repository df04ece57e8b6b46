package lsp

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

// A file is known by its path. A buffer that is no file is known by its URI.

func fileOf(address string) string { return fileOn(hostPlatform(), address) }

func hostPlatform() uri.Platform {
	if runtime.GOOS == "windows" {
		return uri.PlatformWindows
	}
	return uri.PlatformPOSIX
}

func fileOn(platform uri.Platform, address string) string {
	parsed, err := uri.Parse(address)
	if err != nil || !parsed.IsFile() {
		return address
	}
	path := uri.FsPathFor(parsed, platform, false)
	if platform == uri.PlatformPOSIX && !strings.HasPrefix(path, "/") {
		// A drive letter is an ordinary folder here.
		return "/" + path
	}
	return path
}

func isPath(file string) bool { return filepath.IsAbs(file) }

func (w *world) opened(file string) *document {
	if d := w.documents[file]; d != nil {
		return d
	}
	identity := w.Identity(file)
	for _, d := range w.documents {
		if d.identity == identity {
			return d
		}
	}
	return nil
}

// uriOf uses the client's own spelling where it has given one.
func (w *world) uriOf(file string) uri.URI {
	if d := w.opened(file); d != nil {
		return uri.URI(d.uri)
	}
	return uri.FileFor(hostPlatform(), file)
}

// Resolve takes a path in an unsaved buffer as relative to the first folder.
func (w *world) Resolve(from, path string) (string, error) {
	if !isPath(from) && len(w.folders) > 0 {
		from = filepath.Join(w.folders[0], "unsaved")
	}
	file, err := textfile.Disk{}.Resolve(from, path)
	if !isPath(from) && !isPath(path) {
		return "", errors.New("this buffer is not saved, so there is no folder to look in")
	}
	return file, err
}

func (w *world) Identity(file string) string {
	if !isPath(file) {
		return file
	}
	return textfile.Disk{}.Identity(file)
}

// Text prefers the editor's contents to the disk's.
func (w *world) Text(file string) (string, error) {
	d := w.opened(file)
	switch {
	case d == nil:
		return w.disk.read(file)
	case len(d.text) > textfile.MaxSize:
		return "", textfile.ErrTooLarge
	}
	return d.text, nil
}

func (w *world) Open(file string) (io.ReadCloser, error) { return textfile.Disk{}.Open(file) }

func (w *world) Stamp(file string) string { return textfile.Disk{}.Stamp(file) }

// diskCache saves reading an import again at each keystroke.
type diskCache struct{ files sync.Map }

type cachedFile struct{ stamp, text string }

func (c *diskCache) read(file string) (string, error) {
	stamp := textfile.Disk{}.Stamp(file)
	if cached, known := c.files.Load(file); known && cached.(cachedFile).stamp == stamp {
		return cached.(cachedFile).text, nil
	}
	text, err := textfile.Read(file)
	if err == nil {
		c.files.Store(file, cachedFile{stamp, text})
	}
	return text, err
}

func (c *diskCache) forget() { c.files.Clear() }

// eachFile visits the open documents, then the specifications in the folders and beside the open ones.
func (w *world) eachFile(ctx context.Context, visit func(file, text string)) {
	seen := map[string]bool{}
	for _, d := range w.sorted() {
		seen[d.identity] = true
		visit(d.file, d.text)
	}
	read := func(file string, err error) error {
		if identity := w.Identity(file); err == nil && !seen[identity] {
			if text, err := textfile.Read(file); err == nil {
				visit(file, text)
			}
			seen[identity] = true
		}
		return ctx.Err()
	}
	for _, folder := range w.folders {
		textfile.WalkSpecifications(folder, read)
	}
	for _, d := range w.sorted() {
		if !isPath(d.file) {
			continue
		}
		siblings, _ := fs.Glob(os.DirFS(filepath.Dir(d.file)), "*.fltl")
		for _, name := range siblings {
			_ = read(filepath.Join(filepath.Dir(d.file), name), nil)
		}
	}
}

func (r request) workspace() ide.Workspace {
	return ide.Workspace{Identity: r.Identity, Snapshots: func() (snapshots []*analysis.Snapshot) {
		r.eachFile(r.ctx, func(file, text string) {
			if d := r.documents[file]; d != nil {
				snapshots = append(snapshots, d.snapshot())
			} else if strings.Contains(text, "import") {
				snapshots = append(snapshots, analysis.Analyze(r.world, file, text, nil))
			}
		})
		return snapshots
	}}
}
