package read

// readByPattern takes the named groups of a regular expression as the columns of each line.
func readByPattern(s *scanner, b *builder) error {
	k, pattern := newKeyed(b), b.options.pattern
	uses := make([]*keyUse, 1+pattern.NumSubexp())
	for group, name := range pattern.SubexpNames() {
		if name == "" {
			continue
		}
		uses[group] = k.use([]byte(name))
		k.set(uses[group], nil)
	}
	for index := range k.columns {
		if c := k.lacking(index); c != nil {
			return errorAt(0, "the pattern has no group %s; its groups are %s. Write one as (?P<%s>…)", quote(c.name), quoteAll(k.seen), c.name)
		}
	}
	s.keepsMargins = true
	return b.eachLine(s, func(text []byte, line int) error {
		spans := pattern.FindSubmatchIndex(text)
		if spans == nil {
			k.skip(line, "does not match the pattern")
			return nil
		}
		k.begin(line)
		for group, use := range uses {
			if use != nil && spans[2*group] >= 0 {
				k.setText(use, trim(text[spans[2*group]:spans[2*group+1]]))
			}
		}
		return k.end()
	})
}
