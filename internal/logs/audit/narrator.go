package audit

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// Narrator puts failures into words.
type Narrator struct {
	log   *tabular.Table
	place func(position int) string
	value func(attribute string, position int) (string, bool)
}

// ForLog speaks of lines.
func ForLog(log *eventlog.Log) Narrator {
	return Narrator{&log.Table, log.Place, log.Shown}
}

// Story is why a trace does not satisfy a rule. Positions count from 0.
type Story struct {
	Text    string
	Started int
	Failed  int  // where it fails
	Open    bool // it was only open when the trace ended, and Failed is the last position
	Certain bool // no events after Failed could have mended it
	Part    *logic.Formula
	// LacksANextEvent says that Part is an X at the last position, where a WX would hold.
	LacksANextEvent bool
	// Violations counts as for a log. Only ExplainQuickly sets it, and not where counting is costly.
	Violations int

	failure *monitor.Failure
}

// ExplainQuickly is Explain for a keystroke: it gives up on a rule that turns out to be costly.
func ExplainQuickly(order *logic.Order, trace logic.Trace, rule *logic.Formula) (*Story, error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	compiler := &monitor.Compiler{OnSlow: func(part *logic.Formula) {
		cancel(fmt.Errorf("%s takes too long for an inline trace; check it as a log", render.Code(render.Excerpt(part))))
	}}
	log := tabular.FromTrace(order, trace)
	m := compiler.Monitor(ctx, log)
	story, err := explain(ctx, m, log, trace, rule)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	if story != nil {
		story.Violations = countViolations(m, rule)
	}
	return story, nil
}

// countViolations returns 0 if the monitor gives up.
func countViolations(m *monitor.Monitor, rule *logic.Formula) int {
	a := withoutTriggers(rule)
	if a.scan(m, 0, nil) != nil {
		return 0
	}
	return len(a.Violations)
}

// Explain returns why a trace does not satisfy a rule, or nil if it does.
func Explain(ctx context.Context, order *logic.Order, trace logic.Trace, rule *logic.Formula) (*Story, error) {
	log := tabular.FromTrace(order, trace)
	return explain(ctx, new(monitor.Compiler).Monitor(ctx, log), log, trace, rule)
}

func explain(ctx context.Context, m *monitor.Monitor, log *tabular.Table, trace logic.Trace, rule *logic.Formula) (*Story, error) {
	if truth, err := m.Truth(rule); err != nil || truth.At(0) {
		return nil, err
	}
	failure, ok := m.Explainer(rule).Explain(0)
	if !ok {
		return &Story{Text: "The trace is too intricate to say where it fails.", Part: rule}, ctx.Err()
	}
	narrator := Narrator{log, func(position int) string { return fmt.Sprint("position ", position+1) },
		func(attribute string, position int) (string, bool) {
			value, given := trace[position].Data[attribute]
			return value, given
		}}
	open := failure.Certain == len(trace)
	story := &Story{Text: narrator.tell(&failure, open), Started: max(0, failure.Started), Part: failure.Part, failure: &failure}
	story.Failed, story.Open, story.Certain = min(failure.Certain, len(trace)-1), failure.Open && open, !open
	story.LacksANextEvent = narrator.lacksANextEvent(&failure)
	if open && !failure.Open {
		story.Failed = failure.At
	}
	return story, nil
}

// Describe tells the story of a violation, as far as it is known.
func (n Narrator) Describe(v Violation) string {
	switch {
	case v.Failure != nil && v.Open && !v.Failure.Open && v.Failure.Pending != nil:
		return n.tell(v.Failure, v.Open) + " That is final: what is still open is " + render.Code(render.Excerpt(v.Failure.Pending)) + "."
	case v.Failure != nil:
		return n.tell(v.Failure, v.Open)
	case v.Open:
		return "The obligation of the " + n.Event(int(v.Position)) + " is still open at the end."
	}
	return "The obligation of the " + n.Event(int(v.Position)) + " is breached."
}

// tell says which position started an obligation, with what values, and what failed where.
func (n Narrator) tell(failure *monitor.Failure, open bool) string {
	part, verb := render.Code(render.Excerpt(failure.Part)), "is false"
	if !failure.Positive {
		verb = "must not hold, but does"
	}
	var text strings.Builder
	text.WriteString(n.beginning(failure, open))
	switch {
	case failure.Search != nil:
		text.WriteString(n.searchInVain(failure))
	case !failure.Positive && failure.Part.Op == logic.OpEvent && failure.Part.Name == logic.Unnamed:
		fmt.Fprintf(&text, "The %s is none of the declared ones: its name is not in `events`, or no template fits it.", n.Event(failure.At))
	case failure.Open && failure.Positive:
		fmt.Fprintf(&text, "The trace ends while %s is still awaited from %s.", part, n.place(failure.At))
		if n.lacksANextEvent(failure) {
			text.WriteString(" `X` needs a next event; if the trace may end there, write `WX`.")
		}
	case failure.Open:
		fmt.Fprintf(&text, "%s must not hold at %s, but the trace ends before anything breaks it.", part, n.place(failure.At))
	default:
		fmt.Fprintf(&text, "%s %s at the %s%s.%s", part, verb, n.Event(failure.At), n.checks(failure), totals(failure))
		if !open && failure.Certain > max(failure.At, failure.Started) && failure.Certain < n.log.Len() {
			fmt.Fprintf(&text, " From %s on, nothing can make up for it.", n.place(failure.Certain))
		}
	}
	if failure.Search == nil {
		text.WriteString(chosen(failure))
	}
	return text.String()
}

// lacksANextEvent is false of an X before something that must come, as a WX there would let that be left out.
func (n Narrator) lacksANextEvent(failure *monitor.Failure) bool {
	if failure.Part.Op != logic.OpNext || !failure.Positive {
		return false
	}
	operand := failure.Part.Args[0]
	return operand.Op.Row().Weak || operand.Op == logic.OpNot
}

// beginning names the events that lead to the one that the story ends at.
func (n Narrator) beginning(failure *monitor.Failure, open bool) string {
	end, namesTheStart := failure.At, open || failure.Scope != nil && !failure.Scope.Named
	if failure.Search != nil {
		end, namesTheStart = failure.Search.From, false
	}
	via := ""
	if failure.Via >= 0 && failure.Via != failure.Started && failure.Via != end {
		via = ", which leads to the " + n.Event(failure.Via)
	}
	if failure.Started < 0 || failure.Started == end && !namesTheStart && via == "" {
		return ""
	}
	return fmt.Sprintf("The %s starts an obligation%s%s. ", n.Event(failure.Started), n.stored(failure), via)
}

// Event words the event at a position, with its place.
func (n Narrator) Event(position int) string {
	if name := n.log.EventNames[n.log.Events[position]]; name != logic.Unnamed {
		return render.Code(name) + " at " + n.place(position)
	}
	return "event at " + n.place(position)
}

func (n Narrator) checks(failure *monitor.Failure) string {
	parts := n.readHere(failure)
	for _, check := range failure.Checks {
		attributes := n.log.Order.Closure(check.Attribute)
		if check.Matched {
			parts = append(parts, fmt.Sprintf("the same %s (%s)", render.Code(check.Attribute), n.values(attributes, failure.At)))
		} else {
			parts = append(parts, fmt.Sprintf("another %s (%s)", render.Code(check.Attribute), n.values(attributes, failure.At)))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return ", which has " + prose.Join(parts)
}

func (n Narrator) values(attributes []string, position int) string {
	const mostValues = 8 // that fit a sentence
	var parts []string
	for _, attribute := range attributes[max(0, len(attributes)-mostValues):] {
		if value, given := n.value(attribute, position); given {
			parts = append(parts, attribute+"="+n.written(attribute, value))
		} else {
			parts = append(parts, "no "+attribute)
		}
	}
	return strings.Join(parts, ", ")
}

func (n Narrator) written(attribute, value string) string {
	if n.log.Order.Type(attribute) == logic.SetType {
		return render.ShortSet(value)
	}
	return render.Typed(n.log.Order, attribute, clipped(value))
}
