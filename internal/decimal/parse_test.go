package decimal

import (
	"strings"
	"testing"
)

func TestAppendTextReadsWhatParseDoes(t *testing.T) {
	for text := range strings.FieldsSeq(`0 -0 +5 1.50 -.5 5. . - .-5 1.+5 1e3 1.5e-2 1_0 0x10 1.2.3 x
		99999999999999999 999999999999999999 0.000000000000001 0.0000000000000001 -9223372036854775808`) {
		var column Column
		column.AppendText(text)
		want, err := Parse(text)
		if column.Has(0) != (err == nil) || err == nil && column.At(0).Cmp(want) != 0 {
			t.Errorf("%s is not %v", text, want)
		}
	}
}
