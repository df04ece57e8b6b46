// Package memlimit lets the language server set the collector's limit, but only in a process of its own.
package memlimit

import (
	"context"
	"runtime/debug"
)

// least leaves room for the open documents, however small the solver's budget is.
const least = 256 << 20

type ownerKey struct{}

// Own returns a context under which Limit takes effect.
func Own(ctx context.Context) context.Context { return context.WithValue(ctx, ownerKey{}, true) }

// Limit has the collector work harder as the heap nears so many bytes.
func Limit(ctx context.Context, bytes int) {
	if ctx.Value(ownerKey{}) != nil {
		debug.SetMemoryLimit(int64(max(bytes, least)))
	}
}
