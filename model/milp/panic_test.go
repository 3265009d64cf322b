package milp

import (
	"io"
	"strings"
	"testing"
)

func TestPanicOfAFormatterIsAnError(t *testing.T) {
	w := &writer{out: io.Discard}
	w.section(9*batchSize, func(_ *lines, item int) {
		if item == 3*batchSize {
			panic("broken")
		}
	})
	if w.err == nil || !strings.Contains(w.err.Error(), "panicked: broken") {
		t.Errorf("got %v", w.err)
	}
}
