package logs

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// Setting is an option of a log, as a trace or a flag gives it.
type Setting struct{ Name, Value string }

// Written spells settings as a trace has them.
func Written(settings []Setting) string {
	parts := make([]string, len(settings))
	for i, setting := range settings {
		parts[i] = setting.Name + " " + render.Quoted(setting.Value)
		if setting.Name == "template" {
			parts[i] = fewerBackslashes.Replace(parts[i])
		}
	}
	return strings.Join(parts, ", ")
}

// fewerBackslashes writes \{ and \*, which a string takes as they are. Replacing each other pair by itself keeps the pairs in step.
var fewerBackslashes = strings.NewReplacer(`\\{`, `\{`, `\\*`, `\*`, `\\`, `\\`)

// summaryOf only counts the templates, as there may be hundreds.
func summaryOf(settings []Setting) string {
	others := slices.DeleteFunc(slices.Clone(settings), func(s Setting) bool { return s.Name == "template" })
	var parts []string
	if len(others) > 0 {
		parts = append(parts, Written(others))
	}
	if count := len(settings) - len(others); count > 0 {
		parts = append(parts, prose.Count(count, "template"))
	}
	return strings.Join(parts, ", ")
}

// Override returns a trace's settings without those that flags replace, and then the flags.
func Override(settings, flags []Setting) []Setting {
	kept := slices.DeleteFunc(slices.Clone(settings), func(setting Setting) bool {
		return slices.ContainsFunc(flags, func(flag Setting) bool { return flag.replaces(setting) })
	})
	return append(kept, flags...)
}

// incompatible lists, for an option, the others that cannot stay beside it.
var incompatible = map[string][]string{"pattern": {"format", "columns"}, "format": {"pattern"}, "columns": {"pattern"}}

// textFormat is the one format that a pattern may describe.
var textFormat = Setting{"format", "text"}

func (s Setting) replaces(other Setting) bool {
	if s.Name != other.Name {
		return slices.Contains(incompatible[s.Name], other.Name) && !slices.Contains([]Setting{s, other}, textFormat)
	}
	return s.subject() == other.subject()
}

// subject is the name that a `map` or a `split` is about, or the column of a `where`.
func (s Setting) subject() string {
	left, right, _ := strings.Cut(s.Value, "=")
	if s.Name != "map" && s.Name != "where" && (s.Name != "split" || right == "") {
		return ""
	}
	return strings.Trim(strings.ReplaceAll(left, "`", ""), " !")
}

func optionsOf(settings []Setting) (mapping.Options, error) {
	options := mapping.ForFiles()
	for _, setting := range settings {
		if err := options.Set(setting.Name, setting.Value); err != nil {
			return options, err
		}
	}
	return options, nil
}

// Mentions returns the words of a setting that mean an event, an attribute or a flag, if one of that name is declared.
func (s Setting) Mentions() []string {
	switch s.Name {
	case "case", "sort":
		return append(mapping.ColumnsOf(strings.TrimSpace(s.Value)), strings.TrimSpace(s.Value))
	case "where":
		return append(mapping.ColumnsOf(s.subject()), s.subject())
	case "template":
		return namesInTemplate(s.Value)
	case "split":
		return []string{s.subject()}
	case "map":
		subject := s.subject()
		words := []string{subject}
		for i, r := range subject {
			if r == '.' {
				words = append(words, subject[:i], subject[i+1:])
			}
		}
		return words
	}
	return nil
}

// Columns returns those that a setting reads. The word that a map gives to an event is among them.
func (s Setting) Columns() []string {
	switch _, source, _ := strings.Cut(s.Value, "="); s.Name {
	case "map":
		return mapping.ColumnsOf(strings.TrimSpace(source))
	case "case", "sort", "where":
		return s.Mentions()
	}
	return nil
}

func namesInTemplate(written string) []string {
	t, err := template.Parse(written)
	if err != nil {
		return nil
	}
	names := []string{t.Event}
	for _, hole := range t.Holes {
		if hole.Name != "" {
			names = append(names, hole.Name)
		}
	}
	return names
}
