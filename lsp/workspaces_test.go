package lsp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/testkit"
)

// workspaceWriter draws a library, two files that import it, and their logs. The rules have the flaws that fixes are for.
type workspaceWriter struct{ *rand.Rand }

func (w workspaceWriter) oneOf(choices ...string) string { return testkit.Pick(w.Rand, choices) }

func (w workspaceWriter) event() string { return w.oneOf("pay", "ship", "refund") }

func (w workspaceWriter) rule() string {
	a, b := w.event(), w.event()
	return w.oneOf(
		"G ("+a+" -> G !"+b+")",
		"G ("+a+" as e -> X F ("+b+" & id = e.id))",
		"G ("+a+" as e -> Y O ("+b+" & user = e.user & amount <= e.amount))",
		"G ("+a+" & urgent -> F[<= 2s] "+b+")",
		"G ("+a+" -> freeze order X F ("+b+" & check "+w.oneOf("order", "id", "user")+"))",
		"G ("+a+" -> freeze id X F ("+b+" & check "+w.oneOf("order", "id", "user")+"))",
		"G ("+a+" -> freeze id X F "+b+")",
		"G ("+a+" as e -> F "+b+")",
		"G ("+a+" -> X F ("+b+" & id = id))",
		"G "+a+" -> F "+b,
		a+" -> X "+b,
		"G ("+a+" -> soon("+b+", urgent))",
		"G ("+a+" -> "+w.oneOf("X finished", "!_", "F "+w.oneOf("shipp", "audit"), "user > 1", "X "+b)+")",
	)
}

func (w workspaceWriter) properties(stem string) (text string) {
	for i := range 1 + w.IntN(2) {
		text += fmt.Sprintf("%s %s%d: %s\n", w.oneOf("property", "property", "property", "assert"), stem, i, w.rule())
	}
	return text
}

// logStyles are ways to write the columns event, id, user, order, amount, at and urgent, with the options that read them.
var logStyles = []struct{ header, options string }{
	{"event,id,user,order,amount,at,urgent,key", ``},
	{"event,ID,User,order,amount,at,urgent,key", `case "user", sort "at"`},
	{"op,a,user,order,amount,time,hot,key", `map "event=op", map "id=a", map "at=time", map "urgent=hot", case "id"`},
	{"event,a,user,order,amount,at,urgent,id", `map "id=a", where "id!=1"`},
	{"event,id,user,order,amount,at,urgent,b", `map "ship.id=b"`},
	{"", `columns "event,id,user,n,amount,at,urgent,key", map "order=id+n"`},
	{"", `pattern "^(?P<event>\\w+),(?P<id>\\w*),(?P<user>\\w*),(?P<order>\\w*),(?P<amount>\\d*),(?P<at>\\d+),(?P<urgent>\\w*),"`},
}

func (w workspaceWriter) trace(files testkit.Files, name string, events []string) string {
	style, log := testkit.Pick(w.Rand, logStyles), ""
	if style.header != "" {
		log = style.header + "\n"
	}
	for i := range 4 + w.IntN(8) {
		log += fmt.Sprintf("%s,%d,u%d,%d,%d,%d,%t,%d\n",
			w.oneOf(events...), w.IntN(3), w.IntN(2), w.IntN(2), w.IntN(4), i+1, w.IntN(2) == 0, w.IntN(3))
	}
	files[name+".log"] = log
	options := style.options
	if options != "" {
		options = " with " + options
	}
	return fmt.Sprintf("trace %s from %q%s satisfies all\n", name, name+".log", options)
}

func (w workspaceWriter) workspace() testkit.Files {
	files, events := testkit.Files{}, []string{"pay", "ship", "refund", "idle", "wait"}
	declared := strings.Join(events, ", ")
	if w.IntN(3) > 0 {
		declared, events = declared+", ...", slices.Concat(events, []string{"noise"})
	}
	library := "events " + declared + "\nflags urgent\nattribute id, user\n" +
		"attribute order depends on " + w.oneOf("id", "id", "id, user", "id, id") + "\nattribute amount: number\nattribute at: clock\n" +
		"// fltl:allow first-event-only, precedence\nlet finished = ship | refund\n" + w.properties("shared") +
		"let soon(p, unread) = X p\n"
	if w.IntN(2) == 0 {
		library += w.trace(files, "sample", events)
	}
	files["library.fltl"] = library
	files["first.fltl"] = "import \"library.fltl\"\n" + w.properties("first") + w.trace(files, "monday", events) +
		"trace written violates all { pay(id=1, urgent) refund(id=1, at=9) }\n"
	files["second.fltl"] = "import \"library.fltl\"\nevents audit\n" + w.properties("second") + w.trace(files, "tuesday", events)
	return files
}
