package render

import (
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/syntax"
)

// Code sets a name or a piece of a formula off in a sentence.
func Code(text string) string {
	if text == logic.Unnamed {
		return "`_`"
	}
	if len(text) > 2 && strings.Count(text, "`") == 2 && text[0] == '`' && text[len(text)-1] == '`' {
		return text
	}
	return "`" + strings.ReplaceAll(text, "`", "'") + "`"
}

// List names a few things in a sentence, and counts the rest.
func List(names []string) string {
	const mostNamed = 8 // as many as a person reads in a sentence
	var parts []string
	for _, name := range names[:min(len(names), mostNamed)] {
		parts = append(parts, Code(name))
	}
	if len(names) > mostNamed {
		parts = append(parts, fmt.Sprintf("%d more", len(names)-mostNamed))
	}
	return prose.Join(parts)
}

// Class names a complexity class, and says in one sentence what it means.
func Class(class logic.Class) (name, meaning string) {
	switch {
	case !class.Decidable && class.Because != "":
		return "outside the fragment proved decidable",
			"That is because " + class.Because + ". Most such goals are decided at once, but an answer is not guaranteed."
	case !class.Decidable:
		return "undecidable (Σ⁰₁-complete)", "The order is not a tree, so a trace can be found, but that none exists cannot always be proved."
	case class.Depth == 0:
		return "PSPACE-complete", "No event is compared with another, so this is plain LTL on finite traces, and an answer always exists."
	case class.Depth == 1:
		return "F_ω-complete (Ackermannian)", "One level of identifiers is compared: an answer always exists, but the worst case grows like Ackermann's function."
	}
	return fmt.Sprintf("F_Ω(%d)-hard and in F_Ω(%d), as Decker and Thoma state", class.Depth, 2*class.Depth+2),
		fmt.Sprintf("Identifiers are nested %d levels deep: an answer always exists, but the worst case outgrows Ackermann's function.",
			class.Depth)
}

// SystemClass names the complexity of coverability at a nesting depth.
func SystemClass(depth int) string {
	switch depth {
	case 0:
		return "reachability in a finite graph"
	case 1:
		return "in F_Ω(2)"
	}
	return fmt.Sprintf("F_Ω(%d)-hard and in F_Ω(%d)", depth-1, 2*depth)
}

// WorstCase goes wherever a class is shown.
const WorstCase = "This bounds the worst case of the fragment, not the cost of one goal."

// Noun says what a keyword declares, with its article.
func Noun(keyword syntax.Kind) string {
	switch keyword {
	case syntax.Events:
		return "an event"
	case syntax.Flags:
		return "a flag"
	case syntax.Attribute:
		return "an attribute"
	case syntax.Let:
		return "a `let`"
	case syntax.Assume:
		return "an assumption"
	case syntax.Assert:
		return "an assert"
	}
	return "a " + keyword.String()
}
