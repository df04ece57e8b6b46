package lsp

import "github.com/fltl-lang/fltl/lsp/internal/ide"

func signatureHelp(r request) (any, error) {
	signature, found := ide.SignatureAt(r.Snapshot, r.span.Start)
	if !found {
		return nil, nil
	}
	var parameters []object
	for _, span := range signature.Parameters {
		var label any = signature.Label[span.Start:span.End]
		if r.client.can("textDocument", "signatureHelp", "signatureInformation", "parameterInformation", "labelOffsetSupport") {
			label = []uint32{utf16Length(signature.Label[:span.Start]), utf16Length(signature.Label[:span.End])}
		}
		parameters = append(parameters, object{"label": label})
	}
	information := object{"label": signature.Label, "parameters": parameters}
	if len(signature.Doc) > 0 {
		formats := []string{"textDocument", "signatureHelp", "signatureInformation", "documentationFormat"}
		information["documentation"] = r.documentation(signature.Doc, formats...)
	}
	return object{"signatures": []object{information}, "activeSignature": 0, "activeParameter": signature.Active}, nil
}
