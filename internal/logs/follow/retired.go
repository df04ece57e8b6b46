package follow

import (
	"bytes"
	"os"
	"slices"
)

// retired is a file that has been read, or that was rotated away before the first run.
type retired struct {
	id     int // or 0 if it was not read
	head   []byte
	length int64       // or unknownLength
	info   os.FileInfo // where it was last seen, or nil
	inode  uint64
}

const unknownLength = -1

// takeRetired recognises those that have been packed or touched, and those of an earlier run. It returns those that it has not found.
func (s *scan) takeRetired(others []retired) (left []retired) {
	for c := range s.open {
		if len(others) == 0 || c.isNamed && c.name == c.rotation.Stem {
			continue
		}
		head := c.content.bytesAt(0, headSize)
		index := slices.IndexFunc(others, func(r retired) bool { return r.isIn(c, head) })
		if index < 0 {
			continue
		}
		r := others[index]
		if r.length != unknownLength && !c.content.isPacked && c.info.Size() > r.length {
			s.Doubts = append(s.Doubts, c.title+" was written to long after it was rotated away, and those lines are not checked. "+
				"Have its writer open the log anew when it is rotated.")
			r.length = unknownLength
		}
		r.head, r.info, r.inode, c.isTaken = head, c.info, inodeOf(c.info), true
		s.kept = append(s.kept, r)
		// It stands for one file only.
		others = slices.Delete(others, index, index+1)
	}
	return others
}

func (r retired) isIn(c *candidate, head []byte) bool {
	switch {
	case r.inode == inodeOf(c.info) && (&mark{head: r.head}).hasRows():
		// It may have grown.
		return bytes.HasPrefix(head, r.head)
	case !bytes.Equal(head, r.head):
		return false
	}
	return r.length == unknownLength || r.length == 0 || len(c.content.bytesAt(r.length-1, 2)) == 1
}
