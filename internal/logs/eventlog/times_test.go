package eventlog

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// Times of every kind meet each other, every option and every use, also where they are damaged or missing.
func TestAnyMixOfTimesIsReadOrRefused(t *testing.T) {
	vocabulary := logic.NewVocabulary([]string{"a"}, nil, logic.NewOrder(logic.Attribute{Name: "id"},
		logic.Attribute{Name: "at", Type: logic.ClockType}, logic.Attribute{Name: "due", Type: logic.TimeType}))
	uses := [][]*logic.Formula{nil, {logic.Compare(logic.OpLess, logic.Value("at"), logic.Value("due"))}}
	kinds := [][]string{
		{"23:59:59", "00:00:01", "02:30:00", "02:10:00", "12:00:00+09:00", "24:00:00", "25:00:00"},
		{"Dec 31 23:59:59", "Jan 1 00:00:00", "Feb 29 10:00:00", "Oct 26 02:50:00", "Oct 26 02:05:00", "Feb 30 10:00:00"},
		{"2025-10-26 02:50:00", "2025-10-26 02:05:00", "2026-03-29 02:30:00", "0001-01-01", "9999-12-31T23:59:59.5Z"},
		{"13/03/26", "14/03/26", "01/02/03 10:00", "99/12/31"},
		{"0", "-5", "1e300", "1772359200", "20260301", "46082.5", "0900", "99999999999999999999.5"},
		{"n/a"},
	}
	settings := [][2]string{
		{"sort", "at"}, {"sort", "due"}, {"case", "id"}, {"zone", "Europe/Berlin"}, {"year", "2024"}, {"time-format", "%b %d %T"}, {"time-format", "days"},
	}
	read := 0
	for seed := range uint64(4000) {
		r, options := rand.New(rand.NewPCG(seed, 0)), mapping.Options{}
		for range r.IntN(4) {
			setting := testkit.Pick(r, settings)
			_ = options.Set(setting[0], setting[1])
		}
		var files []File
		rows := 0
		for i := range 1 + r.IntN(3) {
			at, due := append(testkit.Pick(r, kinds), ""), append(testkit.Pick(r, kinds), "")
			text := testkit.Pick(r, []string{"event,id,at,due\n", "#Date: 2026-03-01 10:00:00\n#Fields: event,id,at,due\n"})
			for range r.IntN(4) {
				text += fmt.Sprintf("a,%d,%s,%s\n", r.IntN(3), testkit.Pick(r, at), testkit.Pick(r, due))
				rows++
			}
			files = append(files, File{Name: fmt.Sprint("f.", i), Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }})
		}
		log, err := ReadFiles(t.Context(), files, vocabulary, testkit.Pick(r, uses), options, nil)
		if err != nil {
			continue
		}
		read++
		for name, column := range log.Numbers {
			if column.Len() != rows || log.Len() != rows {
				t.Fatalf("seed %d: %q has %d of %d rows", seed, name, column.Len(), rows)
			}
		}
		log.eachStep(func(before, position int) {
			if before >= 0 && log.Numbers["at"].Compare(before, position) > 0 {
				t.Fatalf("seed %d: the clock runs backwards", seed)
			}
		})
	}
	if read < 400 {
		t.Errorf("only %d logs were read", read)
	}
}
