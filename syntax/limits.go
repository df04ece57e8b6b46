package syntax

import (
	"fmt"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// MaxNesting is how deep a formula or a configuration may nest.
const MaxNesting = 10_000

// maxTokens bounds memory, which depends on tokens far more than on bytes.
const maxTokens = 3_000_000

func tooLarge(text string) *Fault {
	if len(text) > textfile.MaxSize {
		return &Fault{Limit: true, Message: fmt.Sprintf("This file is not read: %v.", textfile.ErrTooLarge)}
	}
	lex := lexer{text: text}
	for count := 0; count+len(text)-lex.offset > maxTokens; count++ {
		if token := lex.next(); count == maxTokens && token.Kind != endOfText {
			return &Fault{Span: token.Span, Limit: true,
				Message: fmt.Sprintf("This file is not read: it has more than %d words, symbols and comments, which is the limit.", maxTokens)}
		}
	}
	return nil
}

// isRefused reports whether the file is past a limit as a whole.
func (f *File) isRefused() bool {
	return len(f.Decls) == 1 && f.Decls[0].Fault != nil && len(f.Decls[0].Tokens) == 0
}

// tooDeep finds where a declaration nests past the limit, before anything recurses into it.
func tooDeep(tokens []Token) *Fault {
	if len(tokens) <= MaxNesting {
		return nil
	}
	// In one pair of parentheses, tight counts the operators that the next `&` ends, and arrows those that it does not.
	type level struct{ outside, tight, arrows int }
	var outer []level
	var here level
	for i, token := range tokens {
		switch kind := token.Kind; {
		case kind == Integer, kind == Equals, kind == Identifier && tokens[0].Kind != System:
			continue
		case kind == LeftParen, kind == LeftBracket:
			outer, here = append(outer, here), level{outside: here.outside + here.tight + here.arrows + 1}
		case (kind == RightParen || kind == RightBracket) && len(outer) > 0:
			outer, here = outer[:len(outer)-1], outer[len(outer)-1]
		case kind == Implies && tokens[0].Kind != System:
			here.tight, here.arrows = 0, here.arrows+1
		case kind.isQuantifier():
			here.tight, here.arrows = 0, here.arrows+here.tight+1
		case kind.precedence() >= logic.FreezeLevel && kind.precedence() < logic.AtomLevel, kind == Dot && tokens[0].Kind == System:
			here.tight++
		case kind == Comma:
			here = level{outside: here.outside}
		case kind.IsBinary(), kind == Identifier && tokens[0].Kind == System && tokens[i-1].Kind != Dot:
			here.tight = 0
		}
		if here.outside+here.tight+here.arrows > MaxNesting {
			return &Fault{
				Span:    token.Span,
				Limit:   true,
				Message: fmt.Sprintf("This is nested more than %d levels deep, which is the limit.", MaxNesting),
			}
		}
	}
	return nil
}
