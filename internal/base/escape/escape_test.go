package escape

import (
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/bdmst/bdmst/internal/problem/enumerate"
)

func TestEscapes(t *testing.T) {
	for _, c := range []struct {
		escape   func(string) string
		in, want string
	}{
		{Terminal, "Zürich 東京 \"a\\b\"", "Zürich 東京 \"a\\b\""},
		{Terminal, "a\x1b[2J\n\u202e\u009b\xff", `a\x1b[2J\n\u202e\u009b\xff`},
		{CSV, "=1+1", "'=1+1"},
		{CSV, " @home", "' @home"},
		{CSV, "-2+3", "'-2+3"},
		{CSV, "-2", "-2"},
		{CSV, "'s-Hertogenbosch", "'s-Hertogenbosch"},
		{LaTeX, `\input{a_b} 5% & [x]`, `\textbackslash{}input\{a\_b\} 5\% \& {[}x{]}`},
		{Markdown, "a|<b>\n[c](d)", `a\|\<b\>\\n\[c\](d)`},
	} {
		if got := c.escape(c.in); got != c.want {
			t.Errorf("%q: got %q, want %q", c.in, got, c.want)
		}
	}
}

func TestAnyTextIsSafeAndReadsBack(t *testing.T) {
	enumerate.Check(t, func(t *rapid.T) {
		s := rapid.OneOf(rapid.String(), rapid.StringMatching(`['=+@ \t1a-]{0,5}`)).Draw(t, "text")
		if cell := CSV(s); UnCSV(cell) != s || strings.HasPrefix(cell, "=") || strings.HasPrefix(cell, "@") {
			t.Errorf("the cell is %q, and reads back as %q", cell, UnCSV(cell))
		}
		if strings.ContainsFunc(Terminal(s), unicode.IsControl) {
			t.Errorf("%q has a control character", Terminal(s))
		}
	})
}
