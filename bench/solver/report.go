package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/fltl-lang/fltl/bench/internal/process"
)

func bestOf(columns []column) column {
	best := column{"better peer", slices.Clone(columns[0].runs)}
	for _, c := range columns[1:] {
		for i, r := range c.runs {
			better := r.verdict != "" && (best.runs[i].verdict == "" || r.Wall < best.runs[i].Wall)
			if better || best.runs[i].notRun {
				best.runs[i] = r
			}
		}
	}
	return best
}

// solvedTimes returns the wall times of the solved cases, ascending.
func (c column) solvedTimes() (times []time.Duration) {
	for _, r := range c.runs {
		if r.verdict != "" {
			times = append(times, r.Wall)
		}
	}
	slices.Sort(times)
	return times
}

func (c column) notRun() (cases int) {
	for _, r := range c.runs {
		if r.notRun {
			cases++
		}
	}
	return cases
}

// par2 sums times, with twice the limit for an unsolved case.
func (c column) par2(spent func(run) time.Duration) (seconds float64) {
	for _, r := range c.runs {
		if r.verdict == "" {
			seconds += 2 * limit.Seconds()
		} else {
			seconds += spent(r).Seconds()
		}
	}
	return seconds
}

func report(columns []column) {
	wall, cpu := func(r run) time.Duration { return r.Wall }, func(r run) time.Duration { return r.CPU }
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	_, _ = fmt.Fprintf(table, "%d cases, %v\tsolved\twithin 1 s\tPAR-2 wall\tPAR-2 CPU\tfltl's PAR-2 / this\tpeak MiB\t\n", len(columns[0].runs), *limit)
	for _, c := range columns {
		var peak int64
		for _, r := range c.runs {
			peak = max(peak, r.PeakBytes)
		}
		times := c.solvedTimes()
		quick, _ := slices.BinarySearch(times, time.Second)
		_, _ = fmt.Fprintf(table, "%s\t%d\t%d\t%.2f\t%.2f\t%.3f\t%.0f\t\n", c.name, len(times), quick, c.par2(wall), c.par2(cpu),
			columns[0].par2(wall)/c.par2(wall), process.Mebibytes(peak))
	}
	_ = table.Flush()
	for _, c := range columns {
		if c.notRun() > 0 {
			fmt.Printf("%s cannot take %d of the cases; they count as unsolved\n", c.name, c.notRun())
		}
	}
	longest := slices.MaxFunc(columns[0].runs, func(a, b run) int { return int(a.solving - b.solving) })
	fmt.Printf("fltl's longest solving time, without start-up and parsing: %v\n", longest.solving.Round(10*time.Microsecond))
}

// cactus plots how many cases each tool solves within a time.
func cactus(columns []column) string {
	const left, top, width, height, floor = 60.0, 20.0, 520.0, 300.0, time.Millisecond
	total := len(columns[0].runs)
	x := func(solved int) float64 { return left + width*float64(solved)/float64(total) }
	y := func(t time.Duration) float64 {
		return top + height*(1-math.Log(float64(max(t, floor))/float64(floor))/math.Log(float64(*limit)/float64(floor)))
	}
	var svg strings.Builder
	svg.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 610 370" font-family="sans-serif" font-size="12">` +
		`<rect width="610" height="370" fill="white"/>` + "\n")
	for t := floor; t <= *limit; t *= 10 {
		fmt.Fprintf(&svg, `<path d="M%g %.1f h%g" stroke="#ddd"/><text x="%g" y="%.1f" text-anchor="end">%v</text>`+"\n", left, y(t), width, left-6, y(t)+4, t)
	}
	for step := range 7 {
		fmt.Fprintf(&svg, `<text x="%.1f" y="%g" text-anchor="middle">%d</text>`+"\n", x(total*step/6), top+height+18, total*step/6)
	}
	fmt.Fprintf(&svg, `<text x="%g" y="%g" text-anchor="middle">cases solved within that wall time</text>`+"\n", left+width/2, top+height+40)
	strokes := []string{`"#0072b2" stroke-width="2.5"`, `"#d55e00" stroke-dasharray="7 3"`, `"#009e73" stroke-dasharray="2 3"`, `"#555"`}
	for i, c := range columns {
		var points []string
		for n, t := range c.solvedTimes() {
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(n+1), y(t)))
		}
		legend := top + 14 + 18*float64(i)
		fmt.Fprintf(&svg, `<g fill="none" stroke=%s><polyline points="%s"/><path d="M%g %g h30"/></g><text x="%g" y="%g">%s: %d</text>`+"\n",
			strokes[i], strings.Join(points, " "), left+10, legend, left+46, legend+4, c.name, len(points))
	}
	return svg.String() + "</svg>\n"
}
