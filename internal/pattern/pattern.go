// Package pattern has the tests that a rule can put to a text: wildcards, regular expressions and networks.
// It tries them on a text, and finds texts that pass some and fail others.
package pattern

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"sync"
)

// Kind says how a pattern is written.
type Kind uint8

// The kinds.
const (
	Wildcards Kind = iota
	Expression
	Network
)

// Pattern is a set of texts. It is safe for concurrent use.
type Pattern struct {
	Kind   Kind
	Source string
	// Matches reports whether a text is in the set. It needs no automaton, and so has no limit.
	Matches func(text string) bool

	automaton func() (*automaton, error)
}

// Error says what is wrong with a pattern.
type Error struct {
	Reason  string
	Part    string // of the source, if the fault lies in one
	Instead string // the source that was probably meant, if there is one
}

func (e *Error) Error() string { return e.Reason }

type source struct {
	kind Kind
	text string
}

// compiled lets all rules and questions share a pattern's automaton.
var compiled = struct {
	sync.Mutex
	patterns map[source]*Pattern
}{patterns: map[source]*Pattern{}}

// mostCompiled bounds the memory of a server, which sees a new pattern at each keystroke in one.
const mostCompiled = 2048

// Compile returns a pattern, or an [*Error].
func Compile(kind Kind, text string) (*Pattern, error) {
	compiled.Lock()
	defer compiled.Unlock()
	if known := compiled.patterns[source{kind, text}]; known != nil {
		return known, nil
	}
	p := &Pattern{Kind: kind, Source: text}
	expression, err := p.parse()
	if err != nil {
		return nil, err
	}
	p.automaton = sync.OnceValues(func() (*automaton, error) { return newAutomaton(expression()) })
	if len(compiled.patterns) >= mostCompiled {
		clear(compiled.patterns)
	}
	compiled.patterns[source{kind, text}] = p
	return p, nil
}

// parse sets Matches, and returns what makes a regular expression for the same texts.
func (p *Pattern) parse() (expression func() string, err error) {
	switch p.Kind {
	case Wildcards:
		w := parseWildcards(p.Source)
		p.Matches = w.matches
		return w.expression, nil
	case Network:
		n, err := parseNetwork(p.Source)
		p.Matches = n.matches
		return n.expression, err
	default:
		compiled, err := regexp.Compile(p.Source)
		if err != nil {
			return nil, explained(p.Source, err)
		}
		p.Matches = compiled.MatchString
		return compiled.String, nil
	}
}

var unsupported = regexp.MustCompile(`^(\(\?<?[=!]|\\[1-9])`)

func explained(source string, err error) *Error {
	fault, isWorded := errors.AsType[*syntax.Error](err)
	switch {
	case !isWorded:
		return &Error{Reason: err.Error()}
	case unsupported.MatchString(fault.Expr):
		part := unsupported.FindString(fault.Expr)
		return &Error{Reason: "it cannot look ahead, look behind or refer back; join several tests with `&` and `!`", Part: part}
	case fault.Code == syntax.ErrMissingRepeatArgument && source[0] == '*':
		return &Error{Reason: "`*` repeats what stands before it; for any run of characters write `.*`, or use `like`", Part: "*"}
	}
	return &Error{Reason: fault.Code.String(), Part: fault.Expr}
}

// Check returns [ErrTooLarge] if [Language] cannot take the pattern.
func (p *Pattern) Check() error {
	_, err := p.automaton()
	return err
}
