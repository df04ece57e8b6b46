package learn

import "strings"

// These know just enough English to tell a value from what has happened to it. Other languages get by on the variants alone.

func setOf(words string) func(string) bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return func(word string) bool { return set[word] }
}

var (
	// isNameOfAName is a word after which a value stands that may have no digit.
	isNameOfAName = setOf("user username login account customer owner tenant host hostname")
	isPreposition = setOf("for by from of as on at in")
	// isFiller says nothing in the name of an event or of a value.
	isFiller = setOf("a an the of to from for by as at on in into onto with via and or is are was were be been has have had will " +
		"this that it its we my per than after any all")
	// isGeneric names a value only with the word before it.
	isGeneric = setOf("id name number no nr count code key type value")
	// needsMore is a word that no name should end in.
	needsMore       = setOf("not no too more many cannot cant could did")
	isIrregularVerb = setOf("paid sent lost done found built begun held kept left made read run set shut sold taken written " +
		"start stop begin end finish open close create delete update insert remove add send receive write get put post " +
		"lock unlock acquire release commit rollback abort cancel connect disconnect login logout enter exit pause resume " +
		"complete success successful failure error timeout ok up down")
)

// isVerb takes a word in small letters.
func isVerb(word string) bool {
	const shortest = len("used") // leaves out names such as Ed and Ming
	return isIrregularVerb(word) || len(word) >= shortest && strings.HasSuffix(word, "ed") || len(word) > shortest && strings.HasSuffix(word, "ing")
}
