// Package version names this release.
package version

// Number is the version of the command, the server and the extension.
const Number = "0.2.0"

// Home is where the project and its documentation live.
const Home = "https://github.com/fltl-lang/fltl"

// DiagnosticHelp returns the address of the page that explains a diagnostic.
func DiagnosticHelp(code string) string { return Home + "/blob/main/docs/diagnostics.md#" + code }
