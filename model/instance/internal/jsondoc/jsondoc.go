// Package jsondoc walks JSON in place. Unlike encoding/json it keeps the order
// of members and the line of each value, and takes Python's NaN and Infinity.
package jsondoc

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"strings"
	"unsafe"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Value is a piece of JSON. The zero Value is one that is absent.
type Value struct {
	Raw  string
	Line int
}

// between holds what stands between values. JSON sequences add the record separator.
const between = " \t\n,:\x1e"

// Peek returns the object that content begins with, alone or first in an array.
// It is unchecked, so it is good only for recognizing a format.
func Peek(content string) Value {
	// JSON has no comments, but with one it must still not pass for a table.
	for strings.HasPrefix(content, "//") || strings.HasPrefix(content, "#") || strings.HasPrefix(content, "/*") {
		_, content, _ = strings.Cut(content, "\n")
	}
	content = strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(content, " \t\n\x1e"), "["), " \t\n")
	members, ok := strings.CutPrefix(content, "{")
	if members = strings.TrimLeft(members, " \t\n"); !ok || members != "" && members[0] != '"' && members[0] != '}' {
		return Value{}
	}
	return Value{content, 1}
}

// Parse returns the one value that content holds.
func Parse(content string) (Value, error) {
	values, err := ParseSequence(content)
	if err != nil {
		return Value{}, err
	} else if len(values) > 1 {
		return Value{}, text.Errorf(values[1].Line, "a second JSON value follows the first")
	}
	return values[0], nil
}

// ParseSequence returns the values that content holds, of which there is at least one.
func ParseSequence(content string) (values []Value, err error) {
	if content, err = standardize(content); err != nil {
		return nil, err
	}
	for v := range sequence(content, 1) {
		if err := v.check(); err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	if values == nil {
		return nil, errors.New("the file holds no JSON")
	}
	return values, nil
}

func (v Value) check() error {
	// A copy would double the memory of a large file, and these only read the bytes.
	raw := unsafe.Slice(unsafe.StringData(v.Raw), len(v.Raw))
	if json.Valid(raw) {
		return nil
	}
	err, line := json.Unmarshal(raw, new(struct{})), v.Line
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line += text.LineAt(v.Raw, max(0, int(syntax.Offset)-1)) - 1
	}
	return text.Errorf(line, "the JSON is malformed: %w", err)
}

// standardize spells NaN as null and Infinity as a number too large, and bounds the nesting.
func standardize(content string) (string, error) {
	var b strings.Builder
	depth, copied := 0, 0
	for i := 0; i < len(content); i++ {
		switch content[i] {
		case '"':
			i += stringLength(content[i:]) - 1
		case ']', '}':
			depth--
		case '[', '{':
			if depth++; depth > text.MaxNesting {
				return "", text.TooDeep(text.LineAt(content, i))
			}
		case 'N', 'I':
			for _, spelling := range [][2]string{{"NaN", "null"}, {"Infinity", "1e999"}} {
				if strings.HasPrefix(content[i:], spelling[0]) {
					b.WriteString(content[copied:i] + spelling[1])
					copied = i + len(spelling[0])
					i = copied - 1
				}
			}
		}
	}
	if copied == 0 {
		return content, nil
	}
	return b.String() + content[copied:], nil
}

func stringLength(s string) int {
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '"':
			return i + 1
		case '\\':
			i++
		}
	}
	return len(s)
}

var isStructure = [256]bool{'"': true, '[': true, ']': true, '{': true, '}': true}

// valueLength is at least one, even for what is no value.
func valueLength(s string) int {
	depth := 0
	for i := 0; i < len(s); i++ {
		for depth > 0 && i+1 < len(s) && !isStructure[s[i]] {
			i++
		}
		switch s[i] {
		case '"':
			i += stringLength(s[i:]) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		default:
			if depth == 0 && i+1 < len(s) && !strings.Contains(between+"]}", s[i+1:i+2]) {
				continue
			}
		}
		if depth <= 0 {
			return i + 1
		}
	}
	return len(s)
}

func sequence(s string, line int) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for {
			start := strings.TrimLeft(s, between)
			if start == "" {
				return
			}
			line += strings.Count(s[:len(s)-len(start)], "\n")
			raw := start[:valueLength(start)]
			if !yield(Value{raw, line}) {
				return
			}
			s, line = start[len(raw):], line+strings.Count(raw, "\n")
		}
	}
}

// IsArray reports whether v is an array.
func (v Value) IsArray() bool { return strings.HasPrefix(v.Raw, "[") }

// IsObject reports whether v is an object.
func (v Value) IsObject() bool { return strings.HasPrefix(v.Raw, "{") }

// IsString reports whether v is a string.
func (v Value) IsString() bool { return strings.HasPrefix(v.Raw, `"`) }

// IsNull reports whether v is null or absent.
func (v Value) IsNull() bool { return v.Raw == "" || v.Raw == "null" }

// Items yields those of an array, and nothing for any other value.
func (v Value) Items() iter.Seq[Value] {
	if !v.IsArray() {
		return sequence("", 0)
	}
	return sequence(strings.TrimSuffix(v.Raw[1:], "]"), v.Line)
}

// Members yields those of an object, and nothing for any other value.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if !v.IsObject() {
			return
		}
		var name Value
		for next := range sequence(v.Raw[1:], v.Line) {
			switch {
			case name.Raw != "":
				if !yield(name.Text(), next) {
					return
				}
				name = Value{}
			case next.IsString():
				name = next
			default:
				return
			}
		}
	}
}

// Get returns a member. It takes time in proportion to what comes before it.
func (v Value) Get(name string) Value {
	for other, member := range v.Members() {
		if other == name {
			return member
		}
	}
	return Value{}
}

// Text returns a string's content, nothing for null, and any other value without
// its white space: NetworkX writes a tuple as an indented array.
func (v Value) Text() string {
	switch {
	case v.IsNull():
		return ""
	case v.IsString() && !strings.Contains(v.Raw, `\`):
		return strings.TrimSuffix(v.Raw[1:], `"`)
	case v.IsString():
		if s := new(string); json.Unmarshal([]byte(v.Raw), s) == nil {
			return *s
		}
	case v.IsArray() || v.IsObject():
		if compact := new(bytes.Buffer); json.Compact(compact, []byte(v.Raw)) == nil {
			return compact.String()
		}
	}
	return v.Raw
}

// EdgeOf turns an array of two ends, and perhaps a weight or an object of
// attributes, into an object. Of any other array it makes an empty one.
func EdgeOf(array Value) Value {
	items := slices.Collect(array.Items())
	if len(items) != 2 && len(items) != 3 {
		return Value{"{}", array.Line}
	}
	rest := "}"
	if len(items) == 3 && items[2].IsObject() {
		rest = "," + items[2].Raw[1:]
	} else if len(items) == 3 {
		rest = `,"weight":` + items[2].Raw + "}"
	}
	return Value{`{"source":` + items[0].Raw + `,"target":` + items[1].Raw + rest, array.Line}
}
