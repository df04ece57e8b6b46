package main

import (
	"fmt"
	"os"
	"strings"
)

const deadline = 60 * 60 * 60 // of rule.alone, in seconds

// faults breaks each rule that a peer states, and comes close to breaking it. No request breaks a rule twice:
// fltl would report its opening once, and a peer each of its payments.
var faults = []struct {
	event                string
	id, user, amount, at int
}{
	{"open", 1, 1, 100, 0},
	{"open", 2, 2, 100, 0},
	{"open", 3, 3, 100, 0},
	{"open", 4, 4, 100, 1},
	{"open", 5, 5, 100, 1}, // it is never closed
	{"pay", 1, 1, 100, 2},  // the whole amount is allowed
	{"pay", 2, 2, 101, 2},  // too much
	{"pay", 3, 1, 50, 3},   // by the user of another request
	{"pay", 4, 9, 50, 3},   // by a user who opened nothing
	{"pay", 6, 1, 50, 4},   // before it is opened
	{"open", 6, 1, 100, 4},
	{"pay", 6, 1, 50, 5},
	{"close", 6, 1, 0, 6},
	{"close", 3, 1, 0, 6},            // by another user
	{"close", 1, 1, 0, deadline},     // just in time
	{"close", 2, 2, 0, deadline + 1}, // too late
	{"close", 4, 4, 0, deadline + 1},
}

func writeFaults(path string, l layout) error {
	var text strings.Builder
	text.WriteString(l.head)
	for _, row := range faults {
		fmt.Fprintf(&text, l.row, row.event, row.id, row.user, row.amount, row.at)
	}
	text.WriteString(l.tail)
	return os.WriteFile(path, []byte(text.String()), 0o644)
}
