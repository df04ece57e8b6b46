package format

import (
	"bytes"

	"github.com/fltl-lang/fltl/internal/logs/input"
)

const jsonLinesName = "jsonl"

var jsonLinesFormat = Format{
	Name: jsonLinesName, Title: "JSON Lines", Extensions: []string{"jsonl", "ndjson"}, Open: openJSONLines,
	HasKeys: true, byLine: true, unwraps: true, begins: func(start []byte, _ *Request) bool { return start[0] == '{' },
}

// jsonLinesReader makes a record of each line. One that is damaged is left out, and counted.
type jsonLinesReader struct {
	*recordBuilder
	lines lines
}

func openJSONLines(in *input.Buffer, request *Request) (Reader, error) {
	return &jsonLinesReader{newRecordBuilder(request), newLines(in, request)}, nil
}

func (r *jsonLinesReader) Read() (*Record, error) {
	for {
		text, line, err := r.lines.next()
		if err != nil {
			return nil, r.stop(err)
		}
		r.begin(line)
		j := jsonText{data: withoutLastComma(text)}
		if r.object(&j, r.path, 0) && j.atEnd() {
			r.offerEnvelope(r.lines.envelope())
			return r.end(r.lines.trace)
		}
		if j.tooDeep {
			return nil, nestedTooDeep(line)
		}
		r.Remarks.Skip(line, "is not one JSON object")
	}
}

// withoutLastComma lets the lines be those of an array whose brackets were cut off.
func withoutLastComma(line []byte) []byte { return bytes.TrimSuffix(trim(line), []byte(",")) }
