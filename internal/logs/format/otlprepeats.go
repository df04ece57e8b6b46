package format

import (
	"fmt"
	"hash/maphash"

	"github.com/fltl-lang/fltl/internal/logs/fault"
)

// digest is long enough that no two records of a log share one by chance.
type digest [2]uint64

var digestSeeds = [...]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

func digestOf(text []byte) digest {
	return digest{maphash.Bytes(digestSeeds[0], text), maphash.Bytes(digestSeeds[1], text)}
}

func (d digest) plus(other digest) digest { return digest{d[0] + other[0], d[1] + other[1]} }

// Received remembers the OTLP records of a log, as an exporter sends a batch again if it gets no answer.
type Received struct {
	// Most, unless it is 0, lets it forget all but the last so many records, or up to twice that.
	Most int

	batches int
	batchOf map[digest]int // the first that had a record
	older   map[digest]int
}

// firstBatch returns that of a record, which it remembers if it is new.
func (r *Received) firstBatch(d digest) (batch int, isKnown bool) {
	if r.batchOf == nil || len(r.batchOf) == r.Most && r.Most > 0 {
		r.batchOf, r.older = map[digest]int{}, r.batchOf
	}
	batch, isKnown = r.batchOf[d]
	if !isKnown {
		batch, isKnown = r.older[d]
	}
	if !isKnown {
		r.batchOf[d] = r.batches
	}
	return batch, isKnown
}

// isFromEarlierBatch remembers a record that is new.
func (r *Received) isFromEarlierBatch(d digest) bool {
	batch, isKnown := r.firstBatch(d)
	return isKnown && batch < r.batches
}

// repeatsSpan reports whether a span has come before, with all that is read of it.
func (r *Received) repeatsSpan(p pendingRecord, name string, events int, remarks *fault.Remarks) bool {
	identity := digestOf(fmt.Append(nil, p.span.ID, p.span.Start, p.span.End, name))
	content := identity.plus(digestOf(fmt.Append(nil, events)))
	for _, given := range p.pairs {
		// Protobuf may leave out what is empty or 0.
		if len(given.value) > 0 && string(given.value) != "0" {
			content = content.plus(digestOf(fmt.Appendf(nil, "%s=%s", foldASCII(given.use.path), given.value)))
		}
	}
	_, isKnown := r.firstBatch(identity)
	_, isSame := r.firstBatch(content)
	switch {
	case isSame:
		remarks.NoteLine(p.line, "has a span that was sent before, and counts once")
	case isKnown:
		remarks.Doubt(fault.RepeatedRows, p.line, "a span has the ids and times of an earlier one, but other values, and counts again. Remove one")
	}
	return isSame
}

// precision is how well a time tells one record from another with the same text.
type precision uint8

const (
	noTime precision = iota
	toSeconds
	toMilliseconds
	finer
)

func precisionOf(nanos int64) precision {
	switch {
	case nanos == 0:
		return noTime
	case nanos%1e9 == 0:
		return toSeconds
	case nanos%1e6 == 0:
		return toMilliseconds
	}
	return finer
}

// withoutRepeats takes the records of one resource in a batch. Those without an id may really have happened twice, so it
// leaves out one that an earlier batch had only if its time is fine enough to rule that out, or if that batch had just the same ones.
func (r *Received) withoutRepeats(records []pendingRecord, remarks *fault.Remarks) (kept []pendingRecord) {
	recurs := make([]bool, len(records))
	whole := digestOf([]byte("all the records"))
	for i, record := range records {
		whole = whole.plus(record.digest)
		if !record.hasID {
			recurs[i] = r.isFromEarlierBatch(record.digest)
		}
	}
	allRecur := r.isFromEarlierBatch(whole)
	for i, record := range records {
		switch precision := precisionOf(record.nanos); {
		case !recurs[i]:
			kept = append(kept, record)
		case precision == finer, allRecur && precision == toMilliseconds, allRecur && precision == toSeconds && len(records) > 1:
			remarks.NoteLine(record.line, "has a record that was sent before, and counts once")
		case allRecur && precision == toSeconds:
			remarks.Doubt(fault.RepeatedRows, record.line, "a record is the same as one in an earlier batch, and counts once. "+
				"If it happened twice, export finer times")
		default:
			remarks.Doubt(fault.RepeatedRows, record.line, "a record is the same as one in an earlier batch, and counts again. "+
				"If it was sent twice, remove it")
			kept = append(kept, record)
		}
	}
	return kept
}
