package need

import (
	"os"
	"runtime"
	"testing"
)

// recorder notes how a test would have ended.
type recorder struct {
	testing.TB
	outcome string
}

func (r *recorder) Fatalf(string, ...any) { r.end("fail") }

func (r *recorder) Skipf(string, ...any) { r.end("skip") }

func (r *recorder) end(outcome string) {
	r.outcome = outcome
	runtime.Goexit()
}

func outcome(t *testing.T, test func(testing.TB)) string {
	r := &recorder{TB: t, outcome: "pass"}
	done := make(chan struct{})
	go func() {
		defer close(done)
		test(r)
	}()
	<-done
	return r.outcome
}

func TestWhatIsMissingEndsTheTest(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name, ci, want string
		test           func(testing.TB)
	}{
		{"files", "", "pass", func(t testing.TB) { Files(t, "*.go") }},
		{"one pattern without files", "", "fail", func(t testing.TB) { Files(t, "*.go", "*.absent") }},
		{"text", "", "pass", func(t testing.TB) { Text(t, "need.go") }},
		{"missing text", "", "fail", func(t testing.TB) { Text(t, "absent") }},
		{"empty text", "", "fail", func(t testing.TB) { Text(t, os.DevNull) }},
		{"second program", "true", "pass", func(t testing.TB) { Program(t, "./absent", self) }},
		{"missing program", "", "skip", func(t testing.TB) { Program(t, "./absent") }},
		{"missing program in CI", "true", "fail", func(t testing.TB) { Program(t, "./absent") }},
	} {
		t.Setenv("CI", c.ci)
		got := outcome(t, c.test)
		if got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}
