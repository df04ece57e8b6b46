// Package read reads logs, as people really save them, into traces. Each format has a file.
//
// Its errors quote a file only once it has been recognised as a log.
package read

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"

	"github.com/fltl-lang/fltl/internal/logic"
)

// MaxRow is the length of the longest row, in bytes.
const MaxRow = 16 << 20

const maxLines = math.MaxInt32 / 2

// Error is a fault in a log.
type Error struct {
	Line      int // 0 for the file as a whole
	Message   string
	Limit     bool
	Backwards bool // it is that the clock runs backwards
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

func errorAt(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// Read reads what the formulas need from a log. Progress, if given, hears the number of events now and then.
func Read(
	ctx context.Context,
	input io.Reader,
	vocabulary *logic.Vocabulary,
	formulas []*logic.Formula,
	options Options,
	progress func(events int),
) (*Log, error) {
	plain, err := newWishes(vocabulary, formulas, options, format{})
	if err != nil {
		return nil, err
	}
	text, release, err := decoded(input, options)
	if err != nil {
		return nil, err
	}
	defer release()
	s := newScanner(ctx, text)
	head, err := s.head()
	if err != nil {
		return nil, err
	}
	f, err := plain.chooseFormat(head, options)
	if err != nil {
		return nil, err
	}
	if survey := options.survey; survey != nil {
		survey.Format, survey.Event, survey.Clock, survey.HasCases = f.title, f.event, f.clock, f.name == "xes"
	}
	b, err := newBuilder(vocabulary, formulas, options, f, progress)
	if err != nil {
		return nil, err
	}
	defer b.waiting.close()
	isBinary := bytes.IndexByte(head, 0) >= 0
	err = f.read(s, b)
	if err != nil && isBinary && !b.recognised && ctx.Err() == nil {
		err = errorAt(0, "this is not a text file; export it as CSV or JSON Lines")
	}
	if err != nil {
		return nil, err
	}
	return b.finish()
}
