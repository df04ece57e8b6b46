package ide

import (
	"regexp"
	"strings"
)

// The usual rules about data, as snippets.
var patterns = []struct{ name, meaning, formula string }{
	{"response", "Every request is answered later, with the same id.",
		"G (${1:request} as e -> X F (${3:reply} & ${2:id} = e.${2:id}))"},
	{"deadline", "Every request is answered in time, with the same id.",
		"G (${1:request} as e -> F[<= ${4:5s}] (${3:reply} & ${2:id} = e.${2:id}))"},
	{"precedence", "Only what was opened is closed.",
		"G (${1:close} as e -> Y O (${3:open} & ${2:id} = e.${2:id}))"},
	{"absence", "Once an id is revoked, it is never used.",
		"G (${1:revoke} as e -> WX G !(${3:use} & ${2:id} = e.${2:id}))"},
	{"uniqueness", "No id is created twice.",
		"G (${1:create} as e -> WX G !(${1:create} & ${2:id} = e.${2:id}))"},
	{"rate", "No id makes too many requests in a while.",
		"G (${1:request} as e -> count[< ${3:1m}](${1:request} & ${2:id} = e.${2:id}) <= ${4:10})"},
	{"ownership", "Only whoever locked a resource uses it, until they unlock it.",
		"G (${1:lock} as e -> (${3:use} & ${4:resource} = e.${4:resource} -> ${2:owner} = e.${2:owner}) U " +
			"(${5:unlock} & ${4:resource} = e.${4:resource} & ${2:owner} = e.${2:owner}))"},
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
