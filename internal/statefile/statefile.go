// Package statefile stores what a live check needs in order to go on. A file is a line with the format's version, then values in
// the order in which they were written, and then the SHA-256 digest of all that.
package statefile

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
)

// Version is that of the files which are written. Every earlier one must still be read.
const Version = 1

const heading = "fltl watch state "

// Save replaces a file atomically, and returns once the new one is on the disk.
func Save(path string, write func(*Writer)) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	// The name is fixed, so that runs which are killed leave at most one behind. The state has values from the log, so it is private.
	spare := path + ".new"
	_ = os.Remove(spare)
	file, err := os.OpenFile(spare, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	err = errors.Join(Encode(file, write), file.Sync(), file.Close())
	if err == nil {
		err = os.Rename(spare, path)
	}
	if err != nil {
		_ = os.Remove(spare)
		return err
	}
	syncFolder(filepath.Dir(path))
	return nil
}

// syncFolder makes a new name last. Not every system can do that.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// Encode writes the content of a file.
func Encode(to io.Writer, write func(*Writer)) error {
	const bufferSize = 64 << 10
	digest := sha256.New()
	w := &Writer{out: bufio.NewWriterSize(io.MultiWriter(to, digest), bufferSize)}
	_, _ = fmt.Fprintf(w.out, "%s%d\n", heading, Version)
	write(w)
	if err := w.out.Flush(); err != nil {
		return err
	}
	_, err := to.Write(digest.Sum(nil))
	return err
}

var errDamaged = errors.New("it is damaged: cut short, or changed after it was written")

// Decode checks the content of a file, and lets a function read its values.
func Decode(content []byte, read func(*Reader) error) (err error) {
	line, _, _ := bytes.Cut(content, []byte("\n"))
	number, isState := bytes.CutPrefix(line, []byte(heading))
	version, _ := strconv.Atoi(string(number))
	end := len(content) - sha256.Size
	switch {
	case len(content) == 0:
		return errors.New("it is empty")
	case !isState && !bytes.HasPrefix([]byte(heading), content):
		return errors.New("it is damaged, or is no state of `fltl watch`")
	case version > Version:
		return fmt.Errorf("it has format version %d, and this fltl knows only %d; a newer fltl wrote it", version, Version)
	case end <= len(line) || sha256.Sum256(content[:end]) != [sha256.Size]byte(content[end:]):
		return errDamaged
	}
	// Only a file that was made to fit its digest can run a reader off its end.
	defer func() {
		if recover() != nil {
			err = errDamaged
		}
	}()
	r := &Reader{rest: content[len(line)+1 : end]}
	err = read(r)
	if err == nil && len(r.rest) > 0 {
		return errDamaged
	}
	return err
}
