package investigation

// These go to the page and to the editor as JSON. page/model.ts says the same in TypeScript.

// Place is a line of a log, from 1.
type Place struct {
	File  string `json:"file"`
	Line  int    `json:"line"`
	Label string `json:"label"` // has the file only if the log has several
}

// Overview is all but the violations.
type Overview struct {
	Log    string    `json:"log"`
	Events int       `json:"events"`
	Cases  int       `json:"cases"` // 0 if the log is not split
	Notes  []string  `json:"notes"`
	Rules  []Verdict `json:"rules"`
	// Warnings say what was not checked.
	Warnings []string `json:"warnings"`
}

// Verdict is the result for one rule. It holds if nothing is breached or open.
type Verdict struct {
	Name     string    `json:"name"`
	Doc      string    `json:"doc"`
	Text     string    `json:"text"`
	Breaches int       `json:"breaches"`
	Open     int       `json:"open"`
	Cases    int       `json:"cases"` // that violate it
	Doubts   []Doubt   `json:"doubts"`
	Triggers []Trigger `json:"triggers"`
}

// Doubt is a reason why the log may not have earned a verdict.
type Doubt struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
	Place   *Place `json:"place,omitempty"`
}

// Trigger says how often a condition fired.
type Trigger struct {
	Condition string `json:"condition"`
	Fired     int    `json:"fired"`
	AtLeast   bool   `json:"atLeast,omitempty"` // counting them all would take too long
}

// Query asks for some violations of one rule.
type Query struct {
	Rule   int    `json:"rule"` // an index into the overview's
	Offset int    `json:"offset"`
	Filter string `json:"filter"` // a part of a keyword, in either case
}

// Page answers a query.
type Page struct {
	Total      int         `json:"total"` // that pass the filter
	Violations []Violation `json:"violations"`
}

// Violation is one violation with the events that matter to it.
type Violation struct {
	Place    Place    `json:"place"`
	Position int      `json:"position"` // in the log, from 0
	Case     *Case    `json:"case,omitempty"`
	Open     bool     `json:"open"`
	Story    string   `json:"story"`
	Part     string   `json:"part"` // that failed; empty if it is not known
	Keywords []string `json:"keywords"`
	Columns  []string `json:"columns"`
	Rows     []Row    `json:"rows"`
	// Deadline is where the time allowed ends, or for a rule about the past where it begins.
	Deadline *Deadline `json:"deadline,omitempty"`
	Partial  bool      `json:"partial"` // events that are further away may have the same ids too
}

// Case names a case, and counts its violations of one rule.
type Case struct {
	Name       string `json:"name"`
	Violations int    `json:"violations"`
}

// Row is an event.
type Row struct {
	Place  Place     `json:"place"`
	Event  string    `json:"event"`
	Values []*string `json:"values"` // by column
	Same   []int     `json:"same"`   // the columns that have an id of the trigger
	Offset string    `json:"offset"` // in time from the trigger, if there is a clock
	Roles  []Role    `json:"roles"`
}

// Role is why an event is shown, if not just for its ids.
type Role string

// The roles.
const (
	Starts  Role = "trigger"
	Named   Role = "named"
	Fails   Role = "fails"
	Certain Role = "certain"
	Nearest Role = "nearest"
)

// Deadline is a moment between two rows.
type Deadline struct {
	Before int    `json:"before"` // the index of the row after it
	Past   bool   `json:"past"`
	Time   string `json:"time"`
	Offset string `json:"offset"`
}
