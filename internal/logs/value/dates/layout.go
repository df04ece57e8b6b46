package dates

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// Layout reads dates in one strftime notation.
type Layout struct {
	steps []func(*scanner) bool
	form  Form
}

var abbreviations = strings.NewReplacer("%%", "%%", "%F", "%Y-%m-%d", "%T", "%H:%M:%S", "%D", "%m/%d/%y", "%R", "%H:%M", "%-", "%",
	"%:z", "%z", "%.f", ".%f", "%3N", "%f", "%6N", "%f", "%N", "%f", "%L", "%f", "%e", "%d", "%k", "%H", "%I", "%H", "%l", "%H",
	"%B", "%b", "%h", "%b", "%A", "%a", "%Z", "%z")

var directives = map[byte]func(*scanner) bool{
	'Y': func(s *scanner) bool { return s.number(&s.Year, 4, 4) },
	'y': (*scanner).shortYear,
	'm': func(s *scanner) bool { return s.number(&s.Month, 1, 2) },
	'b': (*scanner).monthName,
	'd': func(s *scanner) bool { return s.number(&s.Day, 1, 2) },
	'a': (*scanner).weekday,
	'H': func(s *scanner) bool { return s.number(&s.Hour, 1, 2) },
	'M': func(s *scanner) bool { return s.number(&s.Minute, 1, 2) },
	'S': func(s *scanner) bool { return s.number(&s.Second, 1, 2) },
	'f': (*scanner).fractionDigits,
	'p': func(s *scanner) bool { return s.halfOfDay() || s.at == len(s.text) },
	'z': (*scanner).zone,
	'%': func(s *scanner) bool { return s.accept("%") },
}

// NewLayout compiles a notation such as "%d/%m/%Y %H:%M:%S".
func NewLayout(notation string) (*Layout, error) {
	text, l := abbreviations.Replace(abbreviations.Replace(notation)), &Layout{}
	var used []byte // the directives, in order
	for i := 0; i < len(text); i++ {
		literal := text[i : i+1]
		switch {
		case literal == " ":
			l.steps = append(l.steps, func(s *scanner) bool { return s.skip(" ") || s.at > 0 && s.text[s.at-1] == ' ' })
		case literal != "%":
			l.steps = append(l.steps, func(s *scanner) bool { return s.accept(literal) })
		case i+1 == len(text) || directives[text[i+1]] == nil:
			return nil, fmt.Errorf("%q is not known in a time format; there are %%Y %%y %%m %%b %%d %%a %%H %%I %%p %%M %%S %%f %%z %%F %%T",
				text[i:min(len(text), i+2)])
		default:
			i++
			used = append(used, text[i])
			l.steps = append(l.steps, directives[text[i]])
		}
	}
	if err := mixesMonthAndMinute(string(used)); err != nil {
		return nil, fmt.Errorf("%q %w; %%m is the month, and %%M the minute", notation, err)
	}
	has := func(anyOf string) bool { return bytes.ContainsAny(used, anyOf) }
	switch hasDay := has("d") && has("mb"); {
	case hasDay && has("Yy"):
	case hasDay:
		l.form = Yearless
	case has("H"):
		l.form = TimeOfDay
	default:
		return nil, fmt.Errorf("%q has neither a day with its month nor an hour; write it as in %q, or as s, ms, us or ns", notation,
			"%d/%m/%Y %H:%M")
	}
	return l, nil
}

var (
	minuteInDate = regexp.MustCompile(`^[^H]*M[Yyd]|^[^H]*[Yyd]M|[Yy]Md|dM[Yy]`)
	monthInTime  = regexp.MustCompile(`Hm($|[^dYy])|mS`)
)

// mixesMonthAndMinute looks for either where the other belongs. Such a notation would fit most rows, and misread them all.
func mixesMonthAndMinute(used string) error {
	switch {
	case strings.Count(used, "M") > 1:
		return errors.New("has %M twice")
	case strings.Count(used, "m") > 1:
		return errors.New("has %m twice")
	case minuteInDate.MatchString(used):
		return errors.New("has %M in its date")
	case monthInTime.MatchString(used):
		return errors.New("has %m in its time of day")
	}
	return nil
}

// Parse reads a text. A fraction of a second and a zone may follow what the notation has.
func (l *Layout) Parse(text []byte) (Date, bool) {
	s := scanner{text: text, Date: Date{Form: l.form, Year: LeapYear}}
	for _, step := range l.steps {
		if !step(&s) {
			return Date{}, false
		}
	}
	complete := s.applyHalf() && s.fraction() && s.zoneAndEnd()
	return s.Date, complete
}
