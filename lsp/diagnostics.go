package lsp

import (
	"fmt"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/version"
)

var severities = map[analysis.Severity]protocol.DiagnosticSeverity{
	analysis.Error: protocol.DiagnosticSeverityError, analysis.Warning: protocol.DiagnosticSeverityWarning,
	analysis.Info: protocol.DiagnosticSeverityInformation, analysis.Hint: protocol.DiagnosticSeverityHint,
}

func (r request) diagnostic(d analysis.Diagnostic) protocol.Diagnostic {
	result := protocol.Diagnostic{Range: r.rangeOf(d.Span), Severity: severities[d.Severity], Code: protocol.String(d.Code),
		Source: protocol.NewOptional("fltl"), Message: protocol.String(d.Message)}
	if d.Code == "complexity" && ruleinfo.Of(r.Snapshot).IsClassAnAside() {
		result.Severity = protocol.DiagnosticSeverityHint
	}
	if r.client.can("textDocument", "publishDiagnostics", "codeDescriptionSupport") {
		result.CodeDescription.Href = uri.URI(version.DiagnosticHelp(d.Code))
	}
	fades := r.client.lists(float64(protocol.DiagnosticTagUnnecessary), "textDocument", "publishDiagnostics", "tagSupport", "valueSet")
	if fades && d.Severity == analysis.Hint && d.Code != "redundant-property" {
		result.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	if r.client.can("textDocument", "publishDiagnostics", "relatedInformation") {
		result.RelatedInformation = r.relatedInformation(d.Related)
	} else {
		result.Message = protocol.String(d.Message + r.relatedLines(d.Related))
	}
	return result
}

func (r request) relatedInformation(all []analysis.Related) (information []protocol.DiagnosticRelatedInformation) {
	for _, related := range all {
		at := protocol.Location{URI: r.uriOf(related.File), Range: lineRange(related.Line)}
		if related.Source != nil {
			at = r.location(related.Location)
		}
		information = append(information, protocol.DiagnosticRelatedInformation{Location: at, Message: related.Message})
	}
	return information
}

// relatedLines gives the same facts as further lines of a message.
func (r request) relatedLines(all []analysis.Related) string {
	var lines strings.Builder
	for _, related := range all {
		file, line := related.File, related.Line
		if related.Source != nil {
			file, line = related.Source.Name, related.Source.Lines().At(related.Start)+1
		}
		fmt.Fprintf(&lines, "\n%s:%d: %s", r.shortName(file), max(1, line), related.Message)
	}
	return lines.String()
}

// shortName leaves out the document's own folder.
func (r request) shortName(file string) string {
	if !isPath(r.file) {
		return file
	}
	return strings.TrimPrefix(file, filepath.Dir(r.file)+string(filepath.Separator))
}

// lineRange is the start of a line that counts from 1.
func lineRange(line int) protocol.Range {
	start := protocol.Position{Line: uint32(max(0, line-1))}
	return protocol.Range{Start: start, End: start}
}
