// Package text turns a file's bytes into UTF-8 lines, fields and numbers.
package text

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrEmpty is the error for a file of white space at most.
var ErrEmpty = errors.New("the file is empty")

// Decode returns data as UTF-8 with \n line ends, and a warning if the encoding
// was a guess. A byte-order mark outranks the named encoding, which may be empty,
// and that outranks the one that XML declares.
func Decode(data, named string) (content, warning string, err error) {
	source := wideEncoding(data)
	if source == nil && !strings.HasPrefix(data, "\ufeff") {
		if source, err = narrowEncoding(data, named); err != nil {
			return "", "", err
		}
	}
	if source != nil {
		if data, err = source.NewDecoder().String(data); err != nil {
			return "", "", err
		}
	}
	// Ctrl-Z ends files from DOS, and NULs pad those of fixed size.
	content = strings.TrimRight(strings.TrimPrefix(data, "\ufeff"), "\x1a\x00")
	if strings.Contains(content, "\r") {
		content = strings.ReplaceAll(strings.ReplaceAll(content, "\r\n", "\n"), "\r", "\n")
	}
	if at := strings.IndexByte(content, 0); at >= 0 {
		return "", "", Errorf(LineAt(content, at), "found a NUL byte, so this is not text; the binary formats that can be read are gzip, .xlsx and .kmz")
	}
	if content = unfence(content); strings.TrimSpace(content) == "" {
		return "", "", ErrEmpty
	}
	if !utf8.ValidString(content) {
		content, warning = fromWindows1252(content)
	}
	return content, warning, nil
}

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// narrowEncoding returns nil for UTF-8.
func narrowEncoding(data, named string) (encoding.Encoding, error) {
	if named != "" {
		source, err := htmlindex.Get(named)
		if err != nil {
			return nil, fmt.Errorf("--encoding is %q; give a name such as windows-1251, gbk, shift_jis or euc-kr", named)
		}
		return source, nil
	}
	// An editor that saves XML as UTF-8 leaves its old declaration in place.
	// ISO 2022 is valid UTF-8 too, but has escapes.
	declared := declaration.FindStringSubmatch(Head(data))
	if declared == nil || strings.HasPrefix(strings.ToLower(declared[1]), "utf") || utf8.ValidString(data) && !strings.Contains(data, "\x1b") {
		return nil, nil
	}
	source, err := htmlindex.Get(declared[1])
	if err != nil {
		return nil, Errorf(1, "it declares the unknown encoding %s; name its code page with --encoding", Quote(declared[1]))
	}
	return source, nil
}

// unfence removes the Markdown code fence of a pasted file. Lines keep their numbers.
func unfence(content string) string {
	const fence = "```"
	if end := strings.IndexByte(content, '\n'); end > 0 && strings.HasPrefix(content, fence) {
		return strings.TrimSuffix(strings.TrimRight(content[end:], " \n"), fence)
	}
	return content
}

// wideEncoding goes by the byte-order mark, or by the zero bytes of ASCII.
func wideEncoding(data string) encoding.Encoding {
	starts := func(mark string) bool { return strings.HasPrefix(data, mark) }
	zeroAt := func(i int) bool { return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// fromWindows1252 converts only the bytes that are not UTF-8, as a file that was
// edited on two systems has both.
func fromWindows1252(content string) (converted, warning string) {
	var b strings.Builder
	for at := 0; at < len(content); {
		r, size := utf8.DecodeRuneInString(content[at:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(content[at])
			if warning == "" {
				warning = fmt.Sprintf("line %d is not UTF-8 and was read as Windows-1252; if labels look wrong, name the code page with --encoding", LineAt(content, at))
			}
		}
		b.WriteRune(r)
		at += size
	}
	return b.String(), warning
}
