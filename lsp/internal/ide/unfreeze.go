package ide

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// Unfreeze rewrites a freeze and its checks as a named event and comparisons, if that says exactly the same.
// It takes the innermost freeze around an offset, or else the first of the declaration.
func Unfreeze(s *analysis.Snapshot, offset int) (analysis.Fix, bool) {
	file := s.Root().Syntax
	if len(file.Decls) == 0 {
		return analysis.Fix{}, false
	}
	d := file.Decls[file.IndexAt(offset)]
	u := unfreezer{reading: readingOf(s, s.Root(), d.Decl), offset: d.Offset, parents: map[*syntax.Expr]*syntax.Expr{}}
	u.findFreeze(offset - d.Offset)
	if u.freeze == nil || !u.isSafe() {
		return analysis.Fix{}, false
	}
	u.event = u.freshName()
	checks, complete := u.checks()
	if !complete || len(checks) == 0 {
		return analysis.Fix{}, false
	}
	u.nameEvent()
	longest := ""
	for _, check := range checks {
		text, exact := u.comparison(check.Name.Text)
		if !exact {
			return analysis.Fix{}, false
		}
		u.replaceCheck(check, text)
		if len(text) > len(longest) {
			longest = text
		}
	}
	if slices.ContainsFunc(u.edits, u.dropsComment) {
		return analysis.Fix{}, false
	}
	title := "Rewrite freeze " + syntax.Quote(u.freeze.Name.Text) + " as a named event: " + shortened(longest)
	slices.SortStableFunc(u.edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
	return analysis.Fix{Title: title, Edits: u.edits}, true
}

type unfreezer struct {
	*reading
	offset  int
	parents map[*syntax.Expr]*syntax.Expr
	freeze  *syntax.Expr
	event   string
	edits   []syntax.Edit
}

func (u *unfreezer) findFreeze(at int) {
	u.Body.Walk(func(e *syntax.Expr) bool {
		for _, arg := range e.Args {
			u.parents[arg] = e
		}
		if e.Op == syntax.Freeze && (u.freeze == nil || e.Touches(at)) {
			u.freeze = e
		}
		return true
	})
}

// isSafe is false if one more name could pass the limit, or a parenthesis after O could call a let of that name.
func (u *unfreezer) isSafe() bool {
	const mostNamesRead = 8 // the limit of the language
	names := 0
	for _, token := range u.Tokens {
		if givesName(token) {
			names++
		}
		if sym, _ := u.lookup(token.Kind.String()); token.Kind.IsTemporal() && len(sym.Parameters) > 0 {
			return false
		}
	}
	return names < mostNamesRead
}

func (u *unfreezer) freshName() string {
	taken := map[string]bool{}
	for i := range u.Tokens {
		taken[u.nameAt(i)] = true
	}
	name := "e"
	for n := 2; taken[name]; n++ {
		name = "e" + strconv.Itoa(n)
	}
	return name
}

// checks returns those that the freeze binds, and whether that is certain: a let or an argument may bring or bind some.
func (u *unfreezer) checks() (checks []*syntax.Expr, complete bool) {
	complete = true
	callEnd := 0
	u.freeze.Args[0].Walk(func(e *syntax.Expr) bool {
		switch {
		case e.Op == syntax.Check:
			checks = append(checks, e)
			complete = complete && e.Start >= callEnd
		case e.Op == syntax.Identifier && u.builtInAt(u.TokenIndex(e.Start)) == nil:
			sym, _ := u.lookup(e.Name.Text)
			complete = complete && !sym.HasFreeCheck && !isParameter(u.Decl, e.Name.Text)
			callEnd = max(callEnd, e.End)
		}
		return e.Op != syntax.Freeze && e.Op != syntax.Dot
	})
	return checks, complete
}

// comparison says what a check compares. It cannot where attributes may swap their values, or differ in type.
func (u *unfreezer) comparison(attribute string) (text string, exact bool) {
	order := u.snapshot.Vocabulary().Order
	frozen, checked := u.level(u.freeze.Name.Text), u.level(attribute)
	if frozen == nil || checked == nil || !checked.Chain {
		return "", false
	}
	here := order.Closure(attribute)
	if len(here) != checked.Depth {
		return "", false
	}
	var ways []string
	for _, target := range order.Targets(frozen, checked) {
		var equalities []string
		for i, stored := range order.Closure(target.Members[0]) {
			sameSort := (order.Type(stored) == logic.TextType) == (order.Type(here[i]) == logic.TextType)
			if !sameSort || u.level(stored) == nil || u.level(here[i]) == nil {
				return "", false
			}
			equalities = append(equalities, spell(here[i])+" = "+u.event+"."+spell(stored))
		}
		ways = append(ways, strings.Join(equalities, " & "))
	}
	return strings.Join(ways, " | "), len(ways) > 0
}

// level is nil unless the name means an attribute here.
func (u *unfreezer) level(attribute string) *logic.Level {
	isMember := func(token syntax.Token) bool {
		return token.Role == syntax.NamesMember && u.NameOf(token).Text == attribute
	}
	if isParameter(u.Decl, attribute) || slices.ContainsFunc(u.Tokens, isMember) {
		return nil
	}
	return u.snapshot.Vocabulary().Order.Level(attribute)
}

// nameEvent names the trigger before the freeze, which stands at the same position, or failing that `true`.
func (u *unfreezer) nameEvent() {
	head := syntax.Span{Start: u.freeze.Start, End: u.freeze.Name.End}
	head.End = len(u.Text) - len(strings.TrimLeft(u.Text[head.End:], " \t"))
	trigger, parent := u.trigger(), u.parents[u.freeze]
	switch {
	case trigger == nil && (parent == nil || parent.Op == syntax.LeftParen):
		u.replace(head, "true as "+u.event+" & ")
	case trigger == nil:
		u.replace(head, "(true as "+u.event+" & ")
		u.insert(u.freeze.End, ")")
	case u.takesName(trigger):
		u.insert(trigger.End, " as "+u.event)
		u.replace(head, "")
	default:
		u.insert(trigger.Start, "(")
		u.insert(trigger.End, ") as "+u.event)
		u.replace(head, "")
	}
}

// trigger returns the first member of the chain that leads to the freeze, or nil.
func (u *unfreezer) trigger() *syntax.Expr {
	parent := u.parents[u.freeze]
	if parent == nil || parent.Op != syntax.And && parent.Op != syntax.Implies || parent.Args[0] == u.freeze {
		return nil
	}
	first := parent.Args[0]
	if first.Op == syntax.And {
		return first.Args[0]
	}
	return first
}

func (u *unfreezer) takesName(e *syntax.Expr) bool {
	if operator := operatorOf(e.Op); operator != nil {
		return operator.Op.TakesTerms() || operator.Op == logic.OpBind
	}
	operator := u.builtInAt(u.TokenIndex(e.Start))
	return operator == nil || operator.Op == logic.OpHas
}

func (u *unfreezer) replaceCheck(check *syntax.Expr, text string) {
	parent := u.parents[check]
	isChain := strings.Contains(text, " & ")
	isChoice := strings.Contains(text, " | ")
	switch {
	case parent.Op == syntax.LeftParen, parent.Op == syntax.Or, parent.Op == syntax.Implies, parent.Op == syntax.Iff:
	case parent.Op == syntax.And && !isChoice:
	case isChain, isChoice, parent.Op == syntax.Not:
		text = "(" + text + ")"
	}
	at := analysis.Location{Source: u.source, Span: check.Shift(u.offset)}
	// The text may begin with a backtick and still end in a letter, so it is spaced as a plain word is.
	edit := Respelled(at, "x")
	edit.Text = strings.Replace(edit.Text, "x", text, 1)
	u.edits = append(u.edits, edit)
}

func (u *unfreezer) replace(span syntax.Span, text string) {
	u.edits = append(u.edits, syntax.Edit{Span: span.Shift(u.offset), Text: text})
}

func (u *unfreezer) insert(at int, text string) { u.replace(syntax.Span{Start: at, End: at}, text) }

func (u *unfreezer) dropsComment(edit syntax.Edit) bool {
	span := edit.Shift(-u.offset)
	return slices.ContainsFunc(u.Comments, func(c syntax.Span) bool { return span.Start <= c.Start && c.End <= span.End })
}
