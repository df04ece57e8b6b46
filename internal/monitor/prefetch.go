package monitor

import (
	"math/bits"
	"unsafe"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// A long log's tables outgrow the cache, and then waiting for memory is most of the time. So what a
// position needs is fetched while those before it are worked on, one pointer further at each stage.

// cacheLines keeps what one sweep writes at every position apart from what another does, on another core.
type cacheLines [128]byte

// prefetchDistance is how many positions a fetch is given to arrive.
const prefetchDistance = 6

// A sweep of the trie follows three pointers. Numbering a pair takes so little time that its slot is fetched further ahead.
const trieAhead, pairsAhead = 3 * prefetchDistance, 4 * prefetchDistance

// prefetch fetches nodes and groups for the positions that the sweep, now at i, comes to next.
func (s *freezeSweep) prefetch(t *trieVisit, i int) {
	paths, groups := t.paths[i-trieAhead:i], s.groups
	if links := t.tier.links; links != nil {
		alloc.Prefetch(unsafe.Pointer(&links[paths[0]]))
		if g := links[paths[prefetchDistance]]; g != 0 {
			alloc.Prefetch(unsafe.Pointer(&groups[g]))
		}
		if g := &groups[links[paths[2*prefetchDistance]]]; g.state == merged {
			alloc.Prefetch(unsafe.Pointer(&groups[g.link]))
		}
		return
	}
	nodes := t.tier.nodes
	alloc.Prefetch(unsafe.Pointer(&nodes[paths[0]]))
	n := nodes[paths[prefetchDistance]]
	alloc.Prefetch(unsafe.Pointer(&groups[n.first]))
	alloc.Prefetch(unsafe.Pointer(&groups[n.unseen]))
	alloc.Prefetch(unsafe.Pointer(&groups[groups[nodes[paths[2*prefetchDistance]].first].next]))
}

// prefetch fetches the slot where a pair would be.
func (p *pairs) prefetch(a, b int32) {
	if len(p.slots) > 0 {
		alloc.Prefetch(unsafe.Pointer(&p.slots[home(a, b)&(len(p.slots)-1)]))
	}
}

// wordsAhead is how far a lookup looks into the triggers: a word for each pointer that it follows.
const wordsAhead = 2

// lookup is lists that each trigger searches under its own key.
type lookup struct {
	*lists
	keyAt []int32
}

// prefetch fetches the spans of the triggers two words ahead, and the entries of those one word ahead.
func (l lookup) prefetch(triggers tabular.Bits, w int) {
	for word := triggers[w+wordsAhead]; word != 0; word &= word - 1 {
		alloc.Prefetch(unsafe.Pointer(&l.starts[l.keyAt[(w+wordsAhead)<<6+bits.TrailingZeros64(word)]]))
	}
	for word := triggers[w+1]; word != 0; word &= word - 1 {
		start, end := l.span(l.keyAt[(w+1)<<6+bits.TrailingZeros64(word)])
		if start < end {
			alloc.Prefetch(unsafe.Pointer(&l.positions[start]))
			alloc.Prefetch(unsafe.Pointer(&l.positions[(start+end)/2]))
			alloc.Prefetch(unsafe.Pointer(&l.positions[end-1]))
		}
	}
}
