package sentence

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// subject is an event that a sentence speaks of.
type subject struct {
	mark      string   // stands where it would be given its label, until it is known whether it needs one
	events    []string // what it can be, if that is known
	described bool     // the sentence has introduced it
	label     string
}

// view is what is known at some place in a sentence.
type view struct {
	*reader
	here    *subject
	named   map[string]*subject
	earlier []*subject // those that were introduced on the way here, before the present one
	atStart bool       // it is about the whole trace
}

func (r *reader) newSubject(events []string) *subject {
	// Users' text has its control characters escaped, so it cannot look like a mark.
	s := &subject{mark: "\x00" + strconv.Itoa(len(r.subjects)) + "\x00", events: events}
	r.subjects = append(r.subjects, s)
	return s
}

func (r *reader) withLabels(text string) string {
	var replacements []string
	for _, s := range r.subjects {
		words := ""
		if s.label != "" {
			words = " (call it " + code(s.label) + ")"
		}
		replacements = append(replacements, s.mark, words)
	}
	return strings.NewReplacer(replacements...).Replace(text)
}

// moved is the view from another event.
func (v view) moved() view {
	if v.here.described || slices.Contains(slices.Collect(maps.Values(v.named)), v.here) {
		v.earlier = append(slices.Clip(v.earlier), v.here)
	}
	v.here, v.atStart = v.newSubject(nil), false
	return v
}

// introducing is the view once the present event has been described.
func (v view) introducing(events []string) view {
	before := v.here
	v.here, v.named = v.newSubject(events), maps.Clone(v.named)
	v.here.described = true
	for name, s := range v.named {
		if s == before {
			v.named[name] = v.here
		}
	}
	return v
}

// binding gives the present event the names around a formula, and returns what is inside them.
func (v view) binding(f *logic.Formula) (view, *logic.Formula) {
	for ; f.Op == logic.OpBind; f = f.Args[0] {
		v.named = maps.Clone(v.named)
		v.named[f.Name] = v.here
	}
	return v, f
}

// isObvious reports whether a named event is the only one that "the same" could be compared with.
func (v view) isObvious(name string) bool {
	s := v.named[name]
	return len(v.earlier) == 1 && v.earlier[0] == s && s.described
}

// reference words a named event: by its kind if the sentence has no other of that, or else by a label.
func (v view) reference(name string) string {
	s := v.named[name]
	if len(s.events) == 1 && v.occurrences[s.events[0]] == 1 {
		return "the " + code(s.events[0])
	}
	if s.label == "" {
		s.label = name
		for n := 2; v.labels[s.label]; n++ {
			s.label = name + strconv.Itoa(n)
		}
		v.labels[s.label] = true
	}
	return code(s.label)
}

// pointing says "that event" for one that the sentence has only moved to, as "this event" would be the last that it has described.
func (v view) pointing(words string) string {
	if v.here.described || len(v.earlier) == 0 {
		return words
	}
	return strings.NewReplacer("this event", "that event", "this one", "that one").Replace(words)
}

// filled is the function of that name, for words that point at the present event.
func (v view) filled(op logic.Op, holesAndWords ...string) string {
	return strings.NewReplacer(holesAndWords...).Replace(v.pointing(op.Row().Reads))
}

// excludes reports whether the present event is known to be none of some.
func (v view) excludes(events []string) bool {
	isShared := func(event string) bool { return slices.Contains(v.here.events, event) }
	return len(events) > 0 && len(v.here.events) > 0 && !slices.ContainsFunc(events, isShared)
}
