package inquiry

import (
	"sync"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Cache keeps the solver's verdicts by question. The zero value is empty, and it is safe for concurrent use.
type Cache struct {
	mu sync.Mutex
	// When recent is full it replaces older, so that what is still asked stays and the rest goes.
	recent, older map[logic.Digest]solver.Result
	size          int
	solved        int
}

// cacheSize, in verdicts and positions of witnesses, holds the questions of a large specification in some tens of MiB.
const cacheSize = 50_000

// Solved returns how many questions reached the solver.
func (c *Cache) Solved() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.solved
}

func (c *Cache) get(key logic.Digest) (solver.Result, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	result, known := c.recent[key]
	if !known {
		result, known = c.older[key]
		if known {
			c.put(key, result)
		} else {
			c.solved++
		}
	}
	return result, known
}

func (c *Cache) store(key logic.Digest, result solver.Result) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.put(key, result)
}

func (c *Cache) put(key logic.Digest, result solver.Result) {
	c.size += 1 + len(result.Witness)
	if c.recent == nil || c.size > cacheSize {
		c.recent, c.older, c.size = map[logic.Digest]solver.Result{}, c.recent, 0
	}
	c.recent[key] = result
}
