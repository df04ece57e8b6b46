package pattern

import (
	"fmt"
	"net/netip"
	"strings"
)

// network is the texts that spell an address with a prefix. An IPv6 address may have a zone, as in fe80::1%eth0.
type network struct{ netip.Prefix }

func parseNetwork(source string) (network, error) {
	prefix, err := netip.ParsePrefix(source)
	if err == nil && prefix != prefix.Masked() {
		return network{}, &Error{Reason: fmt.Sprintf("its address has bits set after the first %d", prefix.Bits()), Instead: prefix.Masked().String()}
	}
	if err == nil {
		return network{prefix}, nil
	}
	if address, err := netip.ParseAddr(source); err == nil {
		alone := netip.PrefixFrom(address, address.BitLen())
		return network{}, &Error{Reason: "it lacks the length of its prefix", Instead: alone.String()}
	}
	return network{}, &Error{Reason: "write an address and the length of its prefix, as in 10.0.0.0/8 or fd00::/8"}
}

func (n network) matches(text string) bool {
	address, err := netip.ParseAddr(text)
	return err == nil && n.Contains(address.WithZone(""))
}

// field returns the values that some bits of an address in the network can have. They begin at a byte.
func (n network) field(start, width int) (low, high int) {
	for _, b := range n.Addr().AsSlice()[start/8 : (start+width)/8] {
		low = low<<8 | int(b)
	}
	free := min(width, max(0, start+width-n.Bits()))
	return low, low + 1<<free - 1
}

const groupsInIPv6, bitsPerGroup = 8, 16

// expression has every spelling of every address.
func (n network) expression() string {
	if n.Addr().Is4() {
		return `\A` + n.dotted(0) + `\z`
	}
	var groups []string
	for index := range groupsInIPv6 {
		groups = append(groups, hexadecimal(n.field(index*bitsPerGroup, bitsPerGroup)))
	}
	// The last two groups may be written as an IPv4 address.
	const beforeDotted = groupsInIPv6 - 2
	withDotted := append(groups[:beforeDotted:beforeDotted], n.dotted(beforeDotted*bitsPerGroup))
	spellings := append(n.abbreviations(groups, groupsInIPv6), n.abbreviations(withDotted, beforeDotted)...)
	return `(?is)\A` + anyOf(spellings) + `(?:%.+)?\z`
}

// abbreviations returns the parts of an address in full, and with `::` for each run of the first so many that can be zeros.
func (n network) abbreviations(parts []string, groups int) []string {
	spellings := []string{strings.Join(parts, ":")}
	for first := range groups {
		for last := first; last < groups; last++ {
			if low, _ := n.field(last*bitsPerGroup, bitsPerGroup); low != 0 {
				break
			}
			spellings = append(spellings, strings.Join(parts[:first], ":")+"::"+strings.Join(parts[last+1:], ":"))
		}
	}
	return spellings
}

func (n network) dotted(start int) string {
	var octets []string
	for bit := start; bit < start+32; bit += 8 {
		octets = append(octets, decimal(n.field(bit, 8)))
	}
	return strings.Join(octets, `\.`)
}

// decimal matches a range of numbers without leading zeros.
func decimal(low, high int) string {
	var options []string
	for first := low; first <= high; first += 10 - first%10 {
		tens := strings.TrimPrefix(fmt.Sprint(first/10), "0")
		options = append(options, fmt.Sprintf("%s[%d-%d]", tens, first%10, min(9, high-first+first%10)))
	}
	return anyOf(options)
}

// hexadecimal matches, in one to four digits, a range whose ends share all but their last bits.
func hexadecimal(low, high int) string {
	const digits = "0123456789abcdef"
	text := ""
	canBeLeftOut := true
	for shift := bitsPerGroup - 4; shift >= 0; shift -= 4 {
		if text != "" && canBeLeftOut {
			text = "(?:" + text + ")?"
		}
		least, greatest := low>>shift&15, high>>shift&15
		text += "[" + digits[least:greatest+1] + "]"
		canBeLeftOut = canBeLeftOut && least == 0
	}
	return text
}

func anyOf(options []string) string { return "(?:" + strings.Join(options, "|") + ")" }
