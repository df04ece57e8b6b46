package syntax

// relexer is a lexer that takes tokens from the earlier version of a declaration, wherever the text
// from the token before them to just after them is unchanged.
type relexer struct {
	lexer
	earlier *Decl // or nil
	change
	token, comment int // the next of the earlier version
}

func (l *relexer) next() Token {
	if l.earlier == nil {
		return l.lexer.next()
	}
	growth := 0
	if l.offset >= l.newEnd {
		growth = l.newEnd - l.oldEnd
	} else if l.offset >= l.start {
		return l.lexer.next()
	}
	at, tokens, comments := l.offset-growth, l.earlier.Tokens, l.earlier.Comments
	for l.token < len(tokens) && tokens[l.token].Start < at {
		l.token++
	}
	for l.comment < len(comments) && comments[l.comment].Start < at {
		l.comment++
	}
	if l.token == 0 || l.token == len(tokens) || tokens[l.token-1].End != at || l.newLine {
		return l.lexer.next()
	}
	token := tokens[l.token]
	afterComment := l.comment < len(comments) && comments[l.comment].Start < token.Start
	reachesChange := l.offset < l.start && token.End+maxLookahead > l.start
	// The later operators' kinds may depend on their neighbours.
	if afterComment || reachesChange || token.Kind == Invalid || token.Kind >= otherOperators {
		return l.lexer.next()
	}
	token.Span, token.Role = token.Shift(growth), NoRole
	l.offset = token.End
	return token
}
