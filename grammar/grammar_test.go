package grammar

import (
	"regexp"
	"strings"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// The generator runs the corpus too. This runs it on the library that fltl is linked with.
func TestCorpus(t *testing.T) {
	entry := regexp.MustCompile(`(?s)===+\n(.*?)\n===+\n(.*?)\n---+\n([^=]*)`)
	layout := regexp.MustCompile(`\w+: |\s+`)
	rule := regexp.MustCompile(`(?m)^===+`)
	for _, file := range need.Files(t, "test/corpus/*.txt") {
		text := need.Text(t, file)
		entries := entry.FindAllStringSubmatch(text, -1)
		titles := len(rule.FindAllString(text, -1)) / 2
		if len(entries) == 0 || len(entries) != titles {
			t.Errorf("%s: %d of %d entries can be read", file, len(entries), titles)
		}
		for _, match := range entries {
			root, err := sitter.ParseCtx(t.Context(), []byte(match[2]), sitter.NewLanguage(Language()))
			if err != nil || layout.ReplaceAllString(root.String(), "") != layout.ReplaceAllString(match[3], "") {
				t.Errorf("%s: got %v (%v)", match[1], root, err)
			}
		}
	}
}

func TestHighlights(t *testing.T) {
	language := sitter.NewLanguage(Language())
	text := []byte("attribute pid\nproperty p: freeze pid X `a b`")
	root, _ := sitter.ParseCtx(t.Context(), text, language)
	for name, want := range map[string]string{
		"highlights": "keyword type keyword function punctuation.delimiter keyword.operator type keyword.operator",
		"folds":      "fold",
	} {
		source := need.Text(t, "queries/"+name+".scm")
		query, err := sitter.NewQuery([]byte(source), language)
		if err != nil {
			t.Fatal(err)
		}
		cursor := sitter.NewQueryCursor()
		cursor.Exec(query, root)
		var got []string
		for match, index, more := cursor.NextCapture(); more; match, index, more = cursor.NextCapture() {
			got = append(got, query.CaptureNameForId(match.Captures[index].Index))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
