package journal

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/proof"
)

func TestPanicWhileCommittingFailsTheRunAndSparesTheFile(t *testing.T) {
	g, err := model.NewDense(model.Numbered(3, 1), func(_, _ int) float64 { return 1 })
	if err != nil {
		t.Fatal(err)
	}
	p, path := model.Problem{Graph: g, Diameter: 2}, filepath.Join(t.TempDir(), "run.proof")
	j, err := Open(t.Context(), path, "", p)
	if err != nil {
		t.Fatal(err)
	}
	failed := make(chan error, 1)
	j.Start(Hooks{Best: func() *model.Plan { panic("broken") }, Failed: func(err error) { failed <- err }})
	if err := <-failed; !strings.Contains(err.Error(), "panicked: broken") || !errors.Is(j.Close(), err) {
		t.Errorf("the run is told of %v, or Close is not", err)
	}
	data, _ := os.ReadFile(path)
	if _, err := proof.Check(t.Context(), p, bytes.NewReader(data), int64(len(data))); err != nil {
		t.Error(err)
	}
}
