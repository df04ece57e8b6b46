package forest

// Embeds reports whether small is large with some labels and subtrees removed.
func (t *Table) Embeds(small, large *Tree) bool {
	return small == large || mayEmbed(small, large) && (len(small.Children) == 0 || t.Match(small, large) != nil)
}

func mayEmbed(small, large *Tree) bool {
	a, b := &small.signature, &large.signature
	if a[0]&^b[0]|a[1]&^b[1]|a[2]&^b[2]|a[3]&^b[3] != 0 ||
		small.Sort != large.Sort || small.Weight > large.Weight || small.Nodes > large.Nodes {
		return false
	}
	found := 0
	for _, label := range large.Labels {
		if found == len(small.Labels) || label > small.Labels[found] {
			break
		}
		if label == small.Labels[found] {
			found++
		}
	}
	return found == len(small.Labels)
}

func (t *Table) childEmbeds(small, large *Tree) bool {
	if len(small.Children) == 0 {
		return mayEmbed(small, large)
	}
	key := [2]int32{small.id, large.id}
	embeds, known := t.embeds[key]
	if !known {
		embeds = t.Embeds(small, large)
		t.embeds[key] = embeds
		t.meter.Hold(24)
	}
	return embeds
}

// Match gives each child of small a child of large of its own to embed in, or returns nil if that
// cannot be done. Entry i*len(large.Children)+j says how many of small's group i go to large's group j.
func (t *Table) Match(small, large *Tree) []int {
	rows, columns := len(small.Children), len(large.Children)
	t.meter.Spend(10 + rows*columns)
	m := matching{columns: columns, fits: make([]bool, rows*columns+columns)}
	for i, group := range small.Children {
		room := 0
		for j, target := range large.Children {
			if t.childEmbeds(group.Tree, target.Tree) {
				m.fits[i*columns+j] = true
				room += target.Count
			}
		}
		if room < group.Count {
			return nil
		}
	}
	m.fits, m.visited = m.fits[:rows*columns], m.fits[rows*columns:]
	m.flow = make([]int, rows*columns+columns)
	m.flow, m.free = m.flow[:rows*columns], m.flow[rows*columns:]
	for j, target := range large.Children {
		m.free[j] = target.Count
	}
	for i, group := range small.Children {
		for left := group.Count; left > 0; {
			clear(m.visited)
			placed := m.augment(i, left)
			if placed == 0 {
				return nil
			}
			left -= placed
		}
	}
	return m.flow
}

// matching is a maximum flow from groups to groups. A greedy choice could take the only place of another.
type matching struct {
	columns       int
	fits, visited []bool
	flow, free    []int
}

// augment places up to amount members of group i, moving others aside, and returns how many.
func (m *matching) augment(i, amount int) int {
	row := i * m.columns
	for j := range m.columns {
		if m.fits[row+j] && m.free[j] > 0 {
			placed := min(amount, m.free[j])
			m.free[j] -= placed
			m.flow[row+j] += placed
			return placed
		}
	}
	for j := range m.columns {
		if !m.fits[row+j] || m.visited[j] {
			continue
		}
		m.visited[j] = true
		for other := j; other < len(m.flow); other += m.columns {
			if m.flow[other] == 0 || other == row+j {
				continue
			}
			if moved := m.augment(other/m.columns, min(amount, m.flow[other])); moved > 0 {
				m.flow[other] -= moved
				m.flow[row+j] += moved
				return moved
			}
		}
	}
	return 0
}
