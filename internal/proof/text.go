package proof

import (
	"fmt"
	"strings"
)

// From cites the lines that a line uses, unless its text has done so.
func (l Line) From() string {
	isCited := strings.HasSuffix(l.Text, Steps(l.others())+".") || len(l.Uses) == 1 && strings.HasPrefix(l.Text, "By "+Steps(l.Uses))
	if len(l.Uses) == 0 || l.Kind == Case || isCited {
		return ""
	}
	return "from " + Steps(l.Uses)
}

// others returns the lines that are used, without the one just before.
func (l Line) others() []int {
	if len(l.Uses) > 1 && l.Uses[len(l.Uses)-1] == l.Number-1 {
		return l.Uses[:len(l.Uses)-1]
	}
	return l.Uses
}

// String gives the proof as plain text, with each case indented.
func (p *Proof) String() string {
	var text strings.Builder
	for _, line := range p.Lines {
		fmt.Fprintf(&text, "%s%d. %s", strings.Repeat("  ", line.Depth), line.Number, line.Text)
		if from := line.From(); from != "" {
			text.WriteString(" [" + from + "]")
		}
		text.WriteString("\n")
	}
	return text.String()
}
