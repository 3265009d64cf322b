package heading

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Two headings that are not usual ones may still belong together: they differ
// in one word, as "from_bus" and "to_bus" or "POINT_X" and "POINT_Y" do.

// Pair holds the positions of two headings.
type Pair [2]int

// contrast lists the words of a pair's first heading, and those of its second.
type contrast [2]Usual

func contrasts(list ...string) (all []contrast) {
	for _, words := range list {
		first, second, _ := strings.Cut(words, "/")
		all = append(all, contrast{usual(first), usual(second)})
	}
	return all
}

var (
	endContrasts = contrasts(
		"from source src origin orig start begin in input tail parent upstream von / to target tgt dst dest destination end near out head child downstream nach",
		"0/1", "1/2", "a/b z", "i/j", "u/v", "f/t", "o/d", "tx/rx")
	planeContrasts = contrasts("x/y", "e east easting/n north northing", "ost oost øst öst est este/nord noord norte", "rechtswert/hochwert")
	notVertices    = slices.Concat(X, Y, Latitude, Longitude, usual("date year time cost price weight length height elevation"))
)

// Ends returns the pairs that may head the two ends of an edge.
func (r Row) Ends() []Pair {
	return slices.DeleteFunc(r.pairs(endContrasts), func(p Pair) bool { return notVertices.Within(r.Names[p[0]]) })
}

func (r Row) pairs(wanted []contrast) []Pair {
	const mostWords = 8 // more is prose
	type variant struct {
		word     string
		position int
	}
	byStem := map[string][]variant{}
	for position, name := range r.Names {
		words := Words(name)
		for i := 0; i < len(words) && len(words) <= mostWords; i++ {
			stem := strings.Join(slices.Concat(words[:i], []string{"*"}, words[i+1:]), " ")
			byStem[stem] = append(byStem[stem], variant{words[i], position})
		}
	}
	found := map[Pair]bool{}
	for _, variants := range byStem {
		for _, c := range wanted {
			first := slices.IndexFunc(variants, func(v variant) bool { return slices.Contains(c[0], v.word) })
			second := slices.IndexFunc(variants, func(v variant) bool { return slices.Contains(c[1], v.word) })
			// "S1" and "S2" beside "S3" are a series.
			if first >= 0 && second >= 0 && !slices.ContainsFunc(variants, func(v variant) bool { return v.word == successors[variants[second].word] }) {
				found[Pair{variants[first].position, variants[second].position}] = true
			}
		}
	}
	return slices.SortedFunc(maps.Keys(found), func(a, b Pair) int { return slices.Compare(a[:], b[:]) })
}

var successors = map[string]string{"1": "2", "2": "3", "b": "c"}

var placeholder = regexp.MustCompile(`^(?i:|v|x|\.\.\.|_c|col|column[ _]?|field[ _]?|unnamed: )(\d+)$`)

// Numbered reports whether the names only count their columns or rows, as
// pandas's 0, 1, 2 and R's V1, V2, V3 do.
func Numbered(names []string) bool {
	first := 1
	for i, name := range names {
		match := placeholder.FindStringSubmatch(name)
		if match != nil && i == 0 && match[1] == "0" {
			first = 0
		}
		if match == nil || match[1] != strconv.Itoa(first+i) {
			return false
		}
	}
	return len(names) > 1
}

var rowNames = regexp.MustCompile(`^(Unnamed: 0(\.\d+)?|\.\.\.1)$`)

// OfRowNames reports whether a name is one that pandas or R gives an index that they read.
func OfRowNames(name string) bool { return rowNames.MatchString(name) }

// AsInR returns the heading that R makes of a label: "Fort.William", or "X17".
func AsInR(label string) string {
	first, size := utf8.DecodeRuneInString(label)
	rest := label[size:]
	if startsWell := unicode.IsLetter(first) || first == '.' && (rest == "" || rest[0] < '0' || rest[0] > '9'); !startsWell {
		label = "X" + label
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsNumber(r) || r == '_' {
			return r
		}
		return '.'
	}, label)
}
