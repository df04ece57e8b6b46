package syntax

import (
	"strings"
	"unicode"

	sitter "github.com/smacker/go-tree-sitter"
)

// declParser parses declarations one at a time.
type declParser struct {
	treeParser
	scratch []Token
}

// parse reads a declaration. Given its earlier version, it redoes only what changed.
func (p *declParser) parse(text string, tokens []Token, earlier *Decl) *Decl {
	d := newDecl(text, tokens)
	if len(d.Tokens) == 0 {
		return d
	}
	if earlier != nil {
		d.lineage = earlier.lineage
	}
	d.Fault = tooDeep(d.Tokens)
	if d.Fault != nil || isWorthParsing(d.Tokens) && p.build(d, earlier != nil) {
		d.keepRows()
		return d
	}
	d.Fault = recognise(text, d.Tokens).fault
	if d.Fault == nil && d.lineage != nil {
		// From an earlier tree, tree-sitter can reject a row whose values come after a new comment.
		return p.parse(text, tokens, nil)
	}
	if d.Fault == nil {
		d.Fault = &Fault{Span: d.Tokens[0].Span, Message: "This declaration does not follow the grammar."}
	}
	return d
}

// isWorthParsing spares tree-sitter its slow recovery from the commonest errors of half-typed text.
func isWorthParsing(tokens []Token) bool {
	open := 0
	for _, token := range tokens {
		switch token.Kind {
		case Invalid:
			return false
		case LeftParen, LeftBrace, LeftBracket:
			open++
		case RightParen, RightBrace, RightBracket:
			open--
		}
	}
	return open == 0 && tokens[0].Kind.IsDeclaration()
}

// build gives a declaration its body, and reports whether it is well formed.
func (p *declParser) build(d *Decl, edited bool) bool {
	var old *sitter.Tree
	var r *reuse
	var changed change
	code := d.code()
	if d.lineage != nil {
		var base *Decl
		old, base = d.lineage.take()
		if old != nil {
			changed = changeBetween(base, d, code)
			r = &reuse{earlier: base, change: changed}
		}
	}
	tree := p.treeParser.parse(code, old, changed)
	if tree == nil || !p.lower(d, tree, r) {
		closeTree(tree)
		if old != nil {
			d.lineage.keep(old, r.earlier)
		}
		return false
	}
	closeTree(old)
	if !edited && len(d.Tokens) < costlyTokens {
		closeTree(tree)
		return true
	}
	if d.lineage == nil {
		d.lineage = newLineage()
	}
	d.lineage.keep(tree, d)
	return true
}

// code is the text with its comments blanked: they may hold bytes that tree-sitter would not accept.
// Names that look like operators are masked, as the grammar cannot look far enough ahead to tell.
func (d *Decl) code() []byte {
	code := []byte(d.Text)
	for _, span := range d.Comments {
		for i := span.Start; i < span.End; i++ {
			code[i] = ' '
		}
	}
	for i := d.formulaStart(); i < len(d.Tokens); i++ {
		if d.contextualAt(i) != Invalid {
			code[d.Tokens[i].Start] = 'z'
		}
	}
	return code
}

// newDecl reads all that a declaration's tokens, comments among them, tell without a tree.
func newDecl(text string, tokens []Token) *Decl {
	d := &Decl{Text: text, Tokens: make([]Token, 0, len(tokens))}
	for _, token := range tokens {
		if token.Kind == comment {
			d.Comments = append(d.Comments, token.Span)
		} else {
			d.Tokens = append(d.Tokens, token)
		}
	}
	if len(d.Tokens) == 0 {
		d.Tokens = nil
		return d
	}
	d.Span = Span{d.Tokens[0].Start, d.Tokens[len(d.Tokens)-1].End}
	if d.Tokens[0].Kind.IsDeclaration() {
		d.Keyword = d.Tokens[0].Kind
	}
	d.findOperators()
	d.assignRoles()
	d.readHead()
	return d
}

func tokensOf(text string) (tokens []Token) {
	lex := lexer{text: text}
	for token := lex.next(); token.Kind != endOfText; token = lex.next() {
		tokens = append(tokens, token)
	}
	return tokens
}

// Scan reads the tokens, roles and fault of one declaration. It is for asking what could stand at a
// cursor: put a name there, and see what role it gets.
func Scan(text string) *Decl {
	d := newDecl(text, tokensOf(text))
	d.Fault = tooDeep(d.Tokens)
	if d.Fault == nil && len(d.Tokens) > 0 {
		d.Fault = recognise(text, d.Tokens).fault
	}
	return d
}

// readHead takes names from roles, so that a broken declaration still declares them.
func (d *Decl) readHead() {
	for i, token := range d.Tokens {
		switch {
		case token.Role == NoRole && token.Kind != Ellipsis:
		case token.Role == DeclaresName && d.Keyword == Attribute:
			d.Names = append(d.Names, d.NameOf(token))
			d.Name = d.Names[0]
		case token.Role == ContextualKeyword && d.Keyword == Attribute && d.Tokens[i-1].Kind == Colon:
			d.Type = d.NameOf(token)
		case token.Role == DeclaresName && d.Keyword != Events && d.Keyword != Flags:
			d.Name = d.NameOf(token)
		case token.Role == DeclaresName, token.Role == DeclaresParameter, token.Role == UsesAttribute && d.Keyword == Attribute:
			d.List = append(d.List, d.NameOf(token))
		case token.Role == FilePath:
			d.Paths = append(d.Paths, d.NameOf(token))
			d.Path = d.Paths[0]
		case token.Kind == Ellipsis:
			d.OpenEnded = d.Keyword == Events
		}
	}
	var doc []string
	for _, span := range d.Comments {
		if span.Start > d.Start {
			break
		}
		text := d.Slice(span)
		if isDocComment(text) {
			doc = append(doc, strings.TrimPrefix(text[len("///"):], " "))
		} else if codes, ok := strings.CutPrefix(strings.TrimLeft(text, "/ \t"), "fltl:allow"); ok {
			d.Allowed = append(d.Allowed, strings.FieldsFunc(codes, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })...)
		}
	}
	d.Doc = strings.Join(doc, "\n")
}
