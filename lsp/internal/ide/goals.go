package ide

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

func (h *hover) goal(index int) {
	goal, answer := h.Goals()[index], h.Answers(h.answers)[index]
	if answer.Verdict != "" || h.isSolving {
		h.say("%s", Verdict(goal, answer))
	}
	if answer.Tried != "" {
		h.say("%s", answer.Tried)
	}
	h.outcomes(goal.Name)
	h.add(code, ruleinfo.Of(h.Snapshot).Example(h.answers, index))
	const longestRun = 12 // steps, which fit a hover
	if n := len(answer.Run); 0 < n && n <= longestRun {
		h.add(drawing, render.Run(goal.System(), answer.Run))
	}
	class, known := h.Class(goal)
	switch {
	case known && goal.Kind == syntax.System:
		h.say("The solver can always answer, given enough time. This system has nesting depth %d: coverability is %s. %s",
			class.Depth, render.SystemClass(class.Depth), render.WorstCase)
	case known:
		h.class("This goal", class)
	}
	h.watching(goal.Name)
	// The declared order has no part in a class that is inferred.
	if goal.Kind != syntax.System && class.Because == "" {
		h.add(drawing, drawHierarchy(h.Vocabulary().Order, nil))
	}
}

func (h *hover) class(subject string, class logic.Class) {
	meaning, name := render.Class(class)
	if !class.Decidable && class.Because != "" {
		h.say("%s", h.unsaid(meaning, subject+" is "+name+"."))
		return
	}
	sentences := []string{meaning, fmt.Sprintf("%s has depth %d: satisfiability is %s.", subject, class.Depth, name), render.WorstCase}
	if class.Decidable {
		const plain = "it uses only the paper's operators, and no check compares attributes that are not a tree"
		sentences = append(sentences, "It is inside the paper's fragment, because "+cmp.Or(class.Because, plain)+".")
	}
	h.say("%s", h.unsaid(sentences...))
}

// classOf is for a formula that is no goal of this file.
func classOf(order *logic.Order, f *logic.Formula) logic.Class {
	if order.IsPapers(f) {
		return logic.Classify(order, f)
	}
	class, outside := fragment.Classify(fragment.ShapeOf(order, f))
	switch {
	case outside == nil:
	case outside.Part == nil:
		class.Because = outside.Reason
	default:
		class.Because = render.Code(render.Excerpt(outside.Part)) + " " + outside.Reason
	}
	return class
}

// Title says a goal's verdict in a few plain words, for a lens.
func Title(goal analysis.Goal, answer analysis.Answer) string {
	const mostNamed = 4 // a lens is one short line
	names := render.Names(answer.RestsOn[:min(len(answer.RestsOn), mostNamed)], ", ")
	if more := len(answer.RestsOn) - mostNamed; more > 0 {
		names += fmt.Sprintf(" and %d more", more)
	}
	return outcome(goal, answer) + citing(goal, answer, names)
}

// Verdict is Title for prose, where names are in backticks.
func Verdict(goal analysis.Goal, answer analysis.Answer) string {
	if len(answer.RestsOn) == 0 {
		return outcome(goal, answer)
	}
	return outcome(goal, answer) + citing(goal, answer, render.List(answer.RestsOn))
}

func citing(goal analysis.Goal, answer analysis.Answer, names string) string {
	switch {
	case len(answer.RestsOn) == 0:
		return ""
	case goal.Kind == syntax.Trace:
		return " · forbidden by " + names
	}
	return " · rests on " + names
}

var verdictWords = map[string]string{
	"sat": "✓ satisfiable", "unsat": "✗ unsatisfiable", "holds": "✓ holds", "fails": "✗ fails",
	"coverable": "● coverable", "uncoverable": "○ uncoverable",
}

func outcome(goal analysis.Goal, answer analysis.Answer) string {
	word := verdictWords[answer.Verdict]
	switch {
	case answer.Verdict == "":
		return "solving…"
	case answer.Verdict == "unknown":
		return "? unknown: " + answer.Reason
	case answer.Vacuous && goal.Kind == syntax.Assert:
		return "⚠ holds vacuously: " + answer.Reason
	case answer.Vacuous:
		return word + ": " + answer.Reason
	}
	return word + " (" + prose.Duration(answer.Elapsed) + ")"
}

// LogTitle is the summary of a log for a lens. Of many claims, it gives the first that fails and counts the others.
func LogTitle(log analysis.LogStatus) string {
	const separator, mostShown = " · ", 2
	sign, rest, _ := strings.Cut(log.Summary, " ")
	parts := strings.Split(rest, separator)
	claims, size := parts[:len(parts)-1], parts[len(parts)-1]
	if len(claims) <= mostShown && len(log.Summary) <= longestTitle || len(claims) < 2 {
		return log.Summary
	}
	var violated, doubted, satisfied, shown []string
	for _, claim := range claims {
		switch {
		case strings.HasPrefix(claim, "violates "):
			violated = append(violated, claim)
		case !strings.HasPrefix(claim, "satisfies "):
			shown = append(shown, claim)
		case strings.Contains(claim, ", but "):
			doubted = append(doubted, claim)
		default:
			satisfied = append(satisfied, claim)
		}
	}
	if len(violated) > 0 {
		shown = append(shown, violated[0]+andMore(violated))
	}
	if len(doubted) > 0 && len(violated) == 0 {
		shown = append(shown, doubted[0]+andMore(doubted))
	} else if len(doubted) > 0 {
		shown = append(shown, fmt.Sprint(len(doubted), " in doubt"))
	}
	if len(satisfied) > 0 {
		shown = append(shown, fmt.Sprint(len(satisfied), " satisfied"))
	}
	return sign + " " + strings.Join(append(shown, size), separator)
}

// longestTitle keeps a lens on one line.
const longestTitle = 100

func andMore(claims []string) string {
	if len(claims) == 1 {
		return ""
	}
	return fmt.Sprintf(", and %d more", len(claims)-1)
}
