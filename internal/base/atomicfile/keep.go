package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// WriteKeeping is [Write], but moves the old file to [SpareName] in place of
// deleting it. It returns that name, or "" if no file was replaced.
func WriteKeeping(path string, write func(io.Writer) error) (kept string, _ error) {
	to, err := locate(path)
	if err != nil || to.old == nil {
		return "", Write(path, write)
	}
	kept = to.spareName()
	err = to.replace(write, func(temporary string) error {
		if err := os.Rename(to.path, kept); err != nil {
			return err
		}
		if err := os.Rename(temporary, to.path); err != nil {
			return errors.Join(err, os.Rename(kept, to.path))
		}
		return nil
	})
	if err != nil {
		return "", cannotWrite(path, err)
	}
	return kept, nil
}

// SpareName returns the name under which [WriteKeeping] would now keep the file at
// path, or "" if there is none. It is the first of NAME.old-1, NAME.old-2 and so on
// that is free, so a pattern for the file's own ending does not match it.
func SpareName(path string) string {
	to, err := locate(path)
	if err != nil || to.old == nil {
		return ""
	}
	return to.spareName()
}

func (to target) spareName() string {
	for number := 1; ; number++ {
		name := fmt.Sprint(to.path, ".old-", number)
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}
