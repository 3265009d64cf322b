package journal

import (
	"io"
	"os"
	"slices"

	"github.com/bdmst/bdmst/internal/base/atomicfile"
)

// replace writes a whole proof at path, unless a run is writing the file there.
func (b *book) replace(path string, entries []*entry) error {
	held, err := hold(path)
	if err != nil {
		return err
	}
	defer held.Close()
	keep := !b.supersedes(held)
	return writeOver(path, held, keep, func(out io.Writer) error { return b.write(out, entries, false) })
}

// writeOver replaces the file at path, which is held or nil. If keep is set, the old one is renamed and not deleted.
func writeOver(path string, held *os.File, keep bool, write func(io.Writer) error) error {
	writeAndRelease := func(out io.Writer) error {
		err := write(out)
		if err == nil && !replacesOpenFiles {
			held.Close()
		}
		return err
	}
	if keep {
		return atomicfile.WriteKeeping(path, writeAndRelease)
	}
	return atomicfile.Write(path, writeAndRelease)
}

// supersedes reports whether no work is lost with a file, which may be nil. That is so
// if it is empty, or a proof of the same problem with no better tree and no bound that b lacks.
func (b *book) supersedes(file *os.File) bool {
	if file == nil {
		return true
	}
	if info, err := file.Stat(); err == nil && info.Size() == 0 {
		return true
	}
	old, _, err := readBook(file)
	if err != nil || old.fingerprint != b.fingerprint || old.objective() < b.objective() {
		return false
	}
	return !slices.ContainsFunc(old.live(nil), func(e *entry) bool { return e.provesBound() && b.byID[e.id] == nil })
}

// provesBound is false for a tree, for a note, and for costs and forks, which take no work to make again.
func (e *entry) provesBound() bool {
	switch e.kind {
	case directKind, boundKind, emptyKind, starsKind, wholeKind:
		return true
	}
	return false
}
