package read

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/logic"
)

// spelledEvent is a word of the log, and the declared event that it stands for.
type spelledEvent struct{ word, event string }

// spellEvents gives each event its own name as its word, unless the option `map` gives it another.
func (p *planner) spellEvents() error {
	for _, event := range p.vocabulary.Events {
		words := []string{event}
		if word, isMapped := p.unclaimed[event]; isMapped {
			words = append([]string{word}, p.alternatives[event]...)
			delete(p.unclaimed, event)
		}
		for _, word := range words {
			p.spelled = append(p.spelled, spelledEvent{norm.NFC.String(word), event})
		}
	}
	p.spelled = slices.DeleteFunc(p.spelled, func(s spelledEvent) bool { return s.event == logic.Unnamed })
	eventOf := make(map[string]string, len(p.spelled))
	for _, s := range p.spelled {
		if other, taken := eventOf[s.word]; taken && other != s.event {
			return errorAt(0, "with the option `map`, %s would be both the event %s and %s", quote(s.word), quote(other), quote(s.event))
		}
		eventOf[s.word] = s.event
	}
	return nil
}

// Spelling returns the word that stands for a declared event in the log.
func (l *Log) Spelling(event string) string {
	index := slices.IndexFunc(l.spelled, func(s spelledEvent) bool { return s.event == event })
	if index < 0 {
		return event
	}
	return l.spelled[index].word
}

func (b *builder) isEvent(field []byte) bool {
	return slices.ContainsFunc(b.spelled, func(s spelledEvent) bool { return s.word == string(field) })
}

func (b *builder) resolveEvent(value []byte, line int) (int32, error) {
	words := readings(value)
	var meant []spelledEvent
	for _, s := range b.spelled {
		if slices.Contains(words, s.word) && !slices.Contains(meant, s) {
			meant = append(meant, s)
		}
	}
	other := slices.Index(b.log.EventNames, logic.Unnamed)
	similar := slices.IndexFunc(b.spelled, func(s spelledEvent) bool { return strings.EqualFold(s.word, words[0]) })
	switch {
	case len(meant) == 1:
		b.recognised = true
		return int32(slices.Index(b.log.EventNames, meant[0].event)), nil
	case len(meant) > 1:
		return 0, errorAt(line, "the event is %s or %s, depending on the code page; name that with the option `encoding`",
			quote(meant[0].word), quote(meant[1].word))
	case similar >= 0:
		return 0, errorAt(line, "the event %s differs from the declared %s only in case; declare it as the log spells it",
			quote(displayed(value)), quote(b.spelled[similar].word))
	case b.log.Spelling(words[0]) != words[0]:
		return 0, errorAt(line, "the event is %s, but the option `map` says that the log spells that one %s",
			quote(words[0]), quote(b.log.Spelling(words[0])))
	case other < 0:
		return 0, errorAt(line, "the event %s is not declared; add it to the `events` line, or end that line with `...` to allow any other event",
			b.cite(value))
	}
	const mostUndeclared = 10_000
	if len(b.log.Undeclared) < mostUndeclared {
		b.log.Undeclared = append(b.log.Undeclared, Sighting{Text: words[0], Line: line})
	}
	return int32(other), nil
}

// noteUnusedSpellings guards against taking the map of an event for that of a column.
func (b *builder) noteUnusedSpellings() {
	for _, s := range b.spelled {
		if s.word != s.event && !slices.Contains(b.eventOf, int32(slices.Index(b.log.EventNames, s.event))) {
			b.log.Notes = append(b.log.Notes, fmt.Sprintf("No event is spelled %s, which the option `map` gives for the event %s.",
				quote(s.word), quote(s.event)))
		}
	}
}
