package syntax

import (
	"strings"
	"unicode"
)

// declParser parses declarations one at a time.
type declParser struct {
	treeParser
	scratch []Token
}

func (p *declParser) parse(text string) *Decl {
	d := p.scan(text)
	if len(d.Tokens) == 0 {
		return d
	}
	d.readHead()
	if d.Fault == nil {
		p.lower(d)
	}
	return d
}

// scan reads all that a declaration's tokens tell without a tree.
func (p *declParser) scan(text string) *Decl {
	d := &Decl{Text: text}
	tokens := p.scratch[:0]
	lex := lexer{text: text}
	for token := lex.next(); token.Kind != endOfText; token = lex.next() {
		if token.Kind == comment {
			d.Comments = append(d.Comments, token.Span)
		} else {
			tokens = append(tokens, token)
		}
	}
	p.scratch = tokens
	if len(tokens) == 0 {
		return d
	}
	d.Tokens = append([]Token(nil), tokens...)
	d.Span = Span{tokens[0].Start, tokens[len(tokens)-1].End}
	if tokens[0].Kind.IsDeclaration() {
		d.Keyword = tokens[0].Kind
	}
	d.assignRoles()
	d.Fault = recognise(text, d.Tokens).fault
	return d
}

// Scan reads the tokens, roles and fault of one declaration. It is for asking what could stand at a
// cursor: put a name there, and see what role it gets.
func Scan(text string) *Decl {
	d := new(declParser).scan(text)
	d.readHead()
	return d
}

// readHead takes names from roles, so that a broken declaration still declares them.
func (d *Decl) readHead() {
	for _, token := range d.Tokens {
		switch {
		case token.Role == DeclaresName && d.Keyword != Events && d.Keyword != Flags:
			d.Name = d.NameOf(token)
		case token.Role == DeclaresName, token.Role == DeclaresParameter, token.Role == UsesAttribute && d.Keyword == Attribute:
			d.List = append(d.List, d.NameOf(token))
		case token.Role == FilePath:
			d.Path = d.NameOf(token)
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
