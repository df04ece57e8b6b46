package lsp

import (
	"context"
	"io/fs"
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
	return uri.FileFor(hostPlatform(), file)
}

// eachFile visits the open documents, then the specifications in the folders and beside the open ones.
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
	for _, d := range w.originals() {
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
				snapshots = append(snapshots, analysis.Analyze(r.host, file, text, nil))
			}
		})
		return snapshots
	}}
}
