package lsp

import (
	"context"
	"io"
	"runtime/debug"
	"testing"

	"github.com/fltl-lang/fltl/internal/memlimit"
	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func TestMemoryLimitFollowsTheSettingInAProcessOfOurOwn(t *testing.T) {
	before := debug.SetMemoryLimit(-1)
	defer debug.SetMemoryLimit(before)
	limitAfter := func(ctx context.Context, mebibytes int) int64 {
		serverIn, clientOut := io.Pipe()
		clientIn, serverOut := io.Pipe()
		go func() { _ = Serve(ctx, serverIn, serverOut, io.Discard) }()
		e := &editor{TB: t, Client: lspclient.New(clientIn, clientOut)}
		ask[any](e, "initialize", object{})
		ours := object{"solver": object{"memory": mebibytes}}
		e.Notify("workspace/didChangeConfiguration", object{"settings": object{"fltl": ours}})
		ask[any](e, "shutdown", nil)
		return debug.SetMemoryLimit(-1)
	}
	if limitAfter(t.Context(), 4096) != before {
		t.Error("a program that embeds the server had its limit changed")
	}
	for setting, want := range map[int]int64{4096: 4096, 512: 512, 1: 256} {
		got := limitAfter(memlimit.Own(t.Context()), setting) >> 20
		if got != want {
			t.Errorf("%d MiB gave a limit of %d", setting, got)
		}
	}
}
