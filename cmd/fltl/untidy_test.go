package main

import (
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

// timesRead writes logs whose rows have the ids 1, 2 and so on, and returns what fltl makes of them: each event as its
// id and its time, and then the kinds of its doubts. A log is its times, with semicolons between them, after an optional name and "=".
func timesRead(t *testing.T, options string, logs ...string) string {
	writeFile(t, "truth.fltl", truthSpec)
	args, id := append(strings.Fields(options), "truth.fltl"), 0
	for i, log := range logs {
		name, times, isNamed := strings.Cut(log, "=")
		if !isNamed {
			name, times = fmt.Sprint("log", i), log
		}
		text := "event|id|at|who\n"
		for at := range strings.SplitSeq(times, ";") {
			at, who, _ := strings.Cut(at, "|")
			id++
			text += fmt.Sprintf("step|%d|%s|%s\n", id, at, who)
		}
		writeFile(t, name, text)
		args = append(args, name)
	}
	status, stdout, stderr := fltl(t, append([]string{"read", "--json"}, args...)...)
	if status != exitOK {
		return stderr
	}
	var parts []string
	for _, event := range readEvents(t, stdout) {
		seconds, _ := new(big.Rat).SetString(event.Data["at"])
		nanos := seconds.Mul(seconds, big.NewRat(1e9, 1)).Num()
		at := time.Unix(0, nanos.Int64()).UTC().Format("2006-01-02 15:04:05.999999999")
		parts = append(parts, event.Data["id"]+"@"+strings.TrimPrefix(at, "1970-01-01 "))
	}
	_, stdout, _ = fltl(t, append([]string{"eval", "--json"}, args...)...)
	var result output
	if err := json.Unmarshal([]byte(stdout), &result); err != nil {
		t.Fatal(err)
	}
	for _, doubt := range result.Properties[0].Doubts {
		parts = append(parts, doubt.Kind)
	}
	return strings.Join(parts, ", ") + "."
}

// Most come in pairs, on both sides of a threshold. What is wanted is the end of the result, or after "!" part of an error.
func TestHowTimesAreSettled(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range [][]string{
		{"2@1970-01-02 08:00:00.", "", "22:00:00;08:00:00"},
		{"2@1970-01-02 08:00:00, time-order.", "--sort at", "22:00:00;08:00:00"},
		{"2@1970-01-02 01:00:00.", "--sort at", "22:00:00;01:00:00"},
		{"2@1970-01-02 01:00:01, time-order.", "--sort at", "22:00:00;01:00:01"},
		{"2@23:59:59.", "", "00:10:00;23:59:59"},
		{"2@23:59:59, 1@1970-01-02 00:09:59.", "--sort at", "00:09:59;23:59:59"},
		{"2@23:30:00, 1@1970-01-02 00:10:00, 3@1970-01-02 00:20:00.", "--sort at", "00:10:00;23:30:00;00:20:00"},
		{"3@2026-02-20 10:00:00, 4@2026-03-10 10:00:00.", "--case who --year 2026", "Oct 1 10:00|a;Nov 25 10:00|a;Feb 20 10:00|b;Mar 10 10:00|b"},
		{"2@2027-01-02 10:00:00.", "--case who --year 2026", "Dec 30 10:00|a;Jan 2 10:00|b"},
		{"3@01:00:00, 4@20:00:00.", "--case who", "03:00|a;02:00|b;01:00|c;20:00|c"},
		{"2@21:00:00.", "", "06:00:00;21:00:00"},
		{"!--sort", "", "09:00:00;12:00:00;13:00:00;12:00:00"},
		{"!has no day, so this row may be 23.0 hours after", "", "09:00:00;12:00:00;13:00:00;11:59:59"},
		{"3@13:00:00, time-order.", "--sort at", "09:00:00;12:00:00;13:00:00;11:59:59"},
		{"2@17:00:00.", "--sort at", "09:00;17:00;10:00;16:00;11:00;15:00;12:00;14:00;13:00"},
		{"3@01:00:00, 4@22:00:00.", "--case who", "08:00:00|a;10:00:00|a;01:00:00|b;22:00:00|b"},
		{"3@09:00:00, time-order.", "--case who", "08:00:00|a;21:00:00|b;09:00:00|a"},
		{"1@2001-01-05 10:00:00, 2@2001-02-05 10:00:00.", "", "Jan 5 10:00:00;Feb 5 10:00:00"},
		{"2@2025-11-01 10:00:00.", "--year 2025", "Jan 5 10:00:00;Nov 1 10:00:00"},
		{"3@2025-11-20 10:00:00, 2@2025-12-20 10:00:00, 1@2026-01-20 10:00:00.", "--year 2025 --sort at", "Jan 20 10:00;Dec 20 10:00;Nov 20 10:00"},
		{"2@2001-03-01 00:59:00.", "", "Feb 28 23:59:00;Mar 1 00:59:00"},
		{"2@2001-03-01 00:59:01, time-order.", "", "Feb 28 23:59:00;Mar 1 00:59:01"},
		{"1@2003-12-31 10:00:00, 2@2004-02-29 10:00:00.", "", "Dec 31 10:00:00;Feb 29 10:00:00"},
		{"!29 February, but would lie in 2025", "--year 2025", "Feb 29 10:00:00"},
		{"2@2001-12-20 10:00:00, 1@2002-03-20 10:00:00.", "--zone UTC --year 2001", "Mar 20 10:00:00", "Dec 20 10:00:00"},
		{"1@2002-03-22 10:00:00, time-order.", "--year 2001", "Mar 22 10:00:00", "Dec 20 10:00:00"},
		{"1@2025-12-31 23:59:00, 2@2026-01-01 00:01:00.", "", "2025-12-31 23:59:00", "00:01:00"},
		{"time-order.", "", "2025-12-29 10:00:00;2025-12-31 23:59:00", "00:01:00"},
		{"time-order.", "", "app.log.1=09:00:00;17:00:00", "app.log=09:30:00;16:00:00"},
		{"2@17:00:00.", "", "09:00:00;17:00:00", "09:30:00;16:00:00"},
		{"time-order.", "", "1;2", "2026-03-01 10:00:00"},

		{"2@2025-10-26 00:59:50, 3@2025-10-26 01:00:05.", "--zone Europe/Berlin", "2025-10-26 02:40:00;2025-10-26 02:59:50;2025-10-26 02:00:05"},
		{"3@2025-10-26 02:10:00, time-order.", "--zone Europe/Berlin", "2025-10-26 01:50:00;2025-10-26 02:30:00;2025-10-26 03:10:00"},
		{"2@2025-10-26 00:00:59.", "--zone Europe/Berlin", "2025-10-26 01:59:59;2025-10-26 02:00:59"},
		{"1@2025-10-26 00:50:00, time-order.", "--zone Europe/Berlin", "2025-10-26 02:50:00"},
		{"1@2026-03-29 01:30:00, time-order.", "--zone Europe/Berlin", "2026-03-29 02:30:00"},
		{"!--sort", "", "2025-11-02 01:31:00;2025-11-02 01:30:00"},
		{"!option `zone`", "", "2025-11-02 01:31:01;2025-11-02 01:30:00"},
		{"!--sort", "", "2025-11-03 01:31:01;2025-11-03 01:30:00"},
		{"!`zone` and `year`", "", "Oct 27 02:59:00;Oct 27 02:00:00"},
		{"time-order.", "", "2026-03-08 01:55:00;2026-03-08 03:10:00"},
		{"2@2026-03-08 03:10:01.", "", "2026-03-08 01:55:00;2026-03-08 03:10:01"},
		{"1@2026-03-01 04:30:00, 2@2026-03-01 10:00:00.", "--zone +05:30", "2026-03-01 10:00:00;2026-03-01 10:00:00Z"},
		{"2@2026-03-01 10:00:00, time-order.", "", "2026-03-01 10:00:00;2026-03-01 10:00:00Z"},
		{"!such as Europe/Berlin", "--zone +01:00", "2025-10-26 02:40:00;2025-10-26 02:10:00"},
		{"!--sort", "--zone UTC", "2025-10-26 02:40:00;2025-10-26 02:10:00"},
		{"!a time that the clocks of Europe/Berlin skip", "--zone Europe/Berlin", "2026-03-29 02:30:00;2026-03-29 03:00:05"},
		{"!may lack AM and PM", "", "2026-03-02 11:50:00;2026-03-02 12:59:00;2026-03-02 01:05:00"},
		{"!--sort", "", "2026-03-02 11:50:00;2026-03-02 13:00:00;2026-03-02 01:05:00"},
		{"time-order.", "", "Mon 09:00:00;Tue 09:00:10"},
		{"time-order.", "", "a-2026-03-01.csv=10:00:00", "a-2026-03-02.csv=10:00:03"},
		{"time-order.", "", "2026-03-01", "2026-03-01 09:00:00"},
		{"2@2026-03-03 09:00:00.", "", "2026-03-01", "2026-03-03 09:00:00"},
		{"2@2026-03-13 10:00:05.", "", "13.03.26 10:00:00;13.03.26 10:00:05"},
		{"odd-value.", "", "2603011000;2603011010"},
		{"odd-value.", "", "0900;0920"},
		{"!all its values fit %d%m%Y", "", "28022026;1032026"},
		{"!the zone \"Local\" is not known", "--zone Local", "1"},

		{"3@00:00:01, 2@00:00:02, 1@00:00:02, time-order.", "--sort at", "2;2;1"},
		{"4@00:00:01, 3@00:00:02, 2@00:00:02, 1@00:00:03.", "--sort at", "3;2;2;1"},
		{"2@00:00:02, 3@00:00:02, 1@00:00:03, 5@00:00:04, 6@00:00:05.", "--sort at", "3;2;2;1;4;5"},
		{"2@00:00:02, 3@00:00:02, 1@00:00:03, 5@00:00:04, time-order.", "--sort at", "3;2;2;1;4"},
		{"3@00:00:01, 2@00:00:02, 1@00:00:02.", "--sort at --sort who", "2|10;2|9;1|11"},
		{"3@2026-03-01 10:00:00, 1@2026-03-02 09:00:00, 2@2026-03-02 23:30:00.", "--map at=lower(at+who) --sort at", "2026-03-02|9:00;2026-03-02|23:30;2026-03-01|10:00"},
		{"4@00:00:02, 2@00:00:02.", "--sort at --sort who", "1|9;2|5;1|9;2|"},
		{"2@00:00:05, 1@00:00:05.", "", "app.log=5", "app.log.1=5"},
		{"1@00:00:05, 2@00:00:05.", "", "5", "5"},
		{"2@00:00:01, 3@00:00:05, 1@00:00:05.", "", "5", "1;5"},

		{"!--time-format \"%d/%m/%y\" or --time-format \"%y/%m/%d\"", "", "25/02/27;25/02/28"},
		{"2@2025-02-28 00:00:00, odd-value.", "", "27/02/25;28/02/25"},
		{"3@2025-02-28 00:00:00.", "", "26/02/25;27/02/25;28/02/25"},
		{"1@1999-12-31 00:00:00.", "", "99/12/31"},
		{"!--time-format \"%d.%m.%Y %H:%M\" or --time-format \"%m.%d.%Y %H:%M\"", "", "01.02.2026 10:00"},
		{"!no month to go with the day", "--time-format %d-%H:%M", "01-10:00;02-11:00"},
		{"2@2026-04-01 00:00:00.", "", "20260331;20260401"},
		{"odd-value.", "", "20260330;20260331;20260332"},
		{"3@1970-08-23 11:52:13.", "", "20260331;20260332;20260333"},
		{"1@2026-03-01 10:00:00, odd-value.", "", "2026030110"},
		{"1@2034-03-15 10:08:30.", "--time-format s", "2026030110"},
		{"odd-value.", "", "95959;100001"},
		{"2@1970-01-02 03:48:20.", "", "100000;100100"},
		{"1@2026-03-01 09:00:00.", "--time-format days", "46082,375"},
		{"odd-value.", "", "36526"},
		{"1@10:08:45.", "", "36525"},
		{"odd-value.", "", "1.77235920E+9"},
		{"1@2026-03-01 10:00:00.", "", "1.772359200E+9"},
		{"odd-value.", "", "1772360000;1772360000"},
		{"odd-value.", "", "999999999999"},
		{"1@2001-09-09 01:46:40.", "", "1000000000000"},
		{"odd-value.", "", "4100000001"},
		{"!write them all in one", "", "1772359200;1772359201000"},
	} {
		got := timesRead(t, c[1], c[2:]...)
		part, isError := strings.CutPrefix(c[0], "!")
		advisesSort := strings.Contains(got, "`sort`") && !strings.Contains(part, "sort")
		if isError && (!strings.Contains(got, part) || advisesSort) || !isError && !strings.HasSuffix(got, c[0]) {
			t.Errorf("%s %q:\n got %s\nwant %s", c[1], c[2:], got, c[0])
		}
	}
}

func TestTheLogsOfTheExamplesRaiseNoDoubt(t *testing.T) {
	entries, err := os.ReadDir("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, entry := range slices.DeleteFunc(entries, func(entry os.DirEntry) bool { return !strings.HasSuffix(entry.Name(), ".fltl") }) {
		status, _, stderr := fltl(t, "read", "../../examples/"+entry.Name())
		if status == exitOK {
			checked++
		}
		if status == exitOK && stderr != "" {
			t.Errorf("%s: %s", entry.Name(), stderr)
		}
	}
	if checked == 0 {
		t.Error("no example reads a log")
	}
}
