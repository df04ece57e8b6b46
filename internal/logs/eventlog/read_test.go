package eventlog

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/testkit"
)

var (
	vocabulary = logic.NewVocabulary([]string{"open", "fermé", "стоп"}, []string{"is_busy"}, testkit.Order("id"))
	rule       = logic.Freeze("id", logic.Next(logic.And(logic.Check("id"), logic.Flag("is_busy"))))
)

func readFrom(t *testing.T, source io.Reader, settings ...string) (*Log, error) {
	options := mapping.Options{}
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, " ")
		if err := options.Set(name, value); err != nil {
			return nil, err
		}
	}
	return readOne(t, source, vocabulary, []*logic.Formula{rule}, options)
}

func readOne(t *testing.T, source io.Reader, vocabulary *logic.Vocabulary, rules []*logic.Formula, options mapping.Options) (*Log, error) {
	file := File{Name: "log", Open: func() (io.ReadCloser, error) { return io.NopCloser(source), nil }}
	return ReadFiles(t.Context(), []File{file}, vocabulary, rules, options, nil)
}

func summary(log *Log) (text string) {
	for i := range log.Len() {
		position := log.Position(i)
		text += fmt.Sprint(position.Event, position.Data, log.Flags["is_busy"].At(i), ";")
	}
	return text
}

func encoded(e encoding.Encoding, text string) string {
	result, _ := e.NewEncoder().String(text)
	return result
}

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

const clean = "event,id,is_busy\nopen,007,true\nopen,1e3,false\nfermé,,false\nfermé,12345678901234567890,true\n"

const cleanJSON = `{"ID":1,"event":"open","id":"007","Id":2,"is_busy":true}
{"Event":"open","id":1e3,"extra":{"id":[1]}}

{"event":"ferm\u00e9","_id":3,"is_busy":"no"}
{"event":"fermé","id":12345678901234567890,"is_busy":1}`

func TestSavedFormsReadAsTheCleanLog(t *testing.T) {
	const want = "openmap[id:007] true;openmap[id:1e3] false;fermémap[] false;fermémap[id:12345678901234567890] true;"
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	_, rows, _ := strings.Cut(clean, "\n")
	for name, c := range map[string][]string{
		"clean":         {clean},
		"mark":          {"\uFEFF" + clean},
		"UTF-16":        {encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), swap(",", "\t"))},
		"bare UTF-16":   {encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean)},
		"Windows-1252":  {encoded(charmap.Windows1252, clean)},
		"Mac Roman":     {encoded(charmap.Macintosh, swap("\n", "\r"))},
		"named page":    {encoded(charmap.CodePage850, clean), "encoding cp850"},
		"decomposed":    {swap("é", "e\u0301")},
		"semicolons":    {"sep=;\r\n" + swap(",", ";", "\n", "\r\n")},
		"spaces":        {swap(",", " , ", "event", "EVENT", "is_busy", "Is Busy")},
		"title":         {"Export, \"Monday\n,,\n\n" + clean},
		"blank rows":    {swap("\n", "\n\n,,\n") + "\x1a"},
		"extra column":  {swap("is_busy\n", "is_busy,note\n", "true\n", "Yes,\"a,\n\"\"b\"\"\"\n", "false\n", ",5\" disk\n")},
		"joined":        {swap("fermé,,false", "\uFEFFid,event,is_busy\n,fermé,false\nevent,id,is_busy,more", "7890,true", "7890,true,x")},
		"padded gzip":   {zipped(clean[:30]) + "\x00\x00" + zipped(clean[30:]) + "\x00"},
		"quoted TSV":    {swap("is_busy\n", "is_busy\tnote\n", "true\n", "true\t\"a\n\"\"b\"\"\"\n", "false\n", "false\t\"a\" b\n", "007", "\"007\"", ",", "\t")},
		"gzip":          {zipped(clean)},
		"mapped":        {swap("event", "op", "id", "key"), "map event=op", "map id=Key"},
		"no header":     {strings.NewReplacer(",", ";", ",false", "", ",,false", "").Replace(strings.ReplaceAll(rows, ",false", "")), "columns event,id,is_busy"},
		"JSON":          {cleanJSON},
		"nested JSON":   {`{"a":{"op":"open","id":"007"},"is_busy":true}` + "\r\n" + `{"a.op":"open","a":{"id":1e3}}` + "\n" + `{"a":{"op":"fermé"}}` + "\n" + `{"a":{"op":"fermé","id":12345678901234567890},"is_busy":true}`, "map event=a.op", "map id=a.id"},
		"JSON, gzipped": {zipped("\uFEFF" + cleanJSON)},
	} {
		log, err := readFrom(t, iotest.OneByteReader(strings.NewReader(c[0])), c[1:]...)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := summary(log); got != want || (len(log.Notes) > 0) != (name == "title" || name == "joined") {
			t.Errorf("%s: %s %v", name, got, log.Notes)
		}
	}
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	const header = "event,id,is_busy\n"
	for want, c := range map[string][]string{
		"the log has no events":                                {header},
		"has no events, and":                                   {""},
		"line 1: there is no column \"id\"":                    {"event,key,is_busy\nopen,1,1"},
		"line 1: columns 2 and 3 could both be":                {"event,ID,Id,is_busy\nopen,1,2,1"},
		"line 1: no row is a header":                           {"open,1,true"},
		"line 1: this looks like an event":                     {"open,1,true\n" + clean},
		"line 4: the event \"shut\" is not declared":           {header + "open,\"1\n2\",1\nshut,1,1"},
		"end that line with `...`":                             {header + "shut,1,1"},
		"line 2: the event \"Open\" differs":                   {header + "Open,1,1"},
		"line 2: this line has no event, and no other":         {header + ",1,1"},
		"line 2: this row has 2 fields":                        {header + "open,1"},
		"line 2: this row has 4 fields":                        {header + "open,1,5,1"},
		"line 3: a quote is opened here":                       {header + "open,1,1\nopen,\"1,1\nopen,2,1\n"},
		"line 2: field 2 has text after":                       {header + "open,\"1\"2,1"},
		"line 2: the flag \"is_busy\" is \"\\x1b[2J\"":         {header + "open,1,\x1b[2J"},
		"line 3: the value \"é\" is in a legacy":               {header + "open,é,1\nopen,\xe9,1"},
		"line 2: this line has no case":                        {"event,id,is_busy,shop\nopen,1,1,", "case shop"},
		"line 1: the event there is not declared":              {"root:x:0:0", "columns event,id,is_busy"},
		"line 1: this line is not one JSON object":             {`{"event":open}`},
		"line 1: \"id\" is given twice":                        {`{"event":"open","id":1,"id":2}`},
		"line 1: \"id\" holds an object":                       {`{"event":"open","id":{}}`},
		"line 1: neither this line nor any other has":          {`{"event":"open"}`},
		"has the key \"shop\"; the keys are \"event\", \"id\"": {`{"event":"open","id":1}`, "case shop"},
		"--map \"event=Activity\"":                             {"Activity;key\nopen;1"},
		"not a text file":                                      {"PK\x03\x04\x00\x00\x00\x00"},
		"the archive is cut off":                               {zipped(clean)[:40]},
		"names \"pid\", which is not":                          {clean, "map pid=id"},
		"line 2: a row may have 16 MiB":                        {header + strings.Repeat("x", 2*input.MaxRow)},
		"the delimiter is one ASCII character or \"tab\"":      {clean, "delimiter ;;"},
	} {
		if _, err := readFrom(t, strings.NewReader(c[0]), c[1:]...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestDeclaredNamesDecideTheCodePage(t *testing.T) {
	log, err := readFrom(t, strings.NewReader(encoded(charmap.Windows1251, "event;id;is_busy\nстоп;1;1")))
	if err != nil || log.Position(0).Event != "стоп" {
		t.Errorf("got %v", err)
	}
}

// The rows cross the scanner's buffer at every kind of place.
func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	r := testkit.New(1, true)
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	_ = w.Write([]string{"event", "is_busy", "id"})
	var ids []string
	var lines []int
	for line := 2; text.Len() < 3<<20; w.Flush() {
		id := "<"
		for range r.IntN(12) {
			id += testkit.Pick(r.Rand, []string{"a", "b", ",", "\"", "\n", " ", "é"})
		}
		_ = w.Write([]string{"open", "1", id + ">"})
		ids, lines, line = append(ids, id+">"), append(lines, line), line+1+strings.Count(id, "\n")
	}
	log, err := readFrom(t, &text)
	if err != nil || log.Len() != len(ids) {
		t.Fatal(err)
	}
	for i, want := range ids {
		if got, _ := log.Value("id", i); got != want || log.Line(i) != lines[i] {
			t.Fatalf("row %d: %q on line %d, want %q on %d", i, got, log.Line(i), want, lines[i])
		}
	}
}

func FuzzRead(f *testing.F) {
	for i, seed := range []string{clean, cleanJSON, zipped(clean), cleanXES, cleanOTLP, cleanZeek, cleanLogfmt, "{\"Records\": [\n" + cleanArray + "]}", "sep=;\nTitle\nevent;id;is_busy\nopen;\"a\"\"\r\nb\";x\r", "\xff\xfee\x00"} {
		f.Add([]byte(seed), uint8(i))
	}
	settings := [][]string{nil, nil, {"columns event,id,is_busy"}, {"case id"}, {"map id=a.b"}, {"encoding shift_jis"}, {"format jsonl"},
		{"format json"}, {"format xes"}, {"format otlp"}, {"format logfmt"}, {"format w3c"}, {"sort id"}, {"separator --"}, {"where id!=1", "map open.id=a+b"},
		{`pattern (?P<event>\w+)\W(?P<id>\d+)?(?P<is_busy>t)?`}}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		log, err := readFrom(t, bytes.NewReader(data), settings[int(choice)%len(settings)]...)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\x1b\r\n") {
				t.Fatalf("the error has a control character: %q", err)
			}
			return
		}
		for i := range log.Len() {
			if log.Position(i).Event == "" || log.Line(i) < 1 {
				t.Fatalf("position %d is wrong", i)
			}
		}
	})
}

func TestNoRowIsDroppedSilently(t *testing.T) {
	flags := logic.NewVocabulary([]string{logic.Unnamed}, []string{"p", "q"}, testkit.Order(""))
	if _, err := readOne(t, strings.NewReader("p,q\n1,\n,\n,1"), flags, []*logic.Formula{logic.Flag("p")}, mapping.Options{}); err == nil || !strings.Contains(err.Error(), "line 3: all cells") {
		t.Errorf("an empty row without events: %v", err)
	}
	log, err := readOne(t, strings.NewReader("event\nopen\nopen\nevent,id\nopen,2"), vocabulary, nil, mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if log.Len() != 3 {
		t.Errorf("a later header hid %d rows", 3-log.Len())
	}
	const stray = "event,id,is_busy,said\nopen,1,1,\"hi\nopen,1,1,there\""
	log, err = readFrom(t, strings.NewReader(stray))
	if err != nil || log.Skipped.Line != 2 {
		t.Errorf("a stray quote in CSV: %v", err)
	}
	log, err = readFrom(t, strings.NewReader(strings.ReplaceAll(stray, ",", "\t")))
	if err != nil || log.Len() != 2 {
		t.Errorf("a stray quote in TSV: %v", err)
	}
}

func TestJSONValuesAreThoseOfTheStandardLibrary(t *testing.T) {
	r := testkit.New(2, true)
	pieces := []string{"a", `\"`, `\\`, `\n`, `\/`, `\u00e9`, "é", `\ud83d\ude00`, "}", ",", " "}
	for range 2000 {
		text := `{"x":[{"id":1},-1.5e3,null],"event":"open","id":"<`
		for range r.IntN(6) {
			text += testkit.Pick(r.Rand, pieces)
		}
		text += `"}`
		var want struct{ ID string }
		if err := json.Unmarshal([]byte(text), &want); err != nil {
			t.Fatal(err)
		}
		log, err := readFrom(t, strings.NewReader(text))
		if err != nil || log.Position(0).Data["id"] != want.ID {
			t.Fatalf("%s: %v", text, err)
		}
		cutOff := text[:r.IntN(len(text))]
		if _, err := readFrom(t, strings.NewReader(cutOff), "format jsonl"); err == nil {
			t.Fatalf("%s is taken for an object", cutOff)
		}
	}
}
