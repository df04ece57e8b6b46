package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// recordBuilder makes records for the formats in which each names its own values.
type recordBuilder struct {
	*Request
	record    Record
	given     []match            // by wanted column, in this record
	err       error              // in this record, if it proves to be one
	uses      map[string]*keyUse // by dotted path
	seen      []string           // the first few keys
	firstLine int                // of a record
	path      []byte             // room for dotted paths
	collects  bool               // some column has a path such as lines[].sku
}

const (
	// mostRemembered bounds the memory for a log that has ids as its keys.
	mostRemembered = 10_000
	// mostSeen is more than an error lists, so that it can still suggest a later key.
	mostSeen = 50
	// longestSurveyedPath ends the descent into deep objects, whose keys would make useless names.
	longestSurveyedPath = 199
	// pathRoom saves an allocation for all but very long paths.
	pathRoom = 256
)

// keyUse is what a key is good for.
type keyUse struct {
	path    string
	columns []int
	fits    []match // like columns
	descend bool    // some column lies inside its value
	list    *keyUse // that of an array under the key, once there has been one
}

func (u *keyUse) isWanted() bool { return len(u.columns) > 0 || u.descend }

// match is how well a key fits a column.
type match uint8

const (
	notGiven match = iota
	similarly
	exactly
)

func newRecordBuilder(r *Request) *recordBuilder {
	width := len(r.Wanted.All)
	return &recordBuilder{
		Request: r, record: newRecord(width), given: make([]match, width),
		uses: map[string]*keyUse{}, path: make([]byte, 0, pathRoom),
		collects: slices.ContainsFunc(r.Wanted.All, func(c *columns.Column) bool { return strings.Contains(c.Name, columns.Elements) }),
	}
}

func (b *recordBuilder) begin(line int) {
	clear(b.record.Values)
	clear(b.given)
	b.record.Line, b.record.Fields, b.err = line, b.record.Fields[:0], nil
}

func (b *recordBuilder) use(path []byte) *keyUse {
	if use := b.uses[string(path)]; use != nil {
		return use
	}
	use := &keyUse{path: string(path), descend: b.IsSurvey && len(path) <= longestSurveyedPath}
	b.Wanted.OfferTime(use.path)
	for i, c := range b.Wanted.All {
		if b.Wanted.Matches(c, path) {
			fit := similarly
			if use.path == c.Name || use.path == c.Name+columns.Elements {
				fit = exactly
			}
			use.columns, use.fits = append(use.columns, i), append(use.fits, fit)
		}
		use.descend = use.descend || c.IsBelow(use.path)
	}
	if len(b.uses) < mostRemembered {
		b.uses[use.path] = use
	}
	if len(b.seen) < mostSeen && !strings.HasSuffix(use.path, columns.Elements) {
		b.seen = append(b.seen, use.path)
	}
	return use
}

// set gives a key its value, which must stay valid until the record ends. A key that is spelled exactly
// wins over one that is not.
func (b *recordBuilder) set(use *keyUse, text []byte, isLiteral bool) {
	if b.IsSurvey {
		b.record.addField(use.path, text)
	}
	for rank, i := range use.columns {
		b.setColumn(i, use.fits[rank], text, isLiteral)
	}
}

func (b *recordBuilder) setColumn(i int, fit match, text []byte, isLiteral bool) {
	c := b.Wanted.All[i]
	if fit == b.given[i] && i != b.Wanted.Time && !bytes.Equal(text, b.record.Values[i]) && !b.IsSurvey {
		b.reject(c, "%s is given twice, with different values", value.Quote(c.Name))
	}
	if fit > b.given[i] {
		b.record.Values[i], b.record.IsLiteral[i] = text, isLiteral
		b.given[i], c.Found = fit, true
	}
}

// reject makes this record an error about one of its columns.
func (b *recordBuilder) reject(c *columns.Column, format string, args ...any) {
	b.err = &fault.Error{Line: b.record.Line, Attribute: c.Purpose, Message: fmt.Sprintf(format, args...)}
}

// isGiven reports whether the record has a value for a column that a key would fill.
func (b *recordBuilder) isGiven(use *keyUse) bool {
	return slices.ContainsFunc(use.columns, func(column int) bool { return b.given[column] != notGiven })
}

// pair is a value that is kept for later records.
type pair struct {
	use       *keyUse
	value     []byte
	isLiteral bool
}

// keep adds a copy of a value, if it is of use.
func (b *recordBuilder) keep(pairs []pair, key string, text []byte, isLiteral bool) []pair {
	use := b.use([]byte(key))
	if !use.isWanted() {
		return pairs
	}
	return append(pairs, pair{use, bytes.Clone(text), isLiteral})
}

// offerAll sets those keys that the record has no value for yet.
func (b *recordBuilder) offerAll(pairs []pair) {
	for _, p := range pairs {
		b.offer(p)
	}
}

// offer reports whether it has set the key.
func (b *recordBuilder) offer(p pair) bool {
	if b.isGiven(p.use) {
		return false
	}
	b.setText(p.use, p.value, p.isLiteral)
	return true
}

func (b *recordBuilder) end(trace *Trace) (*Record, error) {
	if b.err != nil {
		return nil, b.err
	}
	b.firstLine = cmp.Or(b.firstLine, b.record.Line)
	b.Remarks.IsLog = true
	b.record.Trace = trace
	return &b.record, nil
}

// stop returns the error that ends the reading. At the end of the file, that may be a key that is needed and that no record had.
func (b *recordBuilder) stop(cause error) error {
	if !errors.Is(cause, io.EOF) || b.firstLine == 0 {
		return cause
	}
	for index := range b.Wanted.All {
		c := b.Wanted.Lacking(index)
		switch {
		case c == nil:
		case slices.Contains(b.Wanted.Flags, index):
			b.Remarks.Note("No line has the key %s, so that flag is never set.", value.Quote(c.Name))
		default:
			message := fmt.Sprintf("neither this line nor any other has the key %s; the keys are %s. %s",
				value.Quote(c.Name), value.QuoteAll(b.seen), c.Remedy(b.seen))
			return &fault.Error{Line: b.firstLine, Message: message, Map: c.LikelyMap(b.seen), IsAtEnd: true}
		}
	}
	return cause
}
