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

// Class says what a complexity class means for a user, and then gives its name.
func Class(class logic.Class) (meaning, name string) {
	const always = "The solver can always answer, given enough time"
	switch {
	case !class.Decidable && class.Because != "":
		return "Logs are checked in full. The solver mostly answers at once, but may say `unknown`.",
			"outside the fragment proved decidable, because " + class.Because
	case !class.Decidable:
		return "The solver can find a trace, but cannot always prove that there is none, as the order is not a tree.",
			"undecidable (Σ⁰₁-complete)"
	case class.Depth == 0:
		return always + ": no event is compared with another, so this is plain LTL on finite traces.", "PSPACE-complete"
	case class.Depth == 1:
		return always + ": one level of identifiers is compared.", "F_ω-complete (Ackermannian)"
	}
	return fmt.Sprintf("%s: identifiers are nested %d levels deep.", always, class.Depth),
		fmt.Sprintf("F_Ω(%d)-hard and in F_Ω(%d), as Decker and Thoma state", class.Depth, 2*class.Depth+2)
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
