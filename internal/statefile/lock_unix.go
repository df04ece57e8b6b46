//go:build unix

package statefile

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// Lock keeps other runs from a state until it is unlocked, or this process ends in any way. It leaves an empty file beside the state.
func Lock(path string) (unlock func(), err error) {
	file, err := os.OpenFile(path+".lock", os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = file.Close() }
	// A run that was just killed may take a moment to go.
	const tries, pause = 50, 20 * time.Millisecond
	for range tries {
		// A disk that has no locks is used without one.
		if !errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
			return unlock, nil
		}
		time.Sleep(pause)
	}
	unlock()
	return nil, errors.New("another `fltl watch` is running with it")
}
