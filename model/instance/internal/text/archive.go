package text

import (
	"archive/zip"
	"fmt"
	"strings"
)

// OpenZip returns nil for data that is no zip archive. The files of one that it
// returns are within MaxBytes in all, as archive/zip holds each to its stated size.
func OpenZip(data string) (*zip.Reader, error) {
	if !strings.HasPrefix(data, "PK\x03\x04") {
		return nil, nil
	}
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("it is a zip archive, as .xlsx and .kmz files are, but damaged or cut short: %w", err)
	}
	left := uint64(MaxBytes)
	for _, file := range archive.File {
		if file.UncompressedSize64 > left {
			return nil, tooLarge(MaxBytes)
		}
		left -= file.UncompressedSize64
	}
	return archive, nil
}
