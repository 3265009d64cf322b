package draft

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

var invisible = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "")

// Label gives one spelling to labels that look alike on any screen. The result
// does not keep the file in memory.
func Label(s string) string {
	return strings.Clone(norm.NFC.String(strings.TrimSpace(invisible.Replace(s))))
}

// Distinguish numbers the later bearers of each repeated label, in place.
func (d *Draft) Distinguish(labels []string) {
	// For each label in use: how many vertices have borne it so far.
	bearers := make(map[string]int, len(labels))
	for _, label := range labels {
		bearers[label] = 0
	}
	var renamed []string
	for v, label := range labels {
		bearers[label]++
		for repeated := bearers[label] > 1; repeated; {
			labels[v] = fmt.Sprintf("%s (%d)", label, bearers[label])
			if _, repeated = bearers[labels[v]]; repeated {
				bearers[label]++
			} else {
				renamed = append(renamed, labels[v])
			}
		}
	}
	if renamed != nil {
		d.Warn("kept vertices with repeated labels apart, as %s", text.List(renamed))
	}
}

// MentionLookalikes points out two vertices that may be one, spelled two ways.
func (d *Draft) MentionLookalikes(labels []string) {
	seen := make(map[string]string, len(labels))
	for _, label := range labels {
		key := skeleton(label)
		if other, ok := seen[key]; ok && key != "" {
			d.Doubt("kept %s and %s as two vertices; if they are one, spell them alike", text.Quote(other), text.Quote(label))
			return
		}
		seen[key] = label
	}
}

// skeleton leaves out a label's case, width, spaces and punctuation, and a
// number's spare zeros. It keeps "1-12" apart from "11-2", and "-1" from "1".
func skeleton(label string) string {
	if !strings.ContainsFunc(label, func(r rune) bool { return r >= utf8.RuneSelf }) {
		label = strings.ToLower(label)
	} else {
		label = strings.ToLower(norm.NFC.String(width.Fold.String(label)))
	}
	whole := strings.TrimSuffix(label, ".0")
	if _, ok := text.Count(whole); ok {
		return whole[min(len(whole)-1, len(whole)-len(strings.TrimLeft(whole, "0"))):]
	}
	isMark := func(r rune) bool { return unicode.IsPunct(r) || unicode.IsSpace(r) || r == '`' || r == '´' }
	if !strings.ContainsFunc(label, isMark) {
		return label
	}
	var b strings.Builder
	previous, marks := ' ', ""
	for _, r := range label {
		switch {
		case isMark(r):
			marks = marks[max(0, len(marks)-1):] + string(r)
			continue
		case !unicode.IsDigit(r) || marks == "":
		case strings.HasSuffix(marks, "-") && (b.Len() == 0 || len(marks) > 1):
			b.WriteByte('-')
		case unicode.IsDigit(previous):
			b.WriteByte('.')
		}
		b.WriteRune(r)
		previous, marks = r, ""
	}
	return b.String()
}
