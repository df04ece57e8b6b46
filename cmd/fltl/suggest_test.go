package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/suggest"
	"github.com/fltl-lang/fltl/internal/testkit/processes"
)

var suggestedLogs = flag.Uint64("suggested", 25, "how many random logs to suggest rules for")

// suggestFor leaves the log in log.csv, and the specification with its suggestions in all.fltl.
// It fails unless they keep all that the manual promises.
func suggestFor(t *testing.T, specification, log string, flags ...string) suggestionsJSON {
	t.Helper()
	writeFile(t, "rules.fltl", specification)
	writeFile(t, "log.csv", log)
	status, text, stderr := fltl(t, slices.Concat([]string{"suggest", "rules.fltl", "log.csv"}, flags)...)
	_, listed, _ := fltl(t, slices.Concat([]string{"suggest", "--json", "rules.fltl", "log.csv"}, flags)...)
	var found suggestionsJSON
	if err := json.Unmarshal([]byte(listed), &found); err != nil || status != exitOK {
		t.Fatalf("status %d: %s", status, stderr)
	}
	again := ""
	for _, p := range found.Properties {
		again += "\n" + p.Text
		if _, rule, _ := strings.Cut(p.Text, "\nproperty "); utf8.RuneCountInString("property "+rule) > 300 {
			t.Errorf("%s is too long", p.Name)
		}
	}
	if again != text {
		t.Errorf("a second run gives other rules:\n%s\n%s", text, again)
	}
	writeFile(t, "all.fltl", specification+text)
	if len(found.Properties) > 0 {
		wantIndependent(t, found.Properties)
		wantAsStated(t, found.Properties, flags)
	}
	return found
}

func wantIndependent(t *testing.T, properties []suggest.Listed) {
	t.Helper()
	_, report, _ := fltl(t, "check", "all.fltl")
	isRedundant := func(p suggest.Listed) bool { return strings.Contains(report, "[redundant-property]: `"+p.Name+"`") }
	if strings.Contains(report, "error[") || strings.Contains(report, "[vacuous]") || slices.ContainsFunc(properties, isRedundant) {
		t.Errorf("check says:\n%s", report)
	}
}

type checkedRule struct {
	Name       string
	Violations []struct {
		Line   int
		Status string
	}
}

func checkedRules(t *testing.T, args ...string) []checkedRule {
	t.Helper()
	var report struct{ Properties []checkedRule }
	_, stdout, stderr := fltl(t, slices.Concat([]string{"eval", "--json", "all.fltl"}, args)...)
	if err := json.Unmarshal([]byte(stdout), &report); err != nil {
		t.Fatal(stderr)
	}
	return report.Properties
}

func wantAsStated(t *testing.T, properties []suggest.Listed, flags []string) {
	t.Helper()
	isOwn := func(flag string) bool {
		return strings.HasPrefix(flag, "--max") || strings.HasPrefix(flag, "--exceptions")
	}
	checked := checkedRules(t, append(slices.DeleteFunc(slices.Clone(flags), isOwn), "log.csv")...)
	for i, rule := range checked[len(checked)-len(properties):] {
		stated, open := properties[i], 0
		for _, v := range rule.Violations {
			if !slices.ContainsFunc(stated.Exceptions, func(place suggest.Place) bool { return place.Line == v.Line }) && v.Status == "open" {
				open++
			}
		}
		if rule.Name != stated.Name || open != stated.Open || len(rule.Violations) != len(stated.Exceptions)+open || stated.Fired == 0 {
			t.Errorf("eval finds %v, but the suggestion is %+v", rule, stated)
		}
	}
}

func exceptionsOf(found suggestionsJSON) (lines []int) {
	for _, p := range found.Properties {
		for _, place := range p.Exceptions {
			lines = append(lines, place.Line)
		}
	}
	return lines
}

func formulasOf(found suggestionsJSON) (text string) {
	for _, p := range found.Properties {
		text += p.Name + ": " + p.Formula + "\n"
	}
	return text
}

func TestSuggestedRulesCatchEachPlantedFault(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, p := range processes.All {
		found := suggestFor(t, p.Specification, p.Simulate(2, 1200, false).Text)
		faulty := p.Simulate(3, 1200, true)
		writeFile(t, "faulty.csv", faulty.Text)
		var lines []int
		for _, rule := range checkedRules(t, "faulty.csv") {
			for _, v := range rule.Violations {
				lines = append(lines, v.Line)
			}
		}
		missed, falseAlarms := faulty.Score(lines)
		if len(found.Properties) > 40 || len(faulty.Faults) != p.Kinds() || missed != nil || falseAlarms > 5 {
			t.Errorf("%s: these miss %q, and give %d false alarms:\n%s", p.Name, missed, falseAlarms, formulasOf(found))
		}
	}
}

func TestTheExceptionsAreTheFaultsAndStayWithinTheirShare(t *testing.T) {
	t.Chdir(t.TempDir())
	p := processes.Warehouse
	log := p.Simulate(5, 2000, true)
	for share, c := range map[string]struct{ least, most int }{"0": {0, 0}, "0.2%": {1, 4}, "0.02": {12, 14}} {
		missed, falseAlarms := log.Score(exceptionsOf(suggestFor(t, p.Specification, log.Text, "--exceptions="+share)))
		if named := p.Kinds() - len(missed); named < c.least || named > c.most || falseAlarms > 0 {
			t.Errorf("with %s, the exceptions lack %q, and have %d sound orders", share, missed, falseAlarms)
		}
	}
}

// orders has one each minute, which is paid for within ten.
func orders(count int) string {
	var rows []string
	for n := range count {
		rows = append(rows, fmt.Sprintf("%d,place,o%d\n", 1e9+60*n, n), fmt.Sprintf("%d,pay,o%d\n", 1e9+60*n+300+n*37%290, n))
	}
	slices.Sort(rows)
	return "at,event,order\n" + strings.Join(rows, "")
}

const ordersSpec = "events place, pay\nattribute order\nattribute at: clock"

func TestWhatTheEndsOfTheLogCutShortIsNoException(t *testing.T) {
	t.Chdir(t.TempDir())
	lines := slices.Collect(strings.Lines(orders(200)))
	found := suggestFor(t, ordersSpec, lines[0]+strings.Join(lines[20:380], ""), "--exceptions=0")
	wantIn(t, formulasOf(found), "G (place as e & F[> 15m] true -> F[<= 15m] (pay & order = e.order))", "G (pay as e & O[> 15m] true -> O")
	if status, stdout, _ := fltl(t, "eval", "all.fltl", "log.csv"); status != exitOK {
		t.Error(stdout)
	}
	// Without a clock or inside a case, a formula cannot tell that the log ends.
	for specification, flag := range map[string]string{"events place, pay attribute order": "--max=9", ordersSpec: "--case=order"} {
		found = suggestFor(t, specification, strings.Join(lines[:380], ""), "--exceptions=0", flag)
		isOpen := func(p suggest.Listed) bool { return p.Open > 3 && strings.Contains(p.Text, "still open at the end") }
		if !slices.ContainsFunc(found.Properties, isOpen) || exceptionsOf(found) != nil {
			t.Errorf("%s: %+v", flag, found)
		}
	}
}

func TestAGuardedDeadlineIsOverdueInWatch(t *testing.T) {
	folder := folderWith(t, ordersSpec+"\nproperty paid: G (place as e & F[> 1s] true -> F[<= 1s] (pay & order = e.order))")
	must(t, os.WriteFile(folder+"/log.csv", []byte("at,event,order\n1,place,o1\n"), 0o600))
	startWatch(t, folder, "log.csv").await("overdue 2")
	must(t, os.WriteFile(folder+"/log.csv", []byte("at,event,order\n1,place,o1\n9,place,o2\n"), 0o600))
	rules, _ := filepath.Glob(folder + "/*.fltl")
	_, stdout, stderr := fltl(t, "watch", "--until-end", rules[0], folder+"/log.csv")
	wantIn(t, stdout, "The `place` at line 2 has no later `pay` with order=o1 within 1s.", "(1 breached)")
	if stderr != "" {
		t.Error(stderr)
	}
}

func TestARuleNeedsEnoughSupport(t *testing.T) {
	t.Chdir(t.TempDir())
	turns := func(count int) string { return "event\n" + strings.Repeat("on\noff\n", count) }
	for _, c := range []struct {
		specification, log string
		flags              []string
		hasRules           bool
	}{
		{ordersSpec, orders(1), nil, false}, {ordersSpec, orders(19), nil, false}, {ordersSpec, orders(20), nil, true},
		{ordersSpec, orders(19), []string{"--case=order"}, false}, {ordersSpec, orders(20), []string{"--case=order"}, true},
		{"events on, off", turns(29), nil, false}, {"events on, off", turns(30), nil, true},
	} {
		found := suggestFor(t, c.specification, c.log, c.flags...)
		if c.hasRules != (len(found.Properties) > 0) || c.hasRules == strings.Contains(found.Notes[0], "too small") {
			t.Errorf("%d lines give %+v", strings.Count(c.log, "\n"), found)
		}
	}
}

func TestWhatIsRareInALongLogIsFound(t *testing.T) {
	t.Chdir(t.TempDir())
	log := orders(150_000) + "2000000000,pay,o7\n"
	for n := range 30 {
		log += fmt.Sprintf("2000000000,refund,o%d\n", 100+4000*n)
	}
	found := suggestFor(t, ordersSpec+" events refund", log)
	if lines := exceptionsOf(found); len(lines) != 1 || !strings.Contains(formulasOf(found), "G (refund as e") {
		t.Errorf("the exceptions are at %v:\n%s", lines, formulasOf(found))
	}
}

func TestLongCasesAndManyEvents(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ events, rounds int }{{63, 1}, {64, 1}, {70, 1}, {2, 100}, {2, 101}, {3, 200}} {
		var names []string
		for n := range c.events {
			names = append(names, fmt.Sprint("step", n))
		}
		log := "event,id\n"
		for id := range 25 {
			log += strings.Repeat(strings.Join(names, fmt.Sprintf(",c%d\n", id))+fmt.Sprintf(",c%d\n", id), c.rounds)
		}
		if found := suggestFor(t, "events "+strings.Join(names, ", "), log, "--case=id", "--max=6"); len(found.Properties) == 0 {
			t.Errorf("%v gives no rule", c)
		}
	}
}

func TestKeysOfOtherShapes(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 2))
	lines, sets, locks := "event,order,line\n", "event,items\n", "event,lock,owner\n"
	for n := range 100 {
		lines += fmt.Sprintf("open,o%d,\n", n)
		count := 1 + random.IntN(5)
		for _, event := range []string{"add", "pick"} {
			for _, line := range random.Perm(count) {
				lines += fmt.Sprintf("%s,o%d,%d\n", event, n, line)
			}
		}
		sets += fmt.Sprintf("order,a%[1]d;b%[1]d\npick,a%[1]d\npick,b%[1]d\n", n)
		held, owner := random.Perm(4), random.IntN(9)
		locks += fmt.Sprintf("take,l%[1]d,p%[3]d\ntake,l%[2]d,q%[3]d\nfree,l%[1]d,p%[3]d\nfree,l%[2]d,q%[3]d\n", held[0], held[1], owner)
	}
	spans := "event,span\n"
	for n := range 90 {
		spans += fmt.Sprintf("start%d,s%d\nend%[1]d,s%[2]d\n", n%3, n)
	}
	wantIn(t, formulasOf(suggestFor(t, "events start0, start1, start2, end0, end1, end2 attribute span", spans)), "F (end2 & span = e.span)")
	wantIn(t, formulasOf(suggestFor(t, "events open, add, pick attribute order, line", lines)),
		"G (add as e -> F (pick & order = e.order & line = e.line))")
	wantIn(t, formulasOf(suggestFor(t, "events order, pick attribute items: set", sets, "--split=;")),
		"every x in e.items: F (pick & x in items)")
	wantIn(t, formulasOf(suggestFor(t, "events take, free attribute lock, owner", locks)),
		"G (take as e -> WX (!(take & lock = e.lock) W (free & lock = e.lock)))", "owner = e.owner")
}

func TestTextsInSuggestions(t *testing.T) {
	t.Chdir(t.TempDir())
	log := "event,id,role\n"
	for n := range 100 {
		log += fmt.Sprintf("ask,%d,clerk\nask,-,clerk\nsign,%[1]d,\"%s\"\n", n, []string{"boss", `""x"" \ y`}[n%2])
	}
	found := suggestFor(t, "events ask, sign attribute id, role", log)
	wantIn(t, formulasOf(found), `G (ask as e & id != "-" -> F (sign & id = e.id))`, `G (sign -> role in ("\"x\" \\ y", "boss"))`)
	if exceptionsOf(found) != nil {
		t.Error(formulasOf(found))
	}
}

func TestAValueThatIsMissingOnceIsAnException(t *testing.T) {
	t.Chdir(t.TempDir())
	log := "event,id,user\nask,0,u0\nsign,0,\n"
	for n := 1; n < 200; n++ {
		log += fmt.Sprintf("ask,%d,u%d\nsign,%[1]d,u%[2]d\n", n, n%9)
	}
	found := suggestFor(t, "events ask, sign attribute id, user", log)
	if !strings.Contains(formulasOf(found), "user = e.user") || !slices.Equal(exceptionsOf(found), []int{3}) {
		t.Errorf("the exceptions are at %v:\n%s", exceptionsOf(found), formulasOf(found))
	}
}

func TestTheColumnOfTheCasesIsInNoRule(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, kind := range []string{"text", "number"} {
		log := strings.NewReplacer(",order", ",order", ",o", ",").Replace(orders(50))
		found := formulasOf(suggestFor(t, "events place, pay attribute order: "+kind, log, "--case=order"))
		if found == "" || strings.Contains(found, "order") {
			t.Error(found)
		}
	}
}

func TestSuggestionsGoWithTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	const paid, placed = "F[<= 15m] (pay & order", "pay_needs_place:"
	for addition, c := range map[string]struct{ has, lacks string }{
		"": {paid, "_2"},
		"property own: G (place as p -> F[<= 10m] (pay & order = p.order))":        {placed, paid},
		"assume own: G (pay as p -> O (place & order = p.order))":                  {paid, placed},
		"trace unplaced satisfies all { pay(order=1, at=1) }":                      {paid, placed},
		"trace unpaid where F (place as p & G !(pay & order = p.order))":           {"place_once_per_order", paid},
		"attribute e, pay_needs_place, pay_needs_place_by_order":                   {"pay_needs_place_by_order_2: G (pay as e_2 ->", placed},
		"let O(a) = F a\nproperty own: G (place as p -> O(pay & order = p.order))": {paid, "O "},
	} {
		found := formulasOf(suggestFor(t, ordersSpec+"\n"+addition, orders(200)))
		if !strings.Contains(found, c.has) || strings.Contains(found, c.lacks) {
			t.Errorf("beside %q:\n%s", addition, found)
		}
	}
}

// randomLog runs a random automaton for each id. It has faults, gaps, ties in time, and names that need quoting.
func randomLog(seed uint64) (specification, log string, flags []string) {
	random := rand.New(rand.NewPCG(seed, 7))
	events := []string{"a", "count", "G", "b c", "é", "*/ ///", "e"}[:2+random.IntN(6)]
	next := make([][2]int, len(events))
	for i := range next {
		next[i] = [2]int{i + 1, random.IntN(len(events) + 1)}
	}
	var rows []string
	noise, pace := []float64{0, 0.002, 0.05}[random.IntN(3)], 1+random.IntN(50)
	for id := range 15 + random.IntN(300) {
		at, user, amount := 1e6+10*id, random.IntN(12), random.IntN(500)
		for state, steps := 0, 0; state < len(events) && steps < 12; state, steps = next[state][random.IntN(4)/3], steps+1 {
			at += random.IntN(pace)
			cells := []string{fmt.Sprint(at), events[state], fmt.Sprint("i", id), fmt.Sprint("u", user+state%2*20), fmt.Sprint(amount-state, ".5")}
			if random.Float64() < noise {
				cells[3+random.IntN(2)] = ""
			}
			if random.Float64() >= noise {
				rows = append(rows, strings.Join(cells, ",")+"\n")
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b string) int { return strings.Compare(a[:7], b[:7]) })
	specification = "events `" + strings.Join(events, "`, `") + "`, ...\nattribute user\nattribute amount: number\n" +
		[]string{"attribute id\n", "attribute id\n", ""}[random.IntN(3)] + []string{"attribute at: clock\n", ""}[random.IntN(3)/2]
	flags = [][]string{nil, {"--case=id"}, {"--exceptions=0"}, {"--exceptions=20%", "--max=7"}}[random.IntN(4)]
	return specification, "at,event,id,user,amount\n" + strings.Join(rows[:len(rows)*(7+random.IntN(4))/10], ""), flags
}

func TestSuggestionsForRandomLogsKeepTheirPromises(t *testing.T) {
	t.Chdir(t.TempDir())
	rules := 0
	for seed := range *suggestedLogs {
		specification, log, flags := randomLog(seed)
		rules += len(suggestFor(t, specification, log, flags...).Properties)
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
	if rules < int(*suggestedLogs) {
		t.Errorf("only %d rules were suggested", rules)
	}
}
