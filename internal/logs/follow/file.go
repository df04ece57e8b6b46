package follow

import (
	"bytes"
	"errors"
	"io"
	"os"
	"time"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// ErrDrained says that a file has no more bytes for now.
var ErrDrained = errors.New("all that has been written is read")

// File is one stretch of a log: what was written to a file between two rotations. It keeps its bytes when those move to another file.
type File struct {
	ID   int    // differs for each, also across runs
	Name string // that it was last seen under
	// Title is the name that it was first found under, as the user spells that.
	Title string
	// EndsMidLine says that its last bytes so far are no line end.
	EndsMidLine bool

	set                      *Set
	content                  content     // its File is nil while it is looked for
	info                     os.FileInfo // of that
	archive                  os.FileInfo // that it was packed into while it was open, or nil
	target                   string      // Name without links
	rotation, targetRotation textfile.Rotation
	inode                    uint64 // in an earlier run
	known                    mark   // the furthest that has been seen, perhaps by an earlier run
	read                     mark
	unpacked                 io.Reader
	release                  func()

	isListed, isNamed bool
	isCopy            bool // and so is complete
	isLost            bool // it was truncated or removed, and there is no copy
	hasEnded          bool
	wasDrained        bool
	lastActive        time.Time
}

// Rotation says what the name shows of its age.
func (f *File) Rotation() textfile.Rotation { return f.rotation }

// Read returns [ErrDrained] rather than wait, and io.EOF once no more will be written.
func (f *File) Read(into []byte) (int, error) {
	// A rotation in the middle of a read means that it is tried again, in the file that then has the bytes.
	const mostTries = 3
	for range mostTries {
		isFinal := f.isLost || f.isCopy || f.content.isPacked
		data, isSound, err := f.nextBytes(into)
		switch {
		case err != nil && f.isBeingPacked():
			f.forgetUnpacked()
			return 0, ErrDrained
		case err != nil:
			return 0, err
		case !isSound:
			f.set.Scan()
		case len(data) > 0:
			return f.take(into, data), nil
		case isFinal || f.isOver():
			return 0, io.EOF
		default:
			f.wasDrained = true
			return 0, ErrDrained
		}
	}
	f.set.isStale = true
	return 0, ErrDrained
}

// nextBytes reports whether they surely follow those before.
func (f *File) nextBytes(into []byte) (data []byte, isSound bool, err error) {
	switch {
	case f.isLost:
		return nil, true, nil
	case f.content.File == nil:
		return nil, false, nil
	case f.content.isPacked:
		data, err = f.nextUnpacked(into)
		return data, true, err
	}
	// One read takes in the last bytes again, so no truncation can come between the check and the new ones.
	tail := f.read.tail
	if cap(f.set.buffer) < tailSize+len(into) {
		f.set.buffer = make([]byte, tailSize+len(into))
	}
	n, err := f.content.ReadAt(f.set.buffer[:len(tail)+len(into)], f.read.length-int64(len(tail)))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, true, err
	}
	data, follows := bytes.CutPrefix(f.set.buffer[:n], tail)
	switch {
	case f.isCopy && !follows:
		return nil, true, nil
	case f.isCopy:
		return data, true, nil
	case !follows:
		return nil, false, nil
	}
	return data, f.isStillItself(len(data)), nil
}

// isStillItself makes sure, after a read, that the file has not been truncated and filled again.
func (f *File) isStillItself(read int) bool {
	isCatchingUp := f.read.length < f.known.length
	if (isCatchingUp || f.wasDrained && read > 0) && !f.content.continues(&f.known) {
		return false
	}
	if f.read.length+int64(read) <= f.known.length || !f.known.isWeak() || f.set.isFinished {
		return true
	}
	// Only a new copy shows a truncation that has left the same header.
	before := f.content.File
	return f.set.Scan() && f.content.File == before
}

func (f *File) nextUnpacked(into []byte) (data []byte, err error) {
	if f.unpacked == nil {
		f.unpacked, f.release, err = f.content.from(f.read.length)
	}
	if err != nil {
		return nil, err
	}
	n, err := io.ReadAtLeast(f.unpacked, into, 1)
	// An archive that is still empty has not even its first bytes.
	if errors.Is(err, io.EOF) && (f.info.Size() > 0 || f.read.length > 0 || !f.isBeingPacked()) {
		err = nil
	}
	return into[:n], err
}

// isBeingPacked takes an archive that is cut off for one that is still being written, if that was just now.
func (f *File) isBeingPacked() bool {
	const recently = time.Minute
	info, err := f.content.Stat()
	return f.content.isPacked && !f.set.isFinished && err == nil && time.Since(info.ModTime()) < recently
}

func (f *File) forgetUnpacked() {
	if f.release != nil {
		f.release()
	}
	f.unpacked, f.release = nil, nil
}

func (f *File) take(into, data []byte) int {
	n := copy(into, data)
	if beyond := f.read.length + int64(n) - f.known.length; beyond > 0 {
		f.known.extend(into[int64(n)-beyond : n])
	}
	f.read.extend(into[:n])
	last := bytes.TrimRight(into[max(0, n-2):n], "\x00") // of UTF-16
	f.EndsMidLine = !bytes.HasSuffix(last, []byte("\n")) && !bytes.HasSuffix(last, []byte("\r"))
	f.wasDrained, f.lastActive = false, time.Now()
	return n
}

// linger is how long a file stays open after its rotation and its last line, for writers that are slow to switch.
const linger = 5 * time.Minute

// isOver reports whether nothing more is expected in a file that is drained.
func (f *File) isOver() bool {
	if f.isNamed && f.Name == f.Rotation().Stem {
		return false
	}
	hasSuccessor := f.set.hasSuccessor(f)
	switch {
	case f.isNamed && !hasSuccessor:
		return false
	case hasSuccessor && f.EndsMidLine:
		// Its last line must come before the first of its successor.
		return f.isDrainedNow()
	}
	// One that has been removed takes up the disk for as long as it is open.
	const removedShare = 30
	quiet := time.Since(f.lastActive)
	return (hasSuccessor || !f.isListed) && quiet > f.set.linger || quiet > f.set.linger/removedShare && !isLinked(f.content.File)
}

// isIntact is false of a file that has been truncated, or is still looked for.
func (f *File) isIntact() bool {
	return f.content.File != nil && (f.isCopy || f.content.isPacked || f.content.continues(&f.known))
}

func (f *File) isAtTarget() bool {
	info, err := os.Stat(f.target)
	return err == nil && os.SameFile(info, f.info)
}

func (f *File) isDrainedNow() bool { return len(f.content.bytesAt(f.read.length, 1)) == 0 }

// IsPacked reports whether the file is an archive.
func (f *File) IsPacked() bool { return f.content.isPacked }

// IsSuperseded reports whether the file has been rotated away.
func (f *File) IsSuperseded() bool {
	return f.isLost || f.isCopy || !f.isNamed || f.rotation.IsCounted() && f.set.hasSuccessor(f)
}

// attach gives it the file that now has its bytes.
func (f *File) attach(c *candidate, isCopy bool) {
	f.detach()
	f.archive = nil
	f.content, f.info, f.isCopy, f.lastActive = c.content, c.info, isCopy, time.Now()
	c.content, c.isTaken = content{}, true
	f.rename(c)
	f.set.hasAttached = true
	if start := f.content.markOfStart(); start.length > f.known.length {
		f.known = start
	}
}

func (f *File) rename(c *candidate) {
	if f.Name != c.name || f.target == "" {
		f.setName(c.name, textfile.Disk{}.Identity(c.name))
	}
	f.isListed, f.isNamed = true, c.isNamed
	if f.isNamed && f.Name == f.rotation.Stem {
		f.Title = c.title
	}
}

func (f *File) setName(name, target string) {
	f.Name, f.target, f.rotation, f.targetRotation = name, target, textfile.RotationOf(name), textfile.RotationOf(target)
}

func (f *File) detach() {
	f.forgetUnpacked()
	if f.content.File != nil {
		_ = f.content.Close()
	}
	f.content = content{}
}

// Close says that all its events have been taken. It is then only remembered, so as not to be read again under another name.
func (f *File) Close() {
	if f.content.File != nil {
		// A copy may be shorter than what was read of the original.
		r := retired{id: f.ID, head: f.content.bytesAt(0, headSize), length: f.read.length, info: f.archive}
		if info, err := f.content.Stat(); err == nil && !f.content.isPacked {
			r.length = min(r.length, info.Size())
		}
		if r.info == nil {
			r.info = f.info
		}
		r.inode = inodeOf(r.info)
		f.set.retired = append(f.set.retired, r)
	}
	f.detach()
	f.hasEnded = true
}
