package syntax

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// These recognise what a newcomer writes for want of knowing the form, where the meaning is plain enough to rewrite it.

// habit returns the fault with its mending, if the tokens at hand are one of those.
func (r *recogniser) habit(expected string) *Fault {
	if r.isTrial || r.at == len(r.tokens) {
		return nil
	}
	habits := []func() *Fault{r.strayMark, r.logWithoutTrace}
	switch keyword := r.tokens[0].Kind; {
	case keyword == Attribute:
		habits = append(habits, r.foreignType)
	case keyword == Trace && r.spelling(min(2, r.at)) != "where":
		habits = append(habits, r.misplacedPath)
	case Let <= keyword && keyword <= Trace && r.at > 2:
		habits = append(habits, r.unitInWords, r.boundWithoutBrackets, r.boundAfterOperand, r.boundInWords,
			r.listInBrackets, r.negatedTest, r.foreignTest, r.query)
		if expected == expectedBound {
			habits = append(habits, r.boundWithoutRelation)
		}
	}
	for _, recognise := range habits {
		if fault := recognise(); fault != nil {
			return fault
		}
	}
	return nil
}

// rewriting is a fault over some tokens. With a comment among them it has no replacement, which would lose that.
func (r *recogniser) rewriting(first, last int, replacement, message string) *Fault {
	fault := &Fault{Span: Span{r.tokens[first].Start, r.tokens[last].End}, Replacement: replacement, Message: message}
	for i := first; i < last; i++ {
		if strings.Contains(r.text[r.tokens[i].End:r.tokens[i+1].Start], "/") {
			fault.Replacement = ""
		}
	}
	return fault
}

// word is spelling for an index that may be out of range.
func (r *recogniser) word(index int) string {
	if index < 0 || index >= len(r.tokens) {
		return ""
	}
	return r.spelling(index)
}

func (r *recogniser) kind(index int) Kind {
	if index < 0 || index >= len(r.tokens) {
		return endOfText
	}
	return r.tokens[index].Kind
}

// source returns the text from one token to another.
func (r *recogniser) source(first, last int) string {
	return r.text[r.tokens[first].Start:r.tokens[last].End]
}

// opening returns the parenthesis that is still open before a token, or -1.
func (r *recogniser) opening(before int) int {
	depth := 0
	for i := before - 1; i >= 0; i-- {
		switch r.tokens[i].Kind {
		case RightParen:
			depth++
		case LeftParen:
			if depth == 0 {
				return i
			}
			depth--
		}
	}
	return -1
}

func (r *recogniser) strayMark() *Fault {
	switch r.word(r.at) {
	case "#":
		return r.rewriting(r.at, r.at, "//", "A comment begins with `//`, and not with `#`.")
	case "<>":
		if r.at > 0 && r.tokens[r.at-1].Kind.endsOperand() && foreignSpellings[strings.ToLower(r.word(r.at-1))] != Not && !isForeignInfix(r.word(r.at-1)) {
			return r.rewriting(r.at, r.at, "!=", "`<>` is not a comparison in fltl. Write `!=`.")
		}
	case ";":
		if r.at > 0 && r.opening(r.at) < 0 && r.at == len(r.tokens)-1 {
			return r.rewriting(r.at-1, r.at, r.word(r.at-1), "Nothing needs a terminator; remove the `;`.")
		}
	}
	return nil
}

// foreignTypes maps the types of other languages to fltl's.
var foreignTypes = func() map[string]string {
	types := map[string]string{}
	for own, others := range map[string]string{
		"number": "int integer long float double decimal real numeric num nat uint int32 int64 float32 float64 i32 i64 u32 u64 f32 f64 money duration",
		"text":   "string str varchar char uuid id enum",
		"set":    "list array vec vector slice strings",
		"time":   "timestamp datetime date instant",
	} {
		for other := range strings.FieldsSeq(others) {
			types[other] = own
		}
	}
	return types
}()

func (r *recogniser) foreignType() *Fault {
	written := r.word(r.at)
	own, isForeign := foreignTypes[strings.ToLower(written)]
	switch {
	case r.kind(r.at-1) != Colon:
		return nil
	case isForeign:
		return r.rewriting(r.at, r.at, own, excerpt(written)+" is not a type in fltl. Write `"+own+"`; a type is "+typeNames+".")
	case slices.Contains([]string{"bool", "boolean"}, strings.ToLower(written)) && r.at == len(r.tokens)-1:
		return r.rewriting(0, r.at, "flags "+r.source(1, r.at-2), "What is true or false of an event is a flag. Declare it with `flags`.")
	}
	return nil
}

func (r *recogniser) logWithoutTrace() *Fault {
	if !slices.Contains([]string{"log", "load", "file"}, r.word(r.at)) || r.kind(r.at+1) != String || r.at > 0 && !r.tokens[r.at].startsLine {
		return nil
	}
	return r.rewriting(r.at, r.at, "trace log from", "A log is read by a trace: `trace NAME from \"FILE\" satisfies RULE`.")
}

// misplacedPath moves a log's path to where it belongs.
func (r *recogniser) misplacedPath() *Fault {
	const name, message = 1, "A log's path comes after the trace's name: `trace NAME from \"FILE\" satisfies RULE`."
	path := r.at
	for slices.Contains([]string{"from", "on", "in", "where", "file", "=", ":"}, r.word(path)) {
		path++
	}
	isInBraces := slices.ContainsFunc(r.tokens[:r.at], func(t Token) bool { return t.Kind == LeftBrace || t.Kind == String })
	switch {
	case r.kind(path) != String || isInBraces:
		return nil
	case r.at == name:
		return r.rewriting(name, path, "log from "+r.word(path), message)
	case r.at == name+1 && r.word(name) == "from":
		return r.rewriting(name, path, "log from "+r.word(path), message)
	case r.at == name+1:
		return r.rewriting(r.at, path, "from "+r.word(path), message)
	}
	return r.rewriting(name+1, path, "from "+r.word(path)+" "+r.source(name+1, r.at-1), message)
}

// query recognises an aggregate that is written as in SQL.
func (r *recogniser) query() *Fault {
	aggregate := logic.OperatorSpelled(r.word(r.opening(r.at) - 1))
	switch {
	case r.word(r.at-1) == "distinct" && r.kind(r.at) == Identifier && r.word(r.at-3) == "count" && r.kind(r.at-2) == LeftParen:
		return r.rewriting(r.at-3, r.at, "distinct("+r.word(r.at), "The number of different values is `distinct(x, formula)`.")
	case r.word(r.at) == "where" && aggregate != nil && aggregate.Op == logic.OpCount:
		return r.rewriting(r.at, r.at, "&", "`count` takes one formula. Join its conditions with `&`.")
	case r.word(r.at) == "where" && r.kind(r.at-2) == LeftParen && r.kind(r.at-1) == Identifier:
		return r.rewriting(r.at-1, r.at, r.word(r.at-1)+",", "A comma stands between the attribute and the formula, as in `sum(amount, pay)`.")
	}
	return nil
}
