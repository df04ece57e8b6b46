//go:build !linux

package alloc

func preferHugePages([]byte) {}
