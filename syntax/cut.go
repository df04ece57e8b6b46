package syntax

import "strings"

// maxLookahead is how far the lexer reads beyond a token to find its end.
const maxLookahead = 4

// cut returns the length of the first declaration of text, with the comments before it and those
// on its last line, and how many bytes it took to decide that.
func (p *declParser) cut(text string) (length, reach int) {
	tokens := p.scratch[:0]
	lex := lexer{text: text}
	for {
		token := lex.nextCode()
		reach = lex.offset
		if token.Kind == endOfText {
			break
		}
		if token.Kind.IsDeclaration() && len(tokens) > 0 {
			ahead := lex
			following := ahead.nextCode()
			if beginsDeclaration(token, following) {
				reach = ahead.offset
				break
			}
		}
		tokens = append(tokens, token)
	}
	p.scratch = tokens
	reach += maxLookahead
	if len(tokens) == 0 {
		return len(text), reach
	}
	check := recognise(text, tokens)
	if check.complete && check.at < len(tokens) && isStray(text, tokens[0], tokens[check.at]) {
		tokens = tokens[:check.at]
	} else if keyword := tokens[0]; keyword.Kind != Trace && keyword.Kind != System {
		// Two names at the margin are a misspelled keyword and its name, which an earlier fault must not hide.
		for i := check.at + 1; i+1 < len(tokens); i++ {
			if tokens[i].Kind == Identifier && tokens[i+1].Kind == Identifier && !tokens[i+1].startsLine && isStray(text, keyword, tokens[i]) {
				tokens = tokens[:i]
			}
		}
	}
	return endOfTrailingComments(text, tokens[len(tokens)-1].End), reach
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
	return token.Kind.IsDeclaration() ||
		token.startsLine && (token.Kind == Identifier || token.Kind == Invalid) && (token.End-token.Start == 1 || !isForeignInfix(text[token.Start:token.End])) &&
			column(text, token.Start) <= column(text, keyword.Start)
}

func column(text string, offset int) int {
	return offset - strings.LastIndexAny(text[:offset], "\r\n") - 1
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
