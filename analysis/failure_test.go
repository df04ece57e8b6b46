package analysis

import (
	"io"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit"
)

type crashingHost struct{ testkit.Files }

func (crashingHost) Open(string) (io.ReadCloser, error) { panic("planted") }

func TestAnInternalFailureIsAnErrorThatCannotBeSilenced(t *testing.T) {
	text := "property p: X true\n// fltl:allow internal\ntrace t from \"a.csv\" satisfies p"
	s, answers := Analyze(crashingHost{}, "a.fltl", text, nil), NewAnswers()
	err := answers.Complete(t.Context(), s)
	found := s.Diagnostics(answers)
	if err == nil || len(found) != 1 || found[0].Code != "internal" || found[0].Severity != Error ||
		!strings.Contains(found[0].Message, "a fault in fltl") || !strings.HasPrefix(s.Logs(answers)[0].Summary, "✗") {
		t.Errorf("got %v and %+v", err, found)
	}
}
