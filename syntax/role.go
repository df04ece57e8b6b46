package syntax

// Role says what a name is for. It follows from the neighbouring tokens alone, so the names in a
// broken declaration have one too.
type Role uint8

// The roles of a token.
const (
	NoRole Role = iota
	ContextualKeyword
	DeclaresName
	DeclaresParameter
	UsesFormula // or an attribute or a member, in a term; or either or a named event, as the argument of a let
	UsesAttribute
	UsesEvent
	UsesFlag
	UsesClaim
	DataValue
	FilePath
	LogOption
	SystemState
	RuleName
	NamesEvent     // after `as`
	UsesNamedEvent // before a dot; it may be a parameter
	NamesMember    // after `every` or `some`
)

// IsUse reports whether the name refers to a declaration or a parameter.
func (r Role) IsUse() bool { return UsesFormula <= r && r <= UsesClaim }

func (d *Decl) assignRoles() {
	depth, inBody, inSet := 0, false, false
	listRole, formula := ContextualKeyword, d.formulaStart()
	for i := 1; i < len(d.Tokens); i++ {
		token, before := &d.Tokens[i], d.Tokens[i-1]
		after := endOfText
		if i+1 < len(d.Tokens) {
			after = d.Tokens[i+1].Kind
		}
		switch token.Kind {
		case LeftParen:
			depth++
		case RightParen:
			depth, inSet = max(0, depth-1), false
		case RightBrace:
			inSet = false
		case LeftBrace, Colon, Equals:
			inBody, inSet = true, token.Kind == LeftBrace && before.Kind == Equals
		case String:
			if d.Keyword == Import || d.isKeyword(before, "from") || before.Kind == Comma && i > 1 && d.Tokens[i-2].Role == FilePath {
				token.Role = FilePath
			}
		}
		if token.Kind != Identifier || d.Keyword == Invalid || d.Keyword == Import {
			continue
		}
		switch {
		case i == 1, d.Keyword == Events, d.Keyword == Flags:
			token.Role = DeclaresName
		case i >= formula:
			token.Role = roleInFormula(before.Kind, after)
		case d.Keyword == Attribute && before.Kind == Comma && listRole == ContextualKeyword:
			token.Role = DeclaresName
		case d.Keyword == Attribute && before.Kind != Comma && !d.isKeyword(before, "on"):
			token.Role, listRole = ContextualKeyword, UsesAttribute
		case d.Keyword == Attribute:
			token.Role = UsesAttribute
		case d.Keyword == System:
			token.Role = d.roleInSystem(before, after)
		case d.Keyword == Trace && inSet:
			token.Role = DataValue
		case d.Keyword == Trace && inBody:
			token.Role = roleInRow(before.Kind, after, depth)
		case d.Keyword == Trace && (before.Kind == Comma || before.Role == ContextualKeyword):
			token.Role = listRole
		case d.Keyword == Trace:
			token.Role, listRole = ContextualKeyword, UsesClaim
			if d.Slice(token.Span) == "with" {
				listRole = LogOption
			}
		case d.Keyword == Let && !inBody && depth > 0:
			token.Role = DeclaresParameter
		default:
			token.Role = roleInFormula(before.Kind, after)
		}
	}
}

func (d *Decl) isKeyword(token Token, word string) bool {
	return token.Role == ContextualKeyword && d.Slice(token.Span) == word
}

func roleInFormula(before, after Kind) Role {
	switch {
	case before == Freeze, before == Check, before == Dot:
		return UsesAttribute
	case before == as:
		return NamesEvent
	case before.isQuantifier():
		return NamesMember
	case after == Dot:
		return UsesNamedEvent
	}
	return UsesFormula
}

func roleInRow(before, after Kind, depth int) Role {
	switch {
	case depth == 0:
		return UsesEvent
	case before == Equals:
		return DataValue
	case after == Equals:
		return UsesAttribute
	}
	return UsesFlag
}

func (d *Decl) roleInSystem(before Token, after Kind) Role {
	switch {
	case before.Kind == LeftBrace, before.Kind == RightParen, before.Role == SystemState, before.Role == DeclaresName:
		return ContextualKeyword
	case after == Colon:
		return RuleName
	}
	return SystemState
}

// Binders returns, for each token that is a check or names a formula, the index of the freeze token
// whose scope it is in. Every other entry is -1.
func (d *Decl) Binders() []int {
	// In one pair of parentheses, `&` and its like go back to outer, and a comma to start. They differ in the body of a quantifier.
	type level struct{ start, outer, current int }
	binders := make([]int, len(d.Tokens))
	levels := []level{{-1, -1, -1}}
	for i, token := range d.Tokens {
		binders[i] = -1
		top := &levels[len(levels)-1]
		if token.Kind.isQuantifier() {
			top.outer = top.current
		}
		switch token.Kind {
		case Freeze:
			top.current = i
		case Check, Identifier:
			if token.Kind == Check || token.Role == UsesFormula {
				binders[i] = top.current
			}
		case And, Or, Implies, Iff:
			top.current = top.outer
		case Comma:
			top.outer, top.current = top.start, top.start
		case LeftParen:
			levels = append(levels, level{top.current, top.current, top.current})
		case RightParen:
			levels = levels[:max(1, len(levels)-1)]
		}
	}
	return binders
}
