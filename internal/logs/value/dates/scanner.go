package dates

import (
	"bytes"
	"strings"
)

// scanner reads the parts of a date. A part that is not there leaves it where it was.
type scanner struct {
	Date
	text []byte
	at   int
}

var (
	months   = strings.Fields("january february march april may june july august september october november december")
	weekdays = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

// zoneHours leaves out the names that stand for several zones, such as CST, IST and BST.
var zoneHours = map[string]int{
	"UTC": 0, "GMT": 0, "UT": 0, "Z": 0, "z": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "MSK": 3,
	"JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}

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

// shortYear follows POSIX: 69 is 1969, and 68 is 2068.
func (s *scanner) shortYear() bool {
	if !s.number(&s.Year, 2, 2) {
		return false
	}
	s.Year += 1900
	if s.Year < 1969 {
		s.Year += 100
	}
	return true
}

// fraction reads one if it is there, and so never fails.
func (s *scanner) fraction() bool {
	if s.at+1 < len(s.text) && s.text[s.at+1]-'0' <= 9 && s.accept(".,") {
		s.fractionDigits()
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
	for i, candidate := range words {
		longEnough := len(word) >= min(3, len(candidate)) && len(word) <= len(candidate)
		if longEnough && strings.EqualFold(string(word), candidate[:len(word)]) {
			s.at += len(word)
			return i
		}
	}
	return -1
}

func (s *scanner) monthName() bool {
	s.Month = s.among(months) + 1
	return s.Month > 0
}

// halfOfDay reads AM or PM if it is there.
func (s *scanner) halfOfDay() bool {
	const narrowSpace = "\u202F"
	start := s.at
	s.skip(" " + narrowSpace)
	half := s.among([]string{"am", "pm"})
	if half < 0 {
		s.at = start
		return true
	}
	valid := s.Hour <= 12
	s.Hour = s.Hour%12 + 12*half
	return valid
}

// zone reads one if it is there. An offset wins over a name beside it.
func (s *scanner) zone() bool {
	if s.at == len(s.text) {
		return true
	}
	if s.at+1 == len(s.text) && s.accept("Z") {
		return true
	}
	s.skip(" ")
	if hours, known := zoneHours[string(s.word())]; known {
		s.at += len(s.word())
		s.Offset = 3600 * hours
	}
	behind := s.next() == '-'
	if s.accept("+-") {
		var hours, minutes int
		if !s.number(&hours, 1, 2) || hours > 23 {
			return false
		}
		s.accept(":")
		s.number(&minutes, 2, 2)
		s.Offset = 3600*hours + 60*minutes
		if behind {
			s.Offset = -s.Offset
		}
		s.skip(" ")
		if name := s.word(); bytes.HasSuffix(name, []byte("T")) || string(name) == "UTC" {
			s.at += len(name)
		}
	} else if s.at == 0 || s.text[s.at-1] != 'Z' {
		return true
	}
	if s.accept("[(") {
		s.at += bytes.IndexAny(s.text[s.at:], "])") + 1
	}
	return true
}
