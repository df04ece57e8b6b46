package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/prose"
)

func (a *app) readCommand() *cobra.Command {
	var flags logFlags
	var asJSON bool
	command := &cobra.Command{
		Use:   "read [flags] SPEC [LOG...]",
		Short: "Print the events of a log as fltl understands them",
		Long: `Read prints what eval would check: each event with its line, its case, and its declared attributes
and flags, in the order that rules see. An event that is not declared is _. Without LOG, it reads the log
of each "trace ... from" in SPEC, with that trace's options.`,
		Example: "  fltl read locks.fltl\n  fltl read --json --map event=op locks.fltl day.jsonl.gz",
		Args:    takes(1, math.MaxInt, "a specification, and a log unless that names one"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.read(command.Context(), args[0], expanded(args[1:]), flags, asJSON)
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON Lines, with times in seconds")
	flags.addTo(command)
	return command
}

func (a *app) read(ctx context.Context, specPath string, logPaths []string, flags logFlags, asJSON bool) error {
	snapshot, err := analyzeForLogs(specPath, logPaths)
	if err != nil {
		return err
	}
	a.obstacles(snapshot)
	inputs, err := flags.inputs(snapshot, logPaths)
	for i, in := range inputs {
		stop := a.followLog(&in.Request)
		result, err := logs.Of(snapshot).Read(ctx, in.Request)
		stop()
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			a.complain(in.fault(err))
			continue
		}
		events := listing{result.Log, in.Files[0].Name, snapshot.Vocabulary().Flags, result.Log.CasesByPosition()}
		if asJSON {
			a.out.eventsJSON(ctx, events)
		} else {
			if i > 0 {
				a.out.printf("\n")
			}
			a.out.eventTable(ctx, events, len(inputs) > 1 || len(in.Files) > 1)
		}
		if result.Log.HasNoYear {
			result.Log.Notes = append(result.Log.Notes, "The times have no year, so the one shown is made up. The option `year` gives the true one.")
		}
		a.remarkOn(in, result)
	}
	return err
}

// remarkOn says what the events do not show. It goes to standard error, so that the output stays a list of events.
func (a *app) remarkOn(in input, result *logs.Result) {
	remarks := slices.Concat(result.Remarks(), in.notes(result))
	_ = a.out.Flush()
	for _, remark := range remarks {
		// With several files, each remark names its own.
		if len(in.Files) == 1 {
			remark = in.name() + ": " + remark
		}
		a.warn(remark)
	}
}

// listing is a log to be printed.
type listing struct {
	*eventlog.Log
	path   string // if it has only one
	flags  []string
	caseOf []int32
}

type eventJSON struct {
	File  string         `json:"file"`
	Line  int            `json:"line"`
	Event string         `json:"event"`
	Case  string         `json:"case,omitempty"`
	Data  map[string]any `json:"data"`
	Flags []string       `json:"flags,omitempty"`
}

func (l listing) at(i int) eventJSON {
	position := l.Position(i)
	event := eventJSON{cmp.Or(l.File(i), l.path), l.Line(i), eventName(position.Event), "", dataJSON(l.Order, position), l.FlagsAt(i, l.flags)}
	if l.caseOf != nil {
		event.Case = l.Cases[l.caseOf[i]].Name
	}
	return event
}

func (t *terminal) eventsJSON(ctx context.Context, l listing) {
	for i := 0; i < l.Len() && ctx.Err() == nil; i++ {
		t.jsonLine(l.at(i))
	}
}

// tableColumn is a heading, and the cell below it for each position.
type tableColumn struct {
	heading string
	cell    func(position int) string
}

func (l listing) columns(withFiles bool) (columns []tableColumn) {
	if withFiles {
		columns = append(columns, tableColumn{"file", func(i int) string { return cmp.Or(l.File(i), l.path) }})
	}
	columns = append(columns, tableColumn{"line", func(i int) string { return fmt.Sprint(l.Line(i)) }})
	if l.Order.Clock != "" {
		columns = append(columns, l.columnOf(l.Order.Clock))
	}
	if l.caseOf != nil {
		columns = append(columns, tableColumn{"case", func(i int) string { return l.Cases[l.caseOf[i]].Name }})
	}
	columns = append(columns, tableColumn{"event", func(i int) string { return eventName(l.EventNames[l.Events[i]]) }})
	for _, attribute := range l.Order.Attributes {
		if attribute.Name != l.Order.Clock {
			columns = append(columns, l.columnOf(attribute.Name))
		}
	}
	if len(l.flags) > 0 {
		columns = append(columns, tableColumn{"flags", func(i int) string { return strings.Join(l.FlagsAt(i, l.flags), ", ") }})
	}
	return columns
}

func (l listing) columnOf(attribute string) tableColumn {
	return tableColumn{attribute, func(i int) string {
		value, _ := l.Cell(attribute, i)
		return value
	}}
}

// eventTable takes its widths from a sample, so that the first rows of a long log come at once.
func (t *terminal) eventTable(ctx context.Context, l listing, withFiles bool) {
	const sampled, widest = 20_000, 40 // a wider cell pushes the others off the screen
	columns := l.columns(withFiles)
	widths := make([]int, len(columns))
	for c, column := range columns {
		widths[c] = runewidth.StringWidth(column.heading)
		for i := l.Len() - 1; i >= 0; i -= 1 + l.Len()/sampled {
			widths[c] = max(widths[c], min(widest, runewidth.StringWidth(column.cell(i))))
		}
	}
	row := func(cell func(tableColumn) string) string {
		var line strings.Builder
		for c, column := range columns {
			line.WriteString(runewidth.FillRight(prose.Harmless(cell(column)), widths[c]) + "  ")
		}
		return strings.TrimRight(line.String(), " ")
	}
	t.printf("%s\n", t.paint(bold, row(func(column tableColumn) string { return column.heading })))
	for i := 0; i < l.Len() && ctx.Err() == nil; i++ {
		t.printf("%s\n", styled(row(func(column tableColumn) string { return column.cell(i) })))
	}
}
