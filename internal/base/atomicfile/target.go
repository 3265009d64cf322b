package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// target is where a path leads.
type target struct {
	path    string
	old     fs.FileInfo // nil if nothing is there yet
	inPlace bool        // it must be added to, and never replaced
	stream  *os.File    // our standard output or error, if it is that
}

func locate(path string) (target, error) {
	if path == "" {
		return target{}, errors.New("the name is empty")
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return target{}, err
	case old.IsDir():
		return target{}, errors.New("it is a folder")
	default:
		// Writing through the open stream keeps its position in a redirected file.
		for _, stream := range []*os.File{os.Stdout, os.Stderr} {
			if info, err := stream.Stat(); err == nil && os.SameFile(old, info) {
				return target{inPlace: true, stream: stream}, nil
			}
		}
		if !old.Mode().IsRegular() {
			return target{path: path, inPlace: true}, nil
		} else if old.Mode().Perm()&0o222 == 0 {
			return target{}, errors.New("it is read-only")
		}
	}
	return followLinks(path, old)
}

// descriptors matches the folders whose entries stand for a process's open files.
var descriptors = regexp.MustCompile(`^/(dev|proc/\d+(/task/\d+)?)/fd$`)

// followLinks goes link by link, as filepath.EvalSymlinks fails on a dangling
// one, and passes through a descriptor without saying so.
func followLinks(path string, old fs.FileInfo) (target, error) {
	const mostLinks = 255
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return target{}, err
		}
		path = filepath.Join(folder, name)
		if descriptors.MatchString(folder) && old != nil {
			return target{path: path, inPlace: true}, nil
		}
		if info, _ := os.Lstat(path); info == nil || info.Mode()&fs.ModeSymlink == 0 {
			return target{path: path, old: old}, nil
		}
		if path, err = os.Readlink(path); err != nil {
			return target{}, err
		} else if !filepath.IsAbs(path) {
			// Join would take a ".." out before the link ahead of it is followed.
			path = folder + string(filepath.Separator) + path
		}
	}
	return target{}, errors.New("it leads through too many links")
}
