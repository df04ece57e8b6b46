package investigation

import (
	"context"
	"crypto/sha256"
	_ "embed" // for the page
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
	"time"
)

var (
	//go:embed page/view.js
	viewScript string
	//go:embed page/standalone.js
	standaloneScript string
	//go:embed page/view.css
	viewStyle string
	//go:embed page/standalone.css
	standaloneStyle string
)

// A page must stay quick to write and to open, so its rules share so many violations and so much time.
const (
	mostOnPage  = 5000
	timeForPage = 20 * time.Second
)

// standalone is what the page holds.
type standalone struct {
	Overview   Overview      `json:"overview"`
	Violations [][]Violation `json:"violations"` // by rule, perhaps only the first
	PageSize   int           `json:"pageSize"`
}

// The policy lets the page run its own script, and load nothing.
const pageFormat = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src '%s'; script-src '%s'">
<title>fltl: %s</title>
<style>%s</style>
</head>
<body>
<main><noscript>This report needs JavaScript.</noscript></main>
<script type="application/json" id="data">%s</script>
<script type="module">%s</script>
</body>
</html>
`

// WriteHTML writes one page that needs nothing else. It returns how many violations are only counted there.
func (inv *Investigation) WriteHTML(ctx context.Context, w io.Writer) (leftOut int, err error) {
	content := standalone{Overview: inv.Overview(), PageSize: PageSize}
	violated := 0
	for _, q := range inv.rules {
		violated += min(1, len(q.sorted))
	}
	for _, q := range inv.rules {
		violations := inv.firstViolations(ctx, q, max(1, violated))
		content.Violations = append(content.Violations, violations)
		leftOut += len(q.sorted) - len(violations)
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	// Marshal escapes `<`, so no value can end the element that holds it.
	data, err := json.Marshal(content)
	if err != nil {
		return 0, err
	}
	style, script := lineFeeds(standaloneStyle+viewStyle), lineFeeds(viewScript+withoutImports(standaloneScript))
	_, err = fmt.Fprintf(w, pageFormat, digest(style), digest(script), html.EscapeString(shown(inv.file)), style, data, script)
	return leftOut, err
}

// firstViolations returns as many as fit in one of so many shares of the page, and never less than one Page.
func (inv *Investigation) firstViolations(ctx context.Context, q *inquiry, shares int) []Violation {
	violations := []Violation{}
	end := time.Now().Add(timeForPage / time.Duration(shares))
	for i, v := range q.sorted {
		isFull := i >= mostOnPage/shares || time.Now().After(end)
		if i >= PageSize && isFull || ctx.Err() != nil {
			break
		}
		violations = append(violations, inv.violation(q, q.explained(v)))
	}
	return violations
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

// lineFeeds undoes what a checkout on Windows may do. A browser does so before it takes the digest.
func lineFeeds(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }

// withoutImports lets a module follow those that it imports, in one script.
func withoutImports(script string) string {
	return regexp.MustCompile(`(?m)^import .*$`).ReplaceAllString(script, "")
}
