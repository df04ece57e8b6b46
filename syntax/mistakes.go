package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// knownMistake explains a fault better than "expected this, found that", where it can.
func (r *recogniser) knownMistake(expected string) *Fault {
	if r.at == len(r.tokens) {
		return nil
	}
	token, text := r.tokens[r.at], r.spelling(r.at)
	if fault := r.missingName(); fault != nil {
		return fault
	}
	inFormula := strings.HasPrefix(expected, "an operator")
	if inFormula && !token.Kind.IsBinary() && r.tokens[r.at-1].Kind == Identifier && r.tokens[r.at-2].Kind != Check &&
		r.tokens[r.at-2].Kind != Dot {
		if fault := r.respelled(r.at-1, false); fault != nil && !isForeignInfix(text) && token.Kind != Invalid {
			return fault
		}
	}
	switch {
	case expected == expectedValue && (token.Kind == Invalid || token.Kind.IsOperator() || token.Kind.IsDeclaration()) && wordLength(text) == len(text):
		return &Fault{Span: token.Span, Replacement: `"` + text + `"`,
			Message: fmt.Sprintf("%s is neither a number nor a name. Write it in double quotes.", excerpt(text))}
	case token.Kind == Invalid:
		return r.invalid(expected)
	case inFormula && token.Kind == Identifier:
		return r.respelled(r.at, true)
	case token.Kind != Identifier && token.Kind != Unnamed && startsWord(firstRune(text)) && r.at > 0 && r.acceptsName():
		return &Fault{
			Span:        token.Span,
			Replacement: "`" + text + "`",
			Message:     fmt.Sprintf("Expected %s, found the reserved word %s. To use it as a name, write it in backticks.", expected, excerpt(text)),
		}
	case token.Kind == Identifier && (r.at == 0 || len(r.offered) > 0):
		return r.misspelledKeyword()
	case token.Kind == Equals && expected == "`:`", token.Kind == Colon && expected == "`=`":
		return &Fault{Span: token.Span, Replacement: strings.Trim(expected, "`"),
			Message: fmt.Sprintf("Expected %s, found %s.", expected, excerpt(text))}
	}
	return nil
}

// missingName recognises a rule that goes straight on to its colon or its formula.
func (r *recogniser) missingName() *Fault {
	const nameAt = 1
	keyword := r.tokens[0].Kind
	if r.isTrial || keyword != Property && keyword != Assert && keyword != Assume || r.at < nameAt || r.at > nameAt+1 {
		return nil
	}
	start, replacement := nameAt, "unnamed: "+r.spelling(nameAt)
	if r.tokens[nameAt].Kind == Colon {
		start, replacement = nameAt+1, spaced(r.text, r.tokens[nameAt].Span, "unnamed")
		replacement = strings.TrimRight(replacement, " ") + ":"
	}
	// `property p (a -> b)` lacks only its colon, although it reads as a call.
	if r.at > nameAt && r.tokens[r.at].Kind == LeftParen || r.tokens[r.at].Kind == Equals {
		return nil
	}
	formula := recogniser{text: r.text, tokens: r.tokens, at: start, isTrial: true}
	formula.formula()
	if formula.fault != nil || formula.at < len(r.tokens) {
		return nil
	}
	return &Fault{Span: r.tokens[nameAt].Span, Replacement: replacement,
		Message: fmt.Sprintf("This rule has no name. Write one and a colon before the formula: `%s NAME: …`.", keyword)}
}

// acceptsName reports whether a reserved word at the fault is more likely meant as a name than as itself.
func (r *recogniser) acceptsName() bool {
	before := r.tokens[r.at-1].Kind
	if r.tokens[r.at].Kind.IsDeclaration() {
		return before != Identifier && before != RightParen || r.tokens[0].Kind == Trace
	}
	keyword := r.tokens[0].Kind
	return r.at == 1 || before == Comma && (keyword == Events || keyword == Flags)
}

func (r *recogniser) respelled(index int, infix bool) *Fault {
	text := r.spelling(index)
	spellings, choice := Respellings(text)
	if spellings == nil || infix != isForeignInfix(text) {
		return nil
	}
	return &Fault{Span: r.tokens[index].Span, Replacement: spellings[0], Glued: strings.Contains(spellings[0], " "),
		Message: fmt.Sprintf("%s is not an operator in fltl. Write %s.", excerpt(text), choice)}
}

func (r *recogniser) invalid(expected string) *Fault {
	text := r.spelling(r.at)
	first := firstRune(text)
	fault := &Fault{Span: r.tokens[r.at].Span}
	switch kind, foreign := foreignSpellings[text]; {
	case foreign:
		fault = r.respelled(r.at, kind.IsBinary())
		if kind.IsTemporal() {
			fault.Replacement = spaced(r.text, fault.Span, fault.Replacement)
		}
	case strings.HasPrefix(text, "/*"):
		fault.End = fault.Start + len("/*")
		fault.Message = "This comment is never closed. End it with `*/`."
	case !utf8.ValidString(text) || first == utf8.RuneError:
		fault.Message = "This is not UTF-8 text: the file was probably saved in a legacy code page. Save it as UTF-8."
	case text == "``":
		fault.Message = "A name in backticks cannot be empty."
	case (first == '`' || first == '"') && isClean(text):
		fault.Message = "This quote is not closed on its line."
	case strings.ContainsRune(curlyQuotes, first):
		fault.Message = "These are curly or single quotes. A string takes straight double quotes, and a name backticks."
		inner := strings.Trim(text, curlyQuotes)
		if inner != "" && !strings.HasSuffix(text, inner) && !strings.ContainsAny(inner, "\"`\\") {
			fault.Replacement = "`" + inner + "`"
			isCompared := r.at+1 < len(r.tokens) && r.tokens[r.at+1].Kind.isComparison()
			if expected == expectedValue || isCompared || strings.Contains(expected, "double quotes") {
				fault.Replacement = `"` + inner + `"`
			}
		}
	case unicode.IsDigit(first) && r.at > 0 && (expected == expectedTerm || r.tokens[r.at-1].Kind == LeftBracket):
		fault.Message = fmt.Sprintf("%s is not a number. The units are `ms`, `s`, `m`, `h` and `d`, and a text goes in double quotes.",
			excerpt(text))
	case unicode.IsDigit(first):
		fault.Message = fmt.Sprintf("%s begins with a digit. To use it as a name, write it in backticks.", excerpt(text))
		fault.Replacement = "`" + text + "`"
	case !unicode.IsPrint(first) || !isClean(text):
		fault.Message = fmt.Sprintf("Expected %s, found an invisible character in %+q.", expected, text[:min(len(text), longestExcerpt)])
	default:
		return nil
	}
	return fault
}

// spaced keeps a word that replaces span apart from its neighbours.
func spaced(text string, span Span, word string) string {
	if before, _ := utf8.DecodeLastRuneInString(text[:span.Start]); wordLength(string(before)) > 0 {
		word = " " + word
	}
	if after := text[span.End:]; after != "" && !isSpace(firstRune(after)) {
		word += " "
	}
	return word
}

func (r *recogniser) misspelledKeyword() *Fault {
	text, keywords := r.spelling(r.at), r.offered
	if r.at == 0 {
		for kind := Events; kind <= System; kind++ {
			keywords = append(keywords, kind.String())
		}
	}
	const mostSlips = 2 // more make another word
	for distance := range mostSlips + 1 {
		for _, keyword := range keywords {
			if len(text) < 2*len(keyword) && 2*distance < len(keyword) &&
				levenshtein.ComputeDistance(strings.ToLower(text), keyword) == distance {
				return &Fault{Span: r.tokens[r.at].Span, Replacement: keyword,
					Message: fmt.Sprintf("%s is not a keyword. Did you mean `%s`?", excerpt(text), keyword)}
			}
		}
	}
	return nil
}
