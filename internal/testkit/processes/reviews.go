package processes

import (
	"fmt"
	"slices"
)

// Reviews has a loop with parallel branches in it. Each push to a change is built, scanned and reviewed side by side.
// It is pushed again until all three pass, and is then merged and deployed. Some changes are abandoned.
var Reviews = Process{
	Name: "reviews",
	Specification: "events open, push, build_ok, build_failed, scan, approve, reject, merge, deploy, abandon, comment\n" +
		"attribute change, commit, user\nattribute at: clock\n",
	columns: []string{"change", "commit", "user"},
	story:   review,
	faults: []fault{
		{"never opened", atLast("open", 1, drop)},
		{"merged without approval", merged(atLast("approve", 1, drop))},
		{"last push not built", merged(atLast("build_ok", 2, drop))},
		{"last push not scanned", merged(atLast("scan", 2, drop))},
		{"scanned after the merge", merged(atLast("scan", 1, postpone("merge")))},
		{"approved by the author", atLast("approve", 1, set("user", author))},
		{"pushed by a stranger", atLast("push", 2, set("user", func(*story) string { return "stranger" }))},
		{"merged twice", atLast("merge", 1, repeat)},
		{"never deployed", atLast("deploy", 1, drop)},
		{"deployed late", atLast("deploy", 1, delay(3*86400))},
		{"reviewed late", atLast("reject", 1, delay(10*86400))},
		{"merged after a failed build", merged(atLast("build_ok", 1, func(s *story, i int) { s.events[i].name = "build_failed" }))},
		{"pushed after it was abandoned", atLast("abandon", 1, func(s *story, i int) {
			s.add(s.events[i].at+60, "push", "change", s.events[i].values["change"], "commit", "late", "user", author(s))
		})},
		{"an earlier commit merged", merged(atLast("push", 2, func(s *story, _ int) {
			s.events[s.all("merge")[0]].values["commit"] = s.events[s.all("push")[0]].values["commit"]
		}))},
	},
}

func review(s *story) {
	change, author := fmt.Sprint("c", s.number), s.IntN(60)
	person := func(offset int) string { return fmt.Sprint("dev", (author+offset)%60) }
	now := s.add(0, "open", "change", change, "user", person(0))
	for round := 0; ; round++ {
		commit := fmt.Sprintf("%s.%d", change, round)
		now = s.add(now+s.wait(1200), "push", "change", change, "commit", commit, "user", person(0))
		build, verdict := "build_ok", "approve"
		if s.Float64() < 0.2 {
			build = "build_failed"
		}
		if s.Float64() < 0.25 {
			verdict = "reject"
		}
		for s.Float64() < 0.3 {
			s.add(now+s.wait(300), "comment", "change", change, "user", person(s.IntN(60)))
		}
		now = slices.Max([]int{
			s.add(now+s.wait(600), build, "change", change, "commit", commit),
			s.add(now+s.wait(400), "scan", "change", change, "commit", commit),
			s.add(now+s.wait(1500), verdict, "change", change, "user", person(1+s.IntN(59))),
		})
		if build == "build_ok" && verdict == "approve" {
			now = s.add(now+s.wait(300), "merge", "change", change, "commit", commit)
			s.add(now+s.wait(900), "deploy", "commit", commit)
			return
		}
		if s.Float64() < 0.15 {
			s.add(now+s.wait(3000), "abandon", "change", change, "user", person(0))
			return
		}
	}
}

func author(s *story) string { return s.events[0].values["user"] }

func merged(plant func(*story) bool) func(*story) bool {
	return func(s *story) bool { return len(s.all("merge")) > 0 && plant(s) }
}
