package syntax

import (
	"slices"
	"sort"
	"strings"
)

// File is a text cut into declarations, which together cover it. It is immutable.
type File struct {
	Text  string
	Decls []Placed
}

// Placed is a declaration at its offset in a file.
type Placed struct {
	*Decl
	Offset int
	reach  int // how many bytes from Offset decided where the declaration ends
}

// Parse reads any text. Given the file's previous state, it parses only the declarations that
// changed, from their earlier trees, and shares the others; the result is the same as without it.
func Parse(text string, previous *File) *File {
	if fault := tooLarge(text); fault != nil {
		return &File{Text: text, Decls: []Placed{{Decl: &Decl{Text: text, Fault: fault}}}}
	}
	if previous == nil || previous.isRefused() {
		previous = &File{}
	}
	old := previous.Decls
	prefix, suffix := commonEnds(previous.Text, text)
	growth := len(text) - len(previous.Text)

	kept := 0
	for kept < len(old) && old[kept].Offset+old[kept].reach <= prefix {
		kept++
	}
	file := &File{Text: text, Decls: append(make([]Placed, 0, len(old)+1), old[:kept]...)}
	offset := 0
	if kept > 0 {
		offset = old[kept-1].Offset + len(old[kept-1].Text)
	}
	byText := map[string]*Decl{}
	tail := kept
	for ; tail < len(old) && old[tail].Offset < len(previous.Text)-suffix; tail++ {
		byText[old[tail].Text] = old[tail].Decl
	}

	var parser declParser
	defer parser.close()
	for offset < len(text) {
		for tail < len(old) && old[tail].Offset+growth < offset {
			tail++
		}
		if tail < len(old) && old[tail].Offset+growth == offset {
			for _, placed := range old[tail:] {
				placed.Offset += growth
				file.Decls = append(file.Decls, placed)
			}
			break
		}
		lex := relexer{lexer: lexer{text: text[offset:]}}
		earlier := declAt(old, offset)
		if earlier != nil && offset <= prefix {
			lex.earlier, lex.change = earlier, change{prefix - offset, len(previous.Text) - suffix - offset, len(text) - suffix - offset}
		}
		if decl := parser.editedRows(lex); decl != nil {
			file.Decls = append(file.Decls, Placed{decl, offset, old[previous.IndexAt(offset+earlier.Start)].reach + growth})
			offset += len(decl.Text)
			continue
		}
		length, tokens, reach := parser.cut(lex)
		piece := text[offset : offset+length]
		decl := byText[piece]
		// A declaration is taken over once, so that its address identifies it within a file.
		delete(byText, piece)
		if decl == nil {
			decl = parser.parse(strings.Clone(piece), tokens, earlier)
		}
		file.Decls = append(file.Decls, Placed{decl, offset, reach})
		offset += length
	}
	return file
}

// declAt returns the declaration that begins at an offset, or nil.
func declAt(decls []Placed, offset int) *Decl {
	index, found := slices.BinarySearchFunc(decls, offset, func(p Placed, offset int) int { return p.Offset - offset })
	if !found {
		return nil
	}
	return decls[index].Decl
}

// IndexAt returns the index of the declaration that a cursor at offset belongs to, or -1 in an empty file.
func (f *File) IndexAt(offset int) int {
	i := sort.Search(len(f.Decls), func(i int) bool { return f.Decls[i].Offset > offset }) - 1
	if i > 0 && f.Decls[i].Offset == offset && (f.Decls[i].Start > 0 || len(f.Decls[i].Tokens) == 0) {
		return i - 1
	}
	return i
}

// LineEnd returns the line end that the file uses; of several kinds, the last.
func (f *File) LineEnd() string {
	lines := f.Text[:strings.LastIndexAny(f.Text, "\r\n")+1]
	switch {
	case strings.HasSuffix(lines, "\r\n"):
		return "\r\n"
	case strings.HasSuffix(lines, "\r"):
		return "\r"
	}
	return "\n"
}

// comparedAtOnce goes from blocks, which the processor compares fastest, down to the byte.
var comparedAtOnce = [...]int{4096, 64, 1}

func commonEnds(a, b string) (prefix, suffix int) {
	shorter := min(len(a), len(b))
	for _, step := range comparedAtOnce {
		for prefix+step <= shorter && a[prefix:prefix+step] == b[prefix:prefix+step] {
			prefix += step
		}
	}
	for _, step := range comparedAtOnce {
		for prefix+suffix+step <= shorter && a[len(a)-suffix-step:len(a)-suffix] == b[len(b)-suffix-step:len(b)-suffix] {
			suffix += step
		}
	}
	return prefix, suffix
}
