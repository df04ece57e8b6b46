package format

import "bytes"

// cursor is a place in a line. Each method that finds nothing leaves it where it was.
type cursor struct {
	text []byte
	at   int
}

// ahead returns the byte so far from the cursor, or 0 beyond the end.
func (c *cursor) ahead(distance int) byte {
	if c.at+distance >= len(c.text) {
		return 0
	}
	return c.text[c.at+distance]
}

func (c *cursor) rest() []byte { return c.text[c.at:] }

func (c *cursor) accept(b byte) bool {
	found := c.at < len(c.text) && c.text[c.at] == b
	if found {
		c.at++
	}
	return found
}

func (c *cursor) acceptAny(oneOf string) bool {
	found := c.at < len(c.text) && isOneOf(c.text[c.at], oneOf)
	if found {
		c.at++
	}
	return found
}

// isOneOf is quicker than strings.IndexByte for a few bytes.
func isOneOf(c byte, oneOf string) bool {
	for i := range len(oneOf) {
		if oneOf[i] == c {
			return true
		}
	}
	return false
}

func (c *cursor) acceptText(text string) bool {
	found := len(c.text)-c.at >= len(text) && string(c.text[c.at:c.at+len(text)]) == text
	if found {
		c.at += len(text)
	}
	return found
}

func (c *cursor) spaces() bool {
	start := c.at
	for c.accept(' ') {
	}
	return c.at > start
}

// digits returns how many there are.
func (c *cursor) digits() int {
	rest, count := c.rest(), 0
	for count < len(rest) && isDigit(rest[count]) {
		count++
	}
	c.at += count
	return count
}

func (c *cursor) number(fewest, most int) bool {
	start := c.at
	count := c.digits()
	return fewest <= count && count <= most || c.backTo(start)
}

func (c *cursor) letters() []byte {
	start := c.at
	for c.at < len(c.text) && isLetter(c.text[c.at]) {
		c.at++
	}
	return c.text[start:c.at]
}

// word reads up to the next space, and past that.
func (c *cursor) word() []byte {
	word := c.rest()
	if space := bytes.IndexByte(word, ' '); space >= 0 {
		word = word[:space]
	}
	c.at += len(word)
	c.spaces()
	return word
}

// quoted reads a string in double quotes, in which a backslash hides the next byte. It returns what is between them.
func (c *cursor) quoted() (inside []byte, found bool) {
	start := c.at
	if !c.accept('"') {
		return nil, false
	}
	for ; c.at < len(c.text); c.at++ {
		if c.accept('"') {
			return c.text[start+1 : c.at-1], true
		}
		c.accept('\\')
	}
	return nil, c.backTo(start)
}

// backTo returns false, so that it can end a condition that has failed.
func (c *cursor) backTo(start int) bool {
	c.at = start
	return false
}

func isDigit(c byte) bool  { return c-'0' <= 9 }
func isLetter(c byte) bool { return c|' '-'a' < 26 }

func isNumber(text []byte) bool {
	c := cursor{text: text}
	return c.digits() > 0 && c.at == len(text)
}
