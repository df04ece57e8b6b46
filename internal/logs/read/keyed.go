package read

import (
	"bytes"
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
	first  int // the line of the first row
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
	return &keyed{builder: b, uses: map[string]*keyUse{}, values: make([][]byte, len(b.columns)), given: make([]spelling, len(b.columns))}
}

func (k *keyed) begin(line int) {
	clear(k.values)
	clear(k.given)
	k.line = line
}

func (k *keyed) use(path []byte) *keyUse {
	const mostRemembered, mostListed = 10_000, 50
	if use := k.uses[string(path)]; use != nil {
		return use
	}
	use := &keyUse{path: string(path)}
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
func (k *keyed) set(use *keyUse, value []byte) error {
	for _, i := range use.columns {
		spelled := similarly
		if use.path == k.columns[i].name {
			spelled = exactly
		}
		if spelled == k.given[i] && i != k.time && !bytes.Equal(value, k.values[i]) {
			return errorAt(k.line, "%s is given twice, with different values", quote(k.columns[i].name))
		}
		if spelled > k.given[i] {
			k.values[i], k.given[i], k.columns[i].found = value, spelled, true
		}
	}
	return nil
}

func (k *keyed) end() error {
	if k.first == 0 {
		k.first, k.recognised = k.line, true
	}
	return k.add(k.values, k.line)
}

// checkKeys reports a key that is needed, and that no row had.
func (k *keyed) checkKeys() error {
	for i, c := range k.columns {
		isFlag := slices.ContainsFunc(k.flags, func(flag target) bool { return flag.column == i })
		switch {
		case c.found || !c.needed || k.first == 0:
		case isFlag:
			k.log.Notes = append(k.log.Notes, fmt.Sprintf("No line has the key %s, so that flag is never set.", quote(c.name)))
		default:
			return errorAt(k.first, "neither this line nor any other has the key %s; the keys are %s. %s",
				quote(c.name), quoteAll(k.seen), c.remedy(k.seen))
		}
	}
	return nil
}
