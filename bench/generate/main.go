// Command generate prints the problems behind the paper's lower bounds as specifications.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/bench/internal/construct"
	"github.com/fltl-lang/fltl/internal/render"
)

var errUsage = errors.New(`usage: go run ./bench/generate pcp TOP/BOTTOM...
       go run ./bench/generate hardy ORDINAL N
       go run ./bench/generate minsky ORDINAL N 'inc x 1; dec x 1 2'`)

func main() {
	log.SetFlags(0)
	text, err := generate(os.Args[1:])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
}

func generate(args []string) (string, error) {
	if len(args) > 1 && args[0] == "pcp" {
		var tiles []construct.Tile
		for _, arg := range args[1:] {
			top, bottom, _ := strings.Cut(arg, "/")
			tiles = append(tiles, construct.Tile{Top: top, Bottom: bottom})
		}
		return construct.Correspondence(tiles)
	}
	if len(args) < 3 || len(args) != map[string]int{"hardy": 3, "minsky": 4}[args[0]] {
		return "", errUsage
	}
	ordinal, err := construct.ParseOrdinal(args[1])
	if err != nil {
		return "", err
	}
	const largest = 10_000
	n, err := strconv.Atoi(args[2])
	if err != nil || n < 2 || n > largest {
		return "", fmt.Errorf("the argument must be from 2 to %d", largest)
	}
	budget := fmt.Sprintf("H^(%s)(%d)", args[1], n)
	if args[0] == "minsky" {
		machine, err := construct.ParseMachine(args[3])
		if err != nil {
			return "", err
		}
		return system("halts", "Coverable exactly when the machine "+args[3]+"\n/// halts within the budget "+budget+".", construct.Minsky(machine, ordinal, n)), nil
	}
	value, small := ordinal.Hardy(n, largest)
	if !small {
		return "", fmt.Errorf("%s is above %d, too large to write as a target", budget, largest)
	}
	return system("reaches", fmt.Sprintf("%s is %d, and the rules reach that.", budget, value), construct.Hardy(ordinal, n, value)) + "\n" +
		system("exceeds", "They never reach more.", construct.Hardy(ordinal, n, value+1)), nil
}

func system(name, doc string, p *construct.Program) string {
	return render.Formatted("/// " + doc + "\n// fltl:allow dead-rule\n" + render.System(name, p.Start, p.Cover, p.Rules))
}
