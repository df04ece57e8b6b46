package dates

import "bytes"

// zoneHours leaves out the names that stand for several zones, such as CST, IST and BST.
var zoneHours = map[string]int{
	"UTC": 0, "GMT": 0, "UT": 0, "Z": 0, "z": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "MSK": 3,
	"JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}

// IsZoneName reports whether a word stands for one zone.
func IsZoneName(word []byte) bool {
	_, isKnown := zoneHours[string(word)]
	return isKnown && len(word) > 1
}

// ParseOffset reads a zone as it may follow a time, such as +02:00 or CEST, into seconds east of UTC.
func ParseOffset(text string) (offset int, isZone bool) {
	s := scanner{text: []byte(text)}
	isZone = s.zoneAndEnd() && s.HasZone
	return s.Offset, isZone
}

// zone reads one if it is there. An offset wins over a name beside it.
func (s *scanner) zone() bool {
	if s.at == len(s.text) {
		return true
	}
	if s.at+1 == len(s.text) && s.accept("Z") {
		s.HasZone = true
		return true
	}
	s.skip(" ")
	if hours, known := zoneHours[string(s.word())]; known {
		s.at += len(s.word())
		s.Offset, s.HasZone = 3600*hours, true
	}
	if sign := s.next(); sign == '+' || sign == '-' {
		offset, isOffset := s.offset()
		s.Offset, s.HasZone = offset, true
		return isOffset && s.afterOffset()
	}
	if s.HasZone {
		s.bracketedName()
	}
	return true
}

func (s *scanner) offset() (seconds int, isOffset bool) {
	behind := s.next() == '-'
	var hours, minutes int
	if !s.accept("+-") || !s.number(&hours, 1, 2) || hours > 23 {
		return 0, false
	}
	s.accept(":")
	s.number(&minutes, 2, 2)
	seconds = 3600*hours + 60*minutes
	if behind {
		seconds = -seconds
	}
	return seconds, minutes < 60
}

// afterOffset passes over the zone's name. Go writes the offset again if there is none, and then its monotonic clock.
func (s *scanner) afterOffset() bool {
	const shortestName = 3 // which leaves AM and PM alone
	spaced := s.skip(" ")
	switch name := s.word(); {
	case len(name) >= shortestName || string(name) == "UT":
		s.at += len(name)
	case spaced && (s.next() == '+' || s.next() == '-'):
		if again, isOffset := s.offset(); !isOffset || again != s.Offset {
			return false
		}
	}
	s.skip(" ")
	if s.literal("m=+", "m=-") {
		s.skip("0123456789.")
	}
	s.bracketedName()
	return true
}

func (s *scanner) bracketedName() {
	if s.accept("[(") {
		s.at += bytes.IndexAny(s.text[s.at:], "])") + 1
	}
}
