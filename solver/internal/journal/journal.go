package journal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"sync"
	"time"

	"github.com/bdmst/bdmst/internal/base/panics"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/proof"
)

// Journal is the proof file of a running solve. Its methods are safe for concurrent use.
// Those that add records return no error: the first failure goes to [Hooks.Failed], and ends the writing.
type Journal struct {
	path    string
	hooks   Hooks
	opened  time.Time
	onGlobe bool
	// stop ends the goroutine that commits. Stopped then has its panic, or nil.
	stop    chan struct{}
	stopped chan error

	mu     sync.Mutex
	file   *os.File
	book   *book
	length int64
	err    error
	// written is the last plan in the file, and inUse the latest argument.
	written *model.Plan
	inUse   *entry

	earlier earlier
}

// Hooks connect a journal to its solve.
type Hooks struct {
	// Best returns the best plan, by the same pointer until there is a better one; or nil.
	Best   func() *model.Plan
	Failed func(error)
}

var (
	errClosed   = errors.New("the proof is closed")
	errNotPlain = errors.New("it is not a plain file")
)

// Open starts a proof of p at path, which goes on from that at resume unless this is empty. They
// may be the same file. Nothing is written unless resume is whole, and a proof of p. A file at
// path with work that would be lost is kept under another name.
func Open(ctx context.Context, path, resume string, p model.Problem) (*Journal, error) {
	j := &Journal{
		path: path, opened: time.Now(), onGlobe: p.Graph.Metric() == model.GreatCircle,
		book: newBook(proof.Fingerprint(p)), earlier: earlier{bound: math.Inf(-1)},
	}
	held, err := hold(path)
	if err != nil {
		return nil, err
	}
	inPlace := false
	if resume != "" {
		source, b, length, err := openBook(resume)
		if err == nil {
			defer source.Close()
			err = j.goOnFrom(b, p)
		}
		if err == nil {
			err = j.confirmWeights(ctx, p, source)
		}
		if err != nil {
			held.Close()
			return nil, unusable(resume, err)
		}
		j.length, inPlace = length, sameFile(held, source)
	}
	if j.file = held; !inPlace {
		err = j.rewrite(j.book.entries, !j.book.supersedes(held))
	} else {
		for _, e := range j.book.entries {
			e.source = held
		}
		err = errors.Join(j.commit(true), j.file.Truncate(j.length))
	}
	if err != nil {
		j.file.Close()
		return nil, err
	}
	for _, argument := range j.book.unmarked() {
		j.markPortable(argument)
	}
	return j, nil
}

// hold opens and locks the file at path, so that no other run writes it. That is nil if there is none yet.
func hold(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, unusable(path, errNotPlain)
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnusable, err)
	}
	if !tryLock(file) {
		file.Close()
		return nil, unusable(path, errors.New("another run is writing it"))
	}
	return file, nil
}

func openBook(path string) (file *os.File, b *book, length int64, err error) {
	if info, err := os.Stat(path); err != nil {
		return nil, nil, 0, cmp.Or(errors.Unwrap(err), err)
	} else if !info.Mode().IsRegular() {
		return nil, nil, 0, errNotPlain
	}
	if file, err = os.Open(path); err != nil {
		return nil, nil, 0, cmp.Or(errors.Unwrap(err), err)
	}
	if b, length, err = readBook(file); err != nil {
		file.Close()
	}
	return file, b, length, err
}

func sameFile(a, b *os.File) bool {
	first, errA := a.Stat()
	second, errB := b.Stat()
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// rewrite replaces the file with one of the given records. After an error the old one is as it was.
// Keep is as for [writeOver].
func (j *Journal) rewrite(entries []*entry, keep bool) error {
	err := writeOver(j.path, j.file, keep, func(out io.Writer) error { return j.book.write(out, entries, true) })
	if err != nil {
		return err
	}
	j.file.Close()
	if j.file, err = hold(j.path); err != nil {
		j.fail(err)
		return err
	}
	j.book, j.length = newBook(j.book.fingerprint), headerSize
	for _, e := range entries {
		e.source, e.offset, j.length = j.file, j.length, j.length+e.size
		j.book.add(e)
	}
	return nil
}

// Start keeps the file up to date from now on.
func (j *Journal) Start(hooks Hooks) {
	j.hooks, j.stop, j.stopped = hooks, make(chan struct{}), make(chan error, 1)
	go func() {
		defer close(j.stopped)
		panics.Handle(j.commitUntilStopped, func(err error) {
			hooks.Failed(err)
			j.stopped <- err
		})
	}()
}

// commitUntilStopped commits often at first, then every longestWait, and once at the end.
func (j *Journal) commitUntilStopped() {
	const shortestWait, longestWait = 250 * time.Millisecond, 15 * time.Second
	for {
		select {
		case <-j.stop:
			j.checkpoint(false)
			return
		case <-time.After(min(longestWait, shortestWait+time.Since(j.opened)/2)):
			j.checkpoint(true)
		}
	}
}

// Close commits what has been recorded since [Journal.Start], and returns the first failure. Later
// records are dropped. After a panic the file is left as a kill would leave it.
func (j *Journal) Close() error {
	close(j.stop)
	panicked := <-j.stopped
	j.mu.Lock()
	defer j.mu.Unlock()
	err := cmp.Or(panicked, j.err)
	j.err = errClosed
	if closing := j.file.Close(); err == nil && closing != nil {
		return cannotWrite(j.path, closing)
	}
	return err
}

// checkpoint commits even after a failure, since all that it counts was written whole.
func (j *Journal) checkpoint(running bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.noteTree()
	// Copying costs a constant for each byte written, if it waits for a share of waste. It is no loss if it fails.
	if live := j.book.live(j.inUse); j.err == nil && totalSize(live) < (j.length-headerSize)*3/4 && (!running || j.length > 1<<24) {
		if err := j.commit(true); err == nil {
			_ = j.rewrite(live, false)
		}
	}
	var err error
	if !running {
		err = j.file.Truncate(j.length)
	}
	if err = cmp.Or(j.commit(running || err != nil), err); err != nil {
		j.fail(cannotWrite(j.path, err))
	}
}

// commit makes the records count, once they are on the disk. It needs no more space.
func (j *Journal) commit(running bool) error {
	if err := j.file.Sync(); err != nil {
		return err
	}
	if _, err := j.file.WriteAt(header(j.book.fingerprint, j.length, running), 0); err != nil {
		return err
	}
	return j.file.Sync()
}

func cannotWrite(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w; it holds the proof so far", path, err)
}

func (j *Journal) fail(err error) {
	if j.err == nil {
		if j.err = err; j.hooks.Failed != nil {
			j.hooks.Failed(err)
		}
	}
}

// noteTree comes before every step, whose cutoff may rest on the tree.
func (j *Journal) noteTree() {
	if j.hooks.Best == nil {
		return
	}
	if best := j.hooks.Best(); best != j.written {
		j.written = best
		j.write(head{kind: treeKind}.pack(encodeTree(best)))
	}
}

func (j *Journal) write(record []byte) {
	if j.err != nil || j.book.byID[idOf(record)] != nil {
		return
	}
	_, err := j.file.WriteAt(record, j.length)
	if err == nil {
		_, err = j.book.enter(record, j.file, j.length)
	}
	if err != nil {
		j.fail(cannotWrite(j.path, err))
		return
	}
	j.length += int64(len(record))
}

// add returns the place after the new record.
func (j *Journal) add(h head, body []byte) Place {
	record := h.pack(body)
	j.mu.Lock()
	defer j.mu.Unlock()
	j.noteTree()
	if j.write(record); h.kind == costsKind {
		j.inUse = j.book.byID[idOf(record)]
	}
	return Place{after: idOf(record)}
}
