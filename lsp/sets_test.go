package lsp

import (
	"strings"
	"testing"
)

const gateway = `events call, grant
attribute user, path
attribute roles, scopes: set
attribute n: number
let granted(r) = O (grant & r in roles)
`

func TestHoverOnTestsAndSets(t *testing.T) {
	e := start(t, fullCapabilities)
	for marked, want := range map[string][]string{
		`property p: path ‸like "a*"`:                        {"the whole text fits"},
		`property p: ‸has(user)`:                             {"is not missing"},
		`property p: 2 ‸* n > 1`:                             {"exact product"},
		`property p: ‸every v in roles: v = user`:            {"for each member"},
		`property p: every user in roles: granted(‸user)`:    {"every user in roles", "`user` is a member of the set", "NOT attribute user"},
		`property p: (some user in roles: true) & ‸user = 1`: {"attribute user", "NOT is a member of the set"},
		`property p: "a" in ‸roles`:                          {"A finite set of texts"},
		`property ‸p: G (call -> path like "/a/*")`:          {"Whenever a `call` happens", "like"},
	} {
		e.wants(e.hovered(gateway+marked), want...)
	}
}

func TestCompletionOfTestsAndSets(t *testing.T) {
	e := start(t, fullCapabilities)
	for marked, want := range map[string][]string{
		"property p: path ‸":                              {`; like "$0"; `, "; in; ", "; =; "},
		"property p: n ‸":                                 {"; *; ", "; in; ", "NOT like"},
		"property p: ‸":                                   {"; has($0); ", "; size($0); ", "; every ${1:v} in ${2:set}: $0; "},
		"property p: every ‸":                             {"[; ]"},
		"property p: every v ‸":                           {"[; in; ]"},
		"property p: call as c & every v in ‸":            {"[; roles; scopes; c.; ]"},
		"property p: call as c & X user in c.‸":           {"[; roles; scopes; ]"},
		"property p: size(‸":                              {"[; roles; scopes; ]"},
		"property p: has(‸":                               {"[; user; path; n; ]"},
		"property p: every v in roles: O (user = ‸":       {"[; v; user; "},
		"property p: every v in roles: v ‸":               {"; in; ", `; matches "$0"; `},
		"property p: (every v in roles: true) & user = ‸": {"NOT ; v; "},
		"trace t { call(‸":                                {"; roles={$0}; ", "; user=; "},
		"trace t { call(roles={a}) ‸":                     {"[; call; grant; ]"},
	} {
		e.wants(e.offered(e.open(buffer, gateway+marked)), want...)
	}
	e.wants(ask[any](e, "textDocument/signatureHelp", e.open(buffer, gateway+"property p: size(‸")), "size(s: set)")
}

func TestRenameKnowsMembers(t *testing.T) {
	e := start(t, fullCapabilities)
	for _, c := range [][3]string{
		{"property p: (every ‸v in roles: granted(v)) & some v in scopes: v = user", "r", "(every r in roles: granted(r)) & some v in scopes: v = user"},
		{"property p: ‸user = 1 & every user in roles: user = 1", "who", "who = 1 & every user in roles: user = 1"},
		{"property p: every ‸v in roles: v = user", "in", "every `in` in roles: `in` = user"},
		{"property p: ‸n > size(roles)", "size", "size > size(roles)"},
	} {
		e.wants(e.renamed(e.open(buffer, gateway+c[0]), c[1])[buffer], c[2])
	}
	for _, c := range [][2]string{
		{"property p: every ‸v in roles: v = user", "user"},
		{"property p: every v in roles: v = ‸user", "v"},
		{"property p: every v in roles: some ‸w in scopes: v = w", "v"},
		{"property p: call as c & every ‸v in roles: X (v = c.user)", "c"},
		{"let f(‸a) = every v in roles: v = a", "v"},
		{"property p: has(user) & ‸granted(user)", "has"},
	} {
		at := e.open(buffer, gateway+c[0])
		at["newName"] = c[1]
		e.refuses(int(requestFailed), "textDocument/rename", at)
	}
}

func TestRenameOfASetKeepsHowItsCellsAreCut(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	e.write(folder, "day.csv", "event,roles\ncall,a;b")
	text := "events call\nattribute roles: set\nproperty p: G \"a\" in roles\n" + `trace t from "day.csv" with split "roles=;" satisfies p`
	at := e.open(e.write(folder, "a.fltl", text), strings.Replace(text, "roles", "‸roles", 1))
	e.wants(e.renamed(at, "groups")["a.fltl"], `with split "roles=;", map "groups=roles" satisfies p`)
	if got := e.warnings(); got != "" {
		t.Error(got)
	}
}

func TestColoursOfTestsAndSets(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, gateway+`flags some property p: ‸some & has(user) & some v in roles: v like "a*"`)
	e.wants(e.coloured(at), "set=keyword", "has=keyword", "some=keyword v=parameter in=keyword roles=type v=parameter like=keyword")
}
