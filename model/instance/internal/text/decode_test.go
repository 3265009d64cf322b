package text

import (
	"bytes"
	"compress/gzip"
	"errors"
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
	if data, err := Unpack(packed.Bytes(), size); err != nil || len(data) != size {
		t.Errorf("at the limit: %d bytes, %v", len(data), err)
	}
	if _, err := Unpack(packed.Bytes(), size-1); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("past the limit: %v", err)
	}
}
