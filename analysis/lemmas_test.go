package analysis

import (
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/proof"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
)

const numberedMessages = `events send, resend, deliver
attribute node
attribute seq: number
property again: G (resend as r -> Y O ((send | resend) & node = r.node & seq = r.seq))
property carried: G (deliver as d -> O ((send | resend) & node = d.node & seq = d.seq))
property in_turn: G (deliver as d -> d.seq = 1 & WY H !(deliver & node = d.node)
  | Y (!(deliver & node = d.node) S (deliver & node = d.node & seq + 1 = d.seq)))
`

// The first of these is too hard without the second.
const (
	fewer   = "assert fewer: all -> G (deliver as d -> count(deliver & node = d.node) <= count(send & node = d.node))\n"
	inOrder = "G (deliver as d -> WY H (deliver & node = d.node -> seq < d.seq))\n"
	wasSent = "assert sent: all -> G (deliver as d -> O (send & node = d.node & seq = d.seq))\n"
)

func lemmasCited(t *testing.T, s *Snapshot, answers *Answers, goal int) (names []string) {
	t.Helper()
	found, err := ruleinfo.Of(s).Proof(t.Context(), answers, goal)
	if err != nil {
		t.Fatalf("%s: %v", s.Goals()[goal].Name, err)
	}
	for _, line := range found.Lines {
		if line.Kind == proof.ByLemma {
			names = append(names, line.Rule)
		}
	}
	return names
}

func TestAProvedAssertIsALemmaUntilItIsEdited(t *testing.T) {
	const goal = 3
	answers := patient()
	s := Analyze(nil, "a.fltl", numberedMessages+fewer+"assert fifo: all -> "+inOrder+wasSent, nil)
	answer := s.Solve(t.Context(), answers, goal)
	if answer.Verdict != "holds" || !slices.Equal(answer.RestsOn, []string{"again", "carried", "in_turn"}) {
		t.Fatalf("%+v", answer)
	}
	if cited := lemmasCited(t, s, answers, goal); !slices.Contains(cited, "fifo") {
		t.Errorf("its proof cites %v", cited)
	}
	if s.Answers(answers)[goal].Verdict != "holds" {
		t.Error("the verdict is not kept")
	}
	edited := Analyze(nil, "a.fltl", numberedMessages+fewer+"assert fifo: all -> G (deliver -> seq >= 1)\n"+wasSent, s)
	if verdict := edited.Answers(answers)[goal].Verdict; verdict != "" {
		t.Errorf("after an edit of its lemma, it still %s", verdict)
	}
}

// Each goal here is false, but takes long enough to show that for lemmas to be tried. With the other assert as a lemma, it would hold.
func TestALemmaServesOnlyUnderItsPremiseAndOnlyIfItIsProved(t *testing.T) {
	const numbered = `events draw
attribute n: number
property counted: G (draw as d -> n >= 1 & (n = 1 | O (draw & n + 1 = d.n)))
property rising: G (draw as d -> WY H n < d.n)
let few = G n < 90
`
	for i, asserts := range []string{
		"assert goal: all -> few\nassert stronger_premise: all & G n < 50 -> few",
		"assert goal: all -> few\nassert further_premise: all -> G n < 50 -> few",
		"assert goal: all -> few\nassert same_again: all -> G !(n >= 90)",
	} {
		s, answers := Analyze(nil, "a.fltl", numbered+asserts, nil), patient()
		if answer := s.Solve(t.Context(), answers, 2); answer.Verdict != "fails" {
			t.Errorf("case %d: the goal %s", i, answer.Verdict)
		}
	}
}

func TestNoProofsCiteEachOther(t *testing.T) {
	for _, text := range []string{
		readFile(t, "../testdata/protocols/leases.fltl"),
		numberedMessages + fewer + strings.Replace(fewer, "fewer", "twin", 1) + "assert fifo: all -> " + inOrder + wasSent,
	} {
		s, answers, cites := Analyze(nil, "a.fltl", text, nil), patient(), map[string][]string{}
		for i, goal := range s.Goals() {
			if s.Solve(t.Context(), answers, i).Verdict == "holds" {
				cites[goal.Name] = lemmasCited(t, s, answers, i)
			}
		}
		citations := 0
		var follow func(path ...string)
		follow = func(path ...string) {
			for _, lemma := range cites[path[len(path)-1]] {
				citations++
				if slices.Contains(path, lemma) {
					t.Fatalf("a circle: %v %s", path, lemma)
				}
				follow(append(slices.Clip(path), lemma)...)
			}
		}
		for name := range cites {
			follow(name)
		}
		if citations == 0 {
			t.Error("no proof cites a lemma")
		}
	}
}
