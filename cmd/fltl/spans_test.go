package main

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/fltl-lang/fltl/internal/testkit"
)

// span has its times in milliseconds, which are coarse enough for many to be equal.
type span struct {
	id, parent, start, inner, end int
}

func randomSpans(r *rand.Rand) (spans []span) {
	now := 0
	tick := func() int {
		now += r.IntN(3) / 2
		return now
	}
	var run func(parent, depth int)
	run = func(parent, depth int) {
		id := len(spans) + 1
		spans = append(spans, span{id: id, parent: parent, start: tick(), inner: tick()})
		for range r.IntN(4 - depth) {
			run(id, depth+1)
		}
		spans[id-1].end = tick()
	}
	for range 1 + r.IntN(3) {
		run(0, 0)
	}
	return spans
}

func (s span) written(r *rand.Rand) string {
	id := func(number int) string {
		return fmt.Sprintf(testkit.Pick(r, []string{"abcdef%010x", "ABCDEF%010X"}), number)
	}
	at := func(milliseconds int) int { return 1772359200_000000000 + milliseconds*1e6 }
	parent := ""
	if s.parent > 0 {
		parent = id(s.parent)
	}
	return fmt.Sprintf(`{"traceId":"%s%s","spanId":%q,"parentSpanId":%q,"name":"s","startTimeUnixNano":"%d","endTimeUnixNano":"%d",`+
		`"events":[{"name":"inner","timeUnixNano":"%d"}],"status":%s}`, id(0), id(0), id(s.id), parent, at(s.start), at(s.end), at(s.inner),
		testkit.Pick(r, []string{`{}`, `{"code":0}`, `{"code":"STATUS_CODE_UNSET"}`}))
}

// exported puts spans into batches in any order, some twice, and those into files.
func exported(r *rand.Rand, spans []span) (files []string) {
	files = make([]string, 1+r.IntN(3))
	for i := range files {
		files[i] = testkit.Pick(r, []string{"{}\n", `{"resourceMetrics":[]}` + "\n"}) + `{"resourceSpans":[]}` + "\n"
	}
	for batch := range slices.Chunk(r.Perm(len(spans)), 1+r.IntN(4)) {
		for range 1 + r.IntN(4)/3 {
			var texts []string
			for _, index := range batch {
				texts = append(texts, spans[index].written(r))
			}
			files[r.IntN(len(files))] += `{"resourceSpans":[{"scopeSpans":[{"spans":[` + strings.Join(texts, ",") + "]}]}]}\n"
		}
	}
	return files
}

// framed is how the Collector's file exporter packs batches.
func framed(packer *zstd.Encoder, text string) string {
	var frames []byte
	for line := range strings.Lines(text) {
		frame := packer.EncodeAll([]byte(strings.TrimSpace(line)), nil)
		frames = append(binary.BigEndian.AppendUint32(frames, uint32(len(frame))), frame...)
	}
	return string(frames)
}

func TestSpansComeOnceAndInsideTheirParents(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "spans.fltl", "events `s start`, inner, `s end`\nattribute spanId, code\n")
	packer, _ := zstd.NewWriter(nil)
	for seed := range *untidyLogs / 5 {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		spans, args := randomSpans(r), []string{"read", "--json", "--map", "code=status.code", "spans.fltl"}
		for i, text := range exported(r, spans) {
			if r.IntN(3) == 0 {
				text = framed(packer, text)
			}
			args = append(args, fmt.Sprint(i, ".json"))
			writeFile(t, args[len(args)-1], text)
		}
		_, stdout, stderr := fltl(t, args...)
		events, positions := readEvents(t, stdout), map[string]int{}
		for position, event := range events {
			positions[event.Event+" "+event.Data["spanId"]+" "+event.Data["code"]] = position
		}
		if len(events) != 3*len(spans) || len(positions) != len(events) {
			t.Fatalf("seed %d: %d events of %d spans\n%s%s", seed, len(events), len(spans), stdout, stderr)
		}
		at := func(event string, id int) int {
			position, isThere := positions[fmt.Sprintf("%s abcdef%010x 0", event, id)]
			if !isThere {
				t.Fatalf("seed %d: span %d lacks %s\n%s", seed, id, event, stdout)
			}
			return position
		}
		for _, s := range spans {
			order := []int{at("s start", s.id), at("inner", s.id), at("s end", s.id)}
			if s.parent > 0 {
				order = slices.Concat([]int{at("s start", s.parent)}, order, []int{at("s end", s.parent)})
			}
			if !slices.IsSorted(order) {
				t.Fatalf("seed %d: %+v has the positions %v\n%s", seed, s, order, stdout)
			}
		}
	}
}
