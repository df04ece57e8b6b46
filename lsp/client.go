package lsp

import "slices"

// client is what the editor said that it can do.
type client struct {
	capabilities object
	views        bool // it draws the results of commands itself
}

// lookup finds a capability by its path.
func (c client) lookup(path ...string) (value any) {
	value = c.capabilities
	for _, key := range path {
		parent, _ := value.(object)
		value = parent[key]
	}
	return value
}

func (c client) can(path ...string) bool {
	value := c.lookup(path...)
	return value != nil && value != false
}

func (c client) lists(item any, path ...string) bool {
	list, _ := c.lookup(path...).([]any)
	return slices.ContainsFunc(list, func(member any) bool { return member == item })
}

// takes is lists for a set that the client need not give, and then has all of.
func (c client) takes(item any, path ...string) bool {
	_, isGiven := c.lookup(path...).([]any)
	return !isGiven || c.lists(item, path...)
}

// preferred returns the choice that the client lists first, or the empty string.
func (c client) preferred(choices []string, path ...string) string {
	list, _ := c.lookup(path...).([]any)
	for _, member := range list {
		name, _ := member.(string)
		if slices.Contains(choices, name) {
			return name
		}
	}
	return ""
}
