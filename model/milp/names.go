package milp

import (
	"bytes"
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

const (
	// longestName leaves room for a suffix within the 100 characters of CBC.
	longestName = 95
	// usualName is the length to make room for.
	usualName     = 14
	objectiveName = "obj"
)

// keywords are the words that some reader of LP files does not take for a name.
var keywords = strings.Fields(objectiveName + ` min minimize minimise minimum max maximize maximise maximum st subject such
	bound bounds free bin binary binaries gen general generals int integer integers semi semis sos`)

// names stores a list of names end to end.
type names struct {
	text []byte
	ends []int
}

func (n *names) grow(count int) {
	n.text, n.ends = slices.Grow(n.text, count*usualName), slices.Grow(n.ends, count)
}

func (n *names) add(name string, prefix byte) {
	if name == "" {
		n.text = strconv.AppendInt(append(n.text, prefix, '_'), int64(len(n.ends)+1), 10)
	}
	n.text = append(n.text, name...)
	n.ends = append(n.ends, len(n.text))
}

func (n *names) at(i int) []byte {
	if i == 0 {
		return n.text[:n.ends[0]]
	}
	return n.text[n.ends[i-1]:n.ends[i]]
}

// check finds repeats with a flat hash table, since a map of a million strings
// would take longer than writing the file.
func (n *names) check(kind string) error {
	// A slot holds an index plus one in the bits of the mask, and hash bits above.
	table := make([]uint32, 1<<bits.Len(uint(len(n.ends)+len(n.ends)/2)))
	mask, seed := uint32(len(table)-1), maphash.MakeSeed()
	// Hashing a batch first lets the processor overlap the table's cache misses.
	var hashes [256]uint32
	for first := 0; first < len(n.ends); first += len(hashes) {
		batch := hashes[:min(len(hashes), len(n.ends)-first)]
		for k := range batch {
			name := n.at(first + k)
			if fault := nameFault(name); fault != "" {
				return fmt.Errorf("the %s name %q %s", kind, name, fault)
			}
			batch[k] = uint32(maphash.Bytes(seed, name))
		}
		for k, hash := range batch {
			slot := hash & mask
			for ; table[slot] != 0; slot = (slot + 1) & mask {
				if table[slot]&^mask == hash&^mask && bytes.Equal(n.at(first+k), n.at(int(table[slot]&mask-1))) {
					return fmt.Errorf("two %ss are named %q", kind, n.at(first+k))
				}
			}
			table[slot] = hash&^mask | uint32(first+k+1)
		}
	}
	return nil
}

func nameFault(name []byte) string {
	onlyLetters := true
	for _, c := range name {
		if c == '_' || '0' <= c && c <= '9' {
			onlyLetters = false
		} else if lower := c | 0x20; lower < 'a' || lower > 'z' {
			return "may have only letters, digits and underscores"
		}
	}
	first, head := name[0]|0x20, name[:min(3, len(name))]
	switch {
	case len(name) > longestName:
		return fmt.Sprintf("is longer than %d characters", longestName)
	case name[0] <= '9' || first == 'e' || first == 'i' && bytes.EqualFold(head, []byte("inf")) || first == 'n' && bytes.EqualFold(head, []byte("nan")):
		return "starts like a number: with a digit, e, inf or nan"
	case onlyLetters && slices.Contains(keywords, strings.ToLower(string(name))):
		return "is a keyword of the LP format"
	}
	return ""
}

func (n *names) index() map[string]int {
	index := make(map[string]int, len(n.ends))
	for i := range n.ends {
		index[string(n.at(i))] = i
	}
	return index
}
