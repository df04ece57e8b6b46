package scripts

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These are the rules of our code that no linter has.

func TestTheCodeKeepsItsConventions(t *testing.T) {
	files := 0
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "node_modules" || entry.Name() == "testdata":
			return fs.SkipDir
		case strings.HasSuffix(path, ".go"):
			files++
			for _, breach := range breaches(t, path, nil) {
				t.Error(breach)
			}
		}
		return nil
	})
	if err != nil || files == 0 {
		t.Fatalf("%d files were checked: %v", files, err)
	}
}

func TestTheCheckOfTheConventions(t *testing.T) {
	for body, want := range map[string]int{
		"if x := f(); x {}": 0,
		"if x = f(); x {}":  1,
		"switch n++; {}":    1,
		"switch op { case logic.OpAnd: default: panic(op) }":                               0,
		"switch op { case logic.OpAnd: default: // right for any\n f() }":                  0,
		"switch op { case logic.OpAnd: default: f() }":                                     1,
		"switch op { case OpAnd, OpOr: default:\n f() // about this line\n}":               1,
		"switch { case f.Op == OpAnd: case f.Op == logic.OpOr: }":                          1,
		"switch { case f.Op == OpAnd, f.Op == OpOr: case a && op == OpNot: default: f() }": 1,
		"switch { case f.Op == OpAnd: case f.Op == OpOr: default: panic(op) }":             0,
		"switch { case f.Op == OpAnd: case n > 0: }":                                       0,
		"switch kind { case Open: default: f() }":                                          0,
	} {
		if got := breaches(t, "x.go", "package p\nfunc _() {\n"+body+"\n}"); len(got) != want {
			t.Errorf("%s: %q", body, got)
		}
	}
}

// breaches reads the file if source is nil.
func breaches(t *testing.T, path string, source any) (found []string) {
	places := token.NewFileSet()
	file, err := parser.ParseFile(places, path, source, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	report := func(node ast.Node, what string) {
		found = append(found, fmt.Sprint(places.Position(node.Pos()), ": ", what))
	}
	hasComment := func(node ast.Node) bool {
		line := places.Position(node.Pos()).Line
		return slices.ContainsFunc(file.Comments, func(c *ast.CommentGroup) bool { return places.Position(c.Pos()).Line == line })
	}
	for node := range ast.Preorder(file) {
		var init ast.Stmt
		switch node := node.(type) {
		case *ast.IfStmt:
			init = node.Init
		case *ast.SwitchStmt:
			init = node.Init
			switch clause := defaultOf(node); {
			case !isOverOperators(node):
			case clause == nil && node.Tag == nil:
				report(node, "this needs a default for a new operator, as the linter cannot check conditions")
			case clause != nil && !panics(clause) && !hasComment(clause):
				report(clause, "this takes a new operator for some other; panic with logic.Unexpected, or say on this line why it is right for all")
			}
		}
		if declaration, ok := init.(*ast.AssignStmt); init != nil && (!ok || declaration.Tok != token.DEFINE) {
			report(init, "a condition may declare, but not change anything; give this a line of its own")
		}
	}
	return found
}

var operatorName = regexp.MustCompile(`^Op[A-Z]`)

// isOverOperators is also true of a switch without a tag in which several cases test for an operator.
func isOverOperators(s *ast.SwitchStmt) bool {
	tests := 0
	for _, statement := range s.Body.List {
		values := statement.(*ast.CaseClause).List
		if slices.ContainsFunc(values, isOperator) {
			return true
		}
		if slices.ContainsFunc(values, testsForOperator) {
			tests++
		}
	}
	return tests > 1
}

func isOperator(value ast.Expr) bool {
	if qualified, ok := value.(*ast.SelectorExpr); ok {
		value = qualified.Sel
	}
	name, isName := value.(*ast.Ident)
	return isName && operatorName.MatchString(name.Name)
}

func testsForOperator(condition ast.Expr) bool {
	for node := range ast.Preorder(condition) {
		if test, ok := node.(*ast.BinaryExpr); ok && test.Op == token.EQL && isOperator(test.Y) {
			return true
		}
	}
	return false
}

func defaultOf(s *ast.SwitchStmt) *ast.CaseClause {
	for _, statement := range s.Body.List {
		if clause := statement.(*ast.CaseClause); clause.List == nil {
			return clause
		}
	}
	return nil
}

func panics(clause *ast.CaseClause) bool {
	if len(clause.Body) != 1 {
		return false
	}
	for node := range ast.Preorder(clause.Body[0]) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name == "panic"
		}
	}
	return false
}
