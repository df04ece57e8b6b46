package textfile

import (
	"cmp"
	"regexp"
	"strconv"
)

// rotatedName is a log's name with what rotation adds: a count, or a date. It may be packed too.
var rotatedName = regexp.MustCompile(`(?s)^(.+?)(?:\.(0|[1-9]\d{0,3})|[.-](\d{4}-?\d\d-?\d\d[\d_T-]*))?(?:\.gz|\.zst)?$`)

// Rotation is what a file's name says about its place among the files of a rotated log.
type Rotation struct {
	Stem  string // the name that the log is written under
	count int
	date  string
}

// RotationOf reads names such as app.log.2.gz and app.log-20260301.
func RotationOf(name string) Rotation {
	parts := rotatedName.FindStringSubmatch(name)
	if parts == nil {
		return Rotation{Stem: name}
	}
	r := Rotation{Stem: parts[1], date: parts[3]}
	if count, err := strconv.Atoi(parts[2]); err == nil {
		r.count = count + 1
	}
	return r
}

// IsCounted reports whether the name ends with a count.
func (r Rotation) IsCounted() bool { return r.count > 0 }

// Compare orders by stem, and then puts the older file first.
func (r Rotation) Compare(other Rotation) int {
	const afterEveryDate = "~"
	byDate := cmp.Compare(cmp.Or(r.date, afterEveryDate), cmp.Or(other.date, afterEveryDate))
	return cmp.Or(cmp.Compare(r.Stem, other.Stem), byDate, other.count-r.count)
}

// IsBefore reports whether both are files of one log, and this one is the older.
func (r Rotation) IsBefore(other Rotation) bool { return r.Stem == other.Stem && r.Compare(other) < 0 }
