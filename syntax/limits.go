package syntax

import (
	"fmt"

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
