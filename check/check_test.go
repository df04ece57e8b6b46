package check_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"math/big"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/slogtest"
	"time"

	"github.com/fltl-lang/fltl/check"
)

const vocabulary = "events a, b\nattribute id\nattribute n: number\nattribute due: time\nattribute at: clock\nattribute s: set\nflags f\n"

func compile(t *testing.T, text string) *check.Rules {
	t.Helper()
	rules, err := check.Compile(fstest.MapFS{"r.fltl": {Data: []byte(text)}}, "r.fltl")
	if err != nil {
		t.Fatal(err)
	}
	return rules
}

func collect(t *testing.T, text string) (*check.Monitor, *[]check.Violation) {
	var found []check.Violation
	return compile(t, text).NewMonitor(func(v check.Violation) { found = append(found, v) }), &found
}

func TestCompileNamesEachFault(t *testing.T) {
	const fromWindows = "\uFEFFimport \"../base.fltl\"\r\nimport \"fltl:declare\"\r\nproperty p: response(a, b)\r\n" +
		"trace t from \"gone.csv\" satisfies all\r\n"
	files := fstest.MapFS{
		"dir/main.fltl":  {Data: []byte(fromWindows)},
		"base.fltl":      {Data: []byte("events a, b\nassume q: G !b\n")},
		"bad.fltl":       {Data: []byte("events a\nproperty p: G c\n")},
		"imports.fltl":   {Data: []byte("import \"bad.fltl\"\nproperty r: G a\n")},
		"only-goal.fltl": {Data: []byte("events a\nassert p: G a\n")},
	}
	if rules, err := check.Compile(files, "dir/main.fltl"); err != nil || !slices.Equal(rules.Names(), []string{"q", "p"}) {
		t.Errorf("%v, %v", rules, err)
	}
	for name, want := range map[string]string{
		"bad.fltl": "bad.fltl:2:15: ", "imports.fltl": "bad.fltl", "gone.fltl": "cannot read gone.fltl", "only-goal.fltl": "no property",
	} {
		if _, err := check.Compile(files, name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestValuesOfEachType(t *testing.T) {
	type level uint8
	moment := time.Unix(1_790_000_000, 500_000_000)
	for _, c := range []struct {
		key   string
		given any
		want  string // empty for an error
	}{
		{"id", 3, "3"}, {"id", 1e7, "10000000"}, {"id", float32(1 << 24), "16777216"}, {"s", "", "<nil>"},
		{"id", []byte("x"), "x"}, {"id", new("x"), "x"}, {"id", (*string)(nil), "<nil>"}, {"id", "", "<nil>"},
		{"id", netip.MustParseAddr("::1"), "::1"}, {"id", errors.New("no"), "no"}, {"id", "\xE9", "é"},
		{"n", 0.1, "0.1"}, {"n", float32(0.1), "0.1"},
		{"n", uint64(math.MaxUint64), "18446744073709551615"}, {"n", int64(math.MinInt64), "-9223372036854775808"},
		{"n", level(2), "2"}, {"n", json.Number("1e3"), "1000"}, {"n", big.NewRat(1, 4), "0.25"}, {"n", big.NewInt(7), "7"}, {"n", new(5), "5"},
		{"n", big.NewRat(1, 3), ""}, {"n", math.NaN(), ""}, {"n", "many", ""}, {"n", true, ""},
		{"due", moment, "1790000000.5"}, {"due", &moment, "1790000000.5"}, {"due", 1500 * time.Millisecond, "1.5"}, {"due", "1970-01-01T00:01:00Z", "60"},
		{"at", 12, "12"},
		{"s", []string{"b", "a", "b"}, "[a b]"}, {"s", []any{1, nil}, "[1]"}, {"s", map[string]bool{"a": true, "b": false}, "[a]"}, {"s", "a", ""},
		{"f", "perhaps", ""},
	} {
		m, found := collect(t, vocabulary+"property p: G !a")
		err := m.Observe(check.Event{Name: "a", Data: map[string]any{c.key: c.given}})
		if c.want == "" && (err == nil || !strings.Contains(err.Error(), c.key) || len(*found) > 0 || m.Close() == nil) {
			t.Errorf("%s = %v is taken: %v", c.key, c.given, err)
		}
		if c.want != "" && (err != nil || fmt.Sprint((*found)[0].Data[c.key]) != c.want) {
			t.Errorf("%s = %v gives %v, %v", c.key, c.given, *found, err)
		}
	}
}

func TestTimesThatGoBack(t *testing.T) {
	m, found := collect(t, vocabulary+"property p: G !f")
	now := time.Unix(100, 0).UTC()
	for back, isFault := range map[time.Duration]bool{0: false, time.Second: false, time.Second + 1: true} {
		_ = m.Observe(check.Event{Name: "a", Time: now})
		err := m.Observe(check.Event{Name: "a", Time: now.Add(-back), Data: map[string]any{"f": true}})
		if last := (*found)[len(*found)-1]; (err != nil) != isFault || last.Time != now || last.Position != 2*len(*found) {
			t.Errorf("%v back: %v, %+v", back, err, last)
		}
	}
}

func TestCasesEndApart(t *testing.T) {
	m, found := collect(t, vocabulary+"property p: G (a -> F b)")
	for _, event := range []check.Event{{Name: "a", Case: "1"}, {Name: "a", Case: "2"}, {Name: "b", Case: "2"}} {
		_ = m.Observe(event)
	}
	if err := errors.Join(m.EndCase("2"), m.EndCase("1")); err != nil || len(*found) != 1 || (*found)[0].Case != "1" || (*found)[0].Status != check.Open {
		t.Errorf("%v, %v", *found, err)
	}
	once := m.Close()
	if once != nil || m.Close() != nil || !errors.Is(m.Observe(check.Event{Name: "a"}), check.ErrClosed) || len(*found) != 1 {
		t.Errorf("after closing: %v", *found)
	}
}

func TestARuleThatKeepsTheLogIsCaughtUp(t *testing.T) {
	for _, before := range []int{3, 199, 200, 5000} {
		m, found := collect(t, vocabulary+"property p: G (b -> H (a -> X a))")
		for range before {
			_ = m.Observe(check.Event{Name: "a"})
		}
		_ = m.Observe(check.Event{Name: "b"})
		if before < 200 && len(*found) != 1 {
			t.Errorf("after %d: %v", before, *found)
		}
		if err := m.Tick(time.Now()); err != nil || len(*found) != 1 || (*found)[0].CertainAt != before+1 {
			t.Errorf("after %d: %v, %v", before, *found, err)
		}
	}
}

func TestManyGoroutinesAndAReportThatLogs(t *testing.T) {
	const goroutines, each = 8, 300
	rules := compile(t, "events a, b, ...\nattribute id\nattribute at: clock\n"+
		"property p: G (b as e -> O (a & id = e.id))\nproperty q: G (a as e -> F (b & id = e.id))")
	var logger *slog.Logger
	counts := map[string]int{}
	m := rules.NewMonitor(func(v check.Violation) {
		counts[v.Property]++
		logger.Error("violation")
	})
	logger = slog.New(m.Handler(nil))
	var group sync.WaitGroup
	for g := range goroutines {
		group.Go(func() {
			for n := range each {
				logger.Info("a", "id", fmt.Sprint(g, " ", n))
				logger.Info("b", "id", fmt.Sprint(g, " ", n+n%3*each))
			}
		})
	}
	group.Wait()
	// A goroutine may have waited long for its turn, which is an error but changes no verdict here.
	_ = m.Close()
	if want := goroutines * each * 2 / 3; counts["p"] != want || counts["q"] != want {
		t.Errorf("%v, want %d of each", counts, want)
	}
}

func TestAReportThatPanicsLeavesTheMonitorUsable(t *testing.T) {
	calls := 0
	m := compile(t, vocabulary+"property p: G !a").NewMonitor(func(check.Violation) {
		calls++
		panic("stop")
	})
	for range 2 {
		func() {
			defer func() { _ = recover() }()
			_ = m.Observe(check.Event{Name: "a"})
		}()
	}
	if err := m.Close(); err != nil || calls != 2 {
		t.Errorf("%d calls, %v", calls, err)
	}
}

func TestTheHandlerPassesEverythingOn(t *testing.T) {
	var written bytes.Buffer
	rules := compile(t, "events a, ...\nproperty p: G !a")
	slogtest.Run(t, func(*testing.T) slog.Handler {
		written.Reset()
		return rules.NewMonitor(nil).Handler(slog.NewJSONHandler(&written, nil))
	}, func(t *testing.T) (record map[string]any) {
		if err := json.Unmarshal(written.Bytes(), &record); err != nil {
			t.Fatal(err)
		}
		return record
	})
}

func TestTheHandlerReadsGroups(t *testing.T) {
	m, found := collect(t, "events a\nattribute id, `request.id`, user\nproperty p: G !a")
	logger := slog.New(m.Handler(nil)).With("id", 1)
	logger.WithGroup("request").Debug("a", "id", 2, slog.Group("by", "user", "ann"))
	logger.Info("a")
	logger.Info("something else")
	if got := fmt.Sprint((*found)[0].Data, (*found)[1].Data); got != "map[id:1 request.id:2 user:ann] map[id:1]" {
		t.Error(got)
	}
	if err := m.Close(); err == nil || !strings.Contains(err.Error(), `"something else" is not declared`) {
		t.Error(err)
	}
}

func TestPointersAreIdsAndAGivenClockCounts(t *testing.T) {
	type connection struct{ isOpen bool }
	m, found := collect(t, vocabulary+"property p: G (b as e -> O (a & id = e.id))")
	first, second := &connection{true}, &connection{true}
	logger := slog.New(m.Handler(nil))
	logger.Info("a", "id", first, "at", 1)
	logger.Info("b", "id", first, "at", 2)
	logger.Info("b", "id", second, "at", 3)
	if len(*found) != 1 || (*found)[0].Data["at"] != "3" {
		t.Error(*found)
	}
}

func TestAMisspeltKeyIsADoubtAndFailsATest(t *testing.T) {
	r := &recorder{}
	m := compile(t, vocabulary+"property once: G (a as e -> WX G !(a & id = e.id))\nproperty other: G (b -> O a)").Test(r)
	for range 2 {
		_ = m.Observe(check.Event{Name: "a", Data: map[string]any{"ID": 1}})
	}
	r.cleanup()
	doubts := m.Doubts()
	if len(doubts) != 2 || doubts[0].Kind != "missing-value" || doubts[1].Kind != "never-fired" || len(r.failures) != 1 {
		t.Error(doubts, r.failures)
	}
}

type recorder struct {
	failures []string
	cleanup  func()
}

func (*recorder) Helper()               {}
func (r *recorder) Cleanup(work func()) { r.cleanup = work }

func (r *recorder) Errorf(format string, args ...any) {
	r.failures = append(r.failures, fmt.Sprintf(format, args...))
}

func TestTheHelperFailsATest(t *testing.T) {
	rules := compile(t, vocabulary+"property p: G (a -> F b) & G (b -> O a)")
	for events, want := range map[string]string{"a b": "", "a": "p: open", "b": "p: breach", "a c b": "not declared", "": "no event"} {
		r := &recorder{}
		m := rules.Test(r)
		for name := range strings.FieldsSeq(events) {
			_ = m.Observe(check.Event{Name: name})
		}
		r.cleanup()
		if got := strings.Join(r.failures, "\n"); (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%q: %q", events, got)
		}
	}
}
