package read

import (
	"bytes"
	"cmp"
)

// readJSONLines makes a row of each line. One that is damaged is left out, and counted.
func readJSONLines(s *scanner, b *builder) error {
	k := newKeyed(b)
	err := b.eachLine(s, func(text []byte, line int) error {
		k.begin(line)
		j := jsonText{data: bytes.TrimSuffix(text, []byte(","))}
		if !k.object(&j, k.path, 0) || !j.atEnd() {
			k.skip(line, "is not one JSON object")
			return nil
		}
		return k.end()
	})
	return cmp.Or(err, k.checkKeys())
}
