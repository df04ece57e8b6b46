package format

// Span says which span a record belongs to, so that records with the same time can be put in the order in which they happened.
type Span struct {
	ID, Parent SpanID // zero for none
	Phase      Phase
	Start, End int64 // in nanoseconds; 0 if not given
}

// SpanID stands for the ids of a span and of its trace.
type SpanID digest

// Phase is what a record says of its span.
type Phase uint8

// The phases.
const (
	Started Phase = iota + 1
	Inside        // one of its own events
	Ended
	Logged // a log record, which may belong to no span
)
