package format

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// rowsAboveHeader is how far down a header is looked for. The banners of exports are much shorter.
const rowsAboveHeader = 50

// start settles the delimiter and the names, and consumes all up to the first row.
func (r *csvReader) start(candidates []byte) error {
	if r.Columns != nil {
		return r.useGivenColumns(candidates)
	}
	if r.hasInherited() {
		if best, _ := r.guessHeader(candidates); best.named == 0 || best.missing > 0 {
			r.setDelimiter(r.Inherited.Delimiter)
			r.Remarks.IsLog = true
			return r.setNames(r.Inherited.Names, 0)
		}
	}
	find := r.findHeader
	if r.IsSurvey {
		find = r.findAnyHeader
	}
	line, err := find(candidates)
	if err != nil {
		return err
	}
	return r.takeHeader(line)
}

func (r *Request) hasInherited() bool { return r.Inherited != nil && r.Inherited.Names != nil }

// preview yields the first rows that are not blank, by their lines, as a delimiter cuts them. It consumes nothing.
func (r *csvReader) preview(delimiter byte) iter.Seq2[int, [][]byte] {
	return func(yield func(int, [][]byte) bool) {
		trial := newRowCutter(r.lines.Preview(), delimiter)
		for rows := 0; rows < rowsAboveHeader; {
			fields, line, err := trial.next()
			switch {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				_, _, _ = trial.in.ReadLine()
			case isBlank(fields):
				continue
			case !yield(line, fields):
				return
			}
			rows++
		}
	}
}

// headerGuess is a row that may be the header, under one delimiter.
type headerGuess struct {
	delimiter             byte
	line                  int // 0 for no row
	named, missing, width int
}

func (g headerGuess) isBetterThan(other headerGuess) bool {
	return other.line == 0 || cmp.Or(g.missing-other.missing, g.line-other.line, other.named-g.named, other.width-g.width) < 0
}

// findHeader takes the first row that names all that is needed, or else the most of it, and the
// delimiter that makes it do so.
func (r *csvReader) findHeader(candidates []byte) (line int, err error) {
	best, firstLine := r.guessHeader(candidates)
	for best.line == 0 || best.missing > 0 {
		grown, err := r.lines.GrowPreview(rowsAboveHeader)
		if err != nil {
			return 0, err
		}
		if !grown {
			break
		}
		best, firstLine = r.guessHeader(candidates)
	}
	switch {
	case firstLine == 0:
		return 0, fault.ErrNoEvents
	case best.line == 0:
		return 0, r.noHeader(candidates, firstLine)
	}
	r.setDelimiter(best.delimiter)
	return best.line, nil
}

func (r *csvReader) guessHeader(candidates []byte) (best headerGuess, firstLine int) {
	for _, delimiter := range candidates {
		for line, fields := range r.preview(delimiter) {
			firstLine = cmp.Or(firstLine, line)
			named, missing := r.Wanted.CountNamed(fields)
			guess := headerGuess{delimiter, line, named, missing, len(fields)}
			if (named > 0 || missing == 0) && guess.isBetterThan(best) {
				best = guess
			}
			if missing == 0 {
				break
			}
		}
	}
	return best, firstLine
}

// isCompleteHeader reports whether a line names all that is needed, under any delimiter.
func isCompleteHeader(line []byte, wanted *columns.Set) bool {
	isDelimiter := func(r rune) bool { return r == '"' || bytes.ContainsRune(delimiters, r) }
	named, missing := wanted.CountNamed(bytes.FieldsFunc(line, isDelimiter))
	return named > 0 && missing == 0
}

// headsATable reports whether a line is plain names, and the lines below it have as many fields, whatever those hold.
func headsATable(line []byte, below [][]byte) bool {
	below = below[:min(len(below), rowsAboveHeader)]
	return len(below) > 0 && slices.ContainsFunc(delimiters, func(delimiter byte) bool {
		fieldsOf := func(line []byte) [][]byte {
			fields, _, _ := newRowCutter(&input.Buffer{Data: line}, delimiter).next()
			return fields
		}
		names, asWide := fieldsOf(line), 0
		if len(names) < 2 || slices.ContainsFunc(names, func(name []byte) bool { return !heading.Match(name) }) {
			return false
		}
		for _, row := range below {
			if len(fieldsOf(row)) == len(names) {
				asWide++
			}
		}
		return 2*asWide > len(below)
	})
}

func (r *csvReader) takeHeader(headerLine int) error {
	delimiter := r.rows.delimiter
	for r.lines.Line < headerLine {
		text, line, err := r.lines.ReadLine()
		if err != nil {
			return err
		}
		isEvent := func(field []byte) bool { return r.Wanted.IsEvent(bytes.Trim(field, `" `)) }
		if slices.ContainsFunc(bytes.Split(text, []byte{delimiter}), isEvent) {
			return fault.At(line, "this looks like an event, but the header only comes on line %d", headerLine)
		}
		if len(bytes.Trim(text, " \t"+string(delimiter))) > 0 {
			r.Remarks.NoteLine(line, "is above the header, and was skipped")
		}
	}
	fields, line, err := r.rows.next()
	if err != nil {
		return err
	}
	r.Remarks.IsLog = true
	return r.readNames(fields, line)
}

// noHeader lists the first row only if it reads as a header, since the file may be no log at all.
func (r *csvReader) noHeader(candidates []byte, line int) error {
	wanted := r.Wanted.FirstLacking()
	var best []string
	for _, delimiter := range candidates {
		for at, fields := range r.preview(delimiter) {
			names := texts(fields)
			isPlausible := len(names) > 1 || columns.NamesAnEvent(names)
			if isPlausible && len(names) > len(best) && !slices.ContainsFunc(fields, r.isNoHeading) {
				best, line = names, at
			}
			if best != nil || len(fields) > 1 {
				break
			}
		}
	}
	if best == nil {
		return fault.At(line, "no row is a header with a column %s, within the limit of %d rows; name another column with the option `map`, "+
			"or all the columns of a log without a header with `columns`, or describe the messages of a text log with `template`",
			value.Quote(wanted.Name), rowsAboveHeader)
	}
	return noSuchColumn(wanted, best, line)
}

var heading = regexp.MustCompile(`^([\pL_@#][\pL\pM\pN _.:()/#@%-]*)?$`)

func (r *csvReader) isNoHeading(field []byte) bool {
	const longestHeading = 60 // anything longer is a sentence
	name := value.Displayed(field)
	return r.Wanted.IsEvent(field) || utf8.RuneCountInString(name) > longestHeading || !heading.MatchString(name)
}

func texts(fields [][]byte) []string {
	result := make([]string, len(fields))
	for i, field := range fields {
		result[i] = string(field)
	}
	return result
}

// useGivenColumns takes the delimiter under which the first rows have declared events, or most fields.
func (r *csvReader) useGivenColumns(candidates []byte) error {
	var names []string
	for _, name := range r.Columns {
		names = append(names, strings.TrimSpace(name))
	}
	if err := r.setNames(names, 0); err != nil {
		return err
	}
	best := -1
	for _, delimiter := range candidates {
		score := 0
		for _, fields := range r.preview(delimiter) {
			score += min(len(fields), len(names))
			if r.Wanted.IsEvent(r.eventField(fields)) {
				score += len(names)
			}
		}
		if score > best {
			best = score
			r.setDelimiter(delimiter)
		}
	}
	return nil
}

// findAnyHeader is for a survey. It takes the first row that is as wide as most, under the delimiter that makes that widest.
func (r *csvReader) findAnyHeader(candidates []byte) (line int, err error) {
	var best [][]byte
	for _, delimiter := range candidates {
		width := r.commonestWidth(delimiter)
		for at, fields := range r.preview(delimiter) {
			if len(fields) == width && width > len(best) {
				best, line = slices.Clone(fields), at
				r.setDelimiter(delimiter)
			}
		}
	}
	if best == nil {
		return 0, fault.ErrNoEvents
	}
	isFamiliar := columns.NamesAnEvent(texts(best))
	if slices.ContainsFunc(best, r.isNoHeading) || !isFamiliar && (len(best) == 1 || r.recursAsValues(best)) {
		message := "this is no header; name the columns with the option `columns`, or read the lines as prose with --format text"
		return 0, &fault.Error{Line: line, Message: message, MayBeText: isProse(r.lines.Preview().Data)}
	}
	return line, nil
}

// isProse reports whether most lines have words, with no delimiter between them that is not followed by a space.
func isProse(head []byte) bool {
	lines := firstLines(head)
	isSentence := func(line []byte) bool {
		return bytes.Count(trim(line), []byte(" ")) > len(tightDelimiter.FindAll(line, -1)) && !beginsRow.Match(line)
	}
	return bytes.IndexByte(head, 0) < 0 && 2*countOf(lines, isSentence) > len(lines)
}

var (
	tightDelimiter = regexp.MustCompile(`[,;|\t]\S`)
	beginsRow      = regexp.MustCompile(`^("[^"]*"|\S*( [\d:.]+)?)[,;|\t]\S`)
)

func (r *csvReader) commonestWidth(delimiter byte) (commonest int) {
	counts := map[int]int{}
	for _, fields := range r.preview(delimiter) {
		counts[len(fields)]++
		if counts[len(fields)] >= counts[commonest] {
			commonest = len(fields)
		}
	}
	return commonest
}

// recursAsValues reports whether later rows have half of a row's words in the same columns, which makes it an event and no header.
func (r *csvReader) recursAsValues(row [][]byte) bool {
	words, recurring := texts(row), map[int]bool{}
	for _, fields := range r.preview(r.rows.delimiter) {
		later := texts(fields)
		for i := 0; i < min(len(later), len(words)) && !slices.Equal(later, words); i++ {
			if words[i] != "" && later[i] == words[i] {
				recurring[i] = true
			}
		}
	}
	return 2*len(recurring) >= len(words)
}
