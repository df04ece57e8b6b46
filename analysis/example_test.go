package analysis_test

import (
	"context"
	"fmt"
	"io"
	"io/fs"

	"github.com/fltl-lang/fltl/analysis"
)

// noFiles is the host of a specification that imports nothing and reads no log.
type noFiles struct{}

func (noFiles) Resolve(_, path string) (string, error) { return path, nil }
func (noFiles) Identity(file string) string            { return file }
func (noFiles) Text(string) (string, error)            { return "", fs.ErrNotExist }
func (noFiles) Open(string) (io.ReadCloser, error)     { return nil, fs.ErrNotExist }
func (noFiles) Stamp(string) string                    { return "" }

// Analyze is quick, and finds what needs no solver. Complete then runs the solver on all that is left.
func Example() {
	const text = `events open, close
attribute fd

property closed: G (open as o -> F (close & fd = o.fd))
assert some_close: closed -> G (open -> F close)
assert at_once: closed -> G (open -> X close)
`
	snapshot := analysis.Analyze(noFiles{}, "files.fltl", text, nil)
	answers := analysis.NewAnswers()
	if err := answers.Complete(context.Background(), snapshot); err != nil {
		fmt.Println(err)
	}
	goals := snapshot.Goals()
	for i, answer := range snapshot.Answers(answers) {
		fmt.Println(goals[i].Name, answer.Verdict)
	}
	// Output:
	// closed sat
	// some_close holds
	// at_once fails
}

func ExampleSnapshot_Fixes() {
	const text = "events open, close\nproperty closed: G (open -> F clsoe)\n"
	snapshot := analysis.Analyze(noFiles{}, "files.fltl", text, nil)
	for _, diagnostic := range snapshot.Diagnostics(nil) {
		if diagnostic.Severity == analysis.Error {
			fmt.Printf("%s at %q\n", diagnostic.Code, text[diagnostic.Start:diagnostic.End])
			fmt.Println(snapshot.Fixes(diagnostic)[0].Title)
		}
	}
	// Output:
	// undefined-name at "clsoe"
	// Change to close
}
