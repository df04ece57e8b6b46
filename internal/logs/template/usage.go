package template

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"slices"
)

// Usage is what the templates of a log have met.
type Usage struct {
	Templates []*Template
	Fits      []Fit // by template
	Unfit     Unfit
	// Columns are those that the log is known to have beside its messages.
	Columns []string

	idle   []int // the templates that have fitted nothing, not even behind another
	random *rand.Rand
}

// Fit is what one template has met.
type Fit struct {
	Count  int
	Sample Sample
	Values []string // of the sample, by hole
	// TakenBy is the earlier template that took its sample, if it has a sample and no count.
	TakenBy int
	// NearMiss is a message that begins like it and fits none, if it has no count.
	NearMiss Sample
	// Phrases has, by hole, the values of several words.
	Phrases []Phrases
}

// Phrases counts values of several words.
type Phrases struct {
	Count int
	First Sample // has just the value
}

// StrayPhrases returns the index of a hole that has one word in nearly all messages, and more in the others, or -1.
// Those are likely another event, as "Order o1 not shipped" is.
func (f Fit) StrayPhrases() int {
	const rarity = 20
	return slices.IndexFunc(f.Phrases, func(p Phrases) bool { return p.Count > 0 && rarity*p.Count <= f.Count })
}

// Sample is the beginning of a message.
type Sample struct {
	Text string
	Line int
	File string // if the log has several
}

// Unfit is the messages that no template fits.
type Unfit struct {
	Count    int
	First    Sample
	Messages []Message // drawn evenly from all
}

const (
	// longestSample is more than anyone reads, and bounds the memory.
	longestSample = 2000
	// mostUnfit show the commonest form well enough.
	mostUnfit = 500
	// mostIdleTried keeps a long list of templates that fit nothing from slowing a log down.
	mostIdleTried = 4
)

// NewUsage returns one that has met nothing.
func NewUsage(templates []*Template) *Usage {
	u := &Usage{Templates: templates, Fits: make([]Fit, len(templates)), random: rand.New(rand.NewPCG(1, 1))}
	for index := range templates {
		u.idle = append(u.idle, index)
	}
	return u
}

// Count records what [Matcher.Fit] has returned for a message, and ends those values.
func (u *Usage) Count(m *Matcher, message Message, line, index int, values [][]byte) {
	if index == None {
		u.countUnfit(message, line)
		return
	}
	fit := &u.Fits[index]
	fit.Count++
	if fit.Count == 1 {
		fit.Sample, fit.Phrases = sampleOf(message, line), make([]Phrases, len(values))
		for _, value := range values {
			fit.Values = append(fit.Values, string(clipped(value)))
		}
		u.idle = slices.DeleteFunc(u.idle, func(other int) bool { return other == index })
	}
	for i, value := range values {
		if u.Templates[index].Holes[i].Name == "" || bytes.IndexByte(value, ' ') < 0 {
			continue
		}
		fit.Phrases[i].Count++
		if fit.Phrases[i].Count == 1 {
			fit.Phrases[i].First = Sample{Text: string(clipped(value)), Line: line}
		}
	}
	// All are tried on the first few messages of each kind, and then on ever fewer.
	if len(u.idle) <= mostIdleTried || fit.Count&(fit.Count-1) == 0 {
		u.tryIdle(m, message, line, index)
	}
}

func (u *Usage) tryIdle(m *Matcher, message Message, line, taker int) {
	u.idle = slices.DeleteFunc(u.idle, func(index int) bool {
		isHidden := index > taker && m.AlsoFits(index, message)
		if isHidden {
			u.Fits[index].Sample, u.Fits[index].TakenBy = sampleOf(message, line), taker
		}
		return isHidden
	})
}

func (u *Usage) countUnfit(message Message, line int) {
	unfit := &u.Unfit
	unfit.Count++
	if unfit.Count == 1 {
		unfit.First = sampleOf(message, line)
	}
	for _, index := range u.idle {
		if fit := &u.Fits[index]; fit.NearMiss.Line == 0 && u.Templates[index].beginsLike(message.Text) {
			fit.NearMiss = sampleOf(message, line)
		}
	}
	if unfit.Count <= mostUnfit {
		unfit.Messages = append(unfit.Messages, message.Kept())
	} else if place := u.random.IntN(unfit.Count); place < mostUnfit {
		unfit.Messages[place] = message.Kept()
	}
}

// Add counts what the same templates have met in a further file.
func (u *Usage) Add(more *Usage, file string) {
	for index, other := range more.Fits {
		fit := &u.Fits[index]
		count, phrases := fit.Count+other.Count, addedPhrases(fit.Phrases, other.Phrases, file)
		if fit.Count == 0 && (other.Sample.Line > 0 || fit.Sample.Line == 0 && other.NearMiss.Line > 0) {
			*fit = other
			fit.Sample.File, fit.NearMiss.File = cmp.Or(other.Sample.File, file), cmp.Or(other.NearMiss.File, file)
		}
		fit.Count, fit.Phrases = count, phrases
	}
	if u.Unfit.Count == 0 {
		u.Unfit.First, u.Unfit.First.File = more.Unfit.First, file
	}
	u.Columns = append(u.Columns, more.Columns...)
	u.Unfit.Count += more.Unfit.Count
	u.Unfit.Messages = append(u.Unfit.Messages, more.Unfit.Messages...)
}

func addedPhrases(own, more []Phrases, file string) []Phrases {
	if len(own) == 0 {
		own = make([]Phrases, len(more))
	}
	for i, other := range more {
		if own[i].Count == 0 {
			own[i].First = other.First
			own[i].First.File = cmp.Or(other.First.File, file)
		}
		own[i].Count += other.Count
	}
	return own
}

// Kept returns a copy of the beginning of a message.
func (m Message) Kept() Message {
	kept := Message{Text: bytes.Clone(clipped(m.Text)), IsContinued: m.IsContinued}
	for _, longer := range m.Longer {
		lead := longer[:len(longer)-len(m.Text)]
		kept.Longer = append(kept.Longer, slices.Concat(lead, kept.Text))
	}
	return kept
}

func sampleOf(message Message, line int) Sample {
	return Sample{Text: string(clipped(message.Text)), Line: line}
}

func clipped(text []byte) []byte { return text[:min(len(text), longestSample)] }
