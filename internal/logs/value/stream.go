package value

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// Cell is one value of a live log.
type Cell struct {
	Text      []byte
	Line      int
	IsLiteral bool
	Heading   *int64
}

// Stream reads a column of a live log, and settles each value at once. Where only later rows could, that is an error which names the option.
type Stream struct {
	timeline.Follower
	// NeedsADay refuses a time of day, as a rule compares it with another time.
	NeedsADay bool

	numbers *numberReader
	times   *timeReader // or nil
	unit    int         // of times that are numbers, once it is known; or -1
	// Numbers of these sizes have that unit.
	least, beyond float64
	// A clock mostly has the text of the row before.
	lastText []byte
	last     decimal.Number
}

// NewStream takes over a reader that has read nothing.
func NewStream(reader Reader) *Stream {
	s := &Stream{unit: -1}
	switch r := reader.(type) {
	case *numberReader:
		s.numbers = r
	case *timeReader:
		s.numbers, s.times, s.Options = &r.numberReader, r, r.options.Options
	}
	s.Column.Title = Quote(s.numbers.name)
	return s
}

// IsTime reports whether the column is one of times.
func (s *Stream) IsTime() bool { return s.times != nil }

// Next reads a value. Its errors are those of [Reader.Add].
func (s *Stream) Next(c Cell) (decimal.Number, error) {
	if !s.IsOrdered || c.Heading != nil || len(c.Text) == 0 {
		return s.read(c)
	}
	if bytes.Equal(c.Text, s.lastText) {
		return s.last, nil
	}
	value, err := s.read(c)
	if err == nil {
		s.lastText, s.last = append(s.lastText[:0], c.Text...), value
	}
	return value, err
}

func (s *Stream) read(c Cell) (decimal.Number, error) {
	r := s.times
	switch {
	case len(c.Text) == 0:
		return decimal.NoNumber, nil
	case r == nil:
		return s.number(c)
	case r.first.Line == 0 && isNothing(c.Text):
		return decimal.NoNumber, nil
	case r.first.Line == 0:
		return s.firstTime(c)
	case r.dates != nil:
		return s.date(c)
	}
	return s.count(c)
}

// firstTime lets a value settle the form of the column only if it can be read.
func (s *Stream) firstTime(c Cell) (decimal.Number, error) {
	fresh := *s.times
	s.times.begin(c.Text, c.Line)
	value, err := s.read(c)
	if err != nil {
		*s.times = fresh
	}
	return value, err
}

func asGuess(err error) error {
	if inLog, isInLog := errors.AsType[*fault.Error](err); isInLog {
		inLog.NeedsOption = true
	}
	return err
}

// number takes 1.234 for a fraction, as a finished file does unless it has a decimal comma somewhere.
func (s *Stream) number(c Cell) (decimal.Number, error) {
	r := s.numbers
	if digits, places, isPlain := plainNumber(c.Text); isPlain && (places == 0 || r.mark == '.') {
		return decimal.FromDigits(digits, places), nil
	}
	*r.values = decimal.Column{Small: r.values.Small[:0]}
	if err := r.Add(c.Text, c.Line, c.IsLiteral); err != nil {
		return decimal.NoNumber, err
	}
	switch points := &r.waiting[0]; {
	case r.waiting[1].positions != nil:
		_, err := r.settled()
		return decimal.NoNumber, asGuess(err)
	case points.positions != nil && r.mark == ',':
		return decimal.NoNumber, asGuess(fault.At(c.Line, "%s has a decimal comma, so %s on line %d was no fraction, as it was taken to be; "+
			"name the decimal mark with the option `decimal`, as --decimal ,", s.Column.Title, Quote(points.first.Text), points.first.Line))
	case points.positions != nil:
		points.positions = points.positions[:1]
	}
	return r.values.Number(0), nil
}

// count reads a time that is a number. The first one that is not 0 shows the unit.
func (s *Stream) count(c Cell) (decimal.Number, error) {
	value, err := s.number(c)
	switch {
	case errors.Is(err, errNoNumber):
		return value, s.times.unlikeTheFirst(c.Line)
	case err != nil || value.IsMissing() || value.Sign() == 0:
		return value, err
	}
	if size := math.Abs(value.Float()); s.unit < 0 {
		err = s.settleUnit(c, value)
	} else if size >= s.beyond || size >= smallestEpoch && size < s.least {
		err = asGuess(fault.At(c.Line, "%s has times in %s and in %s, going by their size; if they are all in one, name that with the option `time-format`",
			s.Column.Title, epochUnits[s.unit], epochUnits[unitOf(size)]))
	}
	if err != nil {
		return decimal.NoNumber, err
	}
	value = value.Shifted(digitsPerUnit * s.unit)
	if value.Float() >= smallestEpoch {
		err = s.See(value, c.Line)
	}
	return value, err
}

func (s *Stream) settleUnit(c Cell, first decimal.Number) error {
	r, size := s.times, math.Abs(first.Float())
	s.unit, s.beyond = slices.Index(epochUnits, r.options.TimeFormat.unit), math.Inf(1)
	if s.unit >= 0 {
		return nil
	}
	if _, isDate := dateInDigits(c.Text); isDate {
		return asGuess(fault.At(c.Line, "%s is %s, which may be a date or a count; say which with the option `time-format`: "+
			"a notation such as \"%%Y%%m%%d\", or s", s.Column.Title, Quote(string(c.Text))))
	}
	s.unit = unitOf(size)
	s.least = smallestEpoch * math.Pow10(digitsPerUnit*s.unit)
	if s.unit < len(epochUnits)-1 {
		s.beyond = s.least * math.Pow10(digitsPerUnit)
	}
	r.isPadded = len(c.Text) > 1 && c.Text[0] == '0' && c.Text[1]-'0' <= 9
	one := &timeline.Column{Title: s.Column.Title, Values: &decimal.Column{}}
	r.doubtCount(one, size, size)
	if size >= smallestEpoch {
		r.doubtRounding(one, s.unit)
	}
	s.Column.Doubts = append(s.Column.Doubts, one.Doubts...)
	return nil
}

func (s *Stream) date(c Cell) (decimal.Number, error) {
	r := s.times
	date, isDate := r.parse(c.Text)
	if !isDate || date.Form != r.dates.form {
		// The reader says what is wrong, or skips a word for nothing.
		r.dates.forget()
		return decimal.NoNumber, r.Add(c.Text, c.Line, c.IsLiteral)
	}
	wall := timeline.Wall{Offset: timeline.NoOffset, Basis: bases[date.Form], Heading: c.Heading, Line: c.Line}
	if date.HasZone {
		wall.Offset = date.Offset
	}
	if wall.Basis == timeline.NoDay && s.NeedsADay {
		return decimal.NoNumber, asGuess(fault.At(c.Line, "%s has no day, but a rule compares it with another time. "+
			"Read the date too, with a `map` that joins its column to this one", s.Column.Title))
	}
	var err error
	wall.Seconds, err = s.secondsOf(date, c)
	if err != nil {
		return decimal.NoNumber, err
	}
	instant, err := s.Follow(wall)
	return decimal.FromSeconds(instant, date.Nanos), err
}

// secondsOf returns the time on the wall. A numeric date must mean the same in all the orders that the rows so far allow.
func (s *Stream) secondsOf(date dates.Date, c Cell) (int64, error) {
	column := s.times.dates
	column.forget()
	if err := column.add(date, c.Text, c.Line); err != nil {
		return 0, err
	}
	s.Column.Doubts, column.Doubts = append(s.Column.Doubts, column.Doubts...), nil
	orders := column.orders
	if orders == nil {
		date.Offset = 0
		seconds, _ := date.Seconds()
		return seconds, nil
	}
	chosen := slices.Index(orders.isRuledOut[:], false)
	refuse := func(what string) (int64, error) {
		return 0, asGuess(orders.refuse(&column.Column, fault.Occurrence{Text: Displayed(c.Text), Line: c.Line}, what))
	}
	// Those who write dates with points put the year last.
	hasPoints := bytes.Count(c.Text, []byte(".")) > 1
	switch {
	case orders.differNow(chosen, monthFirst):
		return refuse("the day or the month")
	case orders.differNow(chosen, yearFirst) && !hasPoints:
		return refuse("the year")
	}
	return orders.seconds[chosen][0], nil
}

// differNow compares two orders on the one date that is held.
func (o *dateOrders) differNow(chosen, other int) bool {
	return !o.isRuledOut[other] && o.seconds[other][0] != o.seconds[chosen][0]
}

// forget drops the rows, and keeps what they have shown.
func (c *dateColumn) forget() {
	if c.Values != nil {
		c.Values.Truncate(0)
	} else {
		c.Walls.Seconds, c.Walls.Nanos, c.Walls.Offsets = c.Walls.Seconds[:0], c.Walls.Nanos[:0], c.Walls.Offsets[:0]
	}
	for order := 0; c.orders != nil && order < orderCount; order++ {
		c.orders.seconds[order] = c.orders.seconds[order][:0]
	}
}
