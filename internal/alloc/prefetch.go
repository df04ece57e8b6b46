//go:build amd64 || arm64

package alloc

import "unsafe"

// Prefetch starts to load an address into the cache, and does not wait for it. Go offers no such function, so it is
// assembly. Without it, the logs of bench/logs with many open ids take a tenth to nearly a half longer.
//
//go:noescape
func Prefetch(address unsafe.Pointer)
