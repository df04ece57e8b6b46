package eventlog

import (
	"math/big"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// part is the events of one file. Its numbers and times wait in columns, as the other files may have a say in them.
type part struct {
	*Log
	name      string // if the log has several
	columns   map[string]*timeline.Column
	sortKeys  []string // among the columns
	isBatched bool     // its format writes the rows in no order
	isMatched bool     // by a pattern
	uses      timeUses
	unread    value.TimeSpan // of the column that is plainly the time

	first, last *big.Rat // of the key that the files are merged by, or nil
}

func (p *part) setName(name string) {
	p.name = name
	for _, column := range p.columns {
		column.Rows.File = name
	}
}

// numberColumns returns those that are settled.
func (p *part) numberColumns() (columns []*decimal.Column) {
	for _, column := range p.columns {
		if column.Values != nil {
			columns = append(columns, column.Values)
		}
	}
	return columns
}
