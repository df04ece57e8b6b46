package main

import (
	"fmt"
	"path/filepath"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

var textRules = []rule{
	{"like", "path", `G (pay -> path like "/api/*/bookings/*")`},
	{"matches", "path", `G (pay -> path matches "^/api/v[12]/[a-z]+/[0-9]+$")`},
	{"within", "ip", `G (pay -> ip within "10.0.0.0/8")`},
	{"member", "roles", `G (pay -> "member" in roles)`},
	{"test and earlier id", "id path ip", `G (pay as p & path like "/api/*" -> O (open & id = p.id & ip within "10.0.0.0/8"))`},
	{"each member earlier", "user roles", "G (pay as p -> every r in p.roles: O (open & user = p.user & r in roles))"},
	{"subset at one event", "user roles", "G (pay as p -> O (open & user = p.user & (every r in p.roles: r in roles)))"},
}

var busyRules = []rule{
	{"count of larger", "user amount at", "G (pay as p -> count[<= 1h](pay & user = p.user & amount > p.amount) <= 10000000)"},
	{"count within a ttl", "user ttl at", "G (pay as p -> count(pay & user = p.user & p.at <= at + p.ttl) <= 10000000)"},
	{"distinct other ids", "id user at", "G (pay as p -> distinct[<= 1h](id, pay & user = p.user & id != p.id) <= 10000000)"},
	{"no overlap", "user begins ends", "G (open as o -> WY H !(open & user = o.user & begins < o.ends & ends > o.begins))"},
	{"count since another", "id user at", "G (open as o -> F (close as c & id = o.id & count(pay & user = c.user & at >= o.at) <= 10000000))"},
	{"deadline under H", "id user at", "G (close as c -> H (open as o & user = c.user -> F (approve & id = o.id & at <= c.at + 1)))"},
}

func measureTexts(folder string) error {
	fmt.Println("Tests of texts, and sets, on a million events with a busy key")
	_, err := againstReading(filepath.Join(folder, "busy.csv"), textRules)
	return err
}

// againstReading writes the busy log, and returns the result of each rule on it.
func againstReading(path string, all []rule) (results []process.Result, err error) {
	if err := writeBusyLog(path, short); err != nil {
		return nil, err
	}
	for _, r := range all {
		both, err := medians(path, 5, onlyReading(r.attributes), specification(r.attributes, r.formula))
		if err != nil {
			return nil, err
		}
		printAgainstReading(r.name, both[0], both[1])
		results = append(results, both[1])
	}
	return results, nil
}

func measureBusy(folder string) error {
	fmt.Println("A million events; one user has a fifth of the bookings")
	path := filepath.Join(folder, "busy.csv")
	small, err := againstReading(path, busyRules)
	if err != nil {
		return err
	}
	fmt.Println("Ten times that log")
	if err := writeBusyLog(path, 10*short); err != nil {
		return err
	}
	for i, r := range busyRules {
		large, err := medians(path, 3, specification(r.attributes, r.formula))
		if err != nil {
			return err
		}
		printGrowth(r.name, small[i], large[0])
	}
	return nil
}
