package lsp

import "testing"

func TestHoverSaysWhatWatchingNeeds(t *testing.T) {
	const vocabulary = "events a, b\nattribute id, user\nattribute at: clock\n"
	e := start(t, fullCapabilities)
	for marked, want := range map[string][]string{
		"property ‸p: G (a as e -> F[<= 5s] (b & id = e.id))":                {"within the window of `F[<= 5s] (b & id = e.id)`", "split by `id` over"},
		"property ‸p: G (a as e -> F (b & id = e.id & user = e.user))":       {"the open ids", "split by `id` or by `user`"},
		"assume ‸p: G (b as e -> O (a & id = e.id) & O (a & user = e.user))": {"all ids", "A bound in time", "No key"},
		"property ‸p: G (b -> O (a & F b))":                                  {"the whole log", "a little later"},
		"property ‸p: G (a -> has(id))":                                      {"a fixed amount", "in any way"},
		"assert ‸p: G (a -> F a)":                                            {"NOT fltl watch"},
	} {
		e.wants(e.hovered(vocabulary+marked), want...)
	}
}
