// Package syntax turns the text of a .fltl file into typed declarations, and formats it.
//
// A file is cut into declarations first and each is parsed alone, so a broken one costs only
// itself and an edit parses only what it changed. Spans inside a [Decl] are relative to its text.
package syntax

// Span is a range of bytes.
type Span struct{ Start, End int }

// Shift moves the span by offset.
func (s Span) Shift(offset int) Span { return Span{s.Start + offset, s.End + offset} }

// Touches reports whether a cursor at offset is in the span or at one of its ends.
func (s Span) Touches(offset int) bool { return s.Start <= offset && offset <= s.End }

// Name is a name or a value without its quotes, and where it stands.
type Name struct {
	Text string
	Span
}

// Decl is one declaration with the comments around it. It is immutable.
type Decl struct {
	Keyword  Kind // Invalid for text that is no declaration
	Text     string
	Span     // from the first token to the last
	Tokens   []Token
	Comments []Span
	Doc      string
	Allowed  []string // codes named by fltl:allow

	Name      Name   // empty if missing
	Names     []Name // of an attribute declaration: Name and any after it
	Type      Name   // of those; empty if missing
	List      []Name // events, flags, dependencies or parameters
	OpenEnded bool   // an events line that ends in "..."
	Path      Name   // of an import or a log
	Paths     []Name // Path and any after it

	// Fault is set when the declaration is malformed; Body, Trace and System are then nil.
	Fault  *Fault
	Body   *Expr // also of a scenario, a trace with `where`
	Trace  *TraceBody
	System *SystemBody

	lineage  *lineage
	lastRows *rowsOf // of a long inline trace
}

// Fault is the first thing wrong with a declaration.
type Fault struct {
	Span
	Message     string
	Replacement string   // for the span, where the intent is plain
	Expected    []string // keywords that could stand here
	Limit       bool     // it is past a limit, and may well be grammatical
	Glued       bool     // operators without spaces, such as GF
}

// Expr is a formula or a term. Op is the kind of its operator: Identifier for a name or a call,
// LeftParen for parentheses, Comma for the list after `in`, Dot for a field, and for a constant its own. And, Or and Iff
// have two or more arguments. Those of `every` and `some` are the set and the body.
type Expr struct {
	Op Kind
	Span
	Name  Name // the name or constant; the attribute of a freeze, check or field; the name after `as`, `every` or `some`
	Args  []*Expr
	Bound *Bound
}

// Bound is the limit in time after an operator.
type Bound struct {
	Span
	Relation Kind    // as in [<= 5s]; Comma for two ends
	Ends     []*Expr // one, or two
}

// Walk visits e and, while visit returns true, what is inside it, in source order.
func (e *Expr) Walk(visit func(*Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	bound := e.Bound
	for _, arg := range e.Args {
		if bound != nil && bound.End <= arg.Start {
			for _, end := range bound.Ends {
				end.Walk(visit)
			}
			bound = nil
		}
		arg.Walk(visit)
	}
}

// Bare returns e without the parentheses around it.
func (e *Expr) Bare() *Expr {
	for e.Op == LeftParen {
		e = e.Args[0]
	}
	return e
}

// TraceBody is what follows the name of a trace.
type TraceBody struct {
	Claims  []Claim
	Options []Field // how to read the log
	Rows    []Row
}

// Claim says that a trace satisfies or violates a formula.
type Claim struct {
	Name     Name
	Violates bool
}

// Row is one position of an inline trace. The unnamed event has an empty name.
type Row struct {
	Span
	Event  Name
	Fields []Field
}

// Field is a name with a value, or a flag without one.
type Field struct {
	Name  Name
	Value *Name // of a set, it spans the braces and has no text
	Set   *Set
}

// Set is a value in braces.
type Set struct{ Members []Name }

// SystemBody is a nested counter system.
type SystemBody struct {
	Start, Cover *Configuration
	Rules        []Rule
}

// Configuration is a state with the multiset nested in it.
type Configuration struct {
	State    Name
	Children []*Configuration
}

// Rule rewrites a path from the root. Form is "->", "cp" or "min".
type Rule struct {
	Span
	Name        Name
	Form        string
	Left, Right []Name
}

// Slice returns the declaration's text in span.
func (d *Decl) Slice(span Span) string { return d.Text[span.Start:span.End] }
