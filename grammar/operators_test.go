package grammar

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// The grammar, the queries and the TextMate grammar cannot read the table of operators, so this holds them to it.
func TestOperatorsAgreeWithTheTable(t *testing.T) {
	queries := need.Text(t, "queries/highlights.scm")
	patterns := textMatePatterns(t)
	for _, row := range logic.Operators {
		for _, spelling := range row.Spellings {
			if isConstant := row.Op <= logic.OpFalse; !isConstant && !strings.Contains(queries, `"`+spelling+`"`) {
				t.Errorf("the queries lack %s", spelling)
			}
			if !slices.ContainsFunc(patterns, func(p *regexp.Regexp) bool { return p.FindString(spelling) == spelling }) {
				t.Errorf("the TextMate grammar lacks %s", spelling)
			}
			for _, other := range logic.Operators {
				if other.Spellings != nil && other.Op.IsInfix() && other.Op != logic.OpBind && (row.Op.IsInfix() && row.Op != logic.OpBind || row.Precedence == logic.PrefixLevel) && row.Precedence != other.Precedence {
					checkGrouping(t, spelling, row, other)
				}
			}
		}
	}
}

// checkGrouping expects the looser of two operators at the top.
func checkGrouping(t *testing.T, spelling string, first, second logic.Operator) {
	text, want := "property p: "+spelling+" b "+second.Op.Spelling()+" c", spelling
	if first.Op.IsInfix() {
		text = strings.Replace(text, ": ", ": a ", 1)
	}
	if second.Precedence < first.Precedence {
		want = second.Op.Spelling()
	}
	root, _ := sitter.ParseCtx(t.Context(), []byte(text), sitter.NewLanguage(Language()))
	if root.HasError() || root.Child(0).ChildByFieldName("body").ChildByFieldName("operator").Content([]byte(text)) != want {
		t.Errorf("%s: got %s", text, root)
	}
}

// textMatePatterns returns the patterns of keywords and operators, without what they look ahead or behind for.
func textMatePatterns(t *testing.T) (patterns []*regexp.Regexp) {
	text := need.Text(t, "../editors/vscode/syntaxes/fltl.tmLanguage.json")
	var grammar struct {
		Patterns []struct{ Name, Match string }
	}
	if err := json.Unmarshal([]byte(text), &grammar); err != nil {
		t.Fatal(err)
	}
	lookaround := regexp.MustCompile(`\(\?<?[=!](\\.|\[(\\.|[^]])*\]|\([^()]*\)|[^()])*\)`)
	for _, p := range grammar.Patterns {
		if strings.HasPrefix(p.Name, "keyword") || strings.HasPrefix(p.Name, "constant.language") {
			patterns = append(patterns, regexp.MustCompile(lookaround.ReplaceAllString(p.Match, "")))
		}
	}
	return patterns
}
