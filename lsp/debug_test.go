package lsp

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

type debugResult struct {
	Target json.RawMessage
	Text   string
	Grid   struct {
		Summary string
		Rows    []struct{ Text string }
	}
	Parts, Events []struct {
		URI   string
		Range lspclient.Range
	}
}

func debugCall(address string, target any) object {
	return object{"command": debugCommand, "arguments": []any{address, target}}
}

func (e *editor) debugged(address string, target any) debugResult {
	e.Helper()
	return ask[debugResult](e, "workspace/executeCommand", debugCall(address, target))
}

func (e *editor) partsOf(address string, result debugResult) (parts []string) {
	for _, part := range result.Parts {
		parts = append(parts, e.texts[address][offsetOf(e.texts[address], part.Range.Start):offsetOf(e.texts[address], part.Range.End)])
	}
	return parts
}

func TestDebuggingALogFollowsTheRuleAsItIsEdited(t *testing.T) {
	const trace = "trace day from \"day.csv\" satisfies paid\n"
	e := startWithViews(t)
	address := e.openShop(trace)
	first := e.debugged(address, object{"rule": "paid", "trace": "day"})
	e.wants(first.Text, "At line 3 the rule fails.", "+2d 1h", "Its window is from 1 to 86401 (+1d).")
	e.wants(strings.Join(e.partsOf(address, first), "|"),
		"place as p -> F[<= 1d] (pay & order = p.order)|place|F[<= 1d] (pay & order = p.order)|pay & order = p.order|pay|order = p.order")
	e.wants(first.Events[1], "day.csv", `"line":2`)
	e.wants(e.debugged(address, object{"rule": "paid", "trace": "day", "query": object{"at": 1, "move": "violation"}}).Text, "At line 5")

	e.Change(address, 2, object{"text": strings.Replace(shop, "1d", "3d", 1) + trace})
	e.wants(e.debugged(address, first.Target).Text, "At line 3 the rule holds.")
	// The log in memory knows neither this text nor this column.
	for how, want := range map[string]string{"cash": "holds", "card": "fails"} {
		e.Change(address, 3, object{"text": strings.Replace(shop, "[<= 1d] (pay", ` (how = "`+how+`" & pay`, 1) + trace})
		e.wants(e.debugged(address, first.Target).Text, "At line 3 the rule "+want)
	}

	e.Change(address, 4, object{"text": strings.Replace(shop, "1d", "1x", 1) + trace})
	if _, err := e.Call("workspace/executeCommand", debugCall(address, first.Target)); err == nil || !strings.Contains(err.Error(), "has an error") {
		t.Errorf("a broken rule gives %v", err)
	}
}

func TestAWitnessStaysWhileItsRuleIsEdited(t *testing.T) {
	e := startWithViews(t)
	address := e.openShop("")
	witness := e.debugged(address, object{"rule": "refunded"})
	e.wants(witness.Text, "the rule holds")
	e.Change(address, 2, object{"text": strings.Replace(shop, "O pay", "O place", 1)})
	e.wants(e.debugged(address, witness.Target).Text, "the rule fails", "O place")
}

func TestRepeatedPartsAndCallsHaveTheirOwnPlaces(t *testing.T) {
	e := startWithViews(t)
	e.open(buffer, "events a, b\nlet then(x, y) = G (x -> F y)\nproperty p: (a | X a) & then(a, b)\ntrace t satisfies all { b a }")
	result := e.debugged(buffer, object{"trace": "t"})
	e.wants(strings.Join(e.partsOf(buffer, result), ";"), "(a | X a) & then(a, b);a | X a;a;X a;a;then(a, b);then(a, b);a;then(a, b);b")
	e.wants(result.Parts[4].Range.Start, `"character":19`)
	e.wants(result.Events[1].Range.Start, `"line":3`, `"character":26`)
}

func TestAClientWithoutViewsGetsTheGridAsText(t *testing.T) {
	e := start(t, `{}`)
	e.open(buffer, shop+"trace t satisfies all { place(order=1) pay(order=2) }")
	e.debugged(buffer, object{"trace": "t"})
	e.wants(e.await("window/showMessage"), "`paid` on `t`", "✗ [1]")
}

func TestABadTargetIsRefusedWithItsCause(t *testing.T) {
	e := startWithViews(t)
	address := e.openShop("trace t { place }\ntrace day from \"none.csv\"\n")
	for want, target := range map[string]object{
		"is no trace":        {"rule": "paid", "trace": "paid"},
		"is no rule":         {"rule": "place", "trace": "t"},
		"say which rule":     {"trace": "t"},
		"no goal":            {},
		"none.csv":           {"rule": "paid", "trace": "day"},
		"no move":            {"rule": "paid", "trace": "t", "query": object{"move": "up"}},
		"no other violation": {"rule": "paid", "trace": "t", "query": object{"at": 99, "move": "violation"}},
		"no other trigger":   {"rule": "paid", "trace": "t", "query": object{"at": -5, "move": "trigger", "back": true}},
		"has an error":       {"rule": "paid", "declaration": "trace {"},
	} {
		if _, err := e.Call("workspace/executeCommand", debugCall(address, target)); err == nil || !strings.Contains(strings.ToLower(err.Error()), want) {
			t.Errorf("%v gives %v", target, err)
		}
	}
	e.wants(e.debugged(address, object{"rule": "paid", "trace": "t", "query": object{"pins": object{"0": 7}, "show": []int{-1, 9}}}).Text, "fails")
}
