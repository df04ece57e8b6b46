package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
	"go.uber.org/zap"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// settling is how long a change on disk is left to finish. It also paces a log that keeps growing.
const settling = 200 * time.Millisecond

// watcher notices changes to imports and logs itself, as many editors do not report them. It watches
// folders, because saving often replaces a file.
type watcher struct {
	server *server
	notify *fsnotify.Watcher

	mu    sync.Mutex
	files []string
}

// watch replaces the files of interest.
func (w *watcher) watch(files []string) {
	if len(files) == 0 && w.notify == nil {
		return
	}
	if w.notify == nil {
		var err error
		if w.notify, err = fsnotify.NewWatcher(); err != nil {
			w.server.log.Warn("cannot watch files", zap.Error(err))
			return
		}
		go w.run()
	}
	// A folder can be watched under one name only, so links are resolved.
	wanted, watched := map[string]bool{}, w.notify.WatchList()
	for i, file := range files {
		folder := nearestFolder(file)
		resolved := textfile.Disk{}.Identity(folder)
		wanted[resolved], files[i] = true, filepath.Join(resolved, strings.TrimPrefix(file, folder))
	}
	w.mu.Lock()
	w.files = files
	w.mu.Unlock()

	for _, folder := range watched {
		if !wanted[folder] {
			_ = w.notify.Remove(folder)
		}
	}
	for folder := range wanted {
		// The file may have changed between being read and being watched.
		if !slices.Contains(watched, folder) && w.notify.Add(folder) == nil && slices.Contains(w.notify.WatchList(), folder) {
			_ = w.server.filesChanged(struct{}{})
		}
	}
}

func nearestFolder(file string) string {
	for {
		folder := filepath.Dir(file)
		if info, err := os.Stat(folder); err == nil && info.IsDir() || folder == file {
			return folder
		}
		file = folder
	}
}

func (w *watcher) run() {
	defer func() { _ = w.notify.Close() }()
	var settled <-chan time.Time
	for {
		select {
		case <-w.server.ctx.Done():
			return
		case <-settled:
			settled = nil
			_ = w.server.filesChanged(struct{}{})
		case err := <-w.notify.Errors:
			w.server.log.Warn("a change on disk may have been missed", zap.Error(err))
			settled = time.After(settling)
		case event := <-w.notify.Events:
			if settled == nil && w.concerns(event.Name) {
				settled = time.After(settling)
			}
		}
	}
}

func (w *watcher) concerns(path string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.ContainsFunc(w.files, func(file string) bool {
		return strings.EqualFold(file, path) || strings.HasPrefix(file, path+string(filepath.Separator))
	})
}
