package text

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
)

func TestDecompressionStopsAtTheLimit(t *testing.T) {
	const size = 2 << 20
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(make([]byte, size)); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	if data, err := Unpack(packed.String(), size); err != nil || len(data) != size {
		t.Errorf("at the limit: %d bytes, %v", len(data), err)
	}
	if _, err := Unpack(packed.String(), size-1); !errors.Is(err, ErrTooLarge) {
		t.Errorf("past the limit: %v", err)
	}
}

func TestLoadingStopsAtTheLimit(t *testing.T) {
	const content = "1 2 3\n"
	for name, source := range map[string]func() io.Reader{
		"of known size":   func() io.Reader { return strings.NewReader(content) },
		"of unknown size": func() io.Reader { return io.MultiReader(strings.NewReader(content)) },
	} {
		if data, err := Load(source(), int64(len(content))); err != nil || data != content {
			t.Errorf("%s, at the limit: %q, %v", name, data, err)
		}
		if _, err := Load(source(), int64(len(content)-1)); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s, past the limit: %v", name, err)
		}
	}
}
