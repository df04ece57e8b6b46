package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGoAPI(t *testing.T) {
	now := list(t, checkout())
	released := stored(t, "api.txt")
	if len(released) > 0 {
		for _, fact := range now.exposures(released) {
			t.Errorf("exposes an internal type: %s", fact)
		}
	}
	hold(t, "api.txt", now.public)
	hold(t, "api-reachable.txt", now.reachable)
}

func listModule(t *testing.T, public, internal string) *listing {
	folder := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(folder, "p/internal/in"), 0o755))
	for name, text := range map[string]string{
		"go.mod":              "module example.com/m\ngo 1.26\n",
		"p/p.go":              "package p\nimport \"example.com/m/p/internal/in\"\nvar Old in.Secret\n" + public,
		"p/internal/in/in.go": "package in\ntype Secret int\n" + internal,
	} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
	}
	return list(t, folder)
}

func TestTheCheckOfTheAPI(t *testing.T) {
	const (
		goal  = "type Goal struct{ Name string }\nfunc (Goal) Next() *Goal { return nil }\n"
		host  = "type Host interface{ Read(string) }\nconst Most = 1\n"
		alias = "type Goal = in.Goal\n" + host
	)
	changed := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	released := listModule(t, goal+host, "").public
	for _, c := range []struct{ name, public, internal, want string }{
		{"additions", changed(goal, "string", "string; Line int") + host + "func New() Goal { return Goal{} }", "", ""},
		{"moved behind an alias", alias, goal, ""},
		{"moved and renamed", changed(alias, "in.Goal", "in.Aim"), strings.ReplaceAll(goal, "Goal", "Aim"), ""},
		{"field lost behind an alias", alias, changed(goal, "Name", "name"), "lost field p.Goal Name"},
		{"method lost behind an alias", alias, changed(goal, "Next", "next"), "lost method p.Goal Next"},
		{"receiver changed", changed(goal, "(Goal)", "(*Goal)") + host, "", "lost method p.Goal Next"},
		{"no longer comparable", changed(goal, "string", "string; f func()") + host, "", "lost type p.Goal is comparable"},
		{"interface grown", goal + changed(host, "Read", "Close(); Read"), "", "lost type p.Host is"},
		{"constant changed", goal + changed(host, "1", "2"), "", "lost const p.Most"},
		{"exposing function", goal + host + "func F(func(map[int][]*in.Secret)) {}", "", "exposed func p.F"},
		{"exposing field behind an alias", alias, changed(goal, "string", "string; S Secret"), "exposed field p.Goal S"},
		{"exposing alias", goal + host + "type New = in.Other", "type Other int", "exposed type p.New"},
		{"exposing promotion", changed(goal, "string", "string; h") + host + "type h struct{ S in.Secret }",
			"", "exposed field p.Goal S"},
	} {
		t.Run(c.name, func(t *testing.T) {
			now := listModule(t, c.public, c.internal)
			report := ""
			for _, fact := range released.without(now.public) {
				report += "lost " + fact + "\n"
			}
			for _, fact := range now.exposures(released) {
				report += "exposed " + fact + "\n"
			}
			if !strings.Contains(report, c.want) || c.want == "" && report != "" {
				t.Errorf("want %q, got %q", c.want, report)
			}
		})
	}
}
