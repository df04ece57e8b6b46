package alloc

import "syscall"

// Large allocations begin on a page, as madvise requires. If it refuses, they are only slower.
func preferHugePages(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
