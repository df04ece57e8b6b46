package ide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// drawHierarchy draws each level under the one that it depends on. A large order is cut down to the
// relatives of the marked level.
func drawHierarchy(order *logic.Order, marked *logic.Level) string {
	const mostLines = 24 // that fit a hover
	children := map[*logic.Level][]*logic.Level{}
	for _, level := range order.Levels {
		if len(order.Levels) > mostLines && marked != nil && !marked.Includes(level) && !level.Includes(marked) {
			continue
		}
		var parent *logic.Level
		if len(level.Parents) > 0 {
			parent = level.Parents[0]
		}
		children[parent] = append(children[parent], level)
	}
	var lines []string
	var draw func(level *logic.Level, branch, stem string)
	draw = func(level *logic.Level, branch, stem string) {
		if len(lines) > mostLines {
			lines[mostLines] = "…"
			return
		}
		line := branch + render.Names(level.Members, " = ")
		var others []string
		for i := 1; i < len(level.Parents); i++ {
			others = append(others, level.Parents[i].Members[0])
		}
		if len(others) > 0 {
			line += " (also under " + render.Names(others, ", ") + ")"
		}
		if level == marked {
			line += "  ◀"
		}
		lines = append(lines, line)
		for i, child := range children[level] {
			if i+1 < len(children[level]) {
				draw(child, stem+"├─ ", stem+"│  ")
			} else {
				draw(child, stem+"└─ ", stem+"   ")
			}
		}
	}
	for _, root := range children[nil] {
		draw(root, "", "")
	}
	return strings.Join(lines, "\n")
}

// Diagram is the attribute order, for a client to draw.
type Diagram struct {
	Summary      string             `json:"summary"`
	Attributes   []DiagramAttribute `json:"attributes"`
	Dependencies []Dependency       `json:"dependencies"`
	Text         string             `json:"text"`
}

// DiagramAttribute is a node of the diagram.
type DiagramAttribute struct {
	Name  string `json:"name"`
	Depth int    `json:"depth"`
}

// Dependency is one as it is written, with the code of the diagnostic that it causes, if any.
type Dependency struct {
	From  string `json:"from"`
	On    string `json:"on"`
	Fault string `json:"fault,omitempty"`
}

// Hierarchy describes the attribute order.
func Hierarchy(s *analysis.Snapshot) Diagram {
	order := s.Vocabulary().Order
	meaning, name := render.Class(order.Class())
	diagram := Diagram{
		Summary: fmt.Sprintf("%s Depth %d: satisfiability is %s. %s", meaning, order.Class().Depth, name, render.WorstCase),
		Text:    drawHierarchy(order, nil),
	}
	for _, attribute := range order.Attributes {
		level := order.Level(attribute.Name)
		diagram.Attributes = append(diagram.Attributes, DiagramAttribute{attribute.Name, level.Depth})
		for _, on := range attribute.DependsOn {
			d := Dependency{From: attribute.Name, On: on}
			switch below := order.Level(on); {
			case below == level && on != attribute.Name:
				d.Fault = "dependency-cycle"
			case !slices.Contains(level.Parents, below):
				d.Fault = "redundant-dependency"
			case len(level.Parents) > 1:
				d.Fault = "non-tree-order"
			}
			diagram.Dependencies = append(diagram.Dependencies, d)
		}
	}
	return diagram
}
