package debugger

import "github.com/fltl-lang/fltl/syntax"

// These go to the editor as JSON. Positions count from 0 in the whole trace.

// Grid has the truth of each part of a rule at the events that matter.
type Grid struct {
	Rule     string `json:"rule"`
	Trace    string `json:"trace"`
	Sentence string `json:"sentence"`
	Summary  string `json:"summary"`
	// Notes say what is left out.
	Notes []string `json:"notes"`
	// At is the position of the trigger.
	At      int      `json:"at"`
	Fields  []string `json:"fields"` // the attributes and flags that the rule reads
	Columns []Column `json:"columns"`
	Rows    []Row    `json:"rows"`
	// Path leads from the part that is required at the trigger to the one that fails. It is just the former if that holds.
	Path  []Place `json:"path"`
	Fails bool    `json:"fails"`
}

// Column is an event.
type Column struct {
	Position int       `json:"position"`
	Label    string    `json:"label"`
	File     string    `json:"file"` // if the log has several
	Line     int       `json:"line"`
	Event    string    `json:"event"`
	Values   []*string `json:"values"`  // by field
	Offset   string    `json:"offset"`  // in time from the trigger, if there is a clock
	Skipped  int       `json:"skipped"` // events between the column before and this one
	Names    []string  `json:"names"`   // that it has in the rows
}

// Row is a part of the rule. Those inside it follow, one level deeper.
type Row struct {
	ID    string `json:"id"` // lasts while the rule keeps its shape around it
	Depth int    `json:"depth"`
	Text  string `json:"text"`
	// Pin is where a part that names or freezes its event does so for the rows inside it.
	Pin   *int   `json:"pin,omitempty"`
	Cells []Cell `json:"cells"` // by column

	Span syntax.Span `json:"-"` // in the rule's declaration
}

// Cell is a part at an event.
type Cell struct {
	Holds   bool     `json:"holds"`
	Why     string   `json:"why"` // has no text of a log
	Values  []Value  `json:"values,omitempty"`
	Reasons []Reason `json:"reasons,omitempty"`
	Window  *Window  `json:"window,omitempty"`
}

// Value is what a term comes to, or nil if it is missing.
type Value struct {
	Term  string  `json:"term"`
	Value *string `json:"value"`
}

// Reason is cells of one row that justify another cell: those from one position to another that have this truth.
type Reason struct {
	Row   int  `json:"row"`
	From  int  `json:"from"`
	To    int  `json:"to"`
	Holds bool `json:"holds"`
}

// Window is the positions that an operator looks at. There are none if From is past To.
type Window struct {
	From int    `json:"from"`
	To   int    `json:"to"`
	Time string `json:"time"` // if it has a bound
}

// Place is a cell.
type Place struct {
	Row      int `json:"row"`
	Position int `json:"position"`
}

// Query says where to look. The zero value asks for the first violation, or else the first trigger.
type Query struct {
	At *int `json:"at,omitempty"`
	// Move goes on from At to the next "violation" or "trigger", or with Back to the one before.
	Move string `json:"move,omitempty"`
	Back bool   `json:"back,omitzero"`
	// Pins gives some rows, by ID or by a name that they give, another event than the most telling one.
	Pins map[string]int `json:"pins,omitempty"`
	// Show adds columns, and Around adds the neighbours of some too.
	Show   []int `json:"show,omitempty"`
	Around []int `json:"around,omitempty"`
}
