package eventlog

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/testkit"
)

const (
	cleanArray  = `{"event":"open","id":1,"is_busy":true},{"event":"open"}`
	cleanLogfmt = "event=open id=\"a b\" is_busy\nevent=open id=\n"
	cleanZeek   = "#separator \\x09\n#fields\tevent\tid\tis_busy\nopen\ta\\x09\tT\nopen\t-\tF\n"
	cleanXES    = `<log><trace><string key="id" value="t"/><event><string key="concept:name" value="open"/></event></trace></log>`
	cleanOTLP   = `{"resourceLogs":[{"scopeLogs":[{"logRecords":[{"eventName":"open","attributes":[{"key":"id","value":{"intValue":"1"}}]}]}]}]}`
)

var timed = logic.NewVocabulary([]string{"a", "b", logic.Unnamed}, nil,
	logic.NewOrder(logic.Attribute{Name: "id"}, logic.Attribute{Name: "at", Type: logic.ClockType}))

func readTexts(t *testing.T, texts []string, settings ...string) (*Log, error) {
	return readInChunks(t, 0, texts, settings...)
}

func readInChunks(t *testing.T, chunk int, texts []string, settings ...string) (*Log, error) {
	options := mapping.Options{Input: input.Options{Chunk: chunk}}
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, " ")
		if err := options.Set(name, value); err != nil {
			return nil, err
		}
	}
	var files []File
	for i, text := range texts {
		files = append(files, File{Name: fmt.Sprint("f", i), Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }})
	}
	return ReadFiles(t.Context(), files, timed, []*logic.Formula{logic.Equal(logic.Value("id"), logic.Text("1"))}, options, func(int) {})
}

func jsonOf(value any) string {
	text, _ := json.Marshal(value)
	return string(text)
}

func xmlOf(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text))
	return out.String()
}

// The rows cross the scanner's buffer at every kind of place, with each kind of line end.
func TestEveryFormatGivesTheSameEventsAtTheirLines(t *testing.T) {
	object := func(event, id string, at int) string {
		return jsonOf(map[string]any{"event": event, "id": id, "at": at})
	}
	pretty := func(event, id string, at int) string {
		text, _ := json.MarshalIndent(map[string]any{"event": event, "id": id, "at": at, "more": []any{map[string]int{"x": 1}}}, "", " ")
		return string(text)
	}
	for name, f := range map[string]struct {
		head, between, tail string
		row                 func(event, id string, at int) string
		settings            []string
	}{
		"array":    {"[", ",", "]", object, nil},
		"pretty":   {"[\n", ",\n", "\n]\n", pretty, nil},
		"stream":   {"", "\n", "", pretty, nil},
		"wrapped":  {`{"id":7,"notes":[{"a":1}],"data":{"items":[`, ",\n", `]},"next":null}`, object, nil},
		"one line": {`{"Records":[`, ",", `]}`, object, nil},
		"commas":   {"", ",\n", ",", object, nil},
		"in string": {"", "\n", "", func(e, id string, at int) string { return jsonOf(map[string]string{"log": object(e, id, at)}) },
			[]string{"map event=log.event", "map id=log.id", "map at=log.at"}},
		"in cell": {"at,body\n", "\n", "", func(e, id string, at int) string {
			return fmt.Sprintf(`%d,"%s"`, at, strings.ReplaceAll(object(e, id, at), `"`, `""`))
		}, []string{"map event=body.event", "map id=body.id"}},
		"logfmt": {"", "\n", "", func(e, id string, at int) string { return fmt.Sprintf("at=%d event=%s id=%q", at, e, id) }, nil},
		"w3c": {"#Version: 1.0\n#Fields: at event id\n", "\n", "", func(e, id string, at int) string {
			return fmt.Sprintf(`%d %s "%s"`, at, e, strings.ReplaceAll(id, `"`, `""`))
		}, nil},
		"zeek": {"#separator \\x09\n#fields\tat\tevent\tid\n", "\n", "\n#close\tnow", func(e, id string, at int) string {
			return fmt.Sprintf("%d\t%s\t%s", at, e, strings.ReplaceAll(id, `\`, `\x5c`))
		}, nil},
		"pattern": {"", "\n", "", func(e, id string, at int) string { return fmt.Sprintf("[%d] %s: %s", at, e, id) },
			[]string{`pattern ^\[(?P<at>\d+)\] (?P<event>\w+): (?P<id>.*)`}},
		"xes": {"<?xml version=\"1.0\"?>\n<log>\n<trace>", "\n", "</trace></log>", func(e, id string, at int) string {
			return fmt.Sprintf("<event>\n<string key=\"id\" value=\"%s\"><int key='id' value='0'/></string><!-- <event/> -->"+
				"<string value=\"%s\" key=\"concept:name\" />"+
				"<int key='time:timestamp' value='%d'/></event>", xmlOf(id), e, at)
		}, nil},
		"otlp": {`{"resourceLogs":[{"scopeLogs":[{"logRecords":[`, ",\n", `]}],"resource":{}}]}`, func(e, id string, at int) string {
			return fmt.Sprintf(`{"body":{"stringValue":%q},"timeUnixNano":"%d000000000","attributes":[{"value":{"stringValue":%s},"key":"id"}]}`, e, at, jsonOf(id))
		}, nil},
	} {
		for seed, count := range append([]int{1, 2, 3000}, slices.Repeat([]int{65}, 60)...) {
			chunk := 500 + seed
			r, text, line := testkit.New(uint64(seed), true), &strings.Builder{}, 1
			write := func(part string) {
				text.WriteString(part)
				line += strings.Count(part, "\n")
			}
			var want []string
			write(f.head)
			for at := 1; at <= count; at++ {
				id := "<"
				for range r.IntN(5) {
					id += testkit.Pick(r.Rand, []string{"x", " ", `"`, `\`, "é", "=", "&", "]", "}", ","})
				}
				event := testkit.Pick(r.Rand, []string{"a", "b"})
				if at > 1 {
					write(f.between)
				}
				want = append(want, fmt.Sprint(line, event, map[string]string{"id": id + ">", "at": strconv.Itoa(at)}))
				write(f.row(event, id+">", at))
			}
			write(f.tail)
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				log, err := readInChunks(t, chunk, []string{strings.ReplaceAll(text.String(), "\n", lineEnd)}, f.settings...)
				if err != nil || log.Len() != count || log.Skipped.Count > 0 {
					t.Fatalf("%s, %d rows, %q: %v", name, count, lineEnd, err)
				}
				for i := range want {
					if got := fmt.Sprint(log.Line(i), log.Position(i).Event, log.Position(i).Data); got != want[i] {
						t.Fatalf("%s, %q: got %s, want %s", name, lineEnd, got, want[i])
					}
				}
			}
		}
	}
}

func listing(log *Log) string {
	var parts []string
	for i := range log.Len() {
		p := log.Position(i)
		parts = append(parts, fmt.Sprintf("%s%d:%s(%s)@%s", strings.TrimPrefix(log.File(i)+"/", "/"), log.Line(i), p.Event, p.Data["id"], p.Data["at"]))
	}
	for _, c := range log.Cases {
		parts = append(parts, fmt.Sprint(c.Name, c.Positions))
	}
	if log.Skipped.Count > 0 {
		parts = append(parts, fmt.Sprint("skipped ", log.Skipped.Count))
	}
	return strings.Join(parts, " ")
}

func TestWhereABufferEndsChangesNothing(t *testing.T) {
	const wrapper = `{"event":"page","id":0,"items":[{"event":"a","id":1},{"event":"b","id":1}]}`
	for want, c := range map[string][]string{
		"1:a(1)@ 1:b(1)@": {wrapper + "\n", "format json"},
		"2:a(1)@ 2:b(1)@": {"\r\n" + wrapper + strings.Repeat(" \r\n", 10), "format json"},
		"1:(0)@ 2:a(12)@": {wrapper + "\n" + `{"event":"a","id":12}`, "format json"},
		"1:a(1)@ 2:b(1)@": {`{"event":"a","id":1}` + strings.Repeat(" ", 20) + "\n\uFEFF" + `{"event":"b","id":1}`, "format json"},
		"2:a(1)@ 5:b(2)@": {"event,id\r\na,1\r\n\r\n\rb,\"2\"\r\n", "format csv"},
	} {
		for chunk := len("event,id\r\n"); chunk <= len(c[0])+1; chunk++ {
			log, err := readInChunks(t, chunk, c[:1], c[1:]...)
			if err != nil {
				t.Fatalf("want %s in chunks of %d, got %v", want, chunk, err)
			}
			if got := listing(log); got != want {
				t.Fatalf("want %s in chunks of %d, got %s", want, chunk, got)
			}
		}
	}
}

func TestOptions(t *testing.T) {
	const spans = `{"resourceSpans":[{"scopeSpans":[{"spans":[
{"name":"in","startTimeUnixNano":"2000000000","endTimeUnixNano":3000000000},
{"name":"out","startTimeUnixNano":"1000000000","endTimeUnixNano":"4000000000","events":[
{"name":"a","timeUnixNano":"1500000000"}]}]}],"resource":{"attributes":[{"key":"id","value":{"stringValue":"s"}}]}}]}`
	const traces = `<log><trace><string key="concept:name" value="t"/><string key="id" value="1"/>
<event><string key="concept:name" value="a"/><string key="lifecycle:transition" value="start"/></event>
<event><string key="concept:name" value="a"/><string key="lifecycle:transition" value="complete"/><string key="id" value="2"/></event>
</trace><trace><string key="concept:name" value="t"/>
<event><string key="concept:name" value="b"/><string key="lifecycle:transition" value="complete"/></event></trace></log>`
	packed, _ := zstd.NewWriter(nil)
	for _, c := range []struct {
		want     string
		texts    []string
		settings []string
	}{
		{"2:a(1)@", []string{string(packed.EncodeAll([]byte("event,id\na,1"), nil))}, nil},
		{"3:(s)@1 4:a(s)@1.5 2:(s)@2 2:(s)@3 3:(s)@4", []string{spans}, nil},
		{"3:(start)@1 3:(end)@4", []string{spans}, []string{"map id=phase", "where name=out", "where event!=a"}},
		{"2:a(1)@ 3:a(2)@ 5:b()@ t[0 1] t[2]", []string{traces}, nil},
		{"3:a(1)@ 5:b()@ t[0] t[1]", []string{traces}, []string{"where lifecycle:transition=complete", "map id=case:id"}},
		{"2:a(1)@ 3:a(2)@ 5:b()@ t[0 1 2]", []string{traces}, []string{"case case:concept:name"}},
		{"2:a(1)@ 4:a(3)@", []string{"event,id\na,1\na,2\na,3"}, []string{"where id=1", "where id=3"}},
		{"3:b(2)@1 4:a(3)@1 5:a(4)@1 2:a(1)@2 6:b(5)@3", []string{"event,id,at\na,1,2\nb,2,1\na,3,\na,4,1\nb,5,3"}, []string{"sort at"}},
		{"6:a(4)@1 4:b(2)@1 5:a(3)@1 3:a(1)@2 2:b(5)@3", []string{"event,id,at\nb,5,3\na,1,2\nb,2,1\na,3,\na,4,1"}, []string{"sort at"}},
		{"3:b(2)@ 2:a(1)@", []string{"event,id,n\na,1,10\nb,2,9"}, []string{"sort n"}},
		{`2:a("x y" z)@ 3:a(x "y z")@ 4:a()@`, []string{"event,p,q\na,x y,z\na,x,y z\na,x,"}, []string{"map id=p+q"}},
		{"2:a(x)@ 3:a(id)@", []string{"p,q,id\np,q,x\np,q,id"}, []string{"map event=p+q", "map a=p q"}},
		{"2:a(1)@5", []string{"AT,EVENT,ID\n5,a,1"}, nil},
		{"1:a(1)@", []string{`{"event":"a","id":1,}`}, nil},
		{"2:a(1)@", []string{"event,p,p+q\na,x,1"}, []string{"map id=p+q"}},
		{"2:a(1)@ 3:b(1)@ 1[0 1]", []string{"event,id,to\na,1,\nb,2,1"}, []string{"map b.id=to", "case id"}},
		{"2:a(1)@5 5:b(1)@1 1[0] 2[1]", []string{"event,id,at\na,1,5\n--,,\n--\nb,1,1\n--"}, []string{"separator --"}},
		{"1:a(1)@ 3:b(1)@ 1[0] 2[1]", []string{"event=a id=1\n\nevent=b id=1"}, []string{"separator "}},
		{"1:a(1)@ skipped 2", []string{"a 1\nnoise\nb x"}, []string{`pattern (?P<event>\w) (?P<id>\d)`}},
		{"2:a(1)@ skipped 2", []string{"[{\"id\":0},\n{\"event\":\"a\",\"id\":1},3]"}, nil},
		{"1:a(1)@ 2:b(1)@", []string{"{\"one\":[{\"event\":\"a\",\"id\":1}],\n\"two\":[{\"event\":\"b\",\"id\":1}]}"}, nil},
		{"1:a(1)@", []string{`{"event":"page","items":[{"event":"a","id":1}]}`}, nil},
		{"2:a(1)@ skipped 1", []string{"{\"sums\":[{\"event\":\"b\",\"id\":1}]}\n{\"event\":\"a\",\"id\":1}"}, nil},
		{"2:a(1)@ 4:b(2)@", []string{"#Fields: event id\na 1\n#Fields: id event\n2 b"}, nil},
		{"f0/2:a(1)@1 f1/1:b(1)@1.5 f0/3:a(2)@2 f1/2:b()@2", []string{"event,id,at\na,1,1\na,2,2", "event=b key=1 at=1.5\nevent=b at=2"}, []string{"map id=key"}},
		{"f0/2:a(1)@ f2/2:b(1)@ f2/3:b(2)@ 1[0 1] 2[2]", []string{"event,id\na,1", "event,id\n", "id,event\n1,b\n2,b"}, []string{"case id"}},
		{"f0/2:a(é)@ f1/2:b(é)@", []string{"event,id\na,\xe9", "event,id\nb,é"}, nil},
	} {
		log, err := readTexts(t, c.texts, c.settings...)
		if err != nil {
			t.Errorf("want %s, got %v", c.want, err)
		} else if got := listing(log); got != c.want {
			t.Errorf("want %s, got %s", c.want, got)
		}
	}
}

func TestBadLogsNameThePlaceAndTheCause(t *testing.T) {
	for want, c := range map[string][]string{
		"line 2: the file ends in the middle of the JSON":        {"[{\"event\":\"a\",\"id\":1},\n{\"event\":"},
		"line 1: the file ends in the middle of the JSON":        {"[{\"event\":\"a\",\"id\":1}"},
		"line 1: this is not valid JSON":                         {"// export\n[\n{}]"},
		"line 3: this is not valid JSON":                         {"[\n{\"event\":\"a\",\"id\":1}\n{}]"},
		"line 1: the JSON is nested more than 1000 deep":         {`[{"a":` + strings.Repeat("[", 1<<20)},
		"line 2: the file ends in the middle of the XML":         {"<log>\n<trace><eve"},
		"line 1: the file ends in the middle of the XML":         {"<log><trace></trace>"},
		"line 1: the XML is nested more than 1000 deep":          {"<log>" + strings.Repeat("<a>", 1<<20)},
		"line 1: this declares an XML entity":                    {`<!DOCTYPE log [<!ENTITY a "b">]><log/>`},
		"line 1: this is not valid XML: \"invalid character ent": {`<log><int value="&a;"/></log>`},
		"line 1: this is not valid XML: \"</log> closes nothing": {`<log><trace></log>`},
		"line 1: this is XML but not XES":                        {`<?xml version="1.0"?><html/>`},
		"line 1: a row may have 16 MiB":                          {"<log><!--" + strings.Repeat("x", 2*input.MaxRow)},
		"\"id\" comes after its events":                          {`<log><trace><event/><int key="id" value="1"/></trace></log>`},
		"line 2: this row has 1 field, but the #Fields":          {"#Fields: event id\na"},
		"the pattern has no group \"id\"":                        {"a", `pattern (?P<event>\w)`},
		"`where` leaves none of the 1 row":                       {"event,id\na,1", "where id=2"},
		"there is no column \"q\"":                               {"event,p\na,1", "map id=p+q"},
		"names \"c.id\"":                                         {"event,id\na,1", "map c.id=id"},
		"line 2: \"n\" is \"x\", which is not a time":            {"event,id,n\na,1,x", "sort n"},
		"`separator` is for logs with an event on each line":     {"[{}]", "separator --"},
	} {
		if _, err := readTexts(t, c[:1], c[1:]...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	for want, texts := range map[string][]string{
		"f1: line 3: the clock":       {"event,id,at\na,1,1", "event,id,at\na,1,2\na,1,1"},
		"only one has the clock":      {"event,id,at\na,1,1", "event,id\na,1"},
		"no file has a column \"id\"": {"event\na", "event\nb"},
	} {
		if _, err := readTexts(t, texts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAnArchiveMayExpandOnlySoFar(t *testing.T) {
	row := "a,1," + strings.Repeat("x", 1019) + "\n"
	for mebibytes, fits := range map[int]bool{input.FreeExpansion>>20 - 1: true, input.FreeExpansion>>20 + 1: false} {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = io.WriteString(w, "event,id,more\n"+strings.Repeat(row, mebibytes<<10))
		_ = w.Close()
		_, err := readTexts(t, []string{packed.String()})
		if inLog, _ := errors.AsType[*fault.Error](err); fits != (err == nil) || !fits && (!inLog.Limit || inLog.Line < 2) {
			t.Errorf("%d MiB: %v", mebibytes, err)
		}
	}
}

func TestAWrapperMayBeLongerThanARow(t *testing.T) {
	rows := slices.Repeat([]string{`{"event":"a","id":1,"more":"` + strings.Repeat("x", 1000) + `"}`}, input.MaxRow/900)
	log, err := readTexts(t, []string{`{"Records":[` + strings.Join(rows, ",") + "]}"})
	if err != nil || log.Len() != len(rows) {
		t.Error(err)
	}
}

func TestManyOTLPRecordsKeepTheirScope(t *testing.T) {
	const attribute = `{"attributes":[{"key":"id","value":{"stringValue":"%s"}}]}`
	for _, count := range []int{format.MostPending - 1, format.MostPending + 1} {
		records := `"logRecords":[` + strings.Repeat(`{"eventName":"b"},`, count) + "]"
		scope := `"scope":` + fmt.Sprintf(attribute, "scope")
		head := `{"resourceLogs":[{"resource":` + fmt.Sprintf(attribute, "resource") + `,"scopeLogs":[{"logRecords":[{"eventName":"a"}]},{`
		log, err := readTexts(t, []string{head + scope + "," + records + "}]}]}"})
		if err != nil || log.Position(0).Data["id"] != "resource" || log.Position(1).Data["id"] != "scope" || log.Position(count).Data["id"] != "scope" {
			t.Errorf("%d records: %v", count, err)
		}
		log, err = readTexts(t, []string{head + records + "," + scope + "}]}]}"})
		if (err == nil) != (count < format.MostPending) || err == nil && log.Position(1).Data["id"] != "scope" {
			t.Errorf("%d records before their scope: %v", count, err)
		}
	}
}
