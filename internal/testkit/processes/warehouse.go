package processes

import (
	"fmt"
	"slices"
	"strconv"
)

// Warehouse has many items to an order. The items are picked and packed while the order is paid for in parts.
// It leaves when both are done, and an item may come back.
var Warehouse = Process{
	Name: "warehouse",
	Specification: "events create, add, checkout, pay, pick, pack, dispatch, return, credit\n" +
		"attribute order, item, worker\nattribute amount: number\nattribute at: clock\n",
	columns: []string{"order", "item", "worker", "amount"},
	story:   order,
	faults: []fault{
		{"never created", atLast("create", 1, drop)},
		{"an item not picked", atLast("pick", 3, drop)},
		{"an item not packed", atLast("pack", 3, drop)},
		{"an item picked twice", atLast("pick", 2, repeat)},
		{"an item packed after the dispatch", atLast("pack", 2, postpone("dispatch"))},
		{"an item added after the checkout", atLast("add", 2, postpone("checkout"))},
		{"a wrong total", atLast("checkout", 1, raise(-1))},
		{"too much paid", atLast("pay", 2, raise(1))},
		{"dispatched before the last payment", atLast("pay", 2, postpone("dispatch"))},
		{"packed by the picker", atLast("pack", 1, func(s *story, i int) {
			isPick := func(e event) bool { return e.name == "pick" && e.values["item"] == s.events[i].values["item"] }
			s.events[i].values["worker"] = s.events[slices.IndexFunc(s.events, isPick)].values["worker"]
		})},
		{"never dispatched", atLast("dispatch", 1, drop)},
		{"picked late", atLast("pick", 1, delay(5*86400))},
		{"too much credited", atLast("credit", 1, raise(1))},
		{"credited without a return", atLast("return", 1, drop)},
	},
}

func order(s *story) {
	order := fmt.Sprint("o", s.number)
	now := s.add(0, "create", "order", order)
	prices, total := make([]int, 1+s.IntN(6)), 0
	item := func(i int) string { return fmt.Sprintf("%s-%d", order, i) }
	for i := range prices {
		prices[i] = 5 + s.IntN(200)
		total += prices[i]
		now = s.add(now+s.wait(40), "add", "order", order, "item", item(i), "amount", prices[i])
	}
	now = s.add(now+s.wait(90), "checkout", "order", order, "amount", total)
	done := now
	for parts := 1 + s.IntN(3); parts > 0; parts-- {
		done = s.add(done+s.wait(1500), "pay", "order", order, "amount", total/parts)
		total -= total / parts
	}
	for i := range prices {
		picker := s.IntN(25)
		picked := s.add(now+s.wait(1800), "pick", "item", item(i), "worker", fmt.Sprint("w", picker))
		done = max(done, s.add(picked+s.wait(600), "pack", "item", item(i), "worker", fmt.Sprint("w", (picker+1+s.IntN(24))%25)))
	}
	done = s.add(done+s.wait(1200), "dispatch", "order", order)
	for i, price := range prices {
		if s.Float64() < 0.06 {
			returned := s.add(done+s.wait(20000), "return", "item", item(i))
			s.add(returned+s.wait(2000), "credit", "item", item(i), "amount", price)
		}
	}
}

func raise(by int) func(*story, int) {
	return func(s *story, i int) {
		amount, _ := strconv.Atoi(s.events[i].values["amount"])
		s.events[i].values["amount"] = strconv.Itoa(amount + by)
	}
}
