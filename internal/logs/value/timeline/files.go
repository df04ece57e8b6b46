package timeline

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// align moves the unrolled columns of several files by whole cycles, each to where it is nearest to the times
// that have their place already. Known, unless it is empty, is the span of the files that have full dates.
func (c cycle) align(columns []*Column, known span) {
	spans := map[*Column]span{}
	for _, column := range columns {
		spans[column] = column.span()
	}
	waiting, placed := slices.Clone(columns), known
	if known == emptySpan {
		waiting, placed = waiting[1:], spans[columns[0]]
	}
	isDoubted := false
	for len(waiting) > 0 {
		next := slices.MinFunc(waiting, func(a, b *Column) int {
			return int(c.nearest(placed, spans[a]).distance - c.nearest(placed, spans[b]).distance)
		})
		waiting = slices.DeleteFunc(waiting, func(column *Column) bool { return column == next })
		fit := c.nearest(placed, spans[next])
		if !isDoubted && (fit.distance > c.long() || fit.secondDistance <= 2*fit.distance+c.brief()) {
			c.doubtFile(next)
			isDoubted = true
		}
		next.Walls.shift(fit.shift)
		spans[next] = spans[next].shifted(fit.shift)
		placed = placed.with(spans[next])
	}
	if wrong := c.againstTheNames(columns, spans); wrong != nil && !isDoubted {
		c.doubtFile(wrong)
	}
}

func (c cycle) doubtFile(column *Column) {
	column.doubtOrder(column.FirstLine, "has no %s, and the other files do not show which it is. %s", c.name, c.remedy)
}

// fit is the best place for a span beside another.
type fit struct {
	shift                    int64
	distance, secondDistance int64
}

func (c cycle) nearest(placed, s span) fit {
	turns, _ := c.split((placed.first+placed.last)/2 - (s.first+s.last)/2 + c.length/2)
	best := fit{distance: math.MaxInt64}
	for _, shift := range []int64{turns * c.length, (turns - 1) * c.length, (turns + 1) * c.length} {
		if distance := placed.distance(s.shifted(shift)); distance < best.distance {
			best = fit{shift, distance, best.distance}
		} else {
			best.secondDistance = min(best.secondDistance, distance)
		}
	}
	return best
}

// againstTheNames returns a file whose name does not bear out its place, or nil.
func (c cycle) againstTheNames(columns []*Column, spans map[*Column]span) *Column {
	rotations := make([]textfile.Rotation, len(columns))
	for i, column := range columns {
		rotations[i] = textfile.RotationOf(column.Rows.File)
	}
	for i, older := range columns {
		for j, newer := range columns {
			if !rotations[i].IsBefore(rotations[j]) {
				continue
			}
			// Nothing but its name shows how many days lie before a daily file.
			isDaily := c == daily && rotations[i].Date != "" && rotations[j].Date != ""
			if isDaily || spans[older].last > spans[newer].first+lateRow {
				return newer
			}
		}
	}
	return nil
}
