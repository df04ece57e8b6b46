// Package dates reads dates and times as people and programs write them. It never guesses between
// day and month: where the text does not settle that, it gives both readings.
package dates

import "time"

// Form is a family of spellings. The dates of one column share it.
type Form uint8

// The forms.
const (
	Full      Form = iota // 2026-03-01, or with the month's name
	Numeric               // 01/03/2026, with day and month in either order
	Yearless              // Mar 1 10:00:00, as syslog has it
	TimeOfDay             // 10:00:00
)

// Date is what a text says. In the Numeric form, Day is its first number and Month its second.
type Date struct {
	Form                 Form
	Year, Month, Day     int
	Hour, Minute, Second int
	Nanos                int
	Offset               int // in seconds east of UTC
	HasZone              bool
	Weekday              int  // from 1 for Monday, if the text names one
	MayBeYearFirst       bool // it is Numeric, and like 26/03/01
}

// Swapped exchanges day and month.
func (d Date) Swapped() Date {
	d.Day, d.Month = d.Month, d.Day
	return d
}

// YearFirst reads a date like 26/03/01 as year, month and day.
func (d Date) YearFirst() Date {
	d.Year, d.Day = fullYear(d.Day), d.Year%100
	return d
}

// Seconds returns the whole seconds since 1970, and whether there is such a date.
func (d Date) Seconds() (int64, bool) {
	endOfDay := d.Hour == 24 && d.Minute == 0 && d.Second == 0 && d.Nanos == 0
	// A leap second is written as second 60.
	if d.Hour > 23 && !endOfDay || d.Minute > 59 || d.Second > 60 {
		return 0, false
	}
	seconds := int64(d.Hour*3600 + d.Minute*60 + d.Second - d.Offset)
	if d.Form == TimeOfDay {
		return seconds, true
	}
	if d.Month < 1 || d.Month > 12 || d.Day < 1 || d.Day > 28 && d.Day > daysIn(d.Year, d.Month) {
		return 0, false
	}
	midnight := time.Date(d.Year, time.Month(d.Month), d.Day, 0, 0, 0, 0, time.UTC)
	return midnight.Unix() + seconds, true
}

func daysIn(year, month int) int {
	return time.Date(year, time.Month(month+1), 0, 0, 0, 0, 0, time.UTC).Day()
}

// Parse reads a date, a time, or both. No zone means UTC.
func Parse(text []byte) (Date, bool) {
	// This scanner stays off the heap.
	if iso := (scanner{text: text}); iso.plainISO() {
		isWhole := iso.zoneAndEnd()
		return iso.Date, isWhole
	}
	s := scanner{text: text}
	if len(text) > 2 && text[0] == '[' && text[len(text)-1] == ']' {
		s.text = text[1 : len(text)-1]
	}
	weekday := s.among(weekdays) + 1
	if weekday > 0 {
		s.skip(",. ")
	}
	start := s.at
	for _, form := range []func(*scanner) bool{(*scanner).yearFirst, (*scanner).dayFirst, (*scanner).monthFirst, (*scanner).timeAlone} {
		s.at, s.Date, s.half = start, Date{Weekday: weekday}, noHalf
		if form(&s) && s.zoneAndEnd() {
			return s.Date, true
		}
	}
	return Date{}, false
}

// plainISO is the quick way for the commonest form, 2026-03-01T10:00:00. Without it, a deadline on such times takes a fifth longer.
func (s *scanner) plainISO() bool {
	t := s.text
	if len(t) < 19 || t[4] != '-' || t[7] != '-' || t[10] != 'T' && t[10] != ' ' || t[13] != ':' || t[16] != ':' {
		return false
	}
	valid := len(t) == 19 || t[19] != ' '
	pair := func(at int) int {
		tens, ones := t[at]-'0', t[at+1]-'0'
		valid = valid && tens <= 9 && ones <= 9
		return int(tens)*10 + int(ones)
	}
	s.Date = Date{Year: pair(0)*100 + pair(2), Month: pair(5), Day: pair(8), Hour: pair(11), Minute: pair(14), Second: pair(17)}
	if valid {
		s.at = 19
		s.fraction()
		if s.at == len(t) || t[s.at] != ' ' {
			return true
		}
	}
	s.at = 0
	return false
}

func (s *scanner) yearFirst() bool {
	if !s.number(&s.Year, 4, 4) {
		return false
	}
	if !s.dateSeparator() {
		return s.compact()
	}
	if !s.number(&s.Month, 1, 2) && !s.monthName() || !s.dateSeparator() || !s.number(&s.Day, 1, 2) {
		return false
	}
	if s.literal("日", "일", ".") {
		s.skip(" ")
		return s.at == len(s.text) || s.clock()
	}
	return s.optionalTime()
}

func (s *scanner) dateSeparator() bool {
	found := s.accept("-/.") || s.literal("年", "月", "년", "월")
	return s.skip(" ") || found
}

// compact reads what follows the year in 20260301100000, which may end after the day or any later part.
func (s *scanner) compact() bool {
	if !s.number(&s.Month, 2, 2) || !s.number(&s.Day, 2, 2) {
		return false
	}
	if s.at == len(s.text) {
		return true
	}
	s.accept("T _-")
	if s.looseClock() || s.clock() {
		return true
	}
	if !s.number(&s.Hour, 2, 2) {
		return false
	}
	if s.number(&s.Minute, 2, 2) && s.number(&s.Second, 2, 2) && !s.fractionDigits() {
		s.fraction()
	}
	return true
}

func (s *scanner) dayFirst() bool {
	start := s.at
	if !s.number(&s.Day, 1, 2) {
		return false
	}
	dashed, hasTwoDigits := s.next() == '-', s.at-start == 2
	if !s.skip("-/. ") {
		return false
	}
	if !s.monthName() {
		s.Form = Numeric
		if !s.number(&s.Month, 1, 2) {
			return false
		}
	}
	if !s.skip("-/., ") {
		return false
	}
	if s.number(&s.Year, 4, 4) {
		return s.optionalTime()
	}
	s.MayBeYearFirst = s.Form == Numeric && hasTwoDigits
	// With dashes, the year comes first so often that no other order is worth a try.
	return (!dashed || s.Form != Numeric) && s.shortYear() && s.optionalTime()
}

func (s *scanner) monthFirst() bool {
	if !s.monthName() || !s.skip(". ") || !s.number(&s.Day, 1, 2) {
		return false
	}
	s.skip(", ")
	if s.number(&s.Year, 4, 4) {
		return s.optionalTime()
	}
	if !s.clock() || !s.zone() {
		return false
	}
	s.skip(" ")
	if !s.number(&s.Year, 4, 4) {
		s.Form, s.Year = Yearless, LeapYear
	}
	return true
}

// LeapYear stands in for a missing one, as every day exists in it.
const LeapYear = 2000

func (s *scanner) timeAlone() bool {
	s.Form = TimeOfDay
	return s.clock()
}

func (s *scanner) optionalTime() bool {
	start := s.at
	if s.skip("Tt_:,@ -") && s.looseClock() {
		return true
	}
	s.at = start
	if !s.skip("Tt_:,@ ") {
		return true
	}
	s.among([]string{"at"})
	s.skip(" ")
	return s.clock()
}

func (s *scanner) clock() bool {
	start := s.at
	if s.halfOfDay() {
		s.skip(" ")
	}
	if !s.number(&s.Hour, 1, 2) || !s.accept(":") || !s.number(&s.Minute, 2, 2) {
		s.at, s.half = start, noHalf
		return false
	}
	if s.accept(":") && (!s.number(&s.Second, 2, 2) || !s.fraction()) {
		return false
	}
	if s.half == noHalf {
		s.halfOfDay()
	}
	return s.applyHalf()
}

// looseClock reads 10.00.00 or 10:0:5 after a date, also behind a dash. It needs the seconds, as -05:00 there is a zone.
func (s *scanner) looseClock() bool {
	start := s.at
	if s.number(&s.Hour, 1, 2) && (s.next() == ':' || s.next() == '.') {
		separator := string(s.next())
		if s.accept(separator) && s.number(&s.Minute, 1, 2) && s.accept(separator) && s.number(&s.Second, 1, 2) {
			s.fraction()
			s.halfOfDay()
			return s.applyHalf()
		}
	}
	s.at, s.Hour, s.Minute = start, 0, 0
	return false
}

func (s *scanner) zoneAndEnd() bool { return s.zone() && s.at == len(s.text) }
