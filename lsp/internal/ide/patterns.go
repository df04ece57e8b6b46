package ide

import (
	"regexp"
	"strings"
)

// The usual rules about data, as snippets.
var patterns = []struct{ name, meaning, formula string }{
	{"response", "Every request is answered later, with the same id.",
		"G (${1:request} -> freeze ${2:id} X F (${3:reply} & check ${2:id}))"},
	{"precedence", "An id is not closed again before it is reopened.",
		"G (${1:close} -> freeze ${2:id} WX (!(${1:close} & check ${2:id}) W (${3:open} & check ${2:id})))"},
	{"absence", "Once an id is revoked, it is never used.",
		"G (${1:revoke} -> freeze ${2:id} WX G !(${3:use} & check ${2:id}))"},
	{"uniqueness", "No id is created twice.",
		"G (${1:create} -> freeze ${2:id} WX G !(${1:create} & check ${2:id}))"},
	{"ownership", "Only whoever locked a resource uses it, until they unlock it. The owner depends on the resource.",
		"G (${1:lock} -> freeze ${2:owner} ((${3:use} & check ${4:resource} -> check ${2:owner}) U (${5:unlock} & check ${2:owner})))"},
}

var tabStop = regexp.MustCompile(`\$\{\d+:(\w+)\}`)

func (c *completer) patterns(declared bool) {
	for _, pattern := range patterns {
		item := Completion{Label: pattern.name, Detail: pattern.meaning, Category: SnippetCategory, Snippet: pattern.formula}
		if declared {
			item.Snippet = "property ${9:" + pattern.name + "}: " + item.Snippet
		}
		item.Text = tabStop.ReplaceAllString(item.Snippet, "$1")
		item.Doc.add(code, item.Text)
		c.add(item)
	}
}

var escapeSnippet = strings.NewReplacer(`\`, `\\`, "$", `\$`, "}", `\}`).Replace
