package main

import (
	"io"
	"strings"
	"testing"
)

func TestAStreamIsReplayedUpToTheLimit(t *testing.T) {
	const text = "0123456789"
	for read := range len(text) + 1 {
		r := &recorder{stream: strings.NewReader(text), most: 5}
		first, _ := r.reopen()
		if _, err := io.CopyN(io.Discard, first, int64(read)); err != nil {
			t.Fatal(err)
		}
		second, err := r.reopen()
		if (err != nil) != (read > r.most) {
			t.Fatalf("after %d bytes: %v", read, err)
		}
		if err != nil {
			continue
		}
		if again, _ := io.ReadAll(second); string(again) != text {
			t.Errorf("after %d bytes it reads %q", read, again)
		}
	}
}
