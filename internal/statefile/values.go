package statefile

import (
	"bufio"
	"encoding/binary"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// Writer writes values. An error shows when the file ends.
type Writer struct{ out *bufio.Writer }

// Int writes a whole number, or the length of a list.
func (w *Writer) Int(value int) {
	_, _ = w.out.Write(binary.AppendVarint(w.out.AvailableBuffer(), int64(value)))
}

// Bool writes a truth value.
func (w *Writer) Bool(value bool) {
	if value {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Text writes any bytes.
func (w *Writer) Text(value string) {
	w.Int(len(value))
	_, _ = w.out.WriteString(value)
}

// Texts writes a list of texts.
func (w *Writer) Texts(values []string) {
	w.Int(len(values))
	for _, value := range values {
		w.Text(value)
	}
}

// Number writes an exact number.
func (w *Writer) Number(value decimal.Number) {
	_, _ = w.out.Write(value.Append(w.out.AvailableBuffer()))
}

// Reader reads what a [Writer] wrote, in the same order.
type Reader struct{ rest []byte }

// Int reads a whole number.
func (r *Reader) Int() int {
	value, width := binary.Varint(r.rest)
	if width <= 0 {
		panic(errDamaged)
	}
	r.rest = r.rest[width:]
	return int(value)
}

// Bool reads a truth value.
func (r *Reader) Bool() bool { return r.Int() != 0 }

// Text reads a text.
func (r *Reader) Text() string {
	length := r.Int()
	text := string(r.rest[:length])
	r.rest = r.rest[length:]
	return text
}

// Texts reads a list of texts.
func (r *Reader) Texts() (values []string) {
	for range r.Int() {
		values = append(values, r.Text())
	}
	return values
}

// Number reads an exact number.
func (r *Reader) Number() (value decimal.Number) {
	value, r.rest = decimal.Decode(r.rest)
	return value
}
