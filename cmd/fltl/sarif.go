package main

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	_ "github.com/fltl-lang/fltl/docs" // for manual
	"github.com/fltl-lang/fltl/internal/manual"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/internal/version"
)

type object = map[string]any

var sarifLevels = map[analysis.Severity]string{
	analysis.Error: "error", analysis.Warning: "warning", analysis.Info: "note", analysis.Hint: "note",
}

func sarif(diagnostics []diagnosticJSON, successful bool) object {
	var codes []string
	rules, results := []object{}, []object{}
	for _, d := range diagnostics {
		if !slices.Contains(codes, d.Code) {
			codes = append(codes, d.Code)
			rules = append(rules, sarifRule(d.Code, d.Severity))
		}
		related := []object{}
		for id, r := range d.Related {
			related = append(related, object{"id": id, "physicalLocation": sarifLocation(r.placeJSON), "message": sarifMessage(r.Message)})
		}
		results = append(results, object{
			"ruleId": d.Code, "ruleIndex": slices.Index(codes, d.Code), "level": sarifLevels[d.Severity],
			"message":   sarifMessage(d.Message),
			"locations": []object{{"physicalLocation": sarifLocation(d.placeJSON)}}, "relatedLocations": related,
		})
	}
	return object{"version": "2.1.0", "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "runs": []object{{
		"tool":        object{"driver": object{"name": "fltl", "version": version.Number, "informationUri": version.Home, "rules": rules}},
		"invocations": []object{{"executionSuccessful": successful}},
		"columnKind":  "unicodeCodePoints",
		"results":     results,
	}}}
}

// sarifRule has the three texts that GitHub requires.
func sarifRule(code string, severity analysis.Severity) object {
	entry := manual.Diagnostic(code)
	return object{
		"id":                   code,
		"shortDescription":     object{"text": entry.Title},
		"fullDescription":      object{"text": entry.Summary},
		"help":                 object{"text": entry.Text, "markdown": entry.Markdown},
		"helpUri":              version.DiagnosticHelp(code),
		"defaultConfiguration": object{"level": sarifLevels[severity]},
	}
}

// In SARIF's messages, brackets make links, braces placeholders, and a backslash escapes.
var sarifEscaper = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "{", "{{", "}", "}}")

func sarifMessage(text string) object { return object{"text": sarifEscaper.Replace(text)} }

func sarifLocation(p placeJSON) object {
	address := url.URL{Path: filepath.ToSlash(textfile.Clean(p.File))}
	if filepath.IsAbs(p.File) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	return object{
		"artifactLocation": object{"uri": address.String()},
		"region":           object{"startLine": p.Line, "startColumn": p.Column, "endLine": p.EndLine, "endColumn": p.EndColumn},
	}
}
