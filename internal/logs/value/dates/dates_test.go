package dates

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func TestReadsWhatTheStandardLibraryWrites(t *testing.T) {
	layouts := []string{
		time.RFC3339Nano, time.RFC1123Z, time.RubyDate, time.ANSIC, time.DateTime, time.DateOnly, "2006-01-02 15:04:05.999999999 -0700 MST",
		"2006-01-02 15:04:05,000", "2006/01/02 15:04", "20060102T150405Z0700", "02/Jan/2006:15:04:05 -0700", "[02/Jan/2006:15:04:05 -0700]",
		"January 2, 2006 3:04:05 PM", "2-Jan-2006 15:04:05", "2.1.2006 15:04:05", "02/01/2006, 3:04\u202Fpm", "2006-01-02T15:04:05-07",
		"Jan 2, 2006 @ 15:04:05.000", "2006-01-02 03:04:05.000 PM", "2006-01-02T15:04:05Z07:00[Europe/Paris]", "2006-01-02 15:04:05 UTC",
		"2006-01-02 PM 03:04:05", "2006 Jan 2 15:04:05", "2006年1月2日 15:04:05", "20060102", "200601021504", "20060102150405.000",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		zone := time.FixedZone("XYT", 1800*(random.IntN(48)-24))
		moment := time.Unix(random.Int64N(1<<33)-1<<32, random.Int64N(1e9)).In(zone)
		for _, layout := range layouts {
			text := moment.Format(layout)
			want, _ := time.Parse(layout, text)
			date, parsed := Parse([]byte(text))
			seconds, exists := date.Seconds()
			if !parsed || !exists || seconds != want.Unix() || date.Nanos != want.Nanosecond() {
				t.Fatalf("%q: got %+v, want %v", text, date, want)
			}
		}
	}
}

func TestRefusesWhatIsNoDate(t *testing.T) {
	for _, text := range []string{"", "soon", "17", "2026-02-30", "2026-03-01T25:00:00", "2026-03-01 10:00:00 CST", "26-03-01", "1.2.3", "13:00 PM",
		"2026-03-01 PM 02:00:00 PM", "2026-03-01 10:00:00 +0300 +04", "2026-03-01 10:00:00 +0375"} {
		date, parsed := Parse([]byte(text))
		if _, exists := date.Seconds(); parsed && exists {
			t.Errorf("%q: got %+v", text, date)
		}
	}
}

func TestReadsGosOwnNotationInEveryKindOfZone(t *testing.T) {
	for _, zone := range []*time.Location{time.UTC, time.FixedZone("MSK", 3*3600), time.FixedZone("+0545", 20700), time.FixedZone("ChST", 36000),
		time.FixedZone("-03", -3*3600), time.FixedZone("", 7200)} {
		moment := time.Unix(1772359200, 5000).In(zone)
		for _, text := range []string{moment.String(), moment.String() + " m=+0.000012345"} {
			date, parsed := Parse([]byte(text))
			if seconds, _ := date.Seconds(); !parsed || seconds != moment.Unix() || date.Nanos != 5000 || !date.HasZone {
				t.Errorf("%q: got %+v", text, date)
			}
		}
	}
}

func TestMonthAndMinuteCannotBeMixedUp(t *testing.T) {
	for notation, isSound := range map[string]bool{
		"%Y-%m-%d %H:%M:%S": true, "%H:%M %m/%d/%Y": true, "%H:%M %d.%m.%y": true, "%Hh %m/%d": true, "%y%m%d%H%M": true, "%T %F": true,
		"%d %b %Y %I:%M %p": true,
		"%Y-%M-%d %H:%M:%S": false, "%Y-%m-%d %H:%m:%S": false, "%Y-%M-%d %H:%m:%S": false, "%d/%M/%Y": false, "%M/%d/%Y %H": false,
		"%H:%m": false, "%d %b %Y %H:%m": false, "%H:%m %d.%M.%Y": false,
	} {
		if _, err := NewLayout(notation); isSound != (err == nil) || err != nil && !strings.Contains(err.Error(), "%m is the month") {
			t.Errorf("%s: %v", notation, err)
		}
	}
}
