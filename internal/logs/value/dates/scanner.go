package dates

import (
	"strings"
)

// scanner reads the parts of a date. A part that is not there leaves it where it was.
type scanner struct {
	Date
	text []byte
	at   int
	half half // that is not yet applied to the hour
}

type half uint8

const (
	noHalf half = iota
	morning
	afternoon
)

var (
	months   = strings.Fields("january february march april may june july august september october november december")
	weekdays = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

func (s *scanner) next() byte {
	if s.at == len(s.text) {
		return 0
	}
	return s.text[s.at]
}

func (s *scanner) accept(oneOf string) bool {
	found := s.at < len(s.text) && strings.IndexByte(oneOf, s.text[s.at]) >= 0
	if found {
		s.at++
	}
	return found
}

// literal reads one of some texts.
func (s *scanner) literal(oneOf ...string) bool {
	for _, text := range oneOf {
		if end := s.at + len(text); end <= len(s.text) && string(s.text[s.at:end]) == text {
			s.at = end
			return true
		}
	}
	return false
}

func (s *scanner) skip(anyOf string) (skipped bool) {
	for s.accept(anyOf) {
		skipped = true
	}
	return skipped
}

func (s *scanner) number(into *int, fewest, most int) bool {
	start, value := s.at, 0
	for s.at-start < most && s.next()-'0' <= 9 {
		value = 10*value + int(s.next()-'0')
		s.at++
	}
	if s.at-start < fewest {
		s.at = start
		return false
	}
	*into = value
	return true
}

func (s *scanner) shortYear() bool {
	found := s.number(&s.Year, 2, 2)
	s.Year = fullYear(s.Year)
	return found
}

// fullYear follows POSIX: 69 is 1969, and 68 is 2068.
func fullYear(short int) int {
	if short < 69 {
		return 2000 + short
	}
	return 1900 + short
}

// fraction reads one if it is there, and so never fails.
func (s *scanner) fraction() bool {
	var milliseconds int
	switch {
	case s.at+1 >= len(s.text) || s.text[s.at+1]-'0' > 9:
	case s.accept(".,"):
		s.fractionDigits()
	case s.Form == TimeOfDay && len(s.text)-s.at < len(":000"):
		// 01:02:03:04 is likelier a length of time, with its days.
	case s.accept(":") && s.number(&milliseconds, 1, 3):
		// After a colon they are a count, which may lack its zeros in front.
		s.Nanos = milliseconds * 1_000_000
	}
	return true
}

func (s *scanner) fractionDigits() bool {
	start := s.at
	for weight := 100_000_000; s.next()-'0' <= 9; weight /= 10 {
		s.Nanos += weight * int(s.next()-'0')
		s.at++
	}
	return s.at > start
}

func (s *scanner) word() []byte {
	end := s.at
	for end < len(s.text) && s.text[end]|0x20-'a' < 26 {
		end++
	}
	return s.text[s.at:end]
}

// among reads one of the words, or its first three letters or more, and returns its index or -1.
func (s *scanner) among(words []string) int {
	word := s.word()
	index := indexAmong(words, word)
	if index >= 0 {
		s.at += len(word)
	}
	return index
}

func indexAmong(words []string, word []byte) int {
	for i, candidate := range words {
		longEnough := len(word) >= min(3, len(candidate)) && len(word) <= len(candidate)
		if longEnough && word[0]|0x20 == candidate[0] && strings.EqualFold(string(word), candidate[:len(word)]) {
			return i
		}
	}
	return -1
}

// IsMonth reports whether a word is the name of one, or its first three letters or more.
func IsMonth(word []byte) bool { return indexAmong(months, word) >= 0 }

// IsWeekday is IsMonth for the days of the week.
func IsWeekday(word []byte) bool { return indexAmong(weekdays, word) >= 0 }

func (s *scanner) weekday() bool {
	s.Weekday = s.among(weekdays) + 1
	return s.Weekday > 0
}

func (s *scanner) monthName() bool {
	s.Month = s.among(months) + 1
	return s.Month > 0
}

// halfOfDay reads AM or PM, and reports whether one is there.
func (s *scanner) halfOfDay() bool {
	const narrowSpace = "\u202F"
	if s.at == len(s.text) || s.next()-'0' <= 9 {
		return false
	}
	start := s.at
	s.skip(" " + narrowSpace)
	switch {
	case s.among([]string{"am"}) == 0 || s.literal("a.m.", "A.M.", "上午", "午前", "오전"):
		s.half = morning
	case s.among([]string{"pm"}) == 0 || s.literal("p.m.", "P.M.", "下午", "午後", "오후"):
		s.half = afternoon
	default:
		s.at = start
	}
	return s.at > start
}

// applyHalf waits for the hour, which the mark may precede. It reports whether the two fit.
func (s *scanner) applyHalf() bool {
	if s.half == noHalf {
		return true
	}
	fits := s.Hour <= 12
	s.Hour %= 12
	if s.half == afternoon {
		s.Hour += 12
	}
	return fits
}
