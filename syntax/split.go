package syntax

import (
	"slices"
	"sort"
	"strings"
)

// maxLookahead is how far the lexer reads beyond a token to find its end.
const maxLookahead = 16

// cut returns the first declaration of a lexer's text, with the comments before it and those on its last line:
// its length, its tokens, and how many bytes it took to decide that. The tokens last until the next call.
func (p *declParser) cut(lex relexer) (length int, tokens []Token, reach int) {
	if lex.earlier != nil {
		const spare = 16 // tokens that an edit may add
		p.scratch = slices.Grow(p.scratch[:0], len(lex.earlier.Tokens)+len(lex.earlier.Comments)+spare)
	}
	tokens = p.scratch[:0]
	text := lex.text
	var keyword Token // the first that is no comment
	end, mayHaveStray := 0, false
	for {
		token := lex.next()
		reach = lex.offset
		if token.Kind == endOfText {
			break
		}
		if token.Kind.IsDeclaration() && end > 0 {
			ahead := lex.lexer
			following := ahead.nextCode()
			if beginsDeclaration(token, following) {
				reach = ahead.offset
				break
			}
		}
		tokens = append(tokens, token)
		if token.Kind == comment {
			continue
		}
		if end == 0 {
			keyword = token
		} else if !mayHaveStray {
			mayHaveStray = isStray(text, keyword, token)
		}
		end = token.End
	}
	p.scratch = tokens
	reach += maxLookahead
	if end == 0 {
		return len(text), tokens, reach
	}
	if mayHaveStray {
		end = endBeforeStray(text, newDecl(text, tokens).Tokens)
	}
	length = endOfTrailingComments(text, end)
	return length, tokens[:sort.Search(len(tokens), func(i int) bool { return tokens[i].Start >= length })], reach
}

// endBeforeStray returns where a declaration ends that may be followed by text with no keyword.
func endBeforeStray(text string, tokens []Token) int {
	keyword, end := tokens[0], tokens[len(tokens)-1].End
	if tooDeep(tokens) != nil {
		return end
	}
	check := recognise(text, tokens)
	if check.complete && check.at < len(tokens) && isStray(text, keyword, tokens[check.at]) {
		return tokens[check.at-1].End
	}
	// Two names at the margin are a misspelled keyword and its name, which an earlier fault must not hide.
	for i := check.at + 1; i+1 < len(tokens) && keyword.Kind != Trace && keyword.Kind != System; i++ {
		twoNames := tokens[i].Kind == Identifier && tokens[i+1].Kind == Identifier && !tokens[i+1].startsLine
		if twoNames && isStray(text, keyword, tokens[i]) {
			return tokens[i-1].End
		}
	}
	return end
}

// beginsDeclaration tells a keyword at work from one mistaken for a name, as in `events a, trace, b`.
func beginsDeclaration(keyword, following Token) bool {
	switch following.Kind {
	case Identifier, String, Ellipsis:
		return true
	case Comma, LeftParen, RightParen, RightBrace:
		return false
	}
	return keyword.startsLine && !following.Kind.IsBinary()
}

// isStray reports whether a token after a complete declaration is the start of something else,
// such as a keyword that is still being typed.
func isStray(text string, keyword, token Token) bool {
	if !token.startsLine || token.Kind != Identifier && token.Kind != Invalid {
		return token.Kind.IsDeclaration()
	}
	isInfix := func() bool { return token.End-token.Start > 1 && isForeignInfix(text[token.Start:token.End]) }
	return column(text, token.Start) <= column(text, keyword.Start) && !isInfix()
}

func column(text string, offset int) int {
	start := offset
	for start > 0 && text[start-1] != '\n' && text[start-1] != '\r' {
		start--
	}
	return offset - start
}

func endOfTrailingComments(text string, end int) int {
	lex := lexer{text: text, offset: end}
	for {
		token := lex.next()
		if token.Kind != comment || token.startsLine || isDocComment(text[token.Start:token.End]) {
			return end
		}
		end = token.End
	}
}

func isDocComment(text string) bool {
	return strings.HasPrefix(text, "///") && !strings.HasPrefix(text, "////")
}
