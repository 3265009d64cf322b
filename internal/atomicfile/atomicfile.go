// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports why Write would fail on path, or that path is one of the
// inputs under any name. It leaves nothing behind.
func Check(path string, inputs ...string) error {
	if info, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if other, err := os.Stat(input); err == nil && os.SameFile(info, other) {
				return fmt.Errorf("cannot write %s: it is the input %s", path, input)
			}
		}
		if isStream(info) {
			return nil
		}
	}
	temporary, _, err := create(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	temporary.Close()
	return os.Remove(temporary.Name())
}

// Write replaces the file at path with what write produces, through a buffer.
// After an error the old file is untouched. A symbolic link is followed, an
// existing file keeps its permissions, and a device or pipe is written in place.
func Write(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && isStream(info) {
		stream, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return cannotWrite(path, errors.Join(fill(stream, write), stream.Close()))
	}
	temporary, target, err := create(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(temporary.Name())
	defer temporary.Close()
	out := newEagerFile(temporary)
	if err := cmp.Or(fill(out, write), out.wait()); err != nil {
		return cannotWrite(path, err)
	}
	if err := errors.Join(temporary.Sync(), temporary.Close()); err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, os.Rename(temporary.Name(), target))
}

func isStream(info fs.FileInfo) bool { return !info.Mode().IsRegular() && !info.IsDir() }

func fill(file io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// create opens a temporary file beside the target, the file that path leads to.
func create(path string) (temporary *os.File, target string, err error) {
	if path == "" {
		return nil, "", errors.New("the name is empty")
	}
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	old, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, "", err
	case old.IsDir():
		return nil, "", errors.New("it is a folder")
	case old.Mode().Perm()&0o222 == 0:
		return nil, "", errors.New("it is read-only")
	}
	// Unlike os.CreateTemp, this lets the umask set a new file's permissions.
	name := filepath.Join(filepath.Dir(target), ".bdmst-"+rand.Text()+".tmp")
	if temporary, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, "", err
	}
	if old != nil {
		// Some file systems have no permissions to keep.
		_ = temporary.Chmod(old.Mode().Perm())
	}
	return temporary, target, nil
}

// cannotWrite names the user's path in place of the temporary one.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
