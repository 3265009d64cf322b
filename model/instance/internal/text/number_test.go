package text

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/bdmst/bdmst/internal/problem/enumerate"
)

func TestFloatRoundsAsStrconvDoes(t *testing.T) {
	enumerate.Check(t, func(t *rapid.T) {
		s := rapid.StringMatching(`[0-9]{1,9}\.[0-9]{1,10}`).Draw(t, "decimal")
		want, _ := strconv.ParseFloat(s, 64)
		if got, ok := Float(s); !ok || got != want {
			t.Fatalf("%s is %v, %v; want %v", s, got, ok, want)
		}
	})
}
