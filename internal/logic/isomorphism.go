package logic

import "slices"

// Targets returns the stored levels that a check can be compared with under a freeze: those whose
// closure is isomorphic to the checked one. If there are none, the check never holds.
// Where deciding an isomorphism would take too long, the level is included.
func (o *Order) Targets(frozen, checked *Level) (targets []*Level) {
	if frozen.Chain && frozen.Includes(checked) {
		return []*Level{checked}
	}
	for _, stored := range o.Levels[:frozen.ID+1] {
		if stored.Shape != checked.Shape || !frozen.Includes(stored) {
			continue
		}
		if !stored.Chain && stored != checked {
			if found, complete := o.Isomorphisms(stored, checked, 1); complete && len(found) == 0 {
				continue
			}
		}
		targets = append(targets, stored)
	}
	return targets
}

// Pairing says that two sets of attributes are mapped onto each other, in any way.
type Pairing struct{ From, To []string }

// Isomorphisms returns the order isomorphisms from one closure onto another, at most limit of them,
// and whether these are all. Interchangeable attributes share a pairing, so forty independent
// attributes under one make a single isomorphism, not 40! of them.
func (o *Order) Isomorphisms(from, to *Level, limit int) (found [][]Pairing, complete bool) {
	sources, targets := o.blocks(from), o.blocks(to)
	if len(sources) != len(targets) {
		return nil, true
	}
	const mostSteps = 1_000_000 // isomorphism of orders can take exponential time
	steps := mostSteps
	image := make([]*block, 0, len(sources))
	var extend func() bool
	extend = func() bool {
		if len(image) == len(sources) {
			pairings := make([]Pairing, len(sources))
			for i, source := range sources {
				pairings[i] = Pairing{source.members, image[i].members}
			}
			found = append(found, pairings)
			return len(found) < limit
		}
		source := sources[len(image)]
		for _, target := range targets {
			if target.level.Shape != source.level.Shape || len(target.members) != len(source.members) {
				continue
			}
			steps -= len(image) + 1
			if steps < 0 {
				return false
			}
			if !slices.Contains(image, target) && preservesOrder(sources, image, source, target) {
				image = append(image, target)
				if !extend() {
					return false
				}
				image = image[:len(image)-1]
			}
		}
		return true
	}
	complete = extend()
	return found, complete
}

// block is a cycle, or single attributes with the same neighbours in a closure.
type block struct {
	level   *Level // any one of them
	members []string
}

func (o *Order) blocks(top *Level) (blocks []*block) {
	levels := o.LevelsOf(top)
	above := map[*Level][]*Level{}
	for _, level := range levels {
		for _, parent := range level.Parents {
			above[parent] = append(above[parent], level)
		}
	}
	for _, level := range levels {
		twin := slices.IndexFunc(blocks, func(b *block) bool {
			return len(level.Members) == 1 && len(b.level.Members) == 1 &&
				slices.Equal(b.level.Parents, level.Parents) && slices.Equal(above[b.level], above[level])
		})
		if twin < 0 {
			twin, blocks = len(blocks), append(blocks, &block{level: level})
		}
		blocks[twin].members = append(blocks[twin].members, level.Members...)
	}
	return blocks
}

func preservesOrder(sources, image []*block, source, target *block) bool {
	for i, mapped := range image {
		if source.level.Includes(sources[i].level) != target.level.Includes(mapped.level) ||
			sources[i].level.Includes(source.level) != mapped.level.Includes(target.level) {
			return false
		}
	}
	return true
}
