package main

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

var shopMessages = map[string]string{
	"place": "New order {order} from {user}, total {amount}", "decline": "Card of {user} declined for order {order}",
	"pay": "Charged {amount} to {user} (order={order})", "approve": "{user} approved {order}", "ship": "Order {order} left in parcel [{parcel}]",
	"deliver": "Parcel {parcel} delivered.", "refund": "Refund of {amount} on {order}", "cancel": "Order {order} was cancelled",
}

// loggers has a time between « and », in Go's notation. # is a digit that varies, and @ the message.
var loggers = map[string]string{
	"syslog":        "«Jan _2 15:04:05» host# app[414#]: @",
	"rsyslog":       "«2006-01-02T15:04:05.000000-07:00» host# app: @",
	"RFC 5424":      `<14>1 «2006-01-02T15:04:05Z» host# app 41 - [meta n="#"] @`,
	"log4j":         "«2006-01-02 15:04:05,000» INFO  [pool-1-thread-#] c.x.Flow - @",
	"logback":       "«2006-01-02 15:04:05.000» [pool-1-thread-#] INFO  c.x.Flow -- @",
	"Spring":        "«2006-01-02T15:04:05.000Z»  INFO 4147 --- [shop] [nio-8080-exec-#] c.x.shop.Flow              : @",
	"Tomcat":        "«02-Jan-2006 15:04:05.000» INFO [main] com.x.Flow.run @",
	"Python":        "«2006-01-02 15:04:05,000» - shop - INFO - @",
	"Python, tight": "«2006-01-02 15:04:05,000» INFO:shop:@",
	"Flask":         "[«2006-01-02 15:04:05,000»] INFO in app: @",
	"Airflow":       "[«2006-01-02 15:04:05,000»] {flow.py:1#} INFO - @",
	"loguru":        "«2006-01-02 15:04:05.000» | INFO     | shop.flow:run:1# - @",
	"Go":            "«2006/01/02 15:04:05» flow.go:1#: @",
	"zap":           "«2006-01-02T15:04:05.000Z»\t\x1b[34mINFO\x1b[0m\tshop/flow.go:1#\t@",
	"glog":          "I«0102 15:04:05.000000»    414# flow.go:12] @",
	"Ruby":          "I, [«2006-01-02T15:04:05.000000» #414]  INFO -- : @",
	"env_logger":    "[«2006-01-02T15:04:05Z» INFO  shop::flow] @",
	"Serilog":       "«2006-01-02 15:04:05.000 -07:00» [INF] @",
	"NLog":          "«2006-01-02 15:04:05.0000»|INFO|Shop.Flow|@",
	"Monolog":       "[«2006-01-02T15:04:05.000000-07:00»] app.INFO: @",
	"Apache":        "[«Mon Jan 02 15:04:05.000000 2006»] [shop:info] [pid 414#:tid 7] @",
	"PostgreSQL":    "«2006-01-02 15:04:05.000 MST» [414#] LOG:  @",
	"Redis":         "414#:M «02 Jan 2006 15:04:05.000» * @",
	"level first":   "[INFO] [«2006-01-02 15:04:05»] [shop] @",
	"Compose":       "shop-#  | «2006-01-02 15:04:05» INFO @",
	"Kubernetes":    "«2006-01-02T15:04:05.000000000Z» stdout F @",
	"Docker":        `{"log":"@\n","stream":"stdout","time":"«2006-01-02T15:04:05.000000000Z»"}`,
}

func eventsRead(t *testing.T, args ...string) []readEvent {
	t.Helper()
	status, stdout, stderr := fltl(t, append([]string{"read", "--json"}, args...)...)
	if status != 0 {
		t.Fatal(stderr)
	}
	return readEvents(t, stdout)
}

func drafted(t *testing.T, args ...string) string {
	t.Helper()
	status, stdout, stderr := fltl(t, append([]string{"init"}, args...)...)
	if status != 0 {
		t.Fatal(stderr)
	}
	writeFile(t, "draft.fltl", stdout)
	return stdout
}

// shopLog also puts a stack trace after some lines of a plain file.
func shopLog(logger string, rows [][]string) string {
	var text strings.Builder
	before, rest, _ := strings.Cut(logger, "«")
	layout, after, _ := strings.Cut(rest, "»")
	for i, row := range rows {
		seconds, _ := strconv.ParseInt(row[0], 10, 64)
		message := strings.NewReplacer("{order}", row[2], "{parcel}", row[3], "{user}", row[4], "{amount}", row[5]).Replace(shopMessages[row[1]])
		fill := strings.NewReplacer("#414", "#414", "#", fmt.Sprint(i%7), "@", message).Replace
		text.WriteString(fill(before) + time.Unix(seconds, 0).UTC().Format(layout) + fill(after) + "\n")
		if i%5 == 3 && !strings.Contains(logger, "stdout") && !strings.HasPrefix(logger, "shop-") {
			text.WriteString("java.lang.IllegalStateException: due at 2026-01-01 10:00:00\n\tat shop.Flow.run(Flow.java:12)\n")
		}
	}
	return text.String()
}

func TestTheShopIsReadUnderEveryHeader(t *testing.T) {
	table, err := csv.NewReader(strings.NewReader(need.Text(t, "testdata/shop.csv"))).ReadAll()
	must(t, err)
	names, rows := table[0], table[1:]
	t.Chdir(t.TempDir())
	writeFile(t, "shop.fltl", "events "+strings.Join(slices.Sorted(maps.Keys(shopMessages)), ", ")+"\nattribute order, parcel, user, amount\nattribute at: clock")
	written := []string{"--year", "2026", "shop.fltl", "shop.log"}
	for _, event := range slices.Sorted(maps.Keys(shopMessages)) {
		written = append(written, "--template", event+"="+shopMessages[event])
	}
	for name, logger := range loggers {
		writeFile(t, "shop.log", shopLog(logger, rows))
		draft := drafted(t, "--year", "2026", "shop.log")
		byHand, byDraft := eventsRead(t, written...), eventsRead(t, "draft.fltl")
		if len(byHand) != len(rows) || len(byDraft) != len(rows) {
			t.Fatalf("%s: %d and %d events, for %d rows", name, len(byHand), len(byDraft), len(rows))
		}
		pairs, events := map[[2]string]bool{}, map[string]bool{}
		for i, row := range rows {
			pairs[[2]string{row[1], byDraft[i].Event}], events[byDraft[i].Event] = true, true
			data := byDraft[i].Data
			got := []string{data["at"], row[1], data["order"], data["parcel"], data["u_id"], row[5]}
			if !slices.Equal(got, row) {
				t.Fatalf("%s: the draft reads %v as %v\n%s", name, row, byDraft[i], draft)
			}
			for column, want := range row {
				if got := byHand[i].Data[names[column]]; got != want && column != 1 || byHand[i].Event != row[1] {
					t.Fatalf("%s: %v is read as %v", name, row, byHand[i])
				}
			}
		}
		if len(pairs) != len(shopMessages) || len(events) != len(shopMessages) {
			t.Errorf("%s: the events are %v", name, pairs)
		}
	}
}

// The lengths are on both sides of where headers are read ahead, and of where init begins to pass over lines.
func TestLongTextLogs(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, length := range []int{1999, 2000, 2001, 2600, 20_000, 20_300, 60_000} {
		var text strings.Builder
		for i := range length {
			message := []string{"Took job j%d", "Finished job j%d in 12 ms"}[i%2]
			switch {
			case i == length-2:
				message = "Lost the lease of job j%d"
			case i == length-1:
				message = "Finished job j%d in many ms"
			case i == length-4:
				message = "Took job j%d back"
			case i > length/2 && i%3 == 0:
				message = "Retrying job j%d"
			}
			fmt.Fprintf(&text, "%s INFO "+message+"\n", time.Unix(int64(1772323200+i), 0).UTC().Format(time.DateTime), i/2)
		}
		writeFile(t, "jobs.log", text.String()+"\tat the end\n")
		draft := drafted(t, "jobs.log")
		wantIn(t, draft, "Every line fits a template.")
		wantIn(t, draft, `template "lost_lease=Lost the lease of job {job}"`)
		wantIn(t, draft, "attribute level, job")
		if strings.Contains(draft, ": number") {
			t.Errorf("%d lines: a hole is a number, though its last value is none\n%s", length, draft)
		}
		events := eventsRead(t, "draft.fltl")
		for i, e := range events {
			if e.Line != i+1 || e.Data["job"] != fmt.Sprint("j", i/2) || len(events) != length {
				t.Fatalf("%d lines: event %d of %d is %v", length, i, len(events), e)
			}
		}
		// An error ends the reading while lines are still read ahead.
		writeFile(t, "closed.fltl", "events took")
		_, _, stderr := fltl(t, "read", "--template", "took=*ook *", "--template", "took=* job * ms", "--template", "took=Retrying *", "closed.fltl", "jobs.log")
		wantIn(t, stderr, fmt.Sprintf("line %d: no template fits", length-1))
	}
}

func TestTheCommonestTemplateIsThatOfTheWholeLog(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "a.log", strings.Repeat("10:00:00 Early bird 1\n", 30_000)+strings.Repeat("10:00:01 Late owl 2\n", 31_000))
	_, templates, _ := strings.Cut(drafted(t, "a.log"), "with format")
	if late, early := strings.Index(templates, "// 31000 lines"), strings.Index(templates, "// 30000 lines"); late < 0 || early < late {
		t.Error(templates)
	}
}

func TestALineThatSaysMoreThanTheOthersOfItsTemplateIsInDoubt(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "r.fltl", "events login\nattribute user\nproperty p: F login")
	for others, want := range map[int]int{18: 0, 19: exitUndecided} {
		writeFile(t, "a.log", strings.Repeat("10:00:00 User bob logged in\n", others)+"10:00:01 User zoe was not logged in\n")
		for _, command := range [][]string{{"eval"}, {"watch", "--until-end"}} {
			status, stdout, stderr := fltl(t, append(command, "--strict", "--template", "login=User {user} logged in", "r.fltl", "a.log")...)
			if status != want || strings.Contains(stdout+stderr, `takes "zoe was not" for {user}`) != (want != 0) {
				t.Errorf("%s with %d others: status %d\n%s%s", command, others, status, stdout, stderr)
			}
		}
	}
}

func TestNumbersAreJoinedOnlyIfTheyAreTheSameThing(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 26))
	var text strings.Builder
	for parcel := 1; parcel <= 300; parcel++ {
		order, total := 1000+parcel, 1+random.IntN(300)
		fmt.Fprintf(&text, "New order %d, total %d\nCharged %[2]d for %[1]d\nShipped %[1]d in parcel %[3]d\nDelivered %[3]d, try %d\n",
			order, total, parcel, 1+random.IntN(3))
	}
	writeFile(t, "a.log", text.String())
	wantIn(t, drafted(t, "a.log"), "Charged {total} for {order}", "Shipped {order} in parcel {parcel}", "Delivered {parcel}, try {try}")
}

const failuresSpec = `events failed, paid, ...
attribute order, why
property known: G (failed -> !(why like "*NullPointer*"))
property unpaid: G (paid as p -> !O (failed & order = p.order))
trace t from "a.log" with template "failed=Failed {order}: {why}", template "paid=Paid {order}" satisfies all
`

func TestWatchTakesTextAsEvalDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "r.fltl", failuresSpec)
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 26))
		var text strings.Builder
		for range 1500 {
			message := fmt.Sprintf([]string{"Failed o%d: no card", "Paid o%d", "Idle for %d s"}[random.IntN(3)], random.IntN(6000))
			text.WriteString("2026-03-01 10:00:00 ERROR " + message + "\n")
			text.WriteString(strings.Repeat("java.lang.NullPointerException\n\tat a.B(B.java:1)\n", random.IntN(2)))
		}
		writeFile(t, "whole.log", text.String())
		_, report, _ := fltl(t, "eval", "--json", "--trace", "t", "r.fltl", "whole.log")
		_, got, stderr := fltl(t, "watch", "--json", "--until-end", "--trace", "t", "r.fltl", "whole.log")
		want := violationsOfEval(t, report)
		if fault := differences(violationsOfWatch(t, got), want); fault != "" || len(want) < 20 {
			t.Fatal(len(want), fault, stderr)
		}
	}
}

func TestWatchDoesNotWaitForTheNextLineOfText(t *testing.T) {
	folder := folderWith(t, failuresSpec)
	const header = "2026-03-01 10:00:00 ERROR "
	piped, followed := startWatch(t, folder, "--trace", "t", "-"), startWatch(t, folder)
	for w, write := range map[*watching]func(string){piped: piped.send, followed: func(text string) { followed.write("a.log", text) }} {
		write(header + "Failed o1: no card\njava.lang.NullPointerException\n")
		w.await("breach 1")
		write("\tat a.B(B.java:1)\n" + header + "Paid o1\n")
		w.await("breach 1, breach 4")
		w.awaitNotice("line 3 .*a record goes on after it has been checked")
		write(header + "Idle\n" + header + "Paid o1\n")
		w.await("breach 1, breach 4, breach 6")
		w.awaitNotice("Line 5 fits no template")
		w.end(syscall.SIGTERM, exitFault)
	}
}

func TestARunThatEndsWithinACallLeavesItToTheNext(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "r.fltl", "events read, write\nattribute result\nproperty p: G (result = 1)")
	first := "1  write(1) = 1\n1  read(3,  <unfinished ...>\n"
	var lines []int
	for _, text := range []string{first, first + "2  write(1) = 0\n1  <... read resumed>\"a\") = 1\n"} {
		writeFile(t, "a.strace", text)
		_, stdout, _ := fltl(t, "watch", "--json", "--until-end", "--state", "state", "r.fltl", "a.strace")
		for _, v := range violationsOfWatch(t, stdout) {
			lines = append(lines, v.Line)
		}
	}
	if !slices.Equal(lines, []int{3}) {
		t.Errorf("the breaches are at the lines %v", lines)
	}
}

func TestAnSSHLogGetsFromInitToAnExplainedViolation(t *testing.T) {
	log, page := need.Text(t, "../../examples/ssh/auth.log"), need.Text(t, "../../docs/raw-text.md")
	t.Chdir(t.TempDir())
	writeFile(t, "auth.log", log)
	const rule = "property not_guessed: G (accepted_password as a -> count[<= 10m](failed_password & ip = a.ip) < 3)"
	wantIn(t, page, rule)
	writeFile(t, "rules.fltl", drafted(t, "auth.log")+rule)
	status, stdout, _ := fltl(t, "eval", "rules.fltl")
	wantIn(t, stdout, `auth.log:23: accepted_password(ip="203.0.113.7"`)
	wantIn(t, stdout, "ip = a.ip)` is 4.")
	if status != exitFault {
		t.Errorf("the status is %d", status)
	}
}
