package lsp

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/library"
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
	scheme, rest, _ := strings.Cut(address, ":")
	if !strings.EqualFold(scheme, "file") {
		return address
	}
	parsed, err := uri.Parse("file:" + rest)
	if err != nil {
		return address
	}
	if isLocal(platform, parsed) {
		parts := parsed.Components()
		parts.Authority = ""
		parsed, err = uri.From(parts)
	}
	if err != nil {
		return address
	}
	path := uri.FsPathFor(parsed, platform, false)
	if platform == uri.PlatformPOSIX && !strings.HasPrefix(path, "/") {
		// A drive letter is an ordinary folder here.
		return "/" + path
	}
	return path
}

var (
	ownHostName, _ = os.Hostname()
	drive          = regexp.MustCompile(`^/[A-Za-z]:`)
)

// isLocal reports whether a file's URI has a host that stands for this machine.
func isLocal(platform uri.Platform, address uri.URI) bool {
	host := address.Authority()
	// Without a drive, it names a share, which Windows does reach by its host.
	if host == "" || platform == uri.PlatformWindows && !drive.MatchString(address.Path()) {
		return false
	}
	return slices.Contains([]string{"localhost", "127.0.0.1", "[::1]", strings.ToLower(ownHostName)}, strings.ToLower(host))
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
	if library.Has(file) {
		return w.uriOfLibrary(file)
	}
	if d := w.opened(file); d != nil {
		return uri.URI(d.uri)
	}
	if address := w.spellings[file]; address != "" {
		return uri.URI(address)
	}
	return uri.FileFor(hostPlatform(), file)
}

// withSpellings returns the world for a request that names files which may not be open.
func (w *world) withSpellings(addresses ...string) *world {
	told := *w
	told.spellings = map[string]string{}
	for _, address := range addresses {
		told.spellings[fileOf(address)] = address
	}
	return &told
}

// eachFile visits the open documents, then the specifications in the folders and beside the open or requested files.
func (w *world) eachFile(ctx context.Context, visit func(file, text string)) {
	seen := map[string]bool{}
	for _, d := range w.originals() {
		seen[d.identity] = true
		visit(d.file, d.text)
	}
	read := func(file string, err error) error {
		identity := w.Identity(file)
		if err == nil && !seen[identity] && !w.scratch.holds(file) {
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
	for _, folder := range w.nearbyFolders() {
		siblings, _ := fs.Glob(os.DirFS(folder), "*.fltl")
		for _, name := range siblings {
			_ = read(filepath.Join(folder, name), nil)
		}
	}
}

// nearbyFolders returns the folders of the open files, and of those that the request at hand names.
func (w *world) nearbyFolders() (folders []string) {
	var files []string
	for _, d := range w.originals() {
		files = append(files, d.file)
	}
	for _, file := range append(files, slices.Sorted(maps.Keys(w.spellings))...) {
		if isPath(file) && !slices.Contains(folders, filepath.Dir(file)) {
			folders = append(folders, filepath.Dir(file))
		}
	}
	return folders
}

func (r request) workspace() ide.Workspace {
	return ide.Workspace{Host: r.host, Snapshots: func() (snapshots []*analysis.Snapshot) {
		r.eachFile(r.ctx, func(file, text string) {
			if d := r.documents[file]; d != nil {
				snapshots = append(snapshots, d.snapshot())
			} else if strings.Contains(text, "import") {
				snapshots = append(snapshots, analysis.Analyze(r.host, file, text, nil))
			}
		})
		return snapshots
	}}
}
