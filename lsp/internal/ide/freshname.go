package ide

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/syntax"
)

// WithFreeName renames a declaration that is meant for a file, if a file that imports that one has its name already.
func (w Workspace) WithFreeName(s *analysis.Snapshot, declaration string) string {
	decls := syntax.Parse(declaration, nil).Decls
	if len(decls) == 0 {
		return declaration
	}
	identity := w.Host.Identity(s.Root().Name)
	isHome := func(source *analysis.Source) bool { return w.Host.Identity(source.Name) == identity }
	sharing := slices.DeleteFunc(w.Snapshots(), func(other *analysis.Snapshot) bool { return !slices.ContainsFunc(other.Sources(), isHome) })
	sharing = append(sharing, s)

	old := decls[0].Name
	name := old.Text
	isTaken := func(other *analysis.Snapshot) bool {
		_, found := other.Lookup(name)
		return found
	}
	for n := 2; slices.ContainsFunc(sharing, isTaken); n++ {
		name = old.Text + strconv.Itoa(n)
	}
	if name == old.Text {
		return declaration
	}
	return syntax.Apply(declaration, []syntax.Edit{{Span: old.Shift(decls[0].Offset), Text: spell(name)}})
}
