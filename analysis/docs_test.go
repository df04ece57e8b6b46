package analysis

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

func TestSpecificationsInTheDocs(t *testing.T) {
	block, blocks := regexp.MustCompile("(?s)```fltl\n(.*?)```"), 0
	for _, page := range need.Files(t, "../docs/*.md", "../editors/vscode/walkthrough/*.md", "../README.md") {
		for _, match := range block.FindAllStringSubmatch(readFile(t, page), -1) {
			blocks++
			t.Run(filepath.Base(page), func(t *testing.T) { checkMarks(t, nil, match[1], true) })
		}
	}
	if blocks == 0 {
		t.Error("no block was found")
	}
}

func TestEveryCodeIsDocumented(t *testing.T) {
	page := strings.ToLower(readFile(t, "../docs/diagnostics.md"))
	for code, severity := range static.Severities {
		if !strings.Contains(page, "### "+code+"\n\n"+string(severity)) {
			t.Errorf("%s is not documented as %s", code, severity)
		}
	}
}
