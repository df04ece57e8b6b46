package dates

import (
	"math/rand/v2"
	"testing"
	"time"
)

func TestReadsWhatTheStandardLibraryWrites(t *testing.T) {
	layouts := []string{
		time.RFC3339Nano, time.RFC1123Z, time.RubyDate, time.ANSIC, time.DateTime, time.DateOnly, "2006-01-02 15:04:05.999999999 -0700 MST",
		"2006-01-02 15:04:05,000", "2006/01/02 15:04", "20060102T150405Z0700", "02/Jan/2006:15:04:05 -0700", "[02/Jan/2006:15:04:05 -0700]",
		"January 2, 2006 3:04:05 PM", "2-Jan-2006 15:04:05", "2.1.2006 15:04:05", "02/01/2006, 3:04\u202Fpm", "2006-01-02T15:04:05-07",
		"Jan 2, 2006 @ 15:04:05.000", "2006-01-02 03:04:05.000 PM", "2006-01-02T15:04:05Z07:00[Europe/Paris]", "2006-01-02 15:04:05 UTC",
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
	for _, text := range []string{"", "soon", "17", "2026-02-30", "2026-03-01T25:00:00", "2026-03-01 10:00:00 CST", "26-03-01", "1.2.3", "13:00 PM"} {
		date, parsed := Parse([]byte(text))
		if _, exists := date.Seconds(); parsed && exists {
			t.Errorf("%q: got %+v", text, date)
		}
	}
}
