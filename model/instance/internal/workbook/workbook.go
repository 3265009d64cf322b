// Package workbook reads the cells of an .xlsx file. It parses the XML itself,
// because excelize hides what decides a right reading: it passes over damaged
// XML, does not tell a stored number from text or an uncalculated formula from a
// blank, and finds a sheet by a name that it may have cut short.
package workbook

import (
	"archive/zip"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Book is an open workbook.
type Book struct {
	files   map[string]*zip.File // by their names in lower case
	sheets  []sheetFile          // the visible ones
	strings []string
	// stale is set by programs that calculate nothing, and store zero for each formula.
	stale bool
}

type sheetFile struct{ name, file string }

// Open returns nil for an archive that is no workbook.
func Open(archive *zip.Reader) (*Book, error) {
	b := &Book{files: map[string]*zip.File{}}
	main := ""
	for _, file := range archive.File {
		name := strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(file.Name, `\`, "/"), "/"))
		if b.files[name] = file; main != "xl/workbook.xml" && mainPart.MatchString(name) {
			main = name
		}
	}
	if main == "" {
		return nil, nil
	}
	return b, b.readContents(main)
}

var mainPart = regexp.MustCompile(`^(\w+/)?workbook\d*\.xml$`)

func (b *Book) readContents(main string) error {
	folder, name := path.Split(main)
	files, sharedStrings := map[string]string{}, folder+"sharedstrings.xml"
	err := b.walk(folder+"_rels/"+name+".rels", func(p text.Path) error {
		tag := p.Up(0)
		target, absolute := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(tag.Get("Target"), `\`, "/")), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		if files[tag.Get("Id")] = target; path.Base(tag.Get("Type")) == "sharedStrings" {
			sharedStrings = target
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = b.walk(main, func(p text.Path) error {
		switch tag := p.Up(0); {
		case tag.Name == "sheet" && (tag.Get("state") == "" || tag.Get("state") == "visible"):
			b.sheets = append(b.sheets, sheetFile{tag.Get("name"), files[tag.Get("id")]})
		case tag.Name == "calcPr":
			b.stale, _ = strconv.ParseBool(tag.Get("fullCalcOnLoad"))
		}
		return nil
	})
	if err != nil || b.files[sharedStrings] == nil {
		return err
	}
	var runs strings.Builder
	return b.walk(sharedStrings, func(p text.Path) error {
		if isRun(p) {
			runs.Write(p.Up(0).Text)
		} else if p.Up(0).Name == "si" {
			b.strings = append(b.strings, unescape(runs.String()))
			runs.Reset()
		}
		return nil
	})
}

// isRun recognizes a piece of a string, other than its pronunciation.
func isRun(p text.Path) bool { return p.Up(0).Name == "t" && p.Up(1).Name != "rPh" }

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, which are stored like _x000D_.
func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escaped.ReplaceAllStringFunc(s, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}

// walk passes closed each tag of a part as it closes.
func (b *Book) walk(name string, closed func(text.Path) error) error {
	file := b.files[name]
	if file == nil {
		return fmt.Errorf("the workbook is damaged: its part %s is missing", text.Quote(name))
	}
	r, err := file.Open()
	if err == nil {
		defer r.Close()
		empty := true
		if err = text.WalkXML(r, func(text.Path) error { empty = false; return nil }, closed); err == nil && empty {
			err = errors.New("it is empty")
		}
	}
	if err == nil || errors.Is(err, errTooLarge) {
		return err
	}
	return fmt.Errorf("the workbook is damaged or cut short, in its part %s: %w", text.Quote(name), err)
}
