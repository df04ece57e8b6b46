package monitor

// A long log's tables outgrow the cache, and then waiting for memory is most of the time. Loads that do
// not depend on each other wait together, so each table is read for a batch of positions before they are
// worked on. The loads are summed only to keep the compiler from dropping them.

const batch = 64

// warm loads the nodes and groups of the positions from..to.
func (r *run) warm(tiers []*tier, from, to int) {
	groups := r.batch[:0]
	for _, tier := range tiers {
		for _, t := range tier.touches {
			for _, path := range t.paths[from:to] {
				if tier.nodes == nil {
					groups = append(groups, tier.links[path])
				} else {
					groups = append(groups, tier.nodes[path].first, tier.nodes[path].unseen)
				}
			}
		}
	}
	for range 2 {
		for i, g := range groups {
			r.loaded += r.groups[r.groups[g].link].state
			groups[i] = r.groups[g].next
		}
	}
	r.batch = groups
}

// warm loads the slots where the pairs would be.
func (p *pairs) warm(as, bs []int32) {
	for i := 0; i < len(as) && len(p.slots) > 0; i++ {
		p.loaded += p.slots[home(as[i], bs[i])&(len(p.slots)-1)].a
	}
}
