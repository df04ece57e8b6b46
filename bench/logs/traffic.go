package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
)

// request opens, is paid for in parts, and closes. All the rules hold of that.
type request struct{ id, user int }

// layout writes a log in one format.
type layout struct{ head, row, tail string }

var layouts = map[string]layout{
	"csv":   {"event,id,user,amount,at\n", "%s,r%d,u%d,%d,%d\n", ""},
	"jsonl": {"", `{"event":"%s","id":"r%d","user":"u%d","amount":%d,"at":%d}` + "\n", ""},
	"json":  {`{"Records":[`, `{"event":"%s","id":"r%d","user":"u%d","amount":%d,"at":%d},` + "\n", "]}"},
	"log":   {"", "event=%s id=r%d user=u%d amount=%d at=%d\n", ""},
	"xes": {"<log><trace>\n", `<event><string key="concept:name" value="%s"/><string key="id" value="r%d"/><string key="user" value="u%d"/>` +
		`<int key="amount" value="%d"/><int key="time:timestamp" value="%d"/></event>` + "\n", "</trace></log>"},
	"monpoly": {"", "@%[5]d %[1]s(r%[2]d,u%[3]d,%[4]d)\n", ""},
	"dejavu":  {"", "%[1]s,r%[2]d,u%[3]d\n", ""},
}

// writeTraffic keeps a request open for every 40 events. With skew, one id and its user have half of the events.
func writeTraffic(path string, l layout, events int, skewed bool) error {
	const users, eventsToASecond = 10_000, 100
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random, written := bufio.NewWriter(file), rand.New(rand.NewPCG(2, 2)), 0
	write := func(name string, r request, amount int) {
		_, _ = fmt.Fprintf(out, l.row, name, r.id, r.user, amount, written/eventsToASecond)
		written++
	}
	_, _ = out.WriteString(l.head)
	open := []request{{}}
	write("open", open[0], 100)
	for written+len(open) < events {
		index := random.IntN(len(open))
		switch choice := random.IntN(4); {
		case skewed && random.IntN(2) == 0:
			write([]string{"open", "pay"}[choice%2], open[0], 100)
		case len(open) < events/40 && choice < 2 || index == 0:
			open = append(open, request{id: written, user: 1 + random.IntN(users)})
			write("open", open[len(open)-1], 100)
		case choice < 3:
			write("pay", open[index], 1+random.IntN(100))
		default:
			write("close", open[index], 0)
			open[index], open = open[len(open)-1], open[:len(open)-1]
		}
	}
	for _, r := range open {
		write("close", r, 0)
	}
	_, _ = out.WriteString(l.tail)
	return errors.Join(out.Flush(), file.Close())
}
