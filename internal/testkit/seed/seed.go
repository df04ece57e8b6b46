// Package seed makes property-based tests repeatable. A test imports it for this effect; -rapid.seed overrides it.
package seed

import (
	"flag"

	_ "pgregory.net/rapid" // defines the flags
)

func init() {
	if err := flag.Set("rapid.seed", "2016"); err != nil {
		panic(err)
	}
}
