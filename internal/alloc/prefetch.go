//go:build amd64 || arm64

package alloc

import "unsafe"

// Prefetch starts to load an address into the cache, and does not wait for it.
//
//go:noescape
func Prefetch(address unsafe.Pointer)
