package fault

import "fmt"

// The kinds of doubt that reading raises.
const (
	TimeOrder    = "time-order"
	OddValue     = "odd-value"
	RepeatedRows = "repeated-rows"
)

// Doubt is a guess that the log does not settle, and that could change a verdict.
type Doubt struct {
	Kind string
	Text string // goes on from "At line 7, ", and says what to do
	Line int
	File string // if the log has several
	// Attribute, if given, limits the doubt to the rules that read it.
	Attribute string
	// OnlyTies says that the rows are surely in order of time, and only those with equal times may not be.
	OnlyTies bool
}

// Message words a doubt with its place.
func (d Doubt) Message() string { return fmt.Sprintf("At %s, %s.", Place(d.File, d.Line), d.Text) }
