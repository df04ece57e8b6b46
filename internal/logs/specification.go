// Package logs is the one way to check a log: a specification and files go in, and a verdict for each
// rule comes out. It chooses the rules and the options, so that the commands and the editor agree.
package logs

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

// Specification is what a file and its imports say about logs.
type Specification struct {
	Vocabulary *logic.Vocabulary
	Rules      []Rule  // the assumptions and the properties, in the order of their declaration
	Asserts    []Rule  // in that order too
	Traces     []Trace // those of the file itself that are read from a log

	// What a new property must go with.
	Examples  []logic.Trace // the written traces that satisfy `all`
	Scenarios []*logic.Formula
	Declared  func(name string) *syntax.Decl // or nil, for a free name
}

// Rule is a formula with a name.
type Rule struct {
	Name     string
	Decl     *syntax.Decl
	Formula  *logic.Formula // nil if it has an error
	Imported bool
}

// Trace is a declaration that reads a log.
type Trace struct {
	Name       string
	Files      []eventlog.File // at least one
	Titles     []string        // like Files: their paths as the specification would write them
	Paths      []textfile.Path // that lead to them, for a reader that also wants the files that come later
	HasPattern bool
	IsEmpty    bool     // no file fits, and the only one in Files says so when it is opened
	Notes      []string // about its paths
	Settings   []Setting
	Claims     []Claim
}

// PathOf returns the file that has a title, and for any other text the first one.
func (t *Trace) PathOf(title string) string {
	return t.Files[max(0, slices.Index(t.Titles, title))].Name
}

// Claim is a name after `satisfies` or `violates`.
type Claim struct {
	Name     string
	Violates bool
	All      bool   // it is the word for every property
	Rules    []Rule // those properties, or else the one that is named
}

// Trace returns the trace of that name, or nil.
func (s *Specification) Trace(name string) *Trace {
	index := slices.IndexFunc(s.Traces, func(t Trace) bool { return t.Name == name })
	if index < 0 {
		return nil
	}
	return &s.Traces[index]
}

// Assumptions returns the well-formed ones.
func (s *Specification) Assumptions() (assumptions []Rule) {
	for _, rule := range s.Rules {
		if rule.Decl.Keyword == syntax.Assume && rule.Formula != nil {
			assumptions = append(assumptions, rule)
		}
	}
	return assumptions
}

// Digest is equal for traces that get the same result. Stamp must change when a file does.
func (s *Specification) Digest(t *Trace, stamp func(file string) string) logic.Digest {
	digests := []logic.Digest{s.SourceDigest(t, stamp), DigestOf(s.Assumptions()), DigestOf(s.SensitiveAsserts())}
	for _, claim := range t.Claims {
		digests = append(digests, logic.DigestOf(claim.String(), DigestOf(claim.Rules)))
	}
	return logic.DigestOf("trace", digests...)
}

// SourceDigest is equal for traces that have the same events, whatever they are checked against.
func (s *Specification) SourceDigest(t *Trace, stamp func(file string) string) logic.Digest {
	digests := []logic.Digest{s.Vocabulary.Digest}
	for _, file := range t.Files {
		digests = append(digests, logic.DigestOf(file.Name, logic.DigestOf(stamp(file.Name))))
	}
	digests = append(digests, logic.DigestOf(fmt.Sprint(t.HasPattern, t.Titles, t.Notes)))
	for _, setting := range t.Settings {
		digests = append(digests, logic.DigestOf(setting.Name+"="+setting.Value))
	}
	return logic.DigestOf("source", digests...)
}

// DigestOf covers the names too, as results have them in their words.
func DigestOf(rules []Rule) logic.Digest {
	var names strings.Builder
	digests := make([]logic.Digest, len(rules))
	for i, rule := range rules {
		names.WriteString(rule.Name + "\n")
		if rule.Formula != nil {
			digests[i] = rule.Formula.Digest
		}
	}
	return logic.DigestOf(names.String(), digests...)
}

func (c Claim) String() string {
	if c.Violates {
		return "violates " + c.Name
	}
	return "satisfies " + c.Name
}

func formulasOf(rules []Rule) []*logic.Formula {
	formulas := make([]*logic.Formula, len(rules))
	for i, rule := range rules {
		formulas[i] = rule.Formula
	}
	return formulas
}

// Holder lets a public type carry a specification, by embedding, without exposing it. It is comparable.
type Holder struct{ get *func() *Specification }

// Hold keeps a way to make a specification, which is used at most once.
func Hold(build func() *Specification) Holder { return Holder{new(sync.OnceValue(build))} }

func (h Holder) specification() *Specification { return (*h.get)() }

// Of returns the specification of anything that embeds a Holder.
func Of(holder interface{ specification() *Specification }) *Specification {
	return holder.specification()
}
