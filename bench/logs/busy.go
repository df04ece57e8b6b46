package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"time"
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
	return againstReading(filepath.Join(folder, "busy.csv"), textRules)
}

// againstReading writes the busy log, and times each rule on it.
func againstReading(path string, all []rule) error {
	if err := writeBusyLog(path, short); err != nil {
		return err
	}
	for _, r := range all {
		both, err := medians(path, 5, onlyReading(r.attributes), specification(r.attributes, r.formula))
		if err != nil {
			return err
		}
		printAgainstReading(r.name, both[0], both[1])
	}
	return nil
}

func measureBusy(folder string) error {
	fmt.Println("A million events; one user has a fifth of the bookings")
	logs := []string{filepath.Join(folder, "tenth.csv"), filepath.Join(folder, "busy.csv"), filepath.Join(folder, "tenfold.csv")}
	if err := againstReading(logs[1], busyRules); err != nil {
		return err
	}
	if err := errors.Join(writeBusyLog(logs[0], short/10), writeBusyLog(logs[2], 10*short)); err != nil {
		return err
	}
	fmt.Println("The growth in time from 100,000 events to a million, and from there to ten million")
	for _, r := range busyRules {
		walls, err := quickest(specification(r.attributes, r.formula), logs)
		if err != nil {
			return err
		}
		fmt.Printf("  %-20s %.1f times, %.1f times\n", r.name, ratio(walls[1], walls[0]), ratio(walls[2], walls[1]))
	}
	return nil
}

// quickest takes the logs in turn, as the machine's speed drifts.
func quickest(text string, logs []string) ([]time.Duration, error) {
	const runs = 3
	walls := make([]time.Duration, len(logs))
	for range runs {
		for i, log := range logs {
			result, err := medians(log, 1, text)
			if err != nil {
				return nil, err
			}
			walls[i] = min(cmp.Or(walls[i], result[0].Wall), result[0].Wall)
		}
	}
	return walls, nil
}
