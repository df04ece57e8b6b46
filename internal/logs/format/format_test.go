package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

var errWouldWait = errors.New("the reader waits for what has not been written")

// growingLog gives what has been written, in pieces, and fails where a pipe would block.
type growingLog struct {
	unread string
	piece  int
}

func (g *growingLog) Read(into []byte) (int, error) {
	if g.unread == "" {
		return 0, errWouldWait
	}
	n := copy(into[:min(len(into), g.piece)], g.unread)
	g.unread = g.unread[n:]
	return n, nil
}

func wantingEventAndID(options Options, event, id string) *Request {
	wanted := &columns.Set{IsEvent: func(word []byte) bool { return string(word) == "a" }}
	wanted.Event = wanted.Want(columns.Column{Name: event, Needed: true})
	wanted.Want(columns.Column{Name: id, Needed: true})
	wanted.Time = wanted.Derive(columns.Column{})
	return &Request{Options: options, Wanted: wanted, Remarks: &fault.Remarks{}}
}

// sample is a log in which ID stands for the number of the record.
type sample struct {
	format       *Format
	options      Options
	head, record string
}

var separator = "--"

var liveSamples = map[string]sample{
	"CSV":            {&csvFormat, Options{}, "event,id\n", "a,ID\n"},
	"CSV, banner":    {&csvFormat, Options{}, "An export\n\nid;event;note\n", "ID;a;\"two\nlines\"\n"},
	"CSV, no header": {&csvFormat, Options{Columns: []string{"event", "id"}}, "", "a|ID\n"},
	"CSV, separator": {&csvFormat, Options{Separator: &separator}, "event,id\n", "--\na,ID\n"},
	"TSV":            {&tsvFormat, Options{Name: "tsv"}, "event\tid\n", "a\t\"ID\"\n"},
	"JSON Lines":     {&jsonLinesFormat, Options{}, "", `{"event":"a","id":ID}` + "\n"},
	"logfmt":         {&logfmtFormat, Options{}, "starting\n", "event=a id=ID\n"},
	"W3C":            {&w3cFormat, Options{}, "#Version: 1.0\n#Fields: event id\n", "a ID\n"},
	"Zeek":           {&w3cFormat, Options{}, "#separator \\x09\n#fields\tevent\tid\n", "a\tID\n"},
	"pattern":        {&patternFormat, Options{Pattern: regexp.MustCompile(`(?P<event>\w) (?P<id>\d)`)}, "", "a ID\n"},
	"text":           {&textFormat, Options{}, "", "2026-03-01 10:00:00 [ID] INFO a\n"},
	"Kubernetes":     {&textFormat, Options{}, "", "2026-03-01T10:00:00Z stdout F 2026-03-01 10:00:00 [ID] INFO a\n"},
	"syslog":         {&syslogFormat, Options{}, "", "Mar  1 10:00:00 host app[ID]: a\n"},
	"access":         {&accessFormat, Options{}, "", `::1 - a [01/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" ID 0` + "\n"},
	"strace":         {&straceFormat, Options{}, "", "ID  a( <unfinished ...>\nID  <... a resumed>) = 0\n"},
	"JSON":           {&jsonFormat, Options{Name: "json"}, "", "{\n\"event\":\"a\",\"id\":ID}\n"},
	"XES": {&xesFormat, Options{}, "<log>\n<trace>\n",
		`<event><string key="event" value="a"/><int key="id" value="ID"/></event>` + "\n"},
	"OCEL": {&ocelFormat, Options{Name: "ocel"}, `{"objects":[],"events":[` + "\n", `{"type":"a","id":ID},` + "\n"},
	"OTLP": {&otlpFormat, Options{}, "",
		`{"resourceLogs":[{"scopeLogs":[{"logRecords":[{"eventName":"a","attributes":[{"key":"id","value":{"intValue":ID}}]}]}]}]}` + "\n"},
}

// rawColumns are those that have the event and the id, in the formats that name their own.
var rawColumns = map[*Format][2]string{
	&textFormat: {"message", "pid"}, &syslogFormat: {"message", "pid"}, &accessFormat: {"user", "status"}, &straceFormat: {"syscall", "pid"},
}

func TestARecordIsHandedOverBeforeTheNextIsWritten(t *testing.T) {
	untried := append(slices.Clone(All), &patternFormat)
	for name, s := range liveSamples {
		untried = slices.DeleteFunc(untried, func(f *Format) bool { return f == s.format })
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			for _, piece := range []int{1, 3, 1000} {
				if err := s.follow(t, lineEnd, piece); err != nil {
					t.Errorf("%s, %q, in pieces of %d: %v", name, lineEnd, piece, err)
				}
			}
		}
	}
	for _, f := range untried {
		t.Errorf("%s has no sample", f.Title)
	}
}

// follow writes each record only once the one before has been read.
func (s sample) follow(t *testing.T, lineEnd string, piece int) error {
	log := &growingLog{piece: piece}
	write := func(text string) { log.unread += strings.ReplaceAll(text, "\n", lineEnd) }
	write(s.head + strings.ReplaceAll(s.record, "ID", "1"))
	in, err := input.Open(t.Context(), log, input.Options{Live: true, IsSilent: func() bool { return log.unread == "" }})
	if err != nil {
		return err
	}
	defer in.Close()
	names := cmp.Or(rawColumns[s.format], [2]string{"event", "id"})
	request := wantingEventAndID(s.options, names[0], names[1])
	chosen, err := Choose(in, request)
	if chosen != s.format {
		return errors.Join(errors.New("it is taken for another format"), err)
	}
	reader, err := chosen.Open(in, request)
	if err != nil {
		return err
	}
	line := 1 + strings.Count(s.head, "\n") + strings.Count(s.record, "--")
	for _, id := range []string{"1", "2", "3"} {
		if id != "1" {
			write(strings.ReplaceAll(s.record, "ID", id))
		}
		record, err := reader.Read()
		if err != nil {
			return err
		}
		if string(record.Values[0]) != "a" || string(record.Values[1]) != id || record.Line != line {
			return fmt.Errorf("record %s is %q on line %d, and not on %d", id, record.Values, record.Line, line)
		}
		line += strings.Count(s.record, "\n")
	}
	return nil
}

func TestTheExtensionOffersItsCommandsForEveryFormat(t *testing.T) {
	var manifest struct {
		Contributes struct {
			Menus map[string][]struct{ When string }
		}
	}
	if err := json.Unmarshal([]byte(need.Text(t, "../../../editors/vscode/package.json")), &manifest); err != nil {
		t.Fatal(err)
	}
	want, lists := slices.Sorted(slices.Values(Extensions())), 0
	for menu, items := range manifest.Contributes.Menus {
		for _, item := range items {
			listed := regexp.MustCompile(`resourceFilename =~ /\\\.\((.*)\)\$`).FindStringSubmatch(item.When)
			if listed == nil {
				continue
			}
			lists++
			if got := slices.Sorted(strings.SplitSeq(listed[1], "|")); !slices.Equal(got, want) {
				t.Errorf("%s has the extensions %v, and the formats have %v", menu, got, want)
			}
		}
	}
	if lists == 0 {
		t.Error("no menu lists extensions")
	}
}
