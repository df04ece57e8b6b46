package lsp

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

const codesSpecification = `events grant, redeem, token, ...
attribute code
property redeemed_first: G (token as t -> O (redeem & code = t.code))
property granted_first: G (redeem as r -> O (grant & code = r.code))
assert has_grant‸: all -> G (token as t -> O (grant & code = t.code))
trace forged where F token & G !redeem
`

type shownProof struct {
	Text  string
	Proof []struct {
		Kind, Rule string
		Location   *struct{ Range lspclient.Range }
	}
}

func TestALensOpensAProofWhoseStepsLeadToTheirRules(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, codesSpecification)
	for words, want := range map[string]string{"rests on": " has_grant redeemed_first granted_first", "forbidden by": " forged forged redeemed_first"} {
		shown := ask[shownProof](e, "workspace/executeCommand", e.awaitLens(buffer, words).Command)
		linked := ""
		for _, step := range shown.Proof {
			if step.Location != nil && e.slice(step.Location.Range) == step.Rule {
				linked += " " + step.Rule
			}
		}
		if linked != want {
			t.Errorf("the steps lead to%s, not to%s", linked, want)
		}
	}
	at["range"] = object{"start": at["position"], "end": at["position"]}
	e.wants(ask[any](e, "textDocument/codeAction", at), "Show the proof", "NOT Show the witness")
}

func TestTheLensOfAConflictOpensItsProofAsText(t *testing.T) {
	e := start(t, fullCapabilities)
	e.open(buffer, codesSpecification+"property issued: F token\nproperty refused: G !grant\n")
	shown := ask[shownProof](e, "workspace/executeCommand", e.awaitLens(buffer, "some properties conflict").Command)
	e.wants(shown.Text, "// 1. By `issued`, there is a `token`", "`granted_first`", "`refused`")
	var opened struct{ URI string }
	err := json.Unmarshal([]byte(e.await("window/showDocument")), &opened)
	if text, _ := os.ReadFile(fileOf(opened.URI)); err != nil || string(text) != shown.Text {
		t.Errorf("the editor is shown %q (%v)", text, err)
	}
}
