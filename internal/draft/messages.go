package draft

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/template"
)

// messageColumn returns the one whose prose says best what has happened, or nothing if some column names the events.
func (d *draft) messageColumn() string {
	s := d.survey
	own := cmp.Or(s.format.Message, format.MessageColumn)
	switch given := d.mapped(format.MessageColumn); {
	case d.isSet(templateOption):
		return cmp.Or(given, own)
	case d.mapped("event") != "":
		return ""
	case given != "":
		return given
	case s.format.IsRaw() && s.format.Event == "" && s.valuesOf("event") == nil:
		return own
	case s.format.Event != "" && !slices.Equal(s.valuesOf(s.format.Event), s.valuesOf(own)):
		return ""
	}
	for _, column := range columns.LikelyMessages(s.names) {
		isBetter := d.event == "" || d.event == column || d.event == s.format.Event || d.eventFlaw >= namesSomethingElse
		if isBetter && s.isCommon(column) && s.isProse(column) {
			return column
		}
	}
	return ""
}

// isProse reports whether a column has sentences, some with values in them.
func (s *survey) isProse(column string) bool {
	sentences, hasValues := 0, false
	for _, text := range s.valuesOf(column) {
		if strings.Contains(strings.TrimSpace(text), " ") {
			sentences++
			hasValues = hasValues || strings.ContainsAny(text, "0123456789/=")
		}
	}
	return 4*sentences > len(s.valuesOf(column)) && (hasValues || s.kinds(column) > mostEvents)
}

// eachMessage visits those of stretches all over the log.
func (d *draft) eachMessage(ctx context.Context, see func(template.Message), progress func(int)) error {
	settings := slices.DeleteFunc(d.settings(), func(s logs.Setting) bool {
		isOfAttribute := s.Name == "map" && !strings.HasPrefix(s.Value, format.MessageColumn+"=") || s.Name == "split"
		return isOfAttribute || s.Name == "sort" || s.Name == "case" || s.Name == "where" && !d.survey.hasColumnsOf(s)
	})
	options, err := optionsOf(append(settings, logs.Setting{Name: templateOption, Value: template.NoEvent + "=*"}))
	if err != nil {
		return err
	}
	// With a template for the notices of repeats, each line of the log is one event.
	options.Format.KeepsNotices, options.Format.IsThinned = true, true
	source, err := d.file.Open()
	if err == nil {
		err = readMessages(ctx, source, options, see, progress)
		_ = source.Close()
	}
	return fault.In(d.file.Name, err)
}

// hasColumnsOf reports whether a filter needs no map and no template.
func (s *survey) hasColumnsOf(filter logs.Setting) bool {
	return slices.ContainsFunc(filter.Mentions(), func(name string) bool { return slices.Contains(s.names, name) })
}

func readMessages(ctx context.Context, source io.Reader, options mapping.Options, see func(template.Message), progress func(int)) error {
	const messagesPerProgress = 1 << 16
	events, err := mapping.Open(ctx, source, noVocabulary, nil, options)
	if err != nil {
		return err
	}
	defer events.Close()
	for count := 0; ; count++ {
		event, err := events.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		see(events.MessageOf(event.Record))
		if progress != nil && count%messagesPerProgress == 0 {
			progress(count)
		}
	}
}
