package format

import (
	"bytes"
	"slices"
)

// call is a system call as strace writes it: name(arguments) = result ERRNO (text) <duration>.
type call struct {
	name                    []byte
	arguments               [][]byte
	result, errno, duration []byte
}

// callName returns nil if a text does not begin like a call.
func callName(text []byte) []byte {
	for i, c := range text {
		switch {
		case c == '(' && i > 0:
			return text[:i]
		case !isLetter(c) && !isDigit(c) && c != '_' && c != '?':
			return nil
		}
	}
	return nil
}

// splitCall takes as much of a call as there is.
func splitCall(text []byte) call {
	parts := call{name: callName(text)}
	c := cursor{text: text, at: len(parts.name) + len("(")}
	for isOpen := true; isOpen && c.at < len(text); {
		parts.arguments = append(parts.arguments, trim(c.argument(",)")))
		isOpen = c.accept(',')
	}
	c.accept(')')
	c.spaces()
	if !c.acceptText("= ") {
		return parts
	}
	parts.result = c.argument(" ")
	c.spaces()
	if c.ahead(0) == 'E' {
		parts.errno = c.word()
	}
	if opening := bytes.LastIndexByte(c.rest(), '<'); opening >= 0 && isDigit(c.ahead(opening+1)) && text[len(text)-1] == '>' {
		parts.duration = text[c.at+opening+1 : len(text)-1]
	}
	return parts
}

// argument reads up to one of some bytes, outside of brackets, strings, comments and the descriptions of files.
func (c *cursor) argument(ends string) []byte {
	start, depth := c.at, 0
	for c.at < len(c.text) && (depth > 0 || bytes.IndexByte([]byte(ends), c.ahead(0)) < 0) {
		switch next := c.ahead(0); {
		case next == '"':
			if _, isClosed := c.quoted(); !isClosed {
				c.at = len(c.text)
			}
			continue
		case next == '/' && c.ahead(1) == '*':
			c.skipThrough("*/")
			continue
		case next == '<' && describesFile(c.text, c.at):
			c.skipDescription()
			continue
		case next == '(' || next == '[' || next == '{':
			depth++
		case next == ')' || next == ']' || next == '}':
			depth = max(0, depth-1)
		}
		c.at++
	}
	return c.text[start:c.at]
}

func (c *cursor) skipThrough(end string) {
	before, _, _ := bytes.Cut(c.rest(), []byte(end))
	c.at = min(len(c.text), c.at+len(before)+len(end))
}

// describesFile reports whether a < begins what -y puts after a descriptor, as in 3</etc/passwd>, and is no shift.
func describesFile(text []byte, at int) bool {
	followsDescriptor := at > 0 && isDigit(text[at-1]) || bytes.HasSuffix(text[:at], []byte("AT_FDCWD"))
	return followsDescriptor && at+1 < len(text) && text[at+1] != '<'
}

// skipDescription goes by the angle brackets, which strace escapes in a path. The arrow between two sockets is none.
func (c *cursor) skipDescription() {
	for depth := 0; c.at < len(c.text); {
		isArrow := c.text[c.at-1] == '-' && (isDigit(c.ahead(1)) || c.ahead(1) == '[')
		switch next := c.ahead(0); {
		case next == '<':
			depth++
		case next == '>' && !isArrow:
			depth--
		}
		c.at++
		if depth == 0 {
			return
		}
	}
}

// plainArgument returns a string without its quotes, and a descriptor without its description. A string that was cut short keeps its dots.
func plainArgument(text []byte) []byte {
	c := cursor{text: text}
	if inside, isString := c.quoted(); isString && (c.at == len(text) || string(c.rest()) == "...") {
		return slices.Concat(withoutEscapes(inside), c.rest())
	}
	descriptor, _, isDescribed := bytes.Cut(text, []byte("<"))
	if isDescribed && describesFile(text, len(descriptor)) && (isNumber(descriptor) || string(descriptor) == "AT_FDCWD") {
		return descriptor
	}
	if string(text) == "<unfinished ...>" {
		return nil
	}
	return text
}
