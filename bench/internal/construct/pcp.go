// Package construct builds the problems behind the lower bounds.
package construct

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/render"
)

// Tile is a pair of words over the letters a to z.
type Tile struct{ Top, Bottom string }

// Correspondence encodes Post's correspondence problem over the smallest order that is no tree. The
// property is satisfiable exactly when there is a solution of odd length that begins with the first
// tile, and in which the top row stays behind the bottom row until the end.
func Correspondence(tiles []Tile) (string, error) {
	var letters []rune
	var names, definitions, listed []string
	for i, tile := range tiles {
		word := tile.Top + tile.Bottom
		if word == "" || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") != "" {
			return "", fmt.Errorf("tile %d must have letters, and only from a to z", i+1)
		}
		letters, names, listed = append(letters, []rune(word)...), append(names, fmt.Sprint("tile", i+1)), append(listed, tile.Top+"/"+tile.Bottom)
		definitions = append(definitions, "let "+names[i]+" = "+spelled(Events(tile)))
	}
	if len(tiles) == 0 || len(tiles[0].Top) < 2 || len(tiles[0].Bottom) < 3 {
		return "", errors.New("the first tile needs at least two letters on top and three below")
	}
	slices.Sort(letters)
	letters = slices.Compact(letters)
	each := func(format, separator string) string {
		var parts []string
		for _, letter := range letters {
			parts = append(parts, strings.ReplaceAll(format, "#", string(letter)))
		}
		return strings.Join(parts, separator)
	}
	return render.Formatted(strings.NewReplacer("$LISTED", strings.Join(listed, ", "), "$EVENTS",
		each("top_#", ", ")+", "+each("bottom_#", ", "), "$TOP", each("top_#", " | "), "$TILES", strings.Join(definitions, "\n"), "$ANY",
		strings.Join(names, " | "), "$SKIP", strings.Repeat("X ", len(tiles[0].Bottom)), "$MATCHED",
		each("G (bottom_# -> freeze z X F (top_# & check z))", " & ")).Replace(correspondence)), nil
}

// Events returns the positions that encode a tile: its bottom word, then its top word.
func Events(tile Tile) (events []string) {
	for _, letter := range tile.Bottom {
		events = append(events, "bottom_"+string(letter))
	}
	for _, letter := range tile.Top {
		events = append(events, "top_"+string(letter))
	}
	return events
}

func spelled(events []string) string {
	if len(events) == 1 {
		return events[0] + " & end"
	}
	return events[0] + " & !end & X (" + spelled(events[1:]) + ")"
}

const correspondence = `// Post's correspondence problem for the tiles $LISTED (top/bottom).
// A trace spells each tile's bottom word and then its top word.
events $EVENTS
flags end, odd

attribute x
attribute y
// fltl:allow non-tree-order
attribute z depends on x, y

let top = $TOP
$TILES

let alternating(row) = G (row & odd -> WX (!row W (row & !odd))) & G (row & !odd -> WX (!row W (row & odd)))
let at_most_twice(row, own, other) = G (row -> freeze own (!F check other & !X F (row & check own & X F (row & check own))))
let hands_on(partner, row, own, other) = freeze own X F (partner & check own) & !freeze other X F (row & check other)

/// Neighbours in a row share x and y by turns, so the pair of the two names a place in the row.
// fltl:allow cross-attribute-check
let chained(row) =
  alternating(row) & at_most_twice(row, x, y) & at_most_twice(row, y, x)
  & G (row & odd & X F row -> hands_on(row & !odd, row, x, y))
  & G (row & !odd -> hands_on(row & odd, row, y, x))

property solvable:
  tile1 & G (end -> WX ($ANY)) & odd & $SKIP odd & chained(top) & chained(!top)
  & freeze z $SKIP check z & $MATCHED
  & G (!top & !X F !top -> freeze z X F (check z & !X true))
`
