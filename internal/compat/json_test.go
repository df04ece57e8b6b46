package compat

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"
)

// Of other keys only the type is promised: wording, times and the choice of a witness may change.
var promisedValues = []string{
	"verdict", "kind", "severity", "file", "line", "column", "certain_line", "status", "case", "cases", "events",
	"decidable", "depth", "fired", "vacuous", "no_more_examples", "level", "commands", "default", "positionEncoding",
}

// A member of a list is known by the first of these keys that it has.
var namingKeys = []string{"code", "ruleId", "name", "command", "from"}

func (f facts) addJSON(t *testing.T, subject string, data []byte) {
	var value any
	if err := json.Unmarshal(data, &value); err != nil {
		t.Errorf("%s: %v in %q", subject, err, data)
	}
	f.addValue(subject+": ", "", value)
}

func (f facts) addValue(path, key string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			f.addValue(path+"."+key, key, member)
		}
	case []any:
		f.add(path, "is a list")
		for _, member := range value {
			f.addValue(path+"["+nameOf(member)+"]", key, member)
		}
	case nil:
	default:
		if slices.Contains(promisedValues, key) {
			f.add(path, "=", fmt.Sprint(value))
		} else {
			f.add(path, "is a", fmt.Sprintf("%T", value))
		}
	}
}

func nameOf(member any) string {
	object, _ := member.(map[string]any)
	for _, key := range namingKeys {
		name, isText := object[key].(string)
		if isText {
			return name
		}
	}
	return ""
}
