//go:build linux

package scripts

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestPublish(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		script, err := os.ReadFile("publish.sh")
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(env.WorkDir, "publish.sh"), script, 0o644)
	}})
}
