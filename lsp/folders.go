package lsp

import (
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

type folder struct {
	URI string `json:"uri"`
}

// roots are the three ways in which a client names its workspace, the newest first.
type roots struct {
	Folders protocol.LSPAny `json:"workspaceFolders"`
	URI     string          `json:"rootUri"`
	Path    string          `json:"rootPath"`
}

// paths returns the folders of the first way that names any on this machine.
func (r roots) paths() []string {
	// Lua may write an empty list as an object.
	var folders []folder
	_ = decode(r.Folders, &folders)
	paths := pathsOf(folders...)
	if len(paths) == 0 {
		paths = pathsOf(folder{r.URI})
	}
	if len(paths) == 0 && isPath(r.Path) {
		paths = pathsOf(folder{string(uri.FileFor(hostPlatform(), r.Path))})
	}
	return paths
}

func pathsOf(folders ...folder) (paths []string) {
	for _, f := range folders {
		path := fileOf(f.URI)
		if isPath(path) {
			paths = append(paths, filepath.Clean(path))
		}
	}
	return paths
}

func (s *server) foldersChanged(params struct {
	Event struct {
		Added   []folder `json:"added"`
		Removed []folder `json:"removed"`
	} `json:"event"`
}) error {
	s.changeFolders(pathsOf(params.Event.Added...), pathsOf(params.Event.Removed...))
	return nil
}

func (s *server) changeFolders(added, removed []string) {
	s.change(func(w *world) {
		kept := slices.DeleteFunc(slices.Clone(w.folders), func(path string) bool { return slices.Contains(removed, path) })
		w.folders = append(kept, added...)
	})
}
