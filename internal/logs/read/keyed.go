package read

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// keyed gathers rows for the formats in which each row names its own values.
type keyed struct {
	*builder
	uses   map[string]*keyUse // by dotted path
	seen   []string           // the first few keys
	values [][]byte
	given  []spelling // by column, in this row
	line   int
	first  int    // the line of the first row
	fault  error  // in this row, if it proves to be one
	path   []byte // room for dotted paths
}

// keyUse is what a key is good for.
type keyUse struct {
	path    string
	columns []int
	descend bool // some column lies inside its value
}

type spelling uint8

const (
	notGiven spelling = iota
	similarly
	exactly
)

func newKeyed(b *builder) *keyed {
	b.hasKeys = true
	return &keyed{builder: b, path: make([]byte, 0, 256),
		uses: map[string]*keyUse{}, values: make([][]byte, len(b.columns)), given: make([]spelling, len(b.columns))}
}

func (k *keyed) begin(line int) {
	clear(k.values)
	clear(k.given)
	k.line, k.fault = line, nil
	k.survey.beginRow()
}

func (k *keyed) use(path []byte) *keyUse {
	const mostRemembered, mostListed = 10_000, 50
	if use := k.uses[string(path)]; use != nil {
		return use
	}
	use := &keyUse{path: string(path), descend: k.survey != nil && len(path) < 200}
	k.offerTime([]string{use.path})
	for i, c := range k.columns {
		if k.matches(c, path) {
			use.columns = append(use.columns, i)
		}
		use.descend = use.descend || strings.HasPrefix(c.folded, fold(use.path)+".")
	}
	if len(k.uses) < mostRemembered {
		k.uses[use.path] = use
	}
	if len(k.seen) < mostListed {
		k.seen = append(k.seen, use.path)
	}
	return use
}

// set gives a key its value, which must stay valid until the row ends. A key that is spelled exactly
// wins over one that is not.
func (k *keyed) set(use *keyUse, value []byte) {
	k.survey.meet(use.path, value)
	for _, i := range use.columns {
		spelled := similarly
		if use.path == k.columns[i].name {
			spelled = exactly
		}
		if spelled == k.given[i] && i != k.time && !bytes.Equal(value, k.values[i]) && k.survey == nil {
			k.fault = errorAt(k.line, "%s is given twice, with different values", quote(k.columns[i].name))
		}
		if spelled > k.given[i] {
			k.values[i], k.given[i], k.columns[i].found = value, spelled, true
		}
	}
}

// pair is a value that is kept for later rows.
type pair struct {
	use   *keyUse
	value []byte
}

// keep adds a copy of a value, if it is of use.
func (k *keyed) keep(pairs []pair, key string, value []byte) []pair {
	use := k.use([]byte(key))
	if len(use.columns) == 0 && !use.descend {
		return pairs
	}
	return append(pairs, pair{use, bytes.Clone(value)})
}

// offerAll sets those keys that the row has no value for yet.
func (k *keyed) offerAll(pairs []pair) {
	isGiven := func(column int) bool { return k.given[column] != notGiven }
	for _, p := range pairs {
		if !slices.ContainsFunc(p.use.columns, isGiven) {
			k.setText(p.use, p.value)
		}
	}
}

func (k *keyed) end() error {
	if k.fault != nil {
		return k.fault
	}
	k.first, k.recognised = cmp.Or(k.first, k.line), true
	return k.add(k.values, k.line)
}

// checkKeys reports a key that is needed, and that no row had.
func (k *keyed) checkKeys() error {
	for i := range k.columns {
		c := k.lacking(i)
		isFlag := slices.ContainsFunc(k.flags, func(flag flagTarget) bool { return flag.column == i })
		switch {
		case c == nil || k.first == 0:
		case isFlag:
			k.log.Notes = append(k.log.Notes, fmt.Sprintf("No line has the key %s, so that flag is never set.", quote(c.name)))
		default:
			return errorAt(k.first, "neither this line nor any other has the key %s; the keys are %s. %s",
				quote(c.name), quoteAll(k.seen), c.remedy(k.seen))
		}
	}
	return nil
}
