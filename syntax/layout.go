package syntax

import "strings"

// declaration chooses where the lines of a well-formed declaration break.
func (p *printer) declaration() {
	d := p.decl
	if len(d.Tokens) > 0 {
		p.putOnNewLine(0)
		switch {
		case d.Body != nil:
			p.definition()
		case d.System != nil:
			p.system()
		case d.Trace != nil && d.Path.End == 0:
			p.trace()
		default:
			p.fill(d.End)
		}
	}
	p.comments(0)
}

// fill writes a list, and breaks after a comma or before a plus when the line is full. If the head
// of a trace does not fit on one line, each of its clauses begins a new one.
func (p *printer) fill(end int) {
	tokens, indent := p.decl.Tokens, p.indent
	clauses := p.decl.Keyword == Trace && p.flatWidth(Span{p.decl.Start, tokens[p.decl.TokenIndex(end)-1].End}) > lineWidth
	for p.token < len(tokens) && tokens[p.token].Start < end {
		token := tokens[p.token]
		item := token.Span
		if token.Kind == Plus || token.Role == LogOption {
			item.End = tokens[p.token+1].End
		}
		isListed := token.Role == LogOption && p.decl.Slice(token.Span) == "template" && tokens[p.token-1].Kind == Comma
		if clauses && (token.Role == ContextualKeyword && !p.decl.isKeyword(token, "from") || isListed) ||
			(tokens[p.token-1].Kind == Comma || token.Kind == Plus) && p.column+p.flatWidth(item)+2 > lineWidth {
			p.putOnNewLine(indent)
			p.indent = indent
		} else {
			p.put(p.spacesBefore(p.token))
		}
	}
}

func (p *printer) definition() {
	body := p.decl.Body
	p.flat(body.Start)
	userBroke := strings.ContainsAny(p.decl.Text[p.done:body.Start], "\r\n")
	if !userBroke && p.column+1+p.flatWidth(body.Span) <= lineWidth {
		p.flat(body.End)
		return
	}
	p.formula(body, indentStep, true)
}

// formula writes e on the current line, or on a new one, and breaks it at its loosest operator if
// it does not fit. Indent is that of the line where it begins.
func (p *printer) formula(e *Expr, indent int, onNewLine bool) {
	first := func() {
		if onNewLine {
			p.putOnNewLine(indent)
		} else {
			p.put(p.spacesBefore(p.token))
		}
	}
	column := p.column + 1
	if onNewLine {
		column = min(indent, maxIndent)
	}
	switch {
	case len(e.Args) == 0 || e.Op == Dot || column+p.flatWidth(e.Span) <= lineWidth:
		first()
		p.flat(e.End)
	case e.Op == as:
		p.formula(e.Args[0], indent, onNewLine)
		p.flat(e.End)
	case e.Op == Comma:
		first()
		p.indent = indent + indentStep
		p.fill(e.End)
	case e.Op.isQuantifier():
		first()
		p.flat(e.Args[1].Start)
		p.formula(e.Args[1], indent+indentStep, true)
	case e.Op.IsBinary():
		p.chain(e, indent, onNewLine)
	case e.Op == LeftParen || e.Op == Identifier:
		first()
		for _, arg := range e.Args {
			p.flat(arg.Start)
			p.formula(arg, indent+indentStep, true)
		}
		p.putOnNewLine(indent)
	default:
		first()
		p.flat(e.Args[0].Start)
		p.formula(e.Args[0], indent, false)
	}
}

// chain puts each operator at the start of a line. Tighter operators inside are indented further.
func (p *printer) chain(e *Expr, indent int, onNewLine bool) {
	operatorIndent := indent
	if !onNewLine {
		operatorIndent += indentStep
	}
	operands := e.Args
	for last := e.Args[len(e.Args)-1]; e.Op == Implies && last.Op == Implies; last = last.Args[1] {
		operands = append(operands[:len(operands)-1:len(operands)-1], last.Args...)
	}
	p.formula(operands[0], indent, onNewLine)
	for _, operand := range operands[1:] {
		p.putOnNewLine(operatorIndent)
		p.flat(operand.Start)
		p.formula(operand, operatorIndent, false)
	}
}

// trace writes a row a line, with the fields in columns.
func (p *printer) trace() {
	rows, tokens := p.decl.Trace.Rows, p.decl.Tokens
	if len(rows) == 0 {
		p.fill(p.decl.End)
		return
	}
	var columns []int
	for _, row := range rows {
		for i, width := range p.cellWidths(row) {
			if i == len(columns) {
				columns = append(columns, 0)
			}
			columns[i] = max(columns[i], width)
		}
	}
	p.fill(rows[0].Start)
	for _, row := range rows {
		p.putOnNewLine(indentStep)
		for i, width := range p.cellWidths(row) {
			p.put(p.spacesBefore(p.token) + columns[i] - width)
			if i+1 < len(row.Fields) {
				p.flat(row.Fields[i+1].Name.Start)
			}
		}
		p.flat(row.End)
	}
	if p.token < len(tokens) {
		p.putOnNewLine(0)
	}
}

// cellWidths measures the event and each field that something follows.
func (p *printer) cellWidths(row Row) (cells []int) {
	cell := row.Event.Span
	for _, field := range row.Fields {
		cells = append(cells, min(p.flatWidth(cell), maxIndent))
		cell = field.Name.Span
		if field.Value != nil {
			cell.End = field.Value.End
		}
	}
	return cells
}

func (p *printer) system() {
	d := p.decl
	const keywordNameAndBrace = 3
	p.flat(d.Tokens[keywordNameAndBrace-1].End)
	for p.token < len(d.Tokens)-1 {
		p.putOnNewLine(indentStep)
		end := p.token
		for end < len(d.Tokens)-1 && !p.beginsItem(d.Tokens[end]) {
			end++
		}
		p.fill(d.Tokens[end].Start)
	}
	p.putOnNewLine(0)
}

func (p *printer) beginsItem(token Token) bool {
	return token.Role == ContextualKeyword && !p.decl.isKeyword(token, "cp") && !p.decl.isKeyword(token, "min")
}
