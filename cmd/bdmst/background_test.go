package main

import (
	"strings"
	"testing"

	"github.com/bdmst/bdmst/model"
)

func TestPanicInTheBackgroundIsAnError(t *testing.T) {
	_, err := inBackground(func() (model.Tree, error) { panic("broken") })(t.Context())
	if err == nil || !strings.Contains(err.Error(), "panicked: broken") || statusOf(err) != exitFailure {
		t.Errorf("got %v", err)
	}
}
