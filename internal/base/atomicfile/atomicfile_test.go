package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
)

func writing(text string, outcome error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, outcome)
	}
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func TestAFailedWriteLeavesTheOldFileAndNothingElse(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("out", writing("old", nil)), Check("out"), Check("other"))
	broken := errors.New("broken")
	if err := Write("out", writing(strings.Repeat("new", 1<<16), broken)); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	text, _ := os.ReadFile("out")
	if files, _ := os.ReadDir("."); string(text) != "old" || len(files) != 1 {
		t.Errorf("the file holds %.9q, and the folder %v", text, files)
	}
}

func TestAFileThatIsSyncedOnTheWayIsWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	part := strings.Repeat("x", syncAfter)
	must(t, Write("out", func(w io.Writer) error { return errors.Join(writing(part, nil)(w), writing("end", nil)(w)) }))
	if text, _ := os.ReadFile("out"); string(text) != part+"end" {
		t.Errorf("the file has %d bytes", len(text))
	}
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("private", nil, 0o600), os.Symlink("private", "link"), Write("link", writing("new", nil)))
	if info, err := os.Stat("private"); err != nil || info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestCheckRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("in", nil, 0o600), os.Link("in", "alias"), os.WriteFile("locked", nil, 0o400))
	for path, want := range map[string]string{
		"./in": "is the input", "alias": "is the input", ".": "folder", "locked": "read-only", "": "empty", "missing/out": "cannot write missing/out",
	} {
		if err := Check(path, "-", "in"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", path, err)
		}
	}
}

func TestEachReplacedFileIsKeptUnlessTheWriteFails(t *testing.T) {
	t.Chdir(t.TempDir())
	keep := func(write func(io.Writer) error) (kept string, _ error) {
		notices := WatchKept("out")
		err := WriteKeeping("out", write)
		return strings.TrimPrefix(strings.Join(notices(), "\n"), "the earlier out is kept as "), err
	}
	for i, want := range []string{"", "out.old-1", "out.old-2"} {
		if kept, err := keep(writing(fmt.Sprint(i), nil)); kept != want || err != nil {
			t.Errorf("write %d keeps %q, %v", i, kept, err)
		}
	}
	if kept, err := keep(writing("3", io.ErrShortWrite)); kept != "" || err == nil {
		t.Errorf("a failed write keeps %q, %v", kept, err)
	}
	for name, want := range map[string]string{"out.old-1": "0", "out.old-2": "1", "out": "2", "out.old-3": ""} {
		if text, _ := os.ReadFile(name); string(text) != want {
			t.Errorf("%s holds %q, want %q", name, text, want)
		}
	}
}
