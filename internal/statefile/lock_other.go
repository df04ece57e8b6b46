//go:build !unix

package statefile

// Lock does nothing on this system.
func Lock(string) (unlock func(), err error) { return func() {}, nil }
