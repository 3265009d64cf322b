package text

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// MaxBytes bounds a file, before and after decompression. It leaves 100 bytes
// for each of 20 million edges.
const MaxBytes int64 = 2 << 30

// ErrTooLarge is wrapped by the error for a file of more bytes than the limit.
var ErrTooLarge = errors.New("it holds more than the limit")

func tooLarge(limit int64) error { return fmt.Errorf("%w of %d MiB", ErrTooLarge, limit>>20) }

// Load reads r to its end, unless that passes the limit.
func Load(r io.Reader, limit int64) (data string, err error) {
	size := sizeOf(r)
	var all buffer
	if size <= limit {
		all.Grow(int(size))
		size, err = io.Copy(&all, io.LimitReader(r, limit+1))
	}
	if size > limit {
		return "", tooLarge(limit)
	}
	return all.String(), err
}

// sizeOf returns zero if r does not know.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(max(0, r.Len()))
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// buffer doubles when it is full. A Builder alone grows by a quarter, and copies
// far more.
type buffer struct{ strings.Builder }

func (b *buffer) Write(data []byte) (int, error) {
	b.Grow(len(data))
	return b.Builder.Write(data)
}

// Unpack returns data, decompressed if it is gzip, unless that passes the limit.
func Unpack(data string, limit int64) (string, error) {
	if !strings.HasPrefix(data, "\x1f\x8b") {
		return data, nil
	}
	// Graph files shrink less than this. What shrinks more is measured before
	// it is kept, so a small file cannot take much memory on its way to refusal.
	const usualRatio = 32
	var out buffer
	trusted := min(limit, usualRatio*int64(len(data)))
	size, err := gunzip(&out, data, trusted)
	if err == nil && size > trusted {
		if size, err = gunzip(io.Discard, data, limit); size > limit {
			return "", tooLarge(limit)
		} else if err == nil {
			out.Reset()
			out.Grow(int(size))
			_, err = gunzip(&out, data, limit)
		}
	}
	if err != nil {
		return "", fmt.Errorf("its gzip data is damaged or cut short: %w", err)
	}
	return out.String(), nil
}

// gunzip stops one byte past the limit.
func gunzip(w io.Writer, data string, limit int64) (size int64, err error) {
	r, err := gzip.NewReader(strings.NewReader(data))
	if err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(r, limit+1))
}
