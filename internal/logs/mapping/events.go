package mapping

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// Spellings say which word of the log stands for which declared event.
type Spellings []spelling

type spelling struct{ word, event string }

// Of returns the word for a declared event.
func (all Spellings) Of(event string) string {
	index := slices.IndexFunc(all, func(s spelling) bool { return s.event == event })
	if index < 0 {
		return event
	}
	return all[index].word
}

// spellEvents gives each event its own name as its word, unless the option `map` gives it another.
func (p *planner) spellEvents() error {
	for _, event := range p.vocabulary.Events {
		words := []string{event}
		if word, isMapped := p.unclaimed[event]; isMapped {
			words = append([]string{word}, p.alternatives[event]...)
			delete(p.unclaimed, event)
		}
		for _, word := range words {
			if lowers(p.sources["event"]) && len(p.alternatives["event"]) == 0 {
				word = strings.ToLower(word)
			}
			p.Spellings = append(p.Spellings, spelling{norm.NFC.String(word), event})
		}
	}
	p.Spellings = slices.DeleteFunc(p.Spellings, func(s spelling) bool { return s.event == logic.Unnamed })
	eventOf := make(map[string]string, len(p.Spellings))
	for _, s := range p.Spellings {
		if other, taken := eventOf[s.word]; taken && other != s.event {
			return fault.At(0, "with the option `map`, %s would be both the event %s and %s", value.Quote(s.word), value.Quote(other), value.Quote(s.event))
		}
		eventOf[s.word] = s.event
	}
	p.Columns.IsEvent = func(word []byte) bool {
		_, isEvent := eventOf[string(word)]
		return isEvent || p.Columns.IsMessage(word)
	}
	return nil
}

// eventOf returns the index of the event that a word stands for. Each word is resolved once.
func (r *Reader) eventOf(word []byte, line int) (int32, error) {
	if number := r.words.Find(word); number != value.NoText {
		return r.eventOfWord[number], nil
	}
	event, err := r.resolve(word, line)
	// A live log may bring new words for ever.
	isRemembered := !r.in.IsLive() || len(r.eventOfWord) < mostUndeclared || event != r.indexOf(logic.Unnamed)
	if err == nil && isRemembered {
		r.words.Number(word)
		r.eventOfWord = append(r.eventOfWord, event)
	}
	return event, err
}

// mostUndeclared bounds the memory for a column of free text that is taken for the event.
const mostUndeclared = 10_000

func (r *Reader) resolve(word []byte, line int) (int32, error) {
	readings := value.Readings(word)
	likeliest := readings[0]
	var meant Spellings
	for _, s := range r.Spellings {
		if slices.Contains(readings, s.word) && !slices.Contains(meant, s) {
			meant = append(meant, s)
		}
	}
	other := r.indexOf(logic.Unnamed)
	similar := slices.IndexFunc(r.Spellings, func(s spelling) bool { return strings.EqualFold(s.word, likeliest) })
	switch {
	case len(meant) == 1:
		r.Remarks.IsLog = true
		return r.indexOf(meant[0].event), nil
	case len(meant) > 1:
		return 0, fault.At(line, "the event is %s or %s, depending on the code page; name that with the option `encoding`",
			value.Quote(meant[0].word), value.Quote(meant[1].word))
	case similar >= 0:
		return 0, fault.At(line, "the event %s differs from the declared %s only in case; declare it as the log spells it",
			value.Quote(value.Displayed(word)), value.Quote(r.Spellings[similar].word))
	case r.Spellings.Of(likeliest) != likeliest:
		return 0, fault.At(line, "the event is %s, but the option `map` says that the log spells that one %s",
			value.Quote(likeliest), value.Quote(r.Spellings.Of(likeliest)))
	case other < 0:
		return 0, fault.At(line, "the event %s is not declared; add it to the `events` line, or end that line with `...` to allow any other event",
			r.Cite(word))
	}
	if len(r.Undeclared) < mostUndeclared {
		r.Undeclared = append(r.Undeclared, fault.Occurrence{Text: likeliest, Line: line})
	}
	return other, nil
}

func (r *Reader) indexOf(event string) int32 { return int32(slices.Index(r.eventNames, event)) }

// unusedSpellings guards against taking the map of an event for that of a column.
func (r *Reader) unusedSpellings() (notes []string) {
	for _, s := range r.Spellings {
		if !strings.EqualFold(s.word, s.event) && !slices.Contains(r.eventOfWord, r.indexOf(s.event)) {
			notes = append(notes, fmt.Sprintf("No event is spelled %s, which the option `map` gives for the event %s.",
				value.Quote(s.word), value.Quote(s.event)))
		}
	}
	return notes
}
