package lsp

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
	"github.com/fltl-lang/fltl/syntax"
)

// moves are the files and folders that are about to be renamed.
type moves []struct {
	From string `json:"oldUri"`
	To   string `json:"newUri"`
}

// willRenameFiles mends the paths of imports and logs that lead to what moves, or out of it.
func willRenameFiles(ctx context.Context, w *world, data []byte) (any, error) {
	var params struct {
		Files moves `json:"files"`
	}
	if err := decode(data, &params); err != nil {
		return nil, err
	}
	var addresses []string
	for _, move := range params.Files {
		addresses = append(addresses, move.From)
	}
	w = w.withSpellings(addresses...)
	var files []fileEdits
	w.eachFile(ctx, func(file, text string) {
		source := analysis.NewSource(file, syntax.Parse(text, nil))
		edits := params.Files.mend(w.host, source)
		if len(edits) > 0 {
			files = append(files, fileEdits{source, edits})
		}
	})
	if len(files) == 0 {
		return nil, nil
	}
	return w.workspaceEdit(files...), nil
}

func (m moves) mend(h host, source *analysis.Source) (edits []syntax.Edit) {
	here, err := h.Resolve(source.Name, ".")
	if err != nil {
		return nil
	}
	folder := here
	if isPath(source.Name) {
		folder = filepath.Dir(m.after(source.Name))
	}
	for _, d := range source.Syntax.Decls {
		for _, written := range d.Paths {
			before, err := h.Resolve(source.Name, written.Text)
			if written.Text == "" || err != nil || importsLibrary(d.Decl) {
				continue
			}
			target := m.after(before)
			if folder == here && target == before || leadsTo(folder, written.Text, target) {
				continue
			}
			path := target
			if !isPath(written.Text) {
				path = relativePath(folder, target)
			}
			edits = append(edits, syntax.Edit{Span: written.Shift(d.Offset), Text: `"` + ide.Escaped(filepath.ToSlash(path)) + `"`})
		}
	}
	return edits
}

// after returns where a file will be, under the same links if the move is told in those.
func (m moves) after(file string) string {
	for _, move := range m {
		from, to := fileOf(move.From), fileOf(move.To)
		rest, inside := below(from, file)
		if !inside {
			rest, inside = below(entryOf(from), entryOf(file))
		}
		if inside && isPath(from) && isPath(to) {
			return filepath.Join(to, rest)
		}
	}
	return file
}

func below(folder, file string) (rest string, inside bool) {
	rest, inside = strings.CutPrefix(file, folder)
	return rest, inside && (rest == "" || rest[0] == filepath.Separator)
}

// entryOf resolves the links above a file, but not one that it is itself: a link is what gets renamed.
func entryOf(file string) string {
	return filepath.Join(textfile.Disk{}.Identity(filepath.Dir(file)), filepath.Base(file))
}

func leadsTo(folder, path, target string) bool {
	file, err := textfile.Disk{}.Resolve(folder+string(filepath.Separator), path)
	return err == nil && entryOf(file) == entryOf(target)
}

// relativePath falls back on the absolute path, which a file on another drive needs.
func relativePath(folder, target string) string {
	path, err := filepath.Rel(folder, target)
	if err == nil && leadsTo(folder, path, target) {
		return path
	}
	path, err = filepath.Rel(textfile.Disk{}.Identity(folder), entryOf(target))
	if err != nil {
		return target
	}
	return path
}
