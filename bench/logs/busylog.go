package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
)

// booking is opened, approved, paid for in parts, and closed. No two book the same hour.
type booking struct{ id, user, ttl, begins int }

const busyHeader = "event,id,user,ip,amount,ttl,begins,ends,path,roles,at\n"

// writeBusyLog gives one user a fifth of the bookings, and one of those a tenth of the events.
func writeBusyLog(path string, events int) error {
	const users, approvers, eventsToASecond, hours, stride = 10_000, 50, 100, 10_000_019, 6_180_339
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random, written := bufio.NewWriter(file), rand.New(rand.NewPCG(3, 3)), 0
	write := func(name string, b booking, user, amount int) {
		address := fmt.Sprintf("10.%d.%d.%d", user/256, user%256, random.IntN(3))
		roles := fmt.Sprintf(`"['member', 'team%d', 'site%d']"`, user%200, user%7)
		_, _ = fmt.Fprintf(out, "%s,r%d,u%d,%s,%d,%d,%d,%d,/api/v1/bookings/%[2]d,%[9]s,%d\n",
			name, b.id, user, address, amount, b.ttl, b.begins, b.begins+1, roles, written/eventsToASecond)
		written++
	}
	var live []booking
	open := func(user int) {
		b := booking{written, user, 200_000 + random.IntN(1000), written * stride % hours}
		write("open", b, user, 1000)
		write("approve", b, 2*users+random.IntN(approvers), 1000)
		live = append(live, b)
	}
	_, _ = out.WriteString(busyHeader)
	open(0)
	for written+len(live) < events {
		index := random.IntN(len(live))
		switch choice := random.IntN(4); {
		case random.IntN(100) < 12:
			write("pay", live[0], 0, 1+random.IntN(100))
		case index == 0 || choice < 2 && len(live) < events/40:
			open(min(1, random.IntN(5)) * (1 + random.IntN(users)))
		case choice < 3:
			write("pay", live[index], live[index].user, 1+random.IntN(100))
		default:
			write("close", live[index], live[index].user, 0)
			live[index], live = live[len(live)-1], live[:len(live)-1]
		}
	}
	for _, b := range live {
		write("close", b, b.user, 0)
	}
	return errors.Join(out.Flush(), file.Close())
}
