package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// WriteKeeping is [Write], but renames the old file in place of deleting it.
func WriteKeeping(path string, write func(io.Writer) error) error {
	to, err := locate(path)
	if err != nil || to.old == nil {
		return Write(path, write)
	}
	backup := to.backupName()
	err = to.replace(write, func(temporary string) error {
		if err := os.Rename(to.path, backup); err != nil {
			return err
		}
		if err := os.Rename(temporary, to.path); err != nil {
			return errors.Join(err, os.Rename(backup, to.path))
		}
		return nil
	})
	return cannotWrite(path, err)
}

// WatchKept returns a function that has a line for the user about each of the
// files that [WriteKeeping] has renamed in the meantime.
func WatchKept(paths ...string) (notices func() []string) {
	backups := make([]string, len(paths))
	for i, path := range paths {
		if to, err := locate(path); err == nil && to.old != nil {
			backups[i] = to.backupName()
		}
	}
	return func() (lines []string) {
		for i, backup := range backups {
			if _, err := os.Stat(backup); err == nil {
				lines = append(lines, fmt.Sprintf("the earlier %s is kept as %s", paths[i], backup))
			}
		}
		return lines
	}
}

// backupName returns the first of NAME.old-1, NAME.old-2 and so on that is free.
// A pattern for the file's own ending does not match it.
func (to target) backupName() string {
	for number := 1; ; number++ {
		name := fmt.Sprint(to.path, ".old-", number)
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}
