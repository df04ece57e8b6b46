package format

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// These are for the formats that know their columns before they read a line.

// declare marks a column as found.
func (b *recordBuilder) declare(name string) *keyUse {
	use := b.use([]byte(name))
	b.set(use, nil, false)
	return use
}

func (b *recordBuilder) isNeeded(use *keyUse) bool {
	return slices.ContainsFunc(use.columns, func(column int) bool { return b.Wanted.All[column].Needed })
}

// checkColumns returns an error if a column is needed that has not been declared.
func (b *recordBuilder) checkColumns(subject string) error {
	if err := b.checkEvent(subject); err != nil {
		return err
	}
	if c := b.Wanted.FirstLacking(); c != nil {
		message := fmt.Sprintf("%s has no column %s; its columns are %s. %s",
			subject, value.Quote(c.Name), value.QuoteAll(b.seen), c.Remedy(b.seen))
		return &fault.Error{Message: message, NeedsOption: true}
	}
	return nil
}

// checkEvent returns an error if nothing says what the events are.
func (b *recordBuilder) checkEvent(subject string) error {
	if b.Wanted.Event == columns.None {
		return nil
	}
	if c := b.Wanted.Lacking(b.Wanted.Event); c == nil || c.Name != "event" {
		return nil
	}
	return &fault.Error{NeedsOption: true, NeedsTemplates: true, Message: subject + " does not name its event; describe its messages with the option `template`, " +
		`as in "paid=Charged {amount} for order {order}". ` + "`fltl init` writes such templates"}
}
