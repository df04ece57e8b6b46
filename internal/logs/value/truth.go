package value

import "strings"

var truths = func() map[string]bool {
	spellings := map[string]bool{"": false}
	for word := range strings.FieldsSeq("true t yes y on 1 1.0 x ✓ wahr ja vrai oui verdadero verdadeiro vero waar sí si sim") {
		spellings[word] = true
	}
	for word := range strings.FieldsSeq("false f no n off 0 0.0 falsch nein faux non falso onwaar não") {
		spellings[word] = false
	}
	return spellings
}()

// Truth reads the word for a flag, in one of several languages. No word at all is false.
func Truth(word []byte) (truth, known bool) {
	truth, known = truths[string(word)]
	if !known {
		truth, known = truths[strings.ToLower(strings.TrimSpace(Displayed(word)))]
	}
	return truth, known
}
