package ide

import (
	"slices"
	"strings"
	"unicode"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Completion is something that could be typed at a cursor.
type Completion struct {
	Label, Detail string
	Category      Category
	Inserts       syntax.Span // what Text takes the place of if the rest of the word stays
	Replaces      syntax.Span // the whole word
	Text          string
	Snippet       string // Text with tab stops, if it has any
	Filter        string // what typing is matched against, if not the label
	Doc           Prose
	Continues     bool // another list should open after it
}

// The name that is put at the cursor, to see what role it gets.
const probe = "zzzzzz"

// mostFormulaNames keeps the list quick to send in a file of thousands of rules.
const mostFormulaNames = 100

type completer struct {
	*analysis.Snapshot
	word      syntax.Span // that the cursor is in
	typedSpan syntax.Span // its part before the cursor, with a backtick that closes it there
	typed     string
	decl      *reading // with the probe in it
	index     int      // of the probe
	items     []Completion
	partial   bool
}

// Complete returns what fits at an offset, best first, and whether typing on would bring up more.
func Complete(s *analysis.Snapshot, offset int) (items []Completion, partial bool) {
	here := syntax.Span{Start: offset, End: offset}
	c := completer{Snapshot: s, word: here, typedSpan: here}
	file := s.Root().Syntax
	if d, t, isInTemplate := templateAround(file, offset); isInTemplate {
		c.inTemplate(d, t, offset)
		return c.items, false
	}
	if !c.findWord(offset) {
		return nil, false
	}
	c.typed = strings.Trim(file.Text[c.word.Start:offset], "`")
	// An unfinished declaration ends before the white space that the cursor is in.
	i := file.IndexAt(offset)
	for i >= 0 && (len(file.Decls[i].Tokens) == 0 || file.Decls[i].Offset+file.Decls[i].Start >= c.word.Start) {
		i--
	}
	if i < 0 || file.Decls[i].Keyword == syntax.Invalid {
		c.declarations()
		return c.items, false
	}
	d := file.Decls[i]
	before := file.Text[d.Offset:c.word.Start] + " "
	after := " " + file.Text[c.word.End:max(c.word.End, d.Offset+len(d.Text))]
	c.decl = readingOf(s, s.Root(), syntax.Scan(before+probe+after))
	c.index = c.decl.TokenIndex(len(before))
	if c.index == len(c.decl.Tokens) || c.decl.Tokens[c.index].Start != len(before) {
		return nil, false
	}
	c.byRole()
	return c.items, c.partial
}

// Invites reports whether a list should open unasked at an offset: after freeze, check or a dot, or at the start of a hole.
func Invites(s *analysis.Snapshot, offset int) bool {
	if d, t, isInTemplate := templateAround(s.Root().Syntax, offset); isInTemplate {
		return openHole(d, t, offset) == offset
	}
	text := strings.TrimSuffix(s.Root().Syntax.Text[:offset], " ")
	c, found := cursorAt(s, len(text)-1)
	if !found {
		return false
	}
	c.index = c.TokenIndex(len(text) - 1 - c.Offset)
	if c.index == len(c.Tokens) || c.span().End != len(text) {
		return false
	}
	kind := c.token().Kind
	isField := kind == syntax.Dot && len(text) == offset && c.index > 0 && c.Tokens[c.index-1].Kind == syntax.Identifier
	return isField || kind == syntax.Freeze || kind == syntax.Check
}

func (c *completer) byRole() {
	token, before := c.decl.Tokens[c.index], c.decl.Tokens[c.index-1]
	switch role := token.Role; {
	case givesName(token):
	case role == syntax.UsesNamedEvent:
		c.namedEvents("")
		c.parameters()
	case role == syntax.UsesFormula:
		c.inFormula()
	case role == syntax.UsesAttribute && before.Kind == syntax.Dot:
		c.attributesOfEvent()
	case role == syntax.UsesAttribute && before.Kind == syntax.Check:
		c.checkable()
	case role == syntax.UsesAttribute && (c.decl.Keyword != syntax.Trace || isScenario(c.decl.Decl)):
		c.parameters()
		c.names(syntax.Attribute)
	case role == syntax.UsesAttribute, role == syntax.UsesFlag:
		c.fields(role == syntax.UsesFlag)
	case role == syntax.UsesEvent && c.isInBraces():
		c.names(syntax.Events)
	case role == syntax.UsesClaim:
		isClaim := func(sym analysis.Symbol) bool { return !sym.IsValue && len(sym.Parameters) == 0 }
		c.namesThat(isClaim, syntax.Property, syntax.Assert, syntax.Assume, syntax.Let)
		c.all()
	case role == syntax.DataValue, role == syntax.SystemState && before.Kind != syntax.RightBrace:
		c.seenBefore(role)
	case role == syntax.LogOption:
		for _, option := range mapping.AllOptions {
			item := Completion{Label: option.Name, Detail: strings.ReplaceAll(option.Help, "`", ""), Category: KeywordCategory}
			item.Doc.add(ours, optionMeanings[option.Name])
			c.add(item)
		}
	case c.index > 1 && before.Kind != syntax.Comma && role != syntax.DeclaresParameter:
		if fault := c.decl.Fault; fault != nil && fault.Start == token.Start {
			for _, word := range fault.Expected {
				c.keyword(word)
			}
		}
		if c.decl.Keyword != syntax.System || before.Kind == syntax.RightBrace {
			c.declarationsOnNewLine()
		}
	}
}

func (c *completer) isInBraces() bool {
	depth := 0
	for _, token := range c.decl.Tokens[:c.index] {
		switch token.Kind {
		case syntax.LeftBrace:
			depth++
		case syntax.RightBrace:
			depth--
		}
	}
	return depth > 0
}

func (c *completer) add(item Completion) {
	item.Inserts, item.Replaces = c.typedSpan, c.word
	if item.Text == "" {
		item.Text = item.Label
	}
	c.items = append(c.items, item)
}

func (c *completer) keyword(word string) {
	item := Completion{Label: word, Category: KeywordCategory}
	item.Doc.add(ours, keywordMeanings[word])
	if word == "depends" {
		item.Label = "depends on"
	}
	c.add(item)
}

func (c *completer) declarationsOnNewLine() {
	if strings.ContainsAny(c.decl.Text[c.decl.Tokens[c.index-1].End:c.decl.Tokens[c.index].Start], "\r\n") {
		c.declarations()
	}
}

func (c *completer) declarations() {
	for kind := syntax.Events; kind <= syntax.System; kind++ {
		c.keyword(kind.String())
	}
	c.patterns(true)
}

func (c *completer) parameters() {
	for i := 0; c.decl.Keyword == syntax.Let && i < len(c.decl.List); i++ {
		c.add(Completion{Label: c.decl.List[i].Text, Text: syntax.Quote(c.decl.List[i].Text), Detail: "a parameter", Category: ParameterCategory})
	}
}

func (c *completer) names(kinds ...syntax.Kind) {
	c.namesThat(func(analysis.Symbol) bool { return true }, kinds...)
}

func (c *completer) namesThat(fits func(analysis.Symbol) bool, kinds ...syntax.Kind) {
	symbols := slices.DeleteFunc(c.Symbols(), func(sym analysis.Symbol) bool {
		isIt := func(name syntax.Name) bool { return name.Text == sym.Name }
		isOwn := isIt(c.decl.Name) || slices.ContainsFunc(c.decl.Names, isIt)
		return isOwn || !slices.Contains(kinds, sym.Decl.Keyword) || !fits(sym)
	})
	if len(symbols) > mostFormulaNames {
		symbols, c.partial = slices.DeleteFunc(symbols, func(sym analysis.Symbol) bool { return !Matches(c.typed, sym.Name) }), true
	}
	slices.SortStableFunc(symbols, func(a, b analysis.Symbol) int {
		return slices.Index(kinds, a.Decl.Keyword) - slices.Index(kinds, b.Decl.Keyword)
	})
	for _, sym := range symbols[:min(len(symbols), mostFormulaNames)] {
		item := Completion{Label: sym.Name, Text: syntax.Quote(sym.Name), Detail: nounOf(sym), Category: CategoryOf(sym.Decl.Keyword)}
		item.Doc.add(theirs, sym.Decl.Doc)
		if strings.HasPrefix(c.Root().Syntax.Text[c.word.Start:c.word.End], "`") {
			item.Filter = "`" + sym.Name + "`"
		}
		if len(sym.Parameters) > 0 && c.decl.Tokens[c.index].Role == syntax.UsesFormula && !c.decl.isCalled(c.index) {
			item.Snippet = escapeSnippet(item.Text) + "($0)"
		}
		c.add(item)
	}
}

func nounOf(sym analysis.Symbol) string {
	switch {
	case sym.IsValue:
		return "a value"
	case sym.Decl.Type.Text != "":
		return "an attribute: " + sym.Decl.Type.Text
	}
	return strings.ReplaceAll(render.Noun(sym.Decl.Keyword), "`", "")
}

// fields offers the attributes and flags that a row does not have yet.
func (c *completer) fields(bare bool) {
	c.names(syntax.Attribute)
	if bare {
		for i := range c.items {
			c.items[i].Text += "="
			if c.Vocabulary().Order.Type(c.items[i].Label) == logic.SetType {
				c.items[i].Snippet = escapeSnippet(c.items[i].Text) + "{$0}"
			}
		}
		c.names(syntax.Flags)
	}
	for i := c.index - 1; i > 0 && c.decl.Tokens[i].Kind != syntax.LeftParen; i-- {
		if token := c.decl.Tokens[i]; token.Role.IsUse() {
			c.items = slices.DeleteFunc(c.items, func(item Completion) bool { return item.Label == c.decl.NameOf(token).Text })
		}
	}
}

// seenBefore offers the states, or the values, that the declaration has elsewhere.
func (c *completer) seenBefore(role syntax.Role) {
	seen := map[string]bool{probe: true}
	for i, token := range c.decl.Tokens {
		isLiteral := token.Kind <= syntax.String || token.Kind == syntax.Number
		isData := role == syntax.DataValue && c.decl.kindAt(i-1) == syntax.Equals && isLiteral
		text := c.decl.Slice(token.Span)
		if (token.Role == role || isData) && !seen[text] && len(seen) <= mostFormulaNames {
			seen[text] = true
			c.add(Completion{Label: text, Category: categoryOfRole[role]})
		}
	}
}

// Matches reports whether the letters of a query occur in a name in order, in either case.
func Matches(query, name string) bool {
	wanted := []rune(strings.ToLower(query))
	for _, r := range name {
		if len(wanted) > 0 && unicode.ToLower(r) == wanted[0] {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}
