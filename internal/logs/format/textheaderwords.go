package format

import "bytes"

// These tell what a word of a header is.

// cutPID takes app[4147] apart.
func cutPID(tag []byte) (program, pid []byte) {
	opening := bytes.LastIndexByte(tag, '[')
	if opening <= 0 || tag[len(tag)-1] != ']' {
		return tag, nil
	}
	return tag[:opening], tag[opening+1 : len(tag)-1]
}

func isSeparator(part []byte) bool {
	switch string(part) {
	case "-", "--", "---", ":", "::", "*", "#", ">", ">>", "=>", "—":
		return true
	}
	return false
}

func isPlainWord(part []byte) bool {
	c := cursor{text: part}
	return len(part) > 0 && len(c.letters()) == len(part)
}

// isLabel reports whether a text before a colon may be the name of a logger, or the number of a process.
func isLabel(name []byte) bool {
	switch {
	case len(name) == 0:
		return false
	case isDigit(name[0]):
		return len(bytes.Trim(name, "0123456789#")) == 0
	}
	for _, c := range name {
		// Android pads the pid in Shop( 4147).
		if c == '(' {
			break
		}
		if c <= ' ' || c == '"' || c == '\'' || c == '=' || c == ',' {
			return false
		}
	}
	return isLetter(name[0]) || name[0] == '_'
}

// isLogger reports whether a part is plainly a name in a program, such as com.shop.Flow, shop::flow or flow.go:12.
func isLogger(part []byte) bool {
	hasPath := bytes.IndexByte(part, '.') > 0 || bytes.Contains(part, []byte("::"))
	return hasPath && !isDigit(part[0]) && bytes.IndexByte(part, '(') < 0 && part[len(part)-1] != '.' && isLabel(part)
}

func isLevel(word []byte) bool {
	var upper [len("INFORMATION")]byte
	if len(word) > len(upper) {
		return false
	}
	for i, c := range word {
		upper[i] = c &^ ' '
	}
	switch string(upper[:len(word)]) {
	case "TRACE", "DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "FATAL", "CRITICAL", "CRIT", "ALERT", "EMERG", "PANIC", "SEVERE",
		"FINE", "FINER", "FINEST", "VERBOSE", "INFORMATION", "NOTE", "LOG", "DETAIL", "HINT", "STATEMENT", "CONTEXT",
		"TRC", "VRB", "DBG", "INF", "WRN", "ERR", "FTL", "TRCE", "DBUG", "DEBU", "ERRO", "FATA":
		return true
	}
	return false
}
