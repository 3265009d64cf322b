package benchmarks

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
)

// recordStart begins every line that we write.
const recordStart = `{"format":`

// runLog is a file of records, open for appending. Without a file it keeps nothing.
type runLog struct {
	file     *os.File
	records  map[runKey]Record
	warnings []string
	midLine  bool
}

func openLog(path string) (*runLog, error) {
	log := &runLog{records: map[runKey]Record{}}
	if path == "" {
		return log, nil
	}
	var err error
	if log.file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
		return nil, invalid("%w", err)
	}
	if info, err := log.file.Stat(); err != nil || !info.Mode().IsRegular() {
		return log, err // a pipe or a device has nothing to resume
	}
	found, err := readLog(log.file, path)
	if err != nil {
		return nil, errors.Join(err, log.close())
	}
	for _, r := range found.records {
		log.records[r.key()] = r
	}
	log.warnings, log.midLine = found.warnings, found.midLine
	return log, nil
}

// append writes a line in one call, so that processes can share a local file.
// A line that a kill left unfinished is ended, never removed.
func (l *runLog) append(r Record) error {
	if l.file == nil {
		return nil
	}
	line, err := json.Marshal(r)
	if err != nil {
		return err
	}
	if l.midLine {
		line, l.midLine = append([]byte{'\n'}, line...), false
	}
	_, err = l.file.Write(append(line, '\n'))
	return err
}

func (l *runLog) close() error {
	if l.file == nil {
		return nil
	}
	return l.file.Close()
}

type logContents struct {
	records  []Record
	warnings []string
	midLine  bool
}

// readLog skips a record that was cut short. It refuses any other line, since
// the file may then be something that must not be appended to.
func readLog(r io.Reader, name string) (found logContents, _ error) {
	reader := bufio.NewReader(r)
	for number := 1; ; number++ {
		line, err := reader.ReadBytes('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return found, invalid("%w", err)
		}
		if len(line) == 0 {
			return found, nil
		}
		found.midLine = err != nil
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); len(line) == 0 {
			continue
		}
		// Logs that were concatenated can have a whole record after an unfinished one.
		start := max(0, bytes.LastIndex(line, []byte(recordStart)))
		whole := json.Valid(line[start:])
		if !whole && !bytes.HasPrefix([]byte(recordStart), line[:min(len(line), len(recordStart))]) {
			return found, invalid("%s, line %d: not the record of a run", name, number)
		}
		if !whole || start > 0 {
			found.warnings = append(found.warnings, fmt.Sprintf("%s, line %d: skipped an unfinished record.", name, number))
		}
		if whole {
			record, err := parseRecord(line[start:])
			if err != nil {
				return found, invalid("%s, line %d: %w", name, number, err)
			}
			found.records = append(found.records, record)
		}
	}
}

func parseRecord(line []byte) (r Record, _ error) {
	switch err := json.Unmarshal(line, &r); {
	case r.Format > logFormat:
		return r, fmt.Errorf("the record has format %d, and this version reads format %d", r.Format, logFormat)
	case err != nil || r.Format != logFormat || r.Hash == "" || r.Status == "" || r.Seconds < 0:
		return r, errors.New("not the record of a run")
	}
	return r, nil
}
