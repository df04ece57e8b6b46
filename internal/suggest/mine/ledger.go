package mine

// ledger numbers the things that exceptions are counted in: cases, ids, or else single events.
type ledger struct {
	size   int
	unitAt func(row int32) int32 // or noUnit
}

const noUnit = -1

// Unit is a case or an id that has an exception. Equal units are the same case or id.
type Unit struct {
	ledger *ledger
	number int32
}

// Share is the part of the log's cases or ids that this one is.
func (u Unit) Share() float64 { return 1 / float64(u.ledger.size) }

// assignLedgers makes all rules count by case. Without cases they count by story: the ids that events join, such as an order
// with its items. Where those run together into a few, each id counts by itself.
func assignLedgers(scopes []*scope) {
	const leastStories = 100 // below this, 1% is not even one
	var ids []*scope
	for _, s := range scopes {
		if s.cut == byID {
			ids = append(ids, s)
		}
	}
	var shared *ledger
	if scopes[0].cut == byCase {
		shared = groupLedger(scopes[0])
	} else if stories := storyLedger(ids); stories.size >= leastStories {
		shared = stories
	}
	events := &ledger{unitAt: func(row int32) int32 { return row }}
	for _, s := range scopes {
		switch {
		case s.isStream():
			s.ledger = events
			events.size = max(events.size, s.length())
		case shared != nil:
			s.ledger = shared
		case s.cut == byLink:
			s.ledger = s.first.ledger
		default:
			s.ledger = groupLedger(s)
		}
	}
}

func groupLedger(s *scope) *ledger {
	return &ledger{len(s.groups), func(row int32) int32 {
		if groups := s.groupsAt(row); len(groups) > 0 {
			return groups[0]
		}
		return noUnit
	}}
}

func storyLedger(ids []*scope) *ledger {
	if len(ids) == 0 {
		return &ledger{}
	}
	stories, parents := 0, make([]int32, ids[0].log.Len())
	for row := range parents {
		parents[row] = noUnit
	}
	root := func(row int32) int32 {
		if parents[row] == noUnit {
			parents[row] = row
			stories++
		}
		for parents[row] != row {
			parents[row] = parents[parents[row]]
			row = parents[row]
		}
		return row
	}
	for _, id := range ids {
		for _, group := range id.groups {
			for _, row := range group {
				if first, own := root(group[0]), root(row); first != own {
					parents[own] = first
					stories--
				}
			}
		}
	}
	return &ledger{stories, root}
}
