package grammar

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"
)

// The generator runs the corpus too. This runs it on the library that fltl is linked with.
func TestCorpus(t *testing.T) {
	files, _ := filepath.Glob("test/corpus/*.txt")
	entry := regexp.MustCompile(`(?s)===+\n(.*?)\n===+\n(.*?)\n---+\n([^=]*)`)
	layout := regexp.MustCompile(`\w+: |\s+`)
	cases := 0
	for _, file := range files {
		text, _ := os.ReadFile(file)
		for _, match := range entry.FindAllStringSubmatch(string(text), -1) {
			cases++
			root, err := sitter.ParseCtx(t.Context(), []byte(match[2]), sitter.NewLanguage(Language()))
			if err != nil || layout.ReplaceAllString(root.String(), "") != layout.ReplaceAllString(match[3], "") {
				t.Errorf("%s: got %v (%v)", match[1], root, err)
			}
		}
	}
	if cases == 0 {
		t.Error("the corpus is empty")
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
		source, _ := os.ReadFile("queries/" + name + ".scm")
		query, err := sitter.NewQuery(source, language)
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
