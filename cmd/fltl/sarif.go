package main

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/version"
)

type object = map[string]any

var sarifLevels = map[analysis.Severity]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Info: "note", analysis.Hint: "note"}

func sarif(diagnostics []diagnosticJSON, successful bool) object {
	var codes []string
	rules, results := []object{}, []object{}
	for _, d := range diagnostics {
		if !slices.Contains(codes, d.Code) {
			codes, rules = append(codes, d.Code), append(rules, object{"id": d.Code, "helpUri": version.DiagnosticHelp(d.Code)})
		}
		related := []object{}
		for id, r := range d.Related {
			related = append(related, object{"id": id, "physicalLocation": sarifLocation(r.placeJSON), "message": sarifMessage(r.Message)})
		}
		results = append(results, object{
			"ruleId": d.Code, "ruleIndex": slices.Index(codes, d.Code), "level": sarifLevels[d.Severity], "message": sarifMessage(d.Message),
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

// In SARIF's plain text, brackets make links and braces placeholders.
var sarifEscaper = strings.NewReplacer("[", `\[`, "]", `\]`, "{", "{{", "}", "}}")

func sarifMessage(text string) object { return object{"text": sarifEscaper.Replace(text)} }

func sarifLocation(p placeJSON) object {
	address := url.URL{Path: filepath.ToSlash(filepath.Clean(p.File))}
	if filepath.IsAbs(p.File) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	return object{
		"artifactLocation": object{"uri": address.String()},
		"region":           object{"startLine": p.Line, "startColumn": p.Column, "endLine": p.EndLine, "endColumn": p.EndColumn},
	}
}
