package textfile

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// rotatedName is a log's name with what rotation adds: a count, or a date that the extension may follow. It may be packed too.
var rotatedName = regexp.MustCompile(`(?s)^(.*?)(?:\.(0|[1-9]\d{0,3})|[._-]?((?:19|20)\d\d-?[01]\d-?[0-3]\d[\d_T-]*)(\.[a-z]+)??)?(?:\.gz|\.zst)?$`)

// Rotation is what a file's name says about its place among the files of a rotated log.
type Rotation struct {
	Stem         string // the name that the log is written under
	Date         string // in the name, if any
	folder, base string // of the stem
	count        int
}

// RotationOf reads names such as app.log.2.gz, app.log-20260301 and app-2026-03-01.log.
func RotationOf(name string) Rotation {
	parts := rotatedName.FindStringSubmatch(name)
	r := Rotation{Stem: parts[1] + parts[4], Date: parts[3]}
	r.folder, r.base = filepath.Split(r.Stem)
	if count, err := strconv.Atoi(parts[2]); err == nil {
		r.count = count + 1
	}
	return r
}

// IsCounted reports whether the name ends with a count.
func (r Rotation) IsCounted() bool { return r.count > 0 }

// Compare orders by stem, and then puts the older file first.
func (r Rotation) Compare(other Rotation) int {
	return cmp.Or(cmp.Compare(r.Stem, other.Stem), r.byAge(other))
}

func (r Rotation) byAge(other Rotation) int {
	const afterEveryDate = "~"
	return cmp.Or(cmp.Compare(cmp.Or(r.Date, afterEveryDate), cmp.Or(other.Date, afterEveryDate)), other.count-r.count)
}

// IsBefore reports whether both are files of one log, and this one is the older. It may have moved to a folder below.
func (r Rotation) IsBefore(other Rotation) bool {
	return r.base == other.base && strings.HasPrefix(r.folder, other.folder) && r.byAge(other) < 0
}
