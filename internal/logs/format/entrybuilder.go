package format

import "bytes"

// entryBuilder makes records of entries.
type entryBuilder struct {
	*recordBuilder
	parts             [partCount]*keyUse // nil for those that the format lacks
	message, headline *keyUse
	longer            [][]byte
}

func newEntryBuilder(request *Request, parts ...int) entryBuilder {
	b := entryBuilder{recordBuilder: newRecordBuilder(request)}
	for _, part := range parts {
		b.parts[part] = b.declare(partNames[part])
	}
	b.message, b.headline = b.declare(MessageColumn), b.declare(HeadlineColumn)
	b.declareEnvelope()
	return b
}

func (b *entryBuilder) recordOf(e *entry, message []byte) (*Record, error) {
	b.begin(e.line)
	// A container's time is there for every line, and has its zone.
	if len(e.envelope.time) > 0 {
		e.parts[timePart] = e.envelope.time
	}
	for part, use := range b.parts {
		if use != nil && (use.isWanted() || b.IsSurvey) {
			b.set(use, e.parts[part], false)
		}
	}
	if !b.HasTemplates {
		message = trim(message)
	}
	b.set(b.message, message, false)
	if len(b.headline.columns) > 0 {
		first, _, _ := bytes.Cut(message, []byte("\n"))
		b.set(b.headline, first, false)
	}
	b.offerNamed(e.more)
	b.offerEnvelope(&e.envelope)
	b.longer = b.longer[:0]
	for i := len(e.starts) - 1; i >= 0 && b.HasTemplates; i-- {
		b.longer = append(b.longer, e.text[e.starts[i]:])
	}
	b.record.Longer, b.record.IsContinued = b.longer, e.isContinued
	return b.end(e.trace)
}

func (b *recordBuilder) offerNamed(values []namedValue) {
	for _, v := range values {
		// The long name of a parameter is only for one whose short name is taken.
		if !b.IsSurvey || bytes.IndexByte(v.name, '.') < 0 {
			b.offer(pair{use: b.use(v.name), value: v.text})
		}
	}
}
