package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit"
)

// untidyLog is events with known instants and a known order, written as people come to have them.
type untidyLog struct {
	seed         int
	truth        []time.Time // the id of an event is its index
	names, texts []string
	options      []string
	traits       []string
	isAbsolute   bool // the files or the options have the year, the day and the zone
	isSettled    bool // and nothing else is left to guess
}

func (u *untidyLog) String() (text string) {
	for i, name := range u.names {
		text += "-- " + name + " --\n" + u.texts[i]
	}
	return text
}

// spelling is a way to write a time.
type spelling struct {
	name       string
	write      func(time.Time) string
	resolution time.Duration
	lacks      string // some of "year", "day", "zone" and "order"
	notation   string // for the option time-format, if it needs one
}

func spelled(layout string, resolution time.Duration, lacks string) spelling {
	return spelling{layout, func(t time.Time) string { return t.Format(layout) }, resolution, lacks, ""}
}

func described(layout, notation, lacks string) spelling {
	s := spelled(layout, time.Second, lacks)
	s.name, s.notation = notation, notation
	return s
}

func counted(name string, resolution time.Duration, lacks, notation string, count func(time.Time) any) spelling {
	return spelling{name, func(t time.Time) string { return fmt.Sprint(count(t)) }, resolution, lacks, notation}
}

func wallSeconds(t time.Time) int64 {
	_, offset := t.Zone()
	return t.Unix() + int64(offset)
}

func serialDays(t time.Time) any {
	return strconv.FormatFloat(float64(wallSeconds(t))/86400+25569, 'f', 10, 64)
}
func ticks(t time.Time) any    { return (wallSeconds(t)+62135596800)*1e7 + int64(t.Nanosecond())/100 }
func filetime(t time.Time) any { return (t.Unix()+11644473600)*1e7 + int64(t.Nanosecond())/100 }

var spellings = []spelling{
	spelled(time.RFC3339Nano, time.Nanosecond, ""),
	spelled(time.RFC1123Z, time.Second, ""),
	spelled("02/Jan/2006:15:04:05 -0700", time.Second, ""),
	counted("time.String", time.Microsecond, "", "", func(t time.Time) any { return t.String() + " m=+12.000000001" }),
	counted("seconds", time.Second, "", "", func(t time.Time) any { return t.Unix() }),
	counted("milliseconds", time.Millisecond, "", "", func(t time.Time) any { return t.UnixMilli() }),
	counted("nanoseconds", time.Nanosecond, "", "", func(t time.Time) any { return t.UnixNano() }),
	spelled(time.DateTime, time.Second, "zone"),
	spelled("2006-01-02 15:04:05,000", time.Millisecond, "zone"),
	spelled("2006/01/02 15:04", time.Minute, "zone"),
	spelled("2006-01-02 PM 03:04:05", time.Second, "zone"),
	spelled("January 2, 2006 3:04:05 pm", time.Second, "zone"),
	spelled("2006 Jan 2 15:04:05", time.Second, "zone"),
	spelled("2006年1月2日 15:04:05", time.Second, "zone"),
	spelled("200601021504", time.Minute, "zone"),
	spelled("20060102150405", time.Second, "zone"),
	spelled("20060102150405.000000", time.Microsecond, "zone"),
	counted("17 digits", time.Millisecond, "zone", "", func(t time.Time) any { return strings.Replace(t.Format("20060102150405.000"), ".", "", 1) }),
	counted("23 digits", time.Nanosecond, "zone", "", func(t time.Time) any { return strings.Replace(t.Format("20060102150405.000000000"), ".", "", 1) }),
	spelled("02.01.2006 15:04:05", time.Second, "zone order"),
	spelled("1/2/2006 3:04:05 PM", time.Second, "zone order"),
	spelled("01/02/06 15:04:05", time.Second, "zone order"),
	spelled(time.Stamp, time.Second, "zone year"),
	spelled(time.StampMilli, time.Millisecond, "zone year"),
	spelled("Jan 2 15:04:05 -0700", time.Second, "year"),
	spelled(time.TimeOnly, time.Second, "zone year day"),
	spelled("3:04:05.000 PM", time.Millisecond, "zone year day"),
	described("06/01/02 15:04:05", "%y/%m/%d %H:%M:%S", "zone"),
	described("PM 3:04:05 02-01-2006", "%p %I:%M:%S %d-%m-%Y", "zone"),
	described("0102 15:04:05", "%m%d %H:%M:%S", "zone year"),
	counted("days", time.Second, "zone", "days", serialDays),
	counted("ticks", time.Microsecond, "zone", "ticks", ticks),
	counted("filetime", time.Microsecond, "", "filetime", filetime),
	// These need a word, unless the dates happen to settle them.
	counted("unsettled days", time.Second, "zone order", "", serialDays),
	counted("unsettled ticks", time.Microsecond, "zone order", "", ticks),
	counted("unsettled filetime", time.Microsecond, "order", "", filetime),
	counted("unsettled year first", time.Second, "zone order", "", func(t time.Time) any { return t.Format("06/01/02 15:04:05") }),
	counted("unsettled year last", time.Second, "zone order", "", func(t time.Time) any { return t.Format("02/01/06 15:04:05") }),
	counted("unsettled digits", time.Second, "zone order", "", func(t time.Time) any { return t.Format("060102150405") }),
	counted("unsettled exponent", time.Second, "order", "", func(t time.Time) any { return fmt.Sprintf("%.5E", float64(t.UnixMilli())) }),
}

// layout is a format of logs. Its row takes an id and a time.
type layout struct {
	name, head, row, between, tail string
	options                        []string
}

var layouts = []layout{
	{name: "csv", head: "event,id,at\n", row: "step,%d,%q\n"},
	{name: "saved csv", head: "\uFEFFReport\r\n;;\r\nAT;Event;ID\r\n", row: "%[2]s;step;%[1]d\r\n", between: ";;\r\n"},
	{name: "tsv", head: "event\tid\tat\n", row: "step\t%d\t%s\n"},
	{name: "jsonl", row: `{"event":"step","id":%d,"at":%q}` + "\n"},
	{name: "json sequence", row: "\x1e" + `{"event":"step","id":%d,"at":%q}` + "\n"},
	{name: "json", head: `{"Records":[`, row: `{"event":"step","id":%d,"at":%q}`, between: ",\n", tail: "]}\n"},
	{name: "logfmt", row: "event=step id=%d at=%q\n"},
	{name: "logfmt in single quotes", row: "event=step id=%d at='%s'\n"},
	{name: "w3c", head: "#Fields: event id at\n", row: "step %d %q\n"},
	{name: "w3c with commas", head: "#Fields: event,id,at\n", row: "step,%d,%q\n"},
	{name: "text", row: "%[2]s | step %[1]d\n", options: []string{"--pattern", `^(?P<at>.+) \| (?P<event>\w+) (?P<id>\d+)`}},
	{
		name: "xes", head: "<?xml version=\"1.1\"?>\n<log><trace>\n", tail: "</trace></log>\n", options: []string{"--case", ""},
		row: `<event><string key="concept:name" value="step"/><int key="id" value="%d"/><date key="time:timestamp" value="%s"/></event>` + "\n",
	},
}

// turningPoints are the times on the wall that a log is written around.
var turningPoints = []struct{ zone, at string }{
	{"Europe/Berlin", "2026-01-01 00:00:00"},
	{"America/Chicago", "2024-01-01 00:00:00"},
	{"UTC", "2024-02-29 00:00:00"},
	{"Asia/Kolkata", "2024-03-01 00:00:00"},
	{"Europe/London", "2025-03-01 00:00:00"},
	{"Europe/Berlin", "2025-10-26 02:00:00"},
	{"America/New_York", "2025-11-02 01:59:59"},
	{"Australia/Sydney", "2026-04-05 02:00:00"},
	{"Europe/Berlin", "2026-03-29 03:00:00"},
	{"America/Los_Angeles", "2025-03-09 03:00:00"},
	{"Asia/Tokyo", "2025-06-14 00:00:00"},
	{"America/Sao_Paulo", "2025-08-20 12:00:00"},
}

func newUntidyLog(seed int) *untidyLog {
	u, r := &untidyLog{seed: seed}, rand.New(rand.NewPCG(uint64(seed), 0))
	own, point := testkit.Pick(r, spellings), testkit.Pick(r, turningPoints)
	zone, _ := time.LoadLocation(point.zone)
	around, _ := time.ParseInLocation(time.DateTime, point.at, zone)
	lacks := func(what string) bool { return strings.Contains(own.lacks, what) }
	hasZone, hasYear := !lacks("zone") || r.IntN(2) == 0, !lacks("year") || r.IntN(2) == 0
	changes := offsetOf(around.Add(-24*time.Hour)) != offsetOf(around.Add(24*time.Hour))
	// Only a log that is busy around a change of the clocks can show it, and only one that is never silent for long shows each midnight.
	longestSteps := []time.Duration{2 * time.Second, time.Minute, 10 * time.Minute, 5 * time.Hour, 72 * time.Hour}
	switch {
	case changes && lacks("zone") && (!hasZone || lacks("day")):
		longestSteps = longestSteps[:3]
	case lacks("day") || !hasZone:
		longestSteps = longestSteps[:4]
	}
	u.happen(r, around, testkit.Pick(r, longestSteps), own.resolution)
	u.traits = append(u.traits, own.name)
	if lacks("zone") && hasZone {
		u.options = append(u.options, "--zone", point.zone)
	}
	if lacks("year") && hasYear {
		u.options = append(u.options, "--year", strconv.Itoa(u.truth[0].Year()))
	}
	if own.notation != "" {
		u.options = append(u.options, "--time-format", own.notation)
	}
	u.isAbsolute = hasZone && hasYear && !lacks("day")
	u.isSettled = u.isAbsolute && !lacks("order") && !lacks("year") && (!lacks("zone") || !u.passesAChange())
	u.write(r, own)
	return u
}

func offsetOf(t time.Time) int {
	_, offset := t.Zone()
	return offset
}

func (u *untidyLog) passesAChange() bool {
	first, last := u.truth[0].Add(-2*time.Hour), u.truth[len(u.truth)-1].Add(2*time.Hour)
	_, end := first.ZoneBounds()
	return !end.IsZero() && end.Before(last)
}

// happen puts events on both sides of a time, and some at the same instant.
func (u *untidyLog) happen(r *rand.Rand, around time.Time, longestStep, resolution time.Duration) {
	count := testkit.Pick(r, []int{2, 3, 5, 9, 30, 70})
	at := around.Add(-time.Duration(r.Float64() * float64(count) * float64(longestStep) / 3))
	for range count {
		u.truth = append(u.truth, at.Truncate(resolution))
		if r.IntN(4) > 0 {
			at = at.Add(time.Duration(r.Int64N(int64(longestStep))))
		}
	}
}

func (u *untidyLog) write(r *rand.Rand, own spelling) {
	l, rows := testkit.Pick(r, layouts), make([]int, len(u.truth))
	u.traits, u.options = append(u.traits, l.name), append(u.options, l.options...)
	for i := range rows {
		rows[i] = i
	}
	pieces := [][]int{rows}
	if r.IntN(2) == 0 {
		pieces, u.traits = cutInto(r, rows, min(len(rows), 2+r.IntN(3))), append(u.traits, "rotated")
	}
	u.disorder(r, pieces, own)
	for _, index := range r.Perm(len(pieces)) {
		name, written := "app.log", own
		if age := len(pieces) - 1 - index; age > 0 {
			name += "." + strconv.Itoa(age)
		}
		if index == 0 && len(pieces) > 1 && own.notation == "" && r.IntN(4) == 0 {
			written, u.traits = spellings[0], append(u.traits, "beside full dates")
		}
		var lines []string
		for _, id := range pieces[index] {
			lines = append(lines, fmt.Sprintf(l.row, id, written.write(u.truth[id])))
		}
		u.names, u.texts = append(u.names, name), append(u.texts, l.head+strings.Join(lines, l.between)+l.tail)
	}
}

func cutInto(r *rand.Rand, rows []int, count int) (pieces [][]int) {
	cuts := r.Perm(len(rows) - 1)[:count-1]
	slices.Sort(cuts)
	start := 0
	for _, cut := range append(cuts, len(rows)-1) {
		pieces, start = append(pieces, slices.Clone(rows[start:cut+1])), cut+1
	}
	return pieces
}

// disorder leaves out what times cannot show: rows that are all at one instant, a late row among equal times,
// and a repeat that looks like the next day or like the hour that the clocks repeat.
func (u *untidyLog) disorder(r *rand.Rand, pieces [][]int, own spelling) {
	mayRecur := strings.Contains(own.lacks, "day") || strings.Contains(own.lacks, "zone") && u.passesAChange()
	index := r.IntN(len(pieces))
	piece := pieces[index]
	gap := func(id int) time.Duration {
		if id < 0 || id+1 >= len(u.truth) {
			return time.Second
		}
		return u.truth[id+1].Sub(u.truth[id])
	}
	moves := func(rows []int) bool { return u.truth[rows[len(rows)-1]].After(u.truth[rows[0]]) }
	start := r.IntN(len(piece))
	switch choice := r.IntN(6); {
	case choice == 0 && slices.ContainsFunc(pieces, moves):
		for _, piece := range pieces {
			slices.Reverse(piece)
		}
		// Over midnight, or a change of the clocks, a few such rows can look just like rows in order.
		if len(u.truth) < 30 || u.passesAChange() {
			u.options = append(u.options, "--sort", "at")
		}
		u.traits, u.isSettled = append(u.traits, "newest first"), u.isSettled && len(u.truth) >= 30 && gap(0)+gap(1)+gap(2) > time.Minute
	case choice == 1 && moves(piece[start:]) && !mayRecur:
		pieces[index] = append(piece, piece[start:]...)
		if r.IntN(2) == 0 {
			u.options = append(u.options, "--sort", "at")
		}
		u.traits, u.isSettled = append(u.traits, "unsettled repeat"), false
	case choice == 2 && len(piece) > 8 && start > 0 && start+2 < len(piece):
		id := piece[start]
		if gap(id-1) > 0 && gap(id) > 0 && gap(id) < time.Minute && gap(id+1) > 0 {
			piece[start], piece[start+1] = piece[start+1], piece[start]
			u.traits = append(u.traits, "late row")
		}
	}
}
