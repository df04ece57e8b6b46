package lsp

import (
	"strings"
	"testing"
)

const (
	shopNames = "events placed, shipped, ...\nattribute order, user\nflags urgent\n"
	shopLines = "2026-03-01 10:00:00 INFO New order o1 from `<b>u7\n2026-03-01 10:00:01 INFO New order o2 from u8\n" +
		"2026-03-01 10:00:02 INFO Shipped o1 in parcel p5\n2026-03-01 10:00:03 INFO Shipped o2 in parcel p6\n"
	placedTemplate = `template "placed=New order {order} from {user}"`
)

func TestColoursOfATemplate(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, shopNames+`trace t from "/a.log" with template "placed=\"é\" \{x} \\{y} \\\\{order} * {user`)
	e.wants(e.coloured(at), `"=string placed=enumMember =\"é\" \{x} \\{y} \\\\=string {order}=type  =string *=keyword  {user=string`)
}

func TestCompletionInATemplate(t *testing.T) {
	e := start(t, fullCapabilities)
	for marked, want := range map[string]string{
		`template "‸"`:                       "[; placed=; shipped=; ]",
		`template "pla‸ced=New"`:             "[; placed; shipped; ]",
		`template "placed=New {‸`:            "[; order}; user}; urgent}; ]",
		`template "placed=New {o‸} {user}"`:  "[; order; urgent; ]",
		`template "placed={order} from {‸ "`: "[; user}; urgent}; ]",
		`template "placed=New \{‸"`:          "[; ]",
		`template "placed=New ‸"`:            "[; ]",
		`where "{‸"`:                         "[; ]",
	} {
		e.wants(e.offered(e.open(buffer, shopNames+`trace t from "/a.log" with `+marked)), want)
	}
	for marked, want := range map[string]string{`trace t from "/a.log" with template "placed={‸"`: "order}", "trace t {‸": "[; ]"} {
		at := e.open(buffer, shopNames+marked)
		at["context"] = object{"triggerKind": 2, "triggerCharacter": "{"}
		e.wants(e.offered(at), want)
	}
}

func TestRenameReachesTemplates(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	e.write(folder, "a.log", shopLines)
	const options = placedTemplate + `, template "shipped=\"Shipped\" {order} *"`
	for _, c := range []struct{ options, marked, name, want string }{
		{options, "‸order,", "id", `"placed=New order {id} from {user}", template "shipped=\"Shipped\" {id} *" satisfies`},
		{options, "{or‸der} from", "id", "attribute id, user"},
		{options, `"‸placed=`, "new", `events new, shipped`},
		{options, `‸placed,`, "new", `with template "new=New order`},
		{options, "‸order,", "a*b", `{order} *", map "a*b=order"`},
		{`map "placed=new", template "new=New *"`, "‸placed,", "made", `map "made=new", template "new=New *"`},
	} {
		text := shopNames + `trace t from "a.log" with ` + c.options + " satisfies all"
		at := e.open(e.write(folder, "a.fltl", text), strings.Replace(text, strings.ReplaceAll(c.marked, "‸", ""), c.marked, 1))
		e.wants(e.renamed(at, c.name)["a.fltl"], c.want)
	}
	if got := e.warnings(); got != "" {
		t.Error(got)
	}
}

func TestHoverOnATemplateShowsWhatItFits(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	e.write(folder, "a.log", shopLines)
	// With the second, the log is refused, as the rule needs a value that no template gives yet.
	for rule, code := range map[string]string{"F placed": "log-note unmatched-template", "G (placed -> urgent)": "log unmatched-template"} {
		text := shopNames + "property p: " + rule + "\ntrace t from \"a.log\" with\n" + placedTemplate + ",\ntemplate \"shipped=Sent *\" satisfies p"
		address := e.write(folder, code+".fltl", text)
		e.open(address, text)
		e.awaitCodes(address, code)
		e.wants(e.hoverAt(address, 5, 20), "fits 2 lines. The first is line 1:", "```text\nNew order o1 from `<b>u7\n```", "order = o1\nuser  = \"`<b>u7\"")
		e.wants(e.hoverAt(address, 5, 30), "fits 2 lines", "attribute order")
		e.wants(e.hoverAt(address, 6, 20), "gets no line")
	}
}
